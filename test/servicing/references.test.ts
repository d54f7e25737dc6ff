import { detailsOf, dinner, house, named, ServiceBench } from "./bench.js";

const radioIn = (zone: string, source: string | number = "Radio") => ({ zone, set: { power: true, source } });

describe("G1: a renamed source", () => {
  test("is followed by scenes and triggers, and nothing is lost", () => {
    const rules: any = [
      { when: { zone: "house-1", changes: "source", to: "radio" }, do: [radioIn("wing-1")] },
    ];
    const box = new ServiceBench(house({ ...dinner(radioIn("house-1")), rules }));
    const next = box.edited((settings) => (settings.devices[0].sources[0].name = "Sonos"));
    expect(box.check(next)).toEqual({ errors: [], warnings: [], losses: [] });

    box.patch("house-1", { power: true, source: "TV" });
    expect(box.save(next).rules).toEqual([{ ...rules[0], when: { ...rules[0].when, to: "Sonos" } }]);
    expect(box.run("dinner")).toEqual([200]);
    box.clock.advance(3000);
    expect([box.playing("house-1"), box.playing("wing-1")]).toEqual(["Sonos", "Radio"]);
  });

  test("is not followed where the old name still means something", () => {
    const box = new ServiceBench(house(dinner(radioIn("house-1"))));
    box.save(box.edited((settings) => (settings.devices[0].sources = named("Sonos", "TV", "Radio"))));
    box.run("dinner");
    expect(box.room("house-1")).toMatchObject({ source: 3 });
  });

  test("that is misspelt is saved, with a warning and a suggestion", () => {
    const box = new ServiceBench(house());
    const next = box.edited((settings) => Object.assign(settings, dinner(radioIn("house-1", "Raddio"))));
    const warnings = [
      {
        path: "scenes[0].do[0].set.source",
        detail: 'The scene Dinner, source: in Kitchen, unknown source "Raddio"; did you mean "Radio"?',
      },
    ];
    expect(box.check(next)).toEqual({ errors: [], warnings, losses: [] });
    box.save(next);
    expect(box.get("/api/system").warnings).toEqual(warnings);
  });
});

describe("G2: a source that has a name is stored by it", () => {
  test("when a scene is saved from the present state, unless that name is a placeholder", () => {
    const box = new ServiceBench(house());
    box.patch("house-1", { power: true, source: 2 });
    box.patch("house-2", { power: true, source: 4 });
    const scene = box.http.request("PUT", "/api/scenes/now", { zones: ["house-1", "house-2"] }).body;
    expect(scene.do.map(({ set }) => set.source)).toEqual(["TV", 4]);
  });

  test("when a room with other inputs joins its group", () => {
    const box = new ServiceBench(house(dinner({ group: "inside", set: { power: true, source: 1 } })));
    box.save(box.edited((settings) => settings.groups[0].zones.push("wing-1")));
    box.run("dinner");
    expect(["house-1", "wing-1"].map((zone) => box.playing(zone))).toEqual(["Radio", "Radio"]);
  });

  test("when its room moves, and a number that cannot follow is named", () => {
    const box = new ServiceBench(house(dinner(radioIn("house-1", 1), radioIn("house-5", 3))));
    const next = box.edited(({ zones }) => ([zones[0].wiredTo, zones[1].wiredTo] = ["wing-2", "wing-3"]));
    expect(detailsOf(box.check(next).losses)).toEqual([
      "The scene Dinner, source: Nursery will have Radio in place of Source 3",
    ]);
    box.save(next);
    box.run("dinner");
    expect(box.playing("house-1")).toBe("Radio");
  });
});

