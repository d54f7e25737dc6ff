import { worstOptions } from "../../hosts/simulator/quirks.js";
import { CATALOG } from "../../src/drivers/catalog.js";
import { AppBench, simulated } from "../support/app-bench.js";
import { JudgedBench } from "../support/judged-bench.js";

/** Models that share their controls are tried once. */
const ADJUSTED = CATALOG.filter(
  (entry) => entry === CATALOG.find(({ model }) => model.controls === entry.model.controls),
).flatMap(({ model }) => Object.keys(model.controls.adjustments ?? {}).map((name) => [model.id, name]));
/** The simulated receivers play two channels, to which these modes do not apply. */
const MULTICHANNEL_ONLY = ["multichannel", "dolbyDigitalEx"];

function playing(model: string, rest = {}) {
  const bench = new AppBench(simulated({ amp: model }, rest));
  expect(bench.patch("amp-1", { power: true }).status).toBeLessThan(300);
  bench.clock.advance(15_000);
  return bench;
}

function framesOf(bench: AppBench): number {
  return bench.get("/api/devices/amp").line.framesSent;
}

test.each(ADJUSTED)("%s: %s takes each value of its description, on a difficult unit", (model, name) => {
  const bench = new JudgedBench(simulated({ amp: model }), { units: { amp: worstOptions(model) } });
  bench.patch("amp-1", { power: !model.startsWith("russound") });
  bench.clock.advance(15_000);
  const { choices, min, max } = bench.get("/api/zones/amp-1").controls[name];
  const values = choices ?? (max === undefined ? [true, false] : [max, min]);
  for (const value of values.filter((each) => !MULTICHANNEL_ONLY.includes(each))) {
    const { status, body } = bench.patch("amp-1", { [name]: value });
    expect([status, body.detail, body[name]]).toEqual([200, undefined, value]);
  }
  // The level of a Russound room that is off is its turn-on volume, which the judge takes for a change of volume.
  if (!model.startsWith("russound")) bench.expectClean();
});

test.each([
  [{ lipSync: 7 }, "multiple of 5"],
  [{ lipSync: 255 }, "from 0 to 250"],
  [{ displayBrightness: "brigt" }, "bright"],
  [{ turnOnVolume: 10 }, "cannot set it"],
])("%j is refused with nothing sent", (changes, words) => {
  const bench = playing("cambridge-cxr200");
  const before = framesOf(bench);
  expect(bench.patch("amp-1", changes)).toMatchObject({
    status: 422,
    body: { detail: expect.stringContaining(words) },
  });
  expect(framesOf(bench)).toBe(before);
});

test("they are read once the unit is awake, and follow the power of their own request", () => {
  const bench = new AppBench(simulated({ amp: "cambridge-cxr200" }));
  expect(bench.patch("amp-1", { dolbyVolume: true }).status).toBe(422);
  expect(bench.patch("amp-1", { power: true, dolbyVolume: true }).body.dolbyVolume).toBe(true);
  bench.clock.advance(15_000);
  expect(bench.get("/api/zones/amp-1")).toMatchObject({ lipSync: 0, displayBrightness: null });
  expect(bench.patch("amp-1", { dolbyVolume: "toggle" }).body.dolbyVolume).toBe(false);
});

test("of a burst the last wins, every request is answered, and few frames are sent", () => {
  const bench = playing("speakercraft-mra");
  const before = framesOf(bench);
  const levels = [10, 20, 30, 40];
  const requests = levels.map((turnOnVolume) =>
    bench.http.start("PATCH", "/api/zones/amp-2", { turnOnVolume }),
  );
  expect(requests.map((request) => request.wait().status)).toEqual([202, 202, 202, 200]);
  expect(bench.get("/api/zones/amp-2").turnOnVolume).toBe(40);
  expect(framesOf(bench) - before).toBeLessThan(levels.length + 1);
});

test("a later value beats one that waits for its room to wake", () => {
  const bench = new AppBench(simulated({ amp: "cambridge-cxr200" }));
  const first = bench.http.start("PATCH", "/api/zones/amp-1", { power: true, displayBrightness: "off" });
  bench.patch("amp-1", { displayBrightness: "dim" });
  first.wait();
  bench.clock.advance(5000);
  expect(bench.get("/api/zones/amp-1").displayBrightness).toBe("dim");
});

test.each(["russound-caa66", "speakercraft-mra", "axium"])(
  "%s: a turn-on volume keeps to the limit",
  (model) => {
    const bench = new AppBench(simulated({ amp: model }, { zones: [{ id: "amp-1", maxVolume: 40 }] }));
    bench.patch("amp-1", { power: false });
    expect(bench.patch("amp-1", { turnOnVolume: 90 })).toMatchObject({
      status: 200,
      body: { turnOnVolume: 40, controls: { turnOnVolume: { min: 0, max: 100, limit: 40 } } },
    });
  },
);

test("a Russound room that plays is not made to jump up to its new turn-on volume", () => {
  const bench = playing("russound-caa66");
  bench.patch("amp-1", { volume: 30 });
  expect(bench.patch("amp-1", { turnOnVolume: 80 }).status).toBe(422);
  expect(bench.patch("amp-1", { turnOnVolume: 10 }).status).toBe(200);
  bench.clock.advance(2000);
  expect(bench.room("amp-1").volume).toBe(15);
});

test("a scene sets them, a group passes them to the rooms that have them, and undo puts them back", () => {
  const rest = {
    groups: [{ id: "all", zones: ["amp-1", "hall-1"] }],
    scenes: [{ id: "film", do: [{ group: "all", set: { power: true, lipSync: 20 } }] }],
  };
  const bench = new AppBench(simulated({ amp: "cambridge-cxr200", hall: "htd-lync6" }, rest));
  bench.patch("amp-1", { power: true, lipSync: 10 });
  const { results } = bench.http.start("POST", "/api/scenes/film").wait().body;
  expect(results.map(({ status }) => status)).toEqual([200, 200]);
  expect(bench.get("/api/zones/amp-1").lipSync).toBe(20);
  expect(bench.http.start("POST", "/api/undo").wait().status).toBe(200);
  expect(bench.get("/api/zones/amp-1").lipSync).toBe(10);
});
