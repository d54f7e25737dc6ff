import { named, ServiceBench } from "../../servicing/bench.js";
import { simulated } from "../../support/app-bench.js";
import { MqttBench } from "../../surfaces/home-assistant/bench.js";

const DEVICES = {
  house: {
    model: "russound-cav66",
    sources: [
      { source: 1, name: "Radio", player: "tuner-1" },
      { source: 2, name: "Streamer" },
      { source: 3, name: "CD", player: "disc-1" },
    ],
  },
  wing: { model: "htd-lync6", sources: named("Streamer", "Phono", "CD", "Radio") },
  tuner: "cambridge-650t",
  disc: "cambridge-851c",
};

function house(rest = {}) {
  const box = new ServiceBench(simulated(DEVICES, rest));
  for (const id of ["tuner-1", "disc-1"]) box.patch(id, { power: true });
  box.clock.advance(10_000);
  return box;
}
const zone = (box, id: string) => box.get(`/api/zones/${id}`);
const report = (box, body: unknown, place = "house/sources/2") =>
  box.http.request("PUT", `/api/devices/${place}/playing`, body);
const keys = (box, id: string) => zone(box, id).controls.key.choices;

describe("a source's player", () => {
  test("gives its keys and its state to every room that hears it, on any make", () => {
    const box = house();
    for (const id of ["house-1", "wing-1"]) box.patch(id, { power: true, source: "CD" });
    expect(box.patch("wing-1", { key: "play" }).status).toBe(200);
    box.clock.advance(3000);
    for (const id of ["house-1", "wing-1"]) {
      expect(zone(box, id)).toMatchObject({ player: "disc-1", playback: "playing" });
      expect(keys(box, id)).toContain("eject");
    }
    const stream = box.http.events();
    box.patch("disc-1", { key: "pause" });
    box.clock.advance(3000);
    expect(stream.named("zone").findLast(({ id }) => id === "house-1").playback).toBe("paused");
    expect(box.patch("wing-1", { power: false }).body).toMatchObject({ playback: null });
    expect(box.patch("house-1", { source: 4 }).body).not.toHaveProperty("player");
  });

  test("that is a tuner shows its station or else its frequency, and takes a key that comes with the source", () => {
    const box = house();
    expect(box.patch("house-2", { power: true, source: "Radio" }).body.nowPlaying.station).toBe("Coast FM");
    expect(box.patch("tuner-1", { band: "am" }).status).toBe(200);
    box.clock.advance(2000);
    const { frequency } = zone(box, "tuner-1");
    expect(box.patch("house-1", { power: true, source: "Radio" }).body.nowPlaying).toEqual({
      station: `${frequency} AM`,
    });
    expect(keys(box, "house-1")).toEqual(["tuneUp", "tuneDown", "seekUp"]);
    expect(box.patch("wing-2", { power: true, source: "Radio", key: "tuneUp" }).status).toBe(200);
    box.clock.advance(2000);
    expect(zone(box, "tuner-1").frequency).toBeGreaterThan(frequency);
    expect(box.patch("wing-2", { source: "Phono", key: "tuneUp" }).status).toBe(422);
    // The room's own keys are still taken.
    expect(box.patch("house-1", { key: "next" }).status).toBe(202);
  });

  test("gets a group's key once, and may be worked by a scene", () => {
    const box = house({
      groups: [{ id: "all", zones: ["house-1", "house-2", "wing-1"] }],
      scenes: [{ id: "up", do: [{ zone: "house-1", set: { key: "tuneUp" } }] }],
    });
    box.http.request("PATCH", "/api/groups/all", { power: true, source: "Radio" });
    const frequency = () => (box.clock.advance(2000), zone(box, "tuner-1").frequency);
    const start = frequency();
    expect(box.run("up")).toEqual([200]);
    const step = frequency() - start;
    box.http.request("PATCH", "/api/groups/all", { key: "tuneUp" });
    expect([step > 0, frequency()]).toEqual([true, start + 2 * step]);
  });

  test("is not that of a room which has another source on that input", () => {
    const box = house({
      zones: [
        {
          id: "house-2",
          sources: [
            { source: 1, name: "Den TV" },
            { source: 5, player: "disc-1" },
          ],
        },
      ],
    });
    expect(box.patch("house-2", { power: true, source: 1 }).body.player).toBeUndefined();
    expect(box.patch("house-2", { source: 5 }).body.player).toBe("disc-1");
    expect(box.patch("house-1", { power: true, source: 5 }).body.player).toBeUndefined();
  });

  test("must exist, and when it is deleted the source keeps its name", () => {
    const box = house();
    const without = box.edited((settings) => settings.devices.pop());
    expect(box.check(without).errors[0].path).toBe("devices[0].sources[2].player");
    box.save(without, "?prune=true");
    expect(box.get("/api/config").devices[0].sources[2]).toEqual({ source: 3, name: "CD" });
  });

  test("reaches MQTT, where a room has buttons for all its sources' keys", () => {
    const box = new MqttBench(DEVICES);
    box.send("zones/disc-1/set", { power: true });
    box.clock.advance(10_000);
    box.send("zones/wing-1/set", { power: true, source: "CD" });
    box.send("zones/disc-1/set/key", "play");
    expect(box.state("wing-1")).toMatchObject({ player: "disc-1", playback: "playing" });
    expect(Object.keys(box.config("zone_wing-1").cmps)).toEqual(
      expect.arrayContaining(["eject", "tuneUp", "playPause"]),
    );
  });
});

