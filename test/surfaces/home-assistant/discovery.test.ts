import { CATALOG } from "../../../src/drivers/catalog.js";
import { afterRestart, BASE, configTopic, MQTT, MqttBench } from "./bench.js";

const HOUSE = { house: "russound-cav66" };
const DINNER = { id: "dinner", name: "Dinner", do: [{ zone: "house-1", set: { power: true } }] };
const MINUTE_MS = 60_000;

/** Home Assistant drops an option that it does not know without a word. These are in its schema for every entity. */
const COMMON = [
  "p",
  "name",
  "uniq_id",
  "def_ent_id",
  "ic",
  "ent_cat",
  "avty",
  "json_attr_t",
  "json_attr_tpl",
];
/** And these for one platform. */
const OPTIONAL = {
  switch: ["val_tpl", "stat_on", "stat_off"],
  number: ["val_tpl", "step", "mode", "unit_of_meas"],
  select: ["val_tpl"],
  button: ["pl_prs"],
  sensor: ["val_tpl"],
  binary_sensor: ["val_tpl", "dev_cla"],
};
/** Without these, an entity is refused or does not work. */
const REQUIRED = {
  switch: ["cmd_t", "stat_t"],
  number: ["cmd_t", "stat_t", "min", "max"],
  select: ["cmd_t", "stat_t", "ops"],
  button: ["cmd_t"],
  sensor: ["stat_t"],
  binary_sensor: ["stat_t"],
};

test.each(CATALOG.map(({ model }) => model.id))(
  "%s has an entity for each control, and each one works",
  (model) => {
    const bench = new MqttBench({ amp: model });
    const { controls } = bench.get("/api/zones/amp-1");
    const { cmps, stat_t } = bench.config("zone_amp-1");
    const { key, ...others } = controls;
    const names = Object.keys(others).map((name) => (others[name].stepOnly ? "volumeUp" : name));
    expect(Object.keys(cmps)).toEqual(expect.arrayContaining([...names, ...(key?.choices ?? [])]));

    for (const entity of Object.values<any>(cmps)) {
      for (const option of REQUIRED[entity.p]) expect({ stat_t, ...entity }).toHaveProperty(option);
      const known = [...COMMON, ...REQUIRED[entity.p], ...OPTIONAL[entity.p]];
      expect(Object.keys(entity).filter((option) => !known.includes(option))).toEqual([]);
      expect(entity.def_ent_id).toMatch(new RegExp(`^${entity.p}\\.[a-z0-9]+(_[a-z0-9]+)*$`));
      // Its sliders count their steps from the minimum.
      if (entity.p === "number")
        expect([entity.min < entity.max, Math.abs(entity.min % (entity.step ?? 1))]).toEqual([true, 0]);
      if (entity.cmd_t)
        bench.send(
          entity.cmd_t.slice(BASE.length + 1),
          `${entity.pl_prs ?? entity.min ?? entity.ops?.at(-1) ?? "ON"}`,
        );
    }
    // A unit may turn a command down as things stand, but none may be at fault in itself.
    expect(bench.heard("errors").filter(({ problem }) => /^(\w+: |unknown)/.test(problem))).toEqual([]);
  },
);

test("a zone is a device behind the box, and is available while both are", () => {
  const bench = new MqttBench(HOUSE, { name: "Rack", scenes: [DINNER] });
  const box = { ids: ["ampbridge_0123456789ab_box"], name: "Rack" };
  expect(bench.config("zone_house-2")).toMatchObject({
    dev: { ids: ["ampbridge_0123456789ab_zone_house-2"], name: "House 2", via_device: box.ids[0] },
    o: { name: "ampbridge" },
    stat_t: `${BASE}/zones/house-2`,
    avty: [{ t: `${BASE}/status` }, { t: `${BASE}/zones/house-2` }],
    avty_mode: "all",
    cmps: {
      power: { p: "switch", def_ent_id: "switch.ampbridge_89ab_house_2_power" },
      bass: { p: "number", min: -10, max: 10, cmd_t: `${BASE}/zones/house-2/set/bass` },
      turnOn: { p: "button", avty: [{ t: `${BASE}/status` }] },
    },
  });
  expect(bench.config("scene_dinner")).toMatchObject({
    dev: box,
    cmps: { scene: { p: "scene", name: "Dinner", cmd_t: `${BASE}/scenes/dinner/run` } },
  });
  expect(bench.config("box")).toMatchObject({
    dev: box,
    avty_t: `${BASE}/status`,
    cmps: { keypad: { p: "event", stat_t: `${BASE}/events/keypad`, evt_typ: ["press"] } },
  });
  expect(bench.config("infrared").cmps).toMatchObject({
    emitter: { p: "infrared", schema: "emitter", cmd_t: `${BASE}/ir/emit` },
    receiver: { p: "infrared", schema: "receiver", stat_t: `${BASE}/ir/received` },
  });
});

