import { simulated } from "../support/app-bench.js";
import { JudgedBench } from "../support/judged-bench.js";

const named = (...names: string[]) => names.map((name, index) => ({ source: index + 1, name }));

/** The kitchen plays the streamer, which is the second input of one amplifier and the first of another. */
function house(rest = {}): JudgedBench {
  const devices = {
    house: { model: "russound-cav66", sources: named("Radio", "Streamer") },
    annex: { model: "htd-lync6", sources: named("streamer", "TV") },
    shed: "htd-mca66",
  };
  const bench = new JudgedBench(simulated(devices, rest));
  bench.patch("house-1", { power: true, source: "Streamer", volume: 60 });
  bench.judge.rest(5000);
  return bench;
}

const join = (bench: JudgedBench, zones: string[], id = "house-1") =>
  bench.judge.request("POST", `/api/zones/${id}/join`, { zones });

test("rooms of two makes come on with the source of the same name, at their own levels", () => {
  const bench = house();
  const { volume } = bench.judge.plays("annex-2");
  expect(join(bench, ["house-2", "annex-2"]).body).toEqual({
    results: [
      { zone: "house-2", status: 200 },
      { zone: "annex-2", status: 200 },
    ],
  });
  bench.expectClean();
  expect(bench.judge.plays("house-2")).toMatchObject({ power: true, source: 2 });
  expect(bench.judge.plays("annex-2")).toMatchObject({ power: true, source: 1, volume });
  expect(bench.get("/api/zones/house-1").sharedWith).toEqual(["house-2", "annex-2"]);
});

test("a room that lacks the source stays off and is named, and the others join all the same", () => {
  const bench = house();
  expect(join(bench, ["shed-1", "house-1", "house-3"]).body.results).toEqual([
    { zone: "house-3", status: 200 },
    { zone: "shed-1", status: 422, detail: "Shed 1 has no source named Streamer." },
  ]);
  bench.expectClean();
  expect(bench.judge.plays("shed-1").power).toBe(false);
});

test("a source with no name is joined only on its own amplifier", () => {
  const bench = house();
  bench.patch("shed-1", { power: true, source: 3 });
  const statuses = join(bench, ["shed-2", "house-4"], "shed-1").body.results.map(({ status }) => status);
  expect(statuses).toEqual([200, 422]);
  bench.expectClean();
  expect(bench.judge.plays("shed-2")).toMatchObject({ power: true, source: 3 });
});

test("a joining room keeps to its limit", () => {
  const bench = house({ zones: [{ id: "house-2", maxVolume: 10 }] });
  join(bench, ["house-2"]);
  bench.expectClean();
  expect(bench.judge.plays("house-2").volume).toBe(5);
});

test("an unknown room, or a room whose source is not known, is refused with nothing sent", () => {
  const bench = house();
  const sent = bench.simulators.house.actionCount;
  expect(
    bench.http.request("POST", "/api/zones/house-1/join", { zones: ["house-2", "house-9"] }).status,
  ).toBe(404);
  bench.socket("shed").remove(true);
  bench.clock.advance(1000);
  expect(bench.http.request("POST", "/api/zones/shed-1/join", { zones: ["house-2"] })).toMatchObject({
    status: 422,
    body: { detail: expect.stringContaining("no source that is known") },
  });
  expect(bench.simulators.house.actionCount).toBe(sent);
});
