import { VirtualStorage } from "../../hosts/simulator/virtual-storage.js";
import { simulated } from "../support/app-bench.js";
import { JudgedBench } from "../support/judged-bench.js";
import { VirtualBroker } from "../support/virtual-broker.js";

const MODELS = [
  ...[
    "russound-cav66",
    "russound-cas44",
    "htd-mca66",
    "htd-lync6",
    "axium",
    "speakercraft-mzc66",
    "speakercraft-mra",
  ],
  ...["arcam-avr750", "cambridge-cxr200", "cambridge-851a", "amcp-mr450", "savage-ihm", "monoprice-10761"],
];
const SOURCES = [
  { source: 1, name: "Radio" },
  { source: 2, name: "Chime" },
];
const CHIME = { zones: ["amp-1"], source: "Chime", volume: 60, seconds: 8 };

const settingsFor = (model: string, rest = {}) =>
  simulated({ amp: { model, sources: SOURCES, ...(model === "axium" && { zones: 4 }) } }, rest);

/** Room 1 plays the radio at 20. */
function house(model = "russound-cav66", rest = {}, options = {}): JudgedBench {
  const bench = new JudgedBench(settingsFor(model, rest), options);
  bench.patch("amp-1", { power: true, source: 1, volume: 20 });
  bench.judge.rest(12_000);
  return bench;
}

const announce = (bench: JudgedBench, body: object = CHIME) =>
  bench.judge.request("POST", "/api/announce", body);
const sound = (bench: JudgedBench, id = "amp-1") => {
  const { power, source, volume, mute } = bench.judge.plays(id);
  return { power, source, volume, mute };
};
const percent = (bench: JudgedBench, id = "amp-1") => {
  const zone = Number(id.split("-")[1]);
  return (100 * bench.judge.plays(id).volume!) / bench.simulators.amp.loudest(0, zone);
};

/** Every source and level that room 1 is heard with from now on. */
function listen(bench: JudgedBench): [number, number][] {
  const heard: [number, number][] = [];
  bench.simulators.amp.watchers.push(() => {
    const { power, mute, source, volume } = bench.judge.plays("amp-1");
    if (power !== false && !mute && volume! > 0) heard.push([source!, volume!]);
  });
  return heard;
}

describe.each(MODELS)("on a %s", (model) => {
  test("a playing room is taken and put back, and neither source is heard at the other's level", () => {
    const bench = house(model);
    const before = sound(bench);
    const heard = listen(bench);
    expect(announce(bench).body.results).toEqual([{ zone: "amp-1", status: expect.any(Number) }]);
    const during = sound(bench);
    expect(during).toMatchObject({ power: true, source: 2 });
    expect(bench.get("/api/zones/amp-1").volume).toBeGreaterThanOrEqual(59);
    bench.clock.advance(7900);
    expect(sound(bench)).toEqual(during);
    bench.expectClean();
    expect(sound(bench)).toEqual(before);
    expect(heard.filter(([source, volume]) => volume !== (source === 1 ? before : during).volume)).toEqual(
      [],
    );
    expect(bench.judge.announcements.checked).toBe(1);
  });

  test("a room that was off goes off again, and next comes on with its old source, no louder", () => {
    const bench = house(model);
    bench.patch("amp-1", { power: false });
    bench.judge.rest(12_000);
    announce(bench);
    const during = sound(bench);
    expect(during).toMatchObject({ power: true, source: 2 });
    bench.expectClean();
    expect(sound(bench).power).toBe(false);
    bench.patch("amp-1", { power: true });
    bench.expectClean();
    expect(sound(bench)).toMatchObject({ power: true, source: 1 });
    expect(sound(bench).mute).not.toBe(true);
    expect(sound(bench).volume).toBeLessThan(during.volume!);
  });

  test.each([0, 30, 150, 400, 3000, 8200, 8600])(
    "an outage %i ms after it began leaves the room as it was",
    (ms) => {
      const bench = house(model);
      const before = sound(bench);
      bench.judge.start("POST", "/api/announce", CHIME);
      bench.clock.advance(ms);
      bench.judge.noteOutage("amp", true);
      bench.socket("amp").remove(true);
      bench.clock.advance(40_000);
      bench.socket("amp").remove(false);
      bench.judge.noteOutage("amp", false);
      bench.expectClean();
      expect(sound(bench)).toEqual(before);
    },
  );
});

test("it keeps to a room's limit, skips a room that is not to be disturbed, and names one that lacks the source", () => {
  const settings = simulated(
    { amp: { model: "russound-cav66", sources: SOURCES }, other: "htd-lync6" },
    { zones: [{ id: "amp-1", maxVolume: 30 }] },
  );
  const bench = new JudgedBench(settings);
  bench.patch("amp-2", { power: true, doNotDisturb: true });
  const { results } = announce(bench, { ...CHIME, zones: ["amp-1", "amp-2", "other-1"] }).body;
  expect(results).toHaveLength(2);
  expect(results).toContainEqual({ zone: "other-1", status: 422, detail: expect.stringContaining("Chime") });
  expect([percent(bench), sound(bench, "amp-2").source, sound(bench, "other-1").power]).toEqual([
    30,
    1,
    false,
  ]);
  bench.expectClean();
});