describe("G3: a smaller model", () => {
  const smaller = (box: ServiceBench) =>
    box.edited((settings) => (settings.devices[0].model = "russound-cas44"));

  test("is refused while a room would be left behind, and what it would lose is named", () => {
    const box = new ServiceBench(house());
    box.save(box.edited((settings) => settings.devices[0].sources.push({ source: 6, name: "Jukebox" })));
    const before = box.get("/api/config");
    const { errors, losses } = box.check(smaller(box));
    expect(errors.map(({ path }) => path)).toEqual(["devices[0].sources[2].source", "zones[1].id"]);
    expect(detailsOf(losses)).toEqual([
      "The amplifier House will lose its source name (Jukebox)",
      "The room Nursery will lose its name",
      "The room Nursery will lose its max volume (20)",
    ]);
    expect(box.check(smaller(box), "?prune=true")).toEqual({ errors: [], warnings: [], losses });
    expect(box.http.request("PUT", "/api/config", smaller(box)).status).toBe(422);
    expect(box.get("/api/config")).toEqual(before);
  });

  test("can be taken back, with the room's limit", () => {
    const box = new ServiceBench(house());
    const revert = (headers?) => box.http.request("POST", "/api/config/revert", undefined, headers).status;
    expect(revert()).toBe(409);
    expect(box.save(smaller(box), "?prune=true").zones).toHaveLength(2);
    expect([revert({ "If-Match": '"another"' }), revert()]).toEqual([412, 200]);
    expect(box.get("/api/config")).toEqual(house());
    box.clock.advance(20_000);
    expect(box.patch("house-5", { power: true, volume: 100 }).body).toMatchObject({
      name: "Nursery",
      volume: 20,
    });
    expect([revert(), box.get("/api/config").zones.length]).toEqual([200, 2]);
  });
});

describe("G4: deleting", () => {
  test("a group names the scene that goes with it, and the rule that goes with that", () => {
    const rules: any = [{ name: "Bell", when: { doorbell: true }, do: [{ scene: "dinner" }] }];
    const box = new ServiceBench(house({ ...dinner({ group: "inside", set: { power: true } }), rules }));
    const { errors, losses } = box.check(box.edited((settings) => settings.groups.pop()));
    expect(errors).toEqual([{ path: "scenes[0].do[0].group", detail: "The scene Dinner uses this group" }]);
    expect(losses).toEqual([
      { path: "groups[0]", detail: "The group Inside will be deleted" },
      { path: "scenes[0]", detail: "The scene Dinner will be deleted" },
      { path: "rules[0]", detail: "The rule Bell will be deleted" },
    ]);
  });

  test("a port never takes its amplifier along", () => {
    const box = new ServiceBench(house());
    const { errors } = box.check(
      box.edited((settings) => settings.ports.shift()),
      "?prune=true",
    );
    expect(errors).toEqual([{ path: "devices[0].port", detail: "The amplifier House uses this port" }]);
  });

  test("an amplifier takes it out of every kind of setting, and leaves the rest", () => {
    const on = (zone: string) => ({ zone, set: { power: true } });
    const box = new ServiceBench(
      house({
        groups: [
          { id: "mixed", zones: ["wing-1", "house-1"] },
          { id: "emptied", zones: ["wing-1"] },
        ],
        scenes: [
          { id: "mixed", do: [on("wing-1"), on("house-1")] },
          { id: "emptied", do: [{ group: "emptied", set: { power: true } }] },
        ],
        rules: [
          { when: { key: "play" }, do: [{ scene: "emptied" }, { scene: "mixed" }] },
          { when: { doorbell: true, device: "wing" }, do: [on("house-1")] },
        ],
        remotes: [{ map: "arcam", zone: "wing-1" }],
        shares: [{ port: "wing", listen: 9621 }],
        axiumServer: { infrared: true, zones: ["house-1", "wing-1"] },
        passes: [{ id: "guest", zones: ["wing-1"], scenes: ["emptied", "mixed"] }],
      }),
    );
    const next = box.edited((settings) => settings.devices.pop());
    expect(detailsOf(box.check(next).losses)).toEqual([
      "The amplifier Wing will be deleted",
      "The room Terrace will lose its name",
      "The group mixed will lose Terrace",
      "The group emptied will be deleted",
      "The scene mixed will lose an action for Terrace",
      "The scene emptied will be deleted",
      "The rule 1 will lose an action for emptied",
      "The rule 2 will be deleted",
      "The remote 1 will be deleted",
      "The shared port 9621 will be deleted",
      "The Axium server will lose Terrace",
      "The pass guest will lose Terrace",
      "The pass guest will lose emptied",
    ]);
    expect(box.save(next, "?prune=true")).toEqual({
      ...next,
      zones: next.zones.slice(0, 2),
      groups: [{ id: "mixed", zones: ["house-1"] }],
      scenes: [{ id: "mixed", do: [on("house-1")] }],
      rules: [{ when: { key: "play" }, do: [{ scene: "mixed" }] }],
      remotes: [],
      shares: [],
      axiumServer: { infrared: true, zones: ["house-1"] },
      passes: [{ id: "guest", zones: [], scenes: ["mixed"] }],
    });
  });

  test("a mistake in what has just been typed is an error, and is not pruned", () => {
    const box = new ServiceBench(house());
    const next = box.edited((settings) =>
      Object.assign(settings, dinner({ zone: "house-1", set: { bass: 99 } }, radioIn("huose-1"))),
    );
    expect(box.check(next, "?prune=true").errors).toHaveLength(2);
    expect(box.http.request("PUT", "/api/config?prune=true", next).status).toBe(422);
  });
});

