import { IrEncoder } from "../../../src/ir/encoder.js";
import { AppBench, simulated } from "../../support/app-bench.js";

const AMPLIFIERS = [
  ...["amcp-mr450", "arcam-avr750", "axium", "cambridge-cxr120", "cambridge-651r", "cambridge-851a"],
  ...["htd-lync6", "htd-mca66", "russound-caa66", "savage-ihm", "speakercraft-mra", "speakercraft-mzc66"],
];
const LOUD = { power: true, source: 2, volume: 44, mute: false };
const QUIET = { source: 1, volume: 20, mute: true };
const VOLUME_UP = Array.from(new IrEncoder().press({ protocol: "rc5", address: 16, command: 16 }).timings);

function start(model: string) {
  const bench = new AppBench(simulated({ amp: model }, { remotes: [{ map: "arcam", zone: "amp-1" }] }));
  const zones = bench.app.rack.zones.slice(0, 2).map(({ id }) => id);
  function send(method: string, path: string, body?: unknown) {
    const answer = bench.http.request(method, `/api/${path}`, body);
    expect([answer, ...(answer.body.results ?? [])].filter(({ status }) => status > 202)).toEqual([]);
    bench.clock.advance(3000);
  }
  return Object.assign(bench, {
    send,
    setAll: (changes: unknown) => zones.forEach((id) => send("PATCH", `zones/${id}`, changes)),
    save: () => send("PUT", "scenes/saved", { zones }),
    /** A muted RNET room is given its level only when it is unmuted, so that is taken from the API. */
    rooms: () =>
      zones.map((id) => {
        const room = bench.room(id);
        const isWithheld = room.mute && model.startsWith("russound");
        return isWithheld
          ? { ...room, volume: bench.http.request("GET", `/api/zones/${id}`).body.volume }
          : { ...room };
      }),
  });
}

test.each<[string, object, object]>([
  ...AMPLIFIERS.map((model): [string, object, object] => [model, LOUD, QUIET]),
  ["arcam-mz8", { power: true, mute: false }, { mute: true }],
  ["cambridge-cxa81", { power: true, source: 2, mute: false }, { source: 1, mute: true }],
  ["cambridge-650t", { power: true, band: "fm", preset: 2 }, { preset: 3 }],
  ["russound-st2", { power: true, band: "fm", frequency: 99_500 }, { frequency: 101_100 }],
])(
  "on %s, a saved scene brings the rooms back, and undo takes back it and All Off",
  (model, first, second) => {
    const bench = start(model);
    // A scene keeps only what is known, and an RNET mute is known only once the box has worked it.
    if ("mute" in first) bench.setAll({ power: true, mute: true });
    bench.setAll(first);
    const saved = bench.rooms();
    bench.save();
    bench.setAll(second);
    const changed = bench.rooms();
    expect(changed).not.toEqual(saved);

    for (const [paths, expected] of [
      [["scenes/saved"], saved],
      [["undo"], changed],
      [["all-off", "undo"], changed],
      [["all-off", "scenes/saved"], saved],
    ] as const) {
      for (const path of paths) bench.send("POST", path);
      expect([paths, bench.rooms()]).toEqual([paths, expected]);
    }
    bench.send("POST", "undo");
    expect(bench.rooms().filter(({ power }) => power)).toEqual([]);
  },
);

test.each([
  ["arcam-avr750", "FM", { preset: 2 }, { preset: 3 }],
  ["cambridge-651r", "Tuner", { frequency: 99_500 }, { frequency: 101_100 }],
])(
  "on %s, a scene keeps the station of a room that plays %s, and of no other",
  (model, source, station, other) => {
    const bench = start(model);
    const save = (id: string) =>
      bench.http.request("PUT", `/api/scenes/${id}`, { zones: ["amp-1"] }).body.do[0].set;
    for (const changes of [{ power: true, source }, station]) bench.send("PATCH", "zones/amp-1", changes);
    expect(save("radio")).toMatchObject(station);
    for (const changes of [other, { source: 2 }]) bench.send("PATCH", "zones/amp-1", changes);
    expect(save("film")).not.toHaveProperty(Object.keys(station)[0]);
    bench.send("POST", "scenes/radio");
    expect(bench.get("/api/zones/amp-1")).toMatchObject(station);
  },
);

test("a mute that cannot be read is undone", () => {
  const bench = start("russound-caa66");
  bench.setAll({ power: true });
  bench.send("PUT", "scenes/hush", { do: [{ zone: "amp-1", set: { mute: true } }] });
  bench.send("POST", "scenes/hush");
  expect(bench.room("amp-1").mute).toBe(true);
  bench.send("POST", "undo");
  expect(bench.room("amp-1").mute).toBe(false);
});

test.each(AMPLIFIERS)("on %s, a volume key that is posted as held ramps, and stops on release", (model) => {
  const bench = start(model);
  bench.setAll({ power: true });
  const before = bench.room("amp-1").volume as number;
  for (let frame = 0; frame < 12; frame++) {
    bench.http.request("POST", "/api/ir/receive", { timings: VOLUME_UP });
    bench.clock.advance(114);
  }
  bench.clock.advance(700);
  const { volume } = bench.room("amp-1");
  bench.clock.advance(10_000);
  expect(volume).toBeGreaterThan(before + 3);
  expect(bench.room("amp-1").volume).toBe(volume);
});