test("with no rooms named it takes them all, on every make, by the source's name", () => {
  const swapped = SOURCES.map(({ source, name }) => ({ source: 3 - source, name }));
  const devices = {
    amp: { model: "russound-cas44", sources: SOURCES },
    other: { model: "htd-lync6", sources: swapped },
    disc: "cambridge-851c",
  };
  const bench = new JudgedBench(simulated(devices));
  const { results } = announce(bench, { source: "chime", volume: 40 }).body;
  expect(results.filter(({ status }) => status === 200)).toHaveLength(10);
  expect([sound(bench, "amp-4").source, sound(bench, "other-6").source]).toEqual([2, 1]);
  bench.expectClean();
  expect(bench.judge.announcements.checked).toBe(10);
});

test("a second one extends the first, and every room goes back to how it was before the first", () => {
  const bench = house();
  const before = sound(bench);
  announce(bench);
  bench.clock.advance(5000);
  announce(bench, { ...CHIME, zones: ["amp-1", "amp-2"], volume: 80 });
  bench.clock.advance(7500);
  expect([percent(bench), percent(bench, "amp-2")]).toEqual([80, 80]);
  bench.clock.advance(3000);
  expect([sound(bench), sound(bench, "amp-2").power]).toEqual([before, false]);
  bench.expectClean();
});

test("a shorter second one does not cut the first short", () => {
  const bench = house();
  announce(bench, { ...CHIME, seconds: 20 });
  announce(bench, { ...CHIME, zones: ["amp-2"], seconds: 1 });
  bench.clock.advance(15_000);
  expect(sound(bench).source).toBe(2);
  bench.expectClean();
});

test("DELETE ends it early, and is harmless when there is none", () => {
  const bench = house();
  const before = sound(bench);
  expect(bench.judge.request("DELETE", "/api/announce").status).toBe(204);
  announce(bench, { ...CHIME, seconds: 600 });
  expect(bench.judge.request("DELETE", "/api/announce").status).toBe(204);
  bench.clock.advance(2000);
  expect(sound(bench)).toEqual(before);
  bench.expectClean();
});

test.each([
  ["a phone", (bench: JudgedBench) => bench.patch("amp-1", { volume: 30 })],
  ["its keypad", (bench: JudgedBench) => bench.judge.operate("amp-1", { volume: 15 })],
])("a room that is changed from %s meanwhile is left as it then is", (_, change) => {
  const bench = house();
  announce(bench);
  change(bench);
  bench.expectClean();
  expect(sound(bench)).toMatchObject({ power: true, source: 2, volume: 15 });
});

test("a change of tone does not keep a room from going back", () => {
  const bench = house();
  const before = sound(bench);
  announce(bench);
  bench.patch("amp-1", { bass: 4 });
  bench.expectClean();
  expect(sound(bench)).toEqual(before);
});

test("a room that someone switches on meanwhile stays on, with its old source", () => {
  const bench = house();
  announce(bench, { ...CHIME, zones: ["amp-2"] });
  bench.patch("amp-2", { power: true });
  bench.expectClean();
  expect(sound(bench, "amp-2")).toMatchObject({ power: true, source: 1, volume: 20 });
});

test.each([0, 60, 200, 8700, 8900])(
  "a source that is chosen after %i ms, in mid-crossing, leaves no room silent",
  (ms) => {
    const bench = house();
    bench.judge.start("POST", "/api/announce", CHIME);
    bench.clock.advance(ms);
    bench.patch("amp-1", { source: 3 });
    bench.expectClean();
    expect(sound(bench)).toMatchObject({ power: true, source: 3, volume: 10 });
  },
);

describe.each(["russound-cav66", "htd-mca66", "axium", "savage-ihm"])("All Off on a %s", (model) => {
  test.each([0, 100, 4000])("%i ms after it began ends it, and no room comes back on", (ms) => {
    const bench = house(model);
    bench.judge.start("POST", "/api/announce", { ...CHIME, zones: ["amp-1", "amp-2"] });
    bench.clock.advance(ms);
    bench.judge.request("POST", "/api/all-off");
    const heard = listen(bench);
    bench.expectClean();
    expect([heard, sound(bench, "amp-2").power]).toEqual([[], false]);
  });
});