test("names stay text, and every option of the select leads to its own source", () => {
  const name = `a/b+#"' {{ 1 }} é`;
  const sources = [name, "TV", "TV", "None", "1"].map((one, index) => ({ source: index + 1, name: one }));
  const bench = new MqttBench(
    {
      house: {
        model: "russound-cav66",
        sources: [...sources, { source: 6, hidden: true }, { source: 7, hidden: true }],
      },
    },
    { zones: [{ id: "house-1", name }] },
  );
  const { dev, cmps } = bench.config("zone_house-1");
  expect([dev.name, cmps.source.ops]).toEqual([name, [name, "TV", "TV (3)", "None (4)", "1"]]);
  expect(JSON.stringify({ ...cmps, source: { ...cmps.source, ops: [] } })).not.toContain("a/b");
  expect(bench.retainedAbout("a/b")).toEqual([]);

  bench.send("zones/house-1/set/power", "ON");
  cmps.source.ops.forEach((option, index) => {
    bench.send("zones/house-1/set/source", option);
    expect([bench.room("house-1").source, bench.state("house-1").sourceName]).toEqual([index + 1, option]);
  });
  bench.patch("house-1", { source: 6 });
  bench.clock.advance(1000);
  expect(bench.state("house-1")).toMatchObject({ source: 6, sourceName: null });
});

test("a name from the unit is announced, and the state follows", () => {
  const bench = new MqttBench({ wing: "htd-lync6" });
  bench.broker.log.length = 0;
  bench.http.request("POST", "/api/devices/wing/commands/setZoneName", { zone: 2, name: "Attic" });
  bench.clock.advance(10_000);
  expect(bench.config("zone_wing-2").dev.name).toBe("Attic");
  const topics = bench.broker.log.map(({ topic }) => topic);
  expect(topics.filter((topic) => topic.endsWith("/config"))).toEqual([configTopic("zone_wing-2")]);
  expect(topics.at(-1)).toBe(`${BASE}/zones/wing-2`);
});

test("Home Assistant's birth brings discovery and then state again", () => {
  const { broker, clock } = new MqttBench();
  broker.log.length = 0;
  broker.publish("homeassistant/status", "offline");
  clock.advance(10_000);
  expect(broker.log).toEqual([]);
  broker.publish("homeassistant/status", "online");
  clock.advance(10_000);
  const topics = broker.log.map(({ topic }) => topic);
  expect(new Set(topics)).toEqual(
    new Set([...broker.retained.keys(), "homeassistant/ampbridge/0123456789ab/claim"]),
  );
  expect(topics.lastIndexOf(`${BASE}/zones/house-6`)).toBeGreaterThan(
    topics.indexOf(configTopic("zone_house-6")),
  );
});