test.each([
  ["arcam-avr750", "NET", "stop", "CD"],
  ["arcam-avr750", "FM", "tuneUp", "BD"],
  ["cambridge-cxr200", "FM", "presetUp", "Source 1"],
  ["htd-lync6", "MP3", "next", "Radio"],
  ["axium", "Media Player 1", "next", "TV"],
  ["speakercraft-mzc66", 1, "playPause", 6],
])("F12: on %s, %s has the key %s, and %s has none", (model, source, key, plain) => {
  const box = new ServiceBench(simulated({ amp: model }));
  expect(box.patch("amp-1", { power: true, source }).body.controls.key.choices).toContain(key);
  expect(box.patch("amp-1", { source: plain }).body.controls.key.choices).toEqual([]);
});

describe("a streamer's report", () => {
  const SONG = { title: "So What", artist: "Miles Davis", album: "Kind of Blue" };

  test("shows in every room that hears that source, until {} clears it", () => {
    const box = house();
    for (const id of ["house-1", "wing-1"]) box.patch(id, { power: true, source: "Streamer" });
    box.clock.advance(10_000);
    const stream = box.http.events();
    expect(report(box, { ...SONG, state: "paused" }).status).toBe(200);
    box.clock.advance(100);
    expect(stream.named("zone")).toMatchObject(
      ["house-1", "wing-1"].map((id) => ({ id, nowPlaying: SONG, playback: "paused" })),
    );
    report(box, {});
    expect(zone(box, "wing-1").playback).toBeNull();
    expect(zone(box, "wing-1")).not.toHaveProperty("nowPlaying");
  });

  test("is cut, tidied and bounded", () => {
    const box = new ServiceBench(simulated({ amp: "axium" }));
    const sent = { title: `${"a".repeat(79)}🎵`, artist: "<b>\r\nx", album: null };
    expect(report(box, sent, "amp/sources/1").body).toEqual({ title: "a".repeat(79), artist: "<b>  x" });
    const statuses = Array.from(
      { length: 17 },
      (_, index) => report(box, SONG, `amp/sources/${index + 1}`).status,
    );
    expect(statuses).toEqual([...Array(16).fill(200), 422]);
    for (const place of ["amp/sources/0", "amp/sources/58", "amp/sources/1x", "nope/sources/1"])
      expect(report(box, SONG, place).status).toBe(404);
    expect(report(box, { state: "dancing" }, "amp/sources/1").status).toBeGreaterThanOrEqual(400);
  });
});

