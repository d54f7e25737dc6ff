import { DEMO_RACK, switchDemoRoomsOn } from "../../hosts/simulator/demo-rack.js";
import { AppBench } from "../support/app-bench.js";

test("every room of the demo is online, and one shows what it plays from the start", () => {
  const zones = new AppBench(DEMO_RACK).get("/api/zones");
  expect(zones.map(({ id }) => id)).toEqual(DEMO_RACK.zones!.map(({ id }) => id));
  expect(zones.filter(({ online }) => !online)).toEqual([]);
  expect(zones.filter(({ nowPlaying }) => nowPlaying?.title)).toHaveLength(1);
});

test("it opens with one source shared by two makes, and with a room that has a player", () => {
  const box = new AppBench(DEMO_RACK, { prepare: (host) => switchDemoRoomsOn(host.simulators) });
  expect(box.get("/api/zones/house-1").sharedWith).toEqual(["annex-1"]);
  box.patch("house-3", { key: "play" });
  box.clock.advance(3000);
  expect(box.get("/api/zones/house-3")).toMatchObject({ player: "disc-1", playback: "playing" });
});

test.each(DEMO_RACK.scenes!)("its scene $id runs without a failure", ({ id, do: actions }) => {
  const { results } = new AppBench(DEMO_RACK).http.request("POST", `/api/scenes/${id}`).body;
  expect(results.length).toBeGreaterThanOrEqual(actions.length);
  expect(results.filter(({ status }) => status > 202)).toEqual([]);
});