test("a check gives every error, of shape and of meaning", () => {
  const box = new ServiceBench(house());
  const next = box.edited((settings) => {
    settings.devices[1].model = "htd-lync7";
    settings.zones[0].maxVolume = 200;
    settings.groups[0].zones.push("house-9");
    settings.devices[0].address = 9;
  });
  expect(box.check(next).errors.map(({ path }) => path)).toEqual([
    "devices[1].model",
    "zones[0].maxVolume",
    "devices[0].address",
    "groups[0].zones[2]",
  ]);
});

test.each(["null", "[]", "{", '{"version":1,"ports":[null],"devices":7}', '{"colour":1}'])(
  "a check of %s answers with errors",
  (text) => {
    expect(new ServiceBench(house(), { startMs: 100 }).check(text).errors).not.toEqual([]);
  },
);

describe("G5: a rule that can never fire", () => {
  const toggle = { zone: "house-1", set: { power: "toggle" } };
  const key = { ir: { protocol: "rc5", address: 16, command: 12 } };
  let box: ServiceBench;
  beforeAll(() => {
    const settings: any = house();
    settings.ports.push({ id: "cinema", type: "simulator" });
    settings.devices.push({ id: "cinema", model: "arcam-avr750", port: "cinema" });
    box = new ServiceBench(settings);
  });
  const warningsFor = (...triggers: object[]) =>
    detailsOf(
      box.check(box.edited((settings) => (settings.rules = triggers.map((when) => ({ when, do: [toggle] })))))
        .warnings,
    );

  test.each([
    [[{ key: "F1" }], /^The rule 1, key: never fires: unknown key "F1"/],
    [[{ key: "Favorite1" }], /did you mean "favorite1"/],
    [[{ key: "favorite1", device: "cinema" }], /never fires, since its amplifier tells of no key/],
    [[{ doorbell: true, zone: "house-1" }], /never fires, since its amplifier tells of no doorbell/],
    [[{ zone: "house-1", changes: "volume", to: 25 }], /goes from 24 straight to 26/],
    [[{ zone: "house-1", changes: "bass", to: 11 }], /goes from -10 to 10/],
    [[key, key], /^The rule 2: .* so the two cancel/],
  ])("on %j is warned of", (triggers, warning) => {
    expect(warningsFor(...triggers)).toEqual([expect.stringMatching(warning)]);
  });

  test("is told from those that can", () => {
    const volume = { zone: "house-1", changes: "volume", to: 26 };
    expect(warningsFor({ key: "favorite1" }, { doorbell: true, device: "wing" }, volume, key)).toEqual([]);
    expect(box.get("/api/models").find(({ id }) => id === "russound-cav66").presses).toContain("favorite1");
  });
});

test("a pass is warned of while rooms need no password", () => {
  const box = new ServiceBench(house({ passes: [{ id: "guest" }] }), { startMs: 100 });
  expect(box.get("/api/system").warnings).toEqual([
    { path: "passes", detail: "Passes: they hold nobody back until rooms need the password" },
  ]);
});