describe("titles on keypads", () => {
  /** A room that plays input 2, and the bytes that reach its amplifier from now on. */
  function listening(model: string) {
    const box = new ServiceBench(simulated({ house: { model, sources: named("Radio", "Streamer") } }));
    box.patch("house-3", { power: true, source: 2 });
    box.clock.advance(2000);
    const { simulator } = box.socket("house");
    const bytes: number[] = [];
    const receive = simulator.receive.bind(simulator);
    simulator.receive = (link, data, ms) => (bytes.push(...data), receive(link, data, ms));
    const after = (body: object) => (
      report(box, body),
      box.clock.advance(3000),
      Buffer.from(bytes.splice(0))
    );
    return { box, simulator, bytes, after };
  }
  const rnetFrames = (bytes: Buffer) => bytes.toString("latin1").match(/\xf0[^\xf7]*\xf7/g) ?? [];
  const rnetTexts = (bytes: Buffer) =>
    rnetFrames(bytes).flatMap((frame) =>
      frame.startsWith("\0\x02\x01\x01", 7) ? frame.slice(21, 34).replace(/\0+$/, "") : [],
    );
  const hex = (text: string) => Buffer.from(text).toString("hex").toUpperCase();

  test("a Russound gets section 8.2's frame, for that room alone", () => {
    const { after, simulator } = listening("russound-cav66");
    const frames = rnetFrames(after({ title: "So What" })).filter((frame) => frame.length === 36);
    expect(frames.map((frame) => Buffer.from(frame, "latin1").toString("hex").toUpperCase())).toEqual([
      expect.stringMatching(
        new RegExp(`^F00002..0000700002010100000001001000000000${hex("So What")}(00){6}..F7$`),
      ),
    ]);
    expect(simulator.violations).toEqual([]);
  });

  test.each([
    ["Björk’s Œuvre – live", "Bjork's OEuv"],
    ["Łódź ÷ žluť 🎵", "Lodz / zlut"],
    ["東京", "Streamer"],
  ])("a Russound shows %s as %s, and the source's name afterwards", (title, shown) => {
    const { after } = listening("russound-cav66");
    expect(rnetTexts(after({ title }))).toEqual([shown]);
    expect(rnetTexts(after({ title, album: "News, but not for this display" }))).toEqual([]);
    expect(rnetTexts(after({}))).toEqual(["Streamer"]);
  });

  test("a burst sends only its last title, and a model with no display gets none", () => {
    const { box, after } = listening("russound-cav66");
    for (let track = 1; track < 20; track++) report(box, { title: `Track ${track}` });
    expect(rnetTexts(after({ title: "Last" }))).toEqual(["Last"]);
    expect(rnetTexts(listening("russound-cas44").after({ title: "Last" }))).toEqual([]);
  });

  test("a person's command goes ahead of the titles that wait", () => {
    const { box, bytes } = listening("russound-cav66");
    for (let room = 1; room <= 6; room++) box.patch(`house-${room}`, { power: true, source: 2 });
    report(box, { title: "So What" });
    const count = () => rnetTexts(Buffer.from(bytes)).length;
    box.clock.advanceUntil(() => count() === 1, 5000);
    box.app.rack.zone("house-6").change({ volume: 60 });
    box.clock.advanceUntil(() => (box.room("house-6") as any).volume === 30, 5000);
    expect(count()).toBe(1);
    box.clock.advance(5000);
    expect(count()).toBe(6);
  });

  test("an Axium gets Media Status (3E) in UTF-8, cut between characters, and empty texts afterwards", () => {
    const { after, simulator } = listening("axium");
    const told = (body: object) =>
      after(body)
        .toString()
        .split("\n")
        .filter((line) => line.startsWith("3E"));
    // Zone 3, and S2, whose code is 06. The flags 0D are available, active and paused.
    expect(told({ title: "Jóga", artist: `a${"é".repeat(40)}`, state: "paused" })).toEqual([
      "3E0306000D",
      `3E030607${hex("Jóga")}`,
      `3E030605${hex(`a${"é".repeat(29)}`)}`,
      "3E030606",
    ]);
    expect(told({})).toEqual(["3E03060000", "3E030607", "3E030605", "3E030606"]);
    expect(simulator.violations).toEqual([]);
  });
});
