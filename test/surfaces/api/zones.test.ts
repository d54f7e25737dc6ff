import { AppBench, simulated } from "../../support/app-bench.js";

function start(rest = {}) {
  const bench = new AppBench(simulated({ patio: "amcp-mr450", pool: "amcp-mr680" }, rest));
  bench.patch("patio-1", { power: true });
  return bench;
}

test("a zone has the shape of the contract", () => {
  const bench = start({ zones: [{ id: "patio-1", name: "Kitchen", maxVolume: 80 }] });
  expect(bench.get("/api/zones").map(({ id }) => id)).toEqual(
    [..."1234"].map((n) => `patio-${n}`).concat([..."123456"].map((n) => `pool-${n}`)),
  );
  expect(bench.get("/api/zones/patio-1")).toEqual({
    sharedWith: [],
    playback: null,
    ...{ id: "patio-1", name: "Kitchen", device: "patio", online: true },
    ...{ power: true, source: 1, volume: 56, mute: false, bass: 0, treble: 0, effect3d: false },
    sources: ["Input 1", "Input 2", "Input 3", "Input 4"],
    controls: {
      effect3d: {},
      power: {},
      volume: { min: 0, max: 100, limit: 80, needsPower: true },
      source: { min: 1, max: 4 },
      bass: { min: -7, max: 7 },
      treble: { min: -7, max: 7 },
      mute: {},
    },
  });
});

test("PATCH answers with the confirmed zone, and takes a toggle, a step and a source's name", () => {
  const bench = start();
  const answer = bench.patch("patio-1", { mute: "toggle", volumeStep: -1, source: "iNPUT 3" });
  expect(answer).toMatchObject({ status: 200, body: { mute: true, volume: 55, source: 3 } });
  expect(bench.room("patio-1")).toMatchObject({ mute: true, volume: 39, source: 3 });
});

test.each([
  ["{", 400, /JSON|line|end/i],
  [{ volume: "loud" }, 400, /volume: must be a number/],
  [{ volum: 3 }, 400, /did you mean "volume"/],
  [{ power: true, volume: 101 }, 422, /volume: must be from 0 to 100/],
  [{ power: true, bass: 8 }, 422, /bass: must be from -7 to 7/],
  [{ power: true, loudness: true }, 422, /loudness: this zone cannot set it/],
  [{ power: true, source: "Radio" }, 422, /source: unknown source "Radio"/],
  [{ volume: 1, volumeStep: 1 }, 422, /volumeStep/],
  [{ key: "play" }, 422, /key: this zone has no keys/],
])("%j gets %i, and nothing is sent", (body, status, detail) => {
  const bench = start();
  const { simulator } = bench.socket("patio");
  const before = simulator.actionCount;
  expect(bench.patch("patio-2", body)).toMatchObject({
    status,
    body: { detail: expect.stringMatching(detail) },
  });
  bench.clock.advance(5000);
  expect(simulator.actionCount).toBe(before);
});

test("a zone, device or command that does not exist is a 404 with a suggestion", () => {
  const bench = start();
  expect(bench.patch("patio-9", {})).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining("did you mean") },
  });
  expect(bench.http.request("GET", "/api/devices/porch").status).toBe(404);
  expect(bench.http.request("POST", "/api/devices/patio/commands/usbOn", {}).status).toBe(404);
});

test("a silent amplifier gives 504 and an unplugged one 503, while another answers as fast as ever", () => {
  const bench = start();
  bench.socket("patio").silence();
  const doomed = bench.http.start("PATCH", "/api/zones/patio-1", { source: 2 });
  const fine = bench.http.start("PATCH", "/api/zones/pool-1", { source: 2 });
  expect(bench.clock.advanceUntil(() => fine.response !== undefined)).toBeLessThan(700);
  expect(doomed.wait()).toMatchObject({ status: 504, body: { detail: expect.stringContaining("cable") } });
  // It takes pings to tell a lost unit from a command that it lacks.
  bench.clock.advance(1000);
  expect(bench.get("/api/zones/patio-1")).toMatchObject({ online: false, volume: null });

  bench.socket("patio").silence(false);
  bench.socket("patio").remove();
  expect(bench.patch("patio-1", { source: 3 }).status).toBe(503);
  bench.socket("patio").remove(false);
  bench.clock.advance(20_000);
  expect(bench.get("/api/zones/patio-1")).toMatchObject({ online: true, source: 1 });
});

test("native commands are listed, checked, run and answered", () => {
  const bench = start();
  const run = (name, body) => bench.http.request("POST", `/api/devices/patio/commands/${name}`, body);
  expect(bench.get("/api/devices/patio/commands")).toContainEqual(
    expect.objectContaining({
      name: "setBass",
      parameters: expect.objectContaining({ required: ["zone", "bass"] }),
    }),
  );
  expect(run("toggle3d", { zone: 2 })).toMatchObject({ status: 202, body: {} });
  expect(run("getStatus", { zone: 2 })).toMatchObject({ status: 200, body: { zone: 2, threeD: true } });
  expect(run("getStatus", { zone: 5 }).status).toBe(422);
  expect(run("getStatus", {}).status).toBe(400);
  expect(bench.get("/api/devices/patio")).toMatchObject({
    ...{ id: "patio", model: "amcp-mr450", online: true },
    values: { zones: { 2: { threeD: true } } },
    line: { timeouts: 0, bytesDiscarded: 0 },
  });
});

test("the event stream carries changes from any origin, and a snapshot if asked", () => {
  const bench = start();
  const events = bench.http.events();
  expect(events.events).toEqual([]);
  bench.socket("pool").simulator.operate(0, 6, { source: 4 });
  bench.clock.advance(10_000);
  expect(events.named("zone")).toEqual([bench.get("/api/zones/pool-6")]);

  const late = bench.http.events("/api/events?snapshot=true");
  bench.clock.advance(100);
  expect(late.named("layout")[0].devices).toEqual(["patio", "pool"]);
  expect(late.named("zone")).toEqual(bench.get("/api/zones"));
});

test("new settings apply live, and leave an untouched port running", () => {
  const bench = start();
  const { ports, devices } = bench.get("/api/config");
  const patio = bench.app.rack.device("patio");
  const named = {
    ...devices[0],
    sources: [
      { source: 2, name: "TV" },
      { source: 3, hidden: true },
    ],
  };
  const zones = [{ id: "patio-1", name: "Deck", maxVolume: 30 }];
  expect(bench.reconfigure({ ports: [ports[0]], devices: [named], zones }).status).toBe(200);
  expect(bench.app.rack.devices).toEqual([patio]);
  bench.clock.advance(2000);
  expect(bench.get("/api/zones")).toHaveLength(4);
  expect(bench.get("/api/zones/patio-1")).toMatchObject({
    name: "Deck",
    volume: 30,
    hiddenSources: [3],
    sources: ["Input 1", "TV", "Input 3", "Input 4"],
  });
});

test("zone changes write nothing to flash", () => {
  const bench = start();
  const { writes } = bench.host.storage;
  for (const volume of [10, 20, 30]) expect(bench.patch("patio-1", { volume }).status).toBe(200);
  expect(bench.host.storage.writes).toBe(writes);
});