describe("a restart", () => {
  /** The box starts anew on the same storage, beside an amplifier that is as the old box left it. */
  function restarted(bench: JudgedBench, model: string, atKeypad = {}): JudgedBench {
    const storage = new VirtualStorage();
    for (const [name, value] of bench.host.storage.values) storage.values.set(name, value);
    const rooms = [1, 2].map((zone) => sound(bench, `amp-${zone}`));
    const prepare = ({ amp }) => {
      rooms.forEach(({ power, ...rest }, at) => {
        amp.operate(0, at + 1, { power });
        if (power) amp.operate(0, at + 1, { ...rest, ...(at === 0 && atKeypad) });
      });
    };
    const next = new JudgedBench(settingsFor(model), { storage, prepare, startMs: 0 });
    next.judge.expectRelayed("amp", "the end of an interrupted announcement");
    return next;
  }

  test.each(
    ["russound-cav66", "htd-lync6", "axium"].flatMap((model) =>
      [50, 300, 5000].map((ms) => [model, ms] as const),
    ),
  )("on a %s, %i ms after it began, puts the rooms back", (model, ms) => {
    const bench = house(model);
    const before = sound(bench);
    bench.judge.start("POST", "/api/announce", {
      ...CHIME,
      zones: ms > 1000 ? ["amp-1", "amp-2"] : ["amp-1"],
    });
    bench.clock.advance(ms);
    const next = restarted(bench, model);
    next.expectClean();
    expect([sound(next), sound(next, "amp-2").power]).toEqual([before, false]);
    expect([...next.host.storage.values.keys()].filter((name) => name.startsWith("announcing"))).toEqual([]);
  });

  test("leaves alone a room that someone has changed since", () => {
    const bench = house();
    announce(bench);
    const next = restarted(bench, "russound-cav66", { source: 3 });
    next.expectClean();
    expect(sound(next)).toMatchObject({ power: true, source: 3, volume: 30 });
  });

  test("after it has ended changes nothing", () => {
    const bench = house();
    announce(bench);
    bench.expectClean();
    const next = restarted(bench, "russound-cav66", { source: 2 });
    next.clock.advance(30_000);
    expect(next.simulators.amp.actionCount).toBe(0);
  });
});

describe("it is also started", () => {
  test("by a doorbell's rule, which the history names", () => {
    const rules = [{ name: "Doorbell", when: { doorbell: true }, do: [{ announce: CHIME }] }];
    const bench = new JudgedBench(
      simulated({ amp: { model: "russound-cav66", sources: SOURCES }, door: "htd-lync6" }, { rules }),
    );
    bench.judge.expect("the doorbell", [{ announce: CHIME }]);
    bench.judge.atUnit("door", () => (bench.simulators.door as any).ringDoorbell(1));
    bench.clock.advance(3000);
    expect(sound(bench)).toMatchObject({ power: true, source: 2 });
    expect(bench.get("/api/history?zone=amp-1")[0].by).toEqual({ kind: "rule", name: "Doorbell" });
    bench.expectClean();
    expect(sound(bench)).toMatchObject({ power: false, source: 1 });
  });

  test("over MQTT", () => {
    let broker!: VirtualBroker;
    const mqtt = { host: "127.0.0.1", topic: "house" };
    const bench = house(
      "russound-cav66",
      { mqtt },
      { prepare: (_, host) => (broker = new VirtualBroker(host.network)) },
    );
    bench.judge.expect("MQTT", [{ announce: CHIME }]);
    broker.publish("house/announce", JSON.stringify(CHIME));
    bench.clock.advance(3000);
    expect([sound(bench).source, percent(bench)]).toEqual([2, 60]);
    bench.expectClean();
  });
});

test.each([
  [{ zones: ["amp-1"] }, 400, "source"],
  [{ ...CHIME, zones: ["amp-9"] }, 404, "amp-9"],
  [{ source: 1, group: "upstairs" }, 404, "upstairs"],
  [{ ...CHIME, group: "all" }, 422, "either zones or group"],
  [{ ...CHIME, seconds: 601 }, 422, "seconds"],
])("%j is refused with %i, and nothing is sent", (body, status, cause) => {
  const bench = house("russound-cav66", { groups: [{ id: "all", zones: ["amp-1"] }] });
  const sent = bench.simulators.amp.actionCount;
  expect(bench.http.request("POST", "/api/announce", body)).toMatchObject({
    status,
    body: { detail: expect.stringContaining(cause) },
  });
  bench.clock.advance(1000);
  expect(bench.simulators.amp.actionCount).toBe(sent);
});

test("a stored announcement for every room follows its source when that is renamed", () => {
  const bench = house("russound-cav66", {
    rules: [{ when: { doorbell: true }, do: [{ announce: { source: "Chime" } }] }],
  });
  const [device] = bench.get("/api/config").devices;
  bench.reconfigure({ devices: [{ ...device, sources: [SOURCES[0], { source: 2, name: "Bell" }] }] });
  expect(bench.get("/api/config").rules[0].do).toEqual([{ announce: { source: "Bell" } }]);
});

test("the judge catches a cable that loses the frame for the old source", () => {
  const bench = house("axium");
  announce(bench);
  const isSource = (bytes: readonly number[]) => /^0301..\n$/.test(String.fromCharCode(...bytes));
  bench.socket("amp").interfere((bytes, to) => ({ bytes: to === "unit" && isSource(bytes) ? [] : bytes }));
  expect(bench.judge.rest().map(({ rule }) => rule)).toContain("announcement");
});
