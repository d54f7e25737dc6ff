import { sameSourceIn } from "../../../src/rack/same-source.js";
import { house, named } from "../../servicing/bench.js";
import { AppBench, simulated } from "../../support/app-bench.js";
import { MqttBench } from "../../surfaces/home-assistant/bench.js";

const play = (box: AppBench, id: string, source: unknown) =>
  expect(box.patch(id, { power: true, source }).status).toBe(200);
const sharers = (box: AppBench, id: string) => box.get(`/api/zones/${id}`).sharedWith;
const DEN = {
  id: "house-3",
  sources: [
    { source: 2, name: "Den TV" },
    { source: 1, hidden: true },
  ],
};

test.each([
  ["one name on two makes", "house-1", 1, "wing-1", 3, 3],
  ["one input with a name", "house-1", 2, "house-2", 2, 2],
  ["one input with no name", "house-1", 5, "house-2", 5, 5],
  ["a placeholder on two units", "house-1", 5, "wing-1", 5, 0],
  ["one input under two names", "house-1", 2, "house-3", 2, 0],
  ["a name that the other lacks", "wing-1", 2, "house-1", 2, 0],
])("%s", (_what, first, source, second, theirs, joinsAs) => {
  const box = new AppBench(house({ zones: [DEN] }));
  play(box, first, source);
  play(box, second, theirs);
  expect([sharers(box, first), sharers(box, second)]).toEqual(joinsAs ? [[second], [first]] : [[], []]);
  expect(sameSourceIn(box.app.rack.zone(first), box.app.rack.zone(second))).toBe(joinsAs);
});

test("a room cannot be joined to a source that it hides, or to another zone's own line", () => {
  const box = new AppBench(house({ zones: [DEN] }));
  play(box, "house-1", 1);
  expect(sameSourceIn(box.app.rack.zone("house-1"), box.app.rack.zone("house-3"))).toBe(0);
  const savage = new AppBench(simulated({ amp: "savage-ihm" }));
  play(savage, "amp-1", 5);
  expect(sameSourceIn(savage.app.rack.zone("amp-1"), savage.app.rack.zone("amp-2"))).toBe(0);
  expect(savage.get("/api/zones/amp-2").hiddenSources).toEqual([5]);
});

test("the event stream tells the other rooms too, and no room besides", () => {
  const box = new AppBench(house());
  play(box, "house-1", "Radio");
  play(box, "house-2", "TV");
  box.clock.advance(10_000);
  const stream = box.http.events();
  const told = (id: string) =>
    stream
      .named("zone")
      .filter((zone) => zone.id === id)
      .map((zone) => zone.sharedWith);
  box.socket("wing").simulator.operate(0, 1, { power: true, source: 3 });
  box.clock.advance(1000);
  expect(told("house-1")).toEqual([["wing-1"]]);
  box.patch("wing-1", { power: false });
  box.clock.advance(1000);
  expect([told("house-1"), told("house-2"), told("wing-1").at(-1)]).toEqual([[["wing-1"], []], [], []]);
});

test("so does MQTT, when a room joins and when its amplifier goes", () => {
  const box = new MqttBench({
    house: { model: "russound-cav66", sources: named("Radio") },
    wing: "htd-lync6",
  });
  box.send("zones/house-1/set", { power: true, source: "Radio" });
  box.send("zones/wing-4/set", { power: true, source: "Radio" });
  expect(box.state("house-1").sharedWith).toEqual(["wing-4"]);
  box.socket("wing").silence();
  box.clock.advance(60_000);
  expect(box.state("house-1").sharedWith).toEqual([]);
});

test("a rename takes effect at once", () => {
  const box = new AppBench(house());
  play(box, "house-1", 2);
  play(box, "house-3", 2);
  expect(sharers(box, "house-1")).toEqual(["house-3"]);
  box.reconfigure({ zones: [DEN] });
  expect(sharers(box, "house-1")).toEqual([]);
});

test("a pass learns nothing of the rooms beyond it", () => {
  const box = new AppBench(
    house({ control: "password", passes: [{ id: "staff", zones: ["house-1", "house-2"] }] }),
  );
  box.http.request("PUT", "/api/password", { password: "a long phrase" });
  const owner = { Authorization: "Bearer a long phrase" };
  const staff = {
    Authorization: `Bearer ${box.http.request("POST", "/api/passes/staff/token", {}, owner).body.token}`,
  };
  const on = (id: string, as: typeof owner) =>
    box.http.request("PATCH", `/api/zones/${id}`, { power: true, source: "Radio" }, as).body;
  on("house-2", staff);
  on("house-5", owner);
  expect(on("house-1", staff).sharedWith).toEqual(["house-2"]);
  expect(JSON.stringify(box.http.request("GET", "/api/zones", undefined, staff).body)).not.toContain(
    "house-5",
  );
  box.clock.advance(10_000);
  const stream = box.http.events("/api/events", staff);
  expect(on("wing-1", owner).sharedWith).toEqual(["house-1", "house-2", "house-5"]);
  box.clock.advance(1000);
  expect(stream.named("zone")).toEqual([]);
});
