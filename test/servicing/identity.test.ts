import { VirtualStorage } from "../../hosts/simulator/virtual-storage.js";
import { simulated } from "../support/app-bench.js";
import { BASE, MQTT, MqttBench } from "../surfaces/home-assistant/bench.js";

const IDENTITY = "0123456789ab";
const announced = (box: MqttBench) => box.retainedAbout("/config").sort();
const warningsOf = (box: MqttBench) => box.get("/api/system").warnings.map(({ detail }) => detail);

test("an identity takes the place of the serial number, and what went by that is cleared", () => {
  const box = new MqttBench();
  const before = announced(box);
  box.change({ identity: "feedbeef" });
  expect(announced(box)).toEqual(before.map((topic) => topic.replace(IDENTITY, "feedbeef")));
  expect(box.retainedAbout(IDENTITY)).toEqual([`${BASE}/status`]);
  expect([box.broker.retained.get("ampbridge/feedbeef/status"), box.get("/api/system").identity]).toEqual([
    "online",
    "feedbeef",
  ]);
});

test("a room that moves to another make keeps its entities", () => {
  const box = new MqttBench({ house: "russound-cav66", wing: "htd-lync6" });
  const { power, volume } = box.config("zone_house-5").cmps;
  box.change({ zones: [{ id: "house-5", wiredTo: "wing-2" }] });
  expect(box.config("zone_house-5")).toMatchObject({ dev: { mdl: "HTD Lync 6" }, cmps: { power, volume } });
  expect(box.retainedAbout("wing-2")).toEqual([]);
  box.send("zones/house-5/set/power", "ON");
  expect(box.unit("wing").zone(0, 2).power).toBe(true);
});

describe("G8: two boxes on one broker", () => {
  function beside(serialNumber: string, rest: object, mqtt: object = MQTT) {
    const box = new MqttBench(undefined, { mqtt: mqtt as any });
    const other = box.startNeighbour(
      serialNumber,
      simulated({}, { mqtt: mqtt as any, ...rest }),
      new VirtualStorage(),
    );
    box.clock.advance(60_000);
    return { box, other };
  }

  test.each([
    ["one identity", "other", { identity: IDENTITY }, MQTT],
    ["one identity and two topics", "other", { identity: IDENTITY, mqtt: { ...MQTT, topic: "barn" } }, MQTT],
    ["one topic", "other", {}, { ...MQTT, topic: "rack" }],
    ["one serial number", IDENTITY, {}, MQTT],
  ])("that have %s both say so", (_, serialNumber, rest, mqtt) => {
    const { box, other } = beside(serialNumber, rest, mqtt);
    expect(warningsOf(box)).toEqual([expect.stringContaining("Another box")]);
    expect((other as any).homeAssistant.describe().problem).toContain("Another box");
  });

  test("that share nothing say nothing", () => {
    expect(warningsOf(beside("other", {}).box)).toEqual([]);
  });

  test("leave the one that stays online, once the other is switched off", () => {
    const { box, other } = beside("other", { identity: IDENTITY });
    other.close();
    box.clock.advance(20_000);
    expect([box.broker.retained.get(`${BASE}/status`), warningsOf(box)]).toEqual(["online", []]);
    expect(box.config("zone_house-1")).not.toBeNull();
  });
});

test("MQTT that is switched off keeps its settings and its password, and takes its discovery away", () => {
  const mqtt = { ...MQTT, username: "box" };
  const box = new MqttBench(undefined, { mqtt: { ...mqtt, password: "secret" } });
  const before = announced(box);
  box.change({ mqtt: { ...mqtt, enabled: false } });
  expect([[...box.broker.retained], box.broker.clients.size]).toEqual([[[`${BASE}/status`, "offline"]], 0]);
  box.change({ mqtt });
  expect([announced(box), [...box.broker.clients][0].password]).toEqual([before, "secret"]);
});