test("G6: one host and port added twice is warned of, however it is written", () => {
  const box = new ServiceBench(house());
  const next = box.edited(({ ports }) =>
    ports.push(
      { id: "one", type: "tcp", host: "127.0.0.1", port: 4999 },
      { id: "two", type: "serial", path: "socket://127.0.0.1:4999" },
    ),
  );
  expect(box.check(next).warnings).toEqual([
    { path: "ports[3]", detail: expect.stringContaining("the same place") },
  ]);
});

test("G7: volumeEach gives every room of a group that volume, where volume keeps their distances", () => {
  const box = new ServiceBench(house(dinner({ group: "inside", set: { power: true, volumeEach: 40 } })));
  for (const [zone, volume] of [
    ["house-1", 80],
    ["house-2", 30],
  ] as const) {
    box.patch(zone, { power: true, volume });
    box.patch(zone, { power: false });
  }
  expect(box.run("dinner")).toEqual([200, 200]);
  expect(box.get("/api/zones").slice(0, 2)).toMatchObject([{ volume: 40 }, { volume: 40 }]);
  expect(box.http.request("PATCH", "/api/groups/inside", { volumeEach: 20, volume: 30 }).status).toBe(422);
  expect(box.patch("house-1", { volumeEach: 20 }).status).toBe(400);
});

test("G9: settings that need a password which the box lacks are warned of", () => {
  const box = new ServiceBench(house());
  const mqtt = { host: "127.0.0.1", username: "box" };
  const pathsFor = (rest: object) =>
    box.check({ ...house(), control: "password", ...rest }).warnings.map(({ path }) => path);
  expect(pathsFor({ mqtt })).toEqual(["control", "mqtt.password"]);
  box.save({ ...house(), mqtt: { ...mqtt, password: "secret" } });
  expect(pathsFor({ mqtt })).toEqual(["control"]);
});

describe("a room that is wired to another amplifier", () => {
  const move = (box: ServiceBench) =>
    box.save(box.edited((settings) => (settings.zones[1].wiredTo = "wing-4")));

  test("keeps its id, name, limit and scenes, and neither zone has another", () => {
    const box = new ServiceBench(
      house(dinner({ zone: "house-5", set: { power: true, source: "Radio", volume: 90 } })),
    );
    move(box);
    const ids = box.get("/api/zones").map(({ id }) => id);
    expect([ids.length, ids.filter((id) => id === "house-5").length, ids.includes("wing-4")]).toEqual([
      11,
      1,
      false,
    ]);
    expect(box.run("dinner")).toEqual([200]);
    expect(box.get("/api/zones/house-5")).toMatchObject({
      name: "Nursery",
      device: "wing",
      wiredTo: "wing-4",
      volume: 20,
    });
    expect(box.socket("wing").simulator.zone(0, 4)).toMatchObject({ power: true, source: 3 });
    expect(box.socket("house").simulator.zone(0, 5)).toMatchObject({ power: false });
    expect(box.patch("wing-4", { power: false }).status).toBe(404);
  });

  test("outlasts the amplifier that it is named after, and two rooms can change places", () => {
    const box = new ServiceBench(house({ groups: [], zones: [{ id: "house-5", wiredTo: "wing-4" }] }));
    const zones = [
      { id: "house-5", wiredTo: "wing-4" },
      { id: "wing-1", wiredTo: "wing-2" },
      { id: "wing-2", wiredTo: "wing-1" },
    ];
    box.save(box.edited((settings) => (settings.devices.shift(), (settings.zones = zones))));
    expect(box.get("/api/zones").map(({ id }) => id)).toEqual([
      "wing-2",
      "wing-1",
      "wing-3",
      "house-5",
      "wing-5",
      "wing-6",
    ]);
  });

  test.each([
    [[{ id: "house-1", wiredTo: "wing-9" }], 'there is no zone "wing-9"'],
    [
      [
        { id: "house-1", wiredTo: "wing-2" },
        { id: "house-2", wiredTo: "wing-2" },
      ],
      "is used twice",
    ],
    [
      [
        { id: "house-1", wiredTo: "wing-2" },
        { id: "wing-2", name: "Den" },
      ],
      'the room "house-1" is wired to it',
    ],
  ])("is refused as %j", (zones, detail) => {
    expect(new ServiceBench(house(), { startMs: 100 }).reconfigure({ zones }).body.detail).toContain(detail);
  });
});