describe("what is removed is cleared", () => {
  const start = () => new MqttBench({ ...HOUSE, wing: "htd-lync6" }, { scenes: [DINNER] });
  const remove = (bench: MqttBench) =>
    bench.change({ devices: bench.get("/api/config").devices.slice(0, 1), scenes: [] });
  function expectCleared(bench: MqttBench) {
    expect([...bench.retainedAbout("wing"), ...bench.retainedAbout("dinner")]).toEqual([]);
    for (const item of ["zone_wing-6", "scene_dinner"])
      expect(bench.broker.published(configTopic(item))).toContain("");
    expect(bench.broker.published(configTopic("zone_house-1"))).not.toContain("");
  }

  test("at once", () => {
    const bench = start();
    remove(bench);
    expectCleared(bench);
  });

  test.each([false, true])("when the broker returns (having forgotten: %s)", (forgets) => {
    const bench = start();
    bench.broker.stop({ forgets });
    remove(bench);
    bench.broker.start();
    bench.clock.advance(MINUTE_MS);
    expectCleared(bench);
  });

  test("when the box returns", () => expectCleared(afterRestart(start(), HOUSE)));

  test("unless it has come back meanwhile", () => {
    const bench = start();
    const { devices } = bench.get("/api/config");
    bench.broker.stop();
    remove(bench);
    bench.change({ devices, scenes: [DINNER] });
    bench.broker.start();
    bench.clock.advance(MINUTE_MS);
    expect(bench.broker.log.filter(({ payload }) => payload === "")).toEqual([]);
  });

  test("but a zone that its unit may yet list is only shown offline, until the unit has had its time", () => {
    const bench = afterRestart(new MqttBench({ ax: { model: "axium", zones: 12 } }), { ax: "axium" });
    expect(bench.state("ax-12")).toEqual({ online: false });
    bench.socket("ax").remove();
    bench.clock.advance(30 * MINUTE_MS);
    expect(bench.config("zone_ax-12")).not.toBeNull();
    bench.socket("ax").remove(false);
    bench.clock.advance(12 * MINUTE_MS);
    expect(bench.retainedAbout("ax-12")).toEqual([]);
  });

  test.each([
    [
      "runs",
      (bench) => (bench.change({ devices: [{ id: "house", port: "house", model: "amcp-mr650" }] }), bench),
    ],
    ["is down", (bench) => afterRestart(bench, { house: "amcp-mr650" })],
  ])("and so is an entity that a zone loses while the box %s", (_, swapModel) => {
    const bench: MqttBench = swapModel(new MqttBench());
    const sent = bench.broker
      .published(configTopic("zone_house-1"))
      .map((payload) => JSON.parse(payload).cmps);
    expect(sent.slice(-2).map(({ party }) => party)).toEqual([{ p: "switch" }, undefined]);
    expect(sent.at(-2).power).toEqual(sent.at(-1).power);
  });

  test("and a record that is not ours is passed over", () => {
    const bench = new MqttBench(HOUSE, {}, (broker) => {
      broker.publish(`${BASE}/announced/zone_old-1`, "0 #", true);
      broker.publish(`${BASE}/announced/a b`, "0 homeassistant", true);
    });
    expect(bench.broker.log.filter(({ payload }) => payload === "")).toEqual([]);
    expect(bench.state("house-1").online).toBe(true);
  });
});

describe("the settings", () => {
  test("move the topics and the discovery", () => {
    const bench = new MqttBench();
    bench.change({ mqtt: { ...MQTT, discoveryPrefix: "ha/found" } });
    expect(bench.retainedAbout("homeassistant/")).toEqual([]);
    bench.change({ mqtt: { ...MQTT, discoveryPrefix: "ha/found", topic: "house/audio" } });
    const { stat_t, cmps } = JSON.parse(bench.broker.retained.get(configTopic("zone_house-1", "ha/found"))!);
    expect(stat_t).toBe("house/audio/zones/house-1");
    bench.broker.publish(cmps.power.cmd_t, "ON");
    bench.clock.advance(3000);
    expect(JSON.parse(bench.broker.retained.get(stat_t)!).power).toBe(true);
  });

  test("switch discovery off, which removes the devices and keeps the state", () => {
    const bench = new MqttBench();
    bench.change({ mqtt: { ...MQTT, discovery: false } });
    expect([bench.retainedAbout("/config"), bench.state("house-1").online]).toEqual([[], true]);
  });

  test("do not make the box's own status pass for a birth", () => {
    const { broker } = new MqttBench(HOUSE, { mqtt: { ...MQTT, topic: "homeassistant" } });
    expect(broker.published("homeassistant/status")).toEqual(["online"]);
  });
});
