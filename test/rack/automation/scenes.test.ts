import { AppBench, simulated } from "../../support/app-bench.js";
import { replace } from "../../support/configuration.js";

const DEVICES = { house: "russound-caa66", wing: "htd-lync6", pool: "savage-ihm", den: "arcam-avr750" };
const GROUP = { id: "party", name: "Party", zones: ["house-1", "wing-1", "den-1"] };
const DINNER = {
  id: "dinner",
  do: [
    { zone: "house-1", set: { power: true, source: 2, volume: 30 } },
    { zone: "wing-2", set: { power: true, volume: 50 } },
  ],
};

function start(rest = {}) {
  const bench = new AppBench(simulated(DEVICES, { groups: [GROUP], scenes: [DINNER], ...rest }));
  return Object.assign(bench, {
    post: (path: string) => bench.http.request("POST", path),
    group: (changes: unknown) => bench.http.request("PATCH", "/api/groups/party", changes),
    save: (id: string, draft: unknown = {}) => bench.http.request("PUT", `/api/scenes/${id}`, draft),
    read: (name: string, ids = GROUP.zones) => ids.map((id) => bench.get(`/api/zones/${id}`)[name]),
  });
}

function playing(rest = {}) {
  const bench = start(rest);
  GROUP.zones.forEach((id, index) => bench.patch(id, { power: true, volume: [60, 40, 30][index] }));
  return bench;
}

describe("a group", () => {
  test("keeps its rooms' relative volumes across brands, even through zero", () => {
    const bench = playing();
    expect(bench.get("/api/groups")).toEqual([{ ...GROUP, power: true, volume: 60, mute: false }]);
    expect(bench.group({ volume: 70 }).body.results).toEqual(
      GROUP.zones.map((zone) => ({ zone, status: 200 })),
    );
    expect(bench.read("volume")).toEqual([70, 50, 40]);
    bench.group({ volume: 0 });
    expect(bench.read("volume")).toEqual([0, 0, 0]);
    bench.group({ volume: 50 });
    expect(bench.read("volume")).toEqual([50, 30, 20]);
  });

  test("takes a new balance from a room that was changed on its own", () => {
    const bench = playing();
    bench.group({ volume: 70 });
    bench.patch("den-1", { volume: 70 });
    bench.group({ volume: 60 });
    expect(bench.read("volume")).toEqual([60, 40, 60]);
  });

  test("keeps to maxVolume, and leaves a room that is off alone", () => {
    const bench = playing({ zones: [{ id: "wing-1", maxVolume: 45 }] });
    bench.patch("den-1", { power: false });
    const { volume } = bench.room("den-1");
    expect(bench.group({ volume: 100 }).body.results.map(({ status }: any) => status)).toEqual([
      200, 200, 200,
    ]);
    expect(bench.read("volume").slice(0, 2)).toEqual([100, 45]);
    expect(bench.room("den-1")).toMatchObject({ power: false, volume });
  });

  test("a toggle brings its rooms into step", () => {
    const bench = playing();
    bench.patch("wing-1", { power: false });
    bench.group({ power: "toggle" });
    expect(bench.read("power")).toEqual([false, false, false]);
    bench.group({ power: "toggle" });
    expect(bench.read("power")).toEqual([true, true, true]);
  });

  test("steps its volume without losing the balance at either end", () => {
    const bench = playing({ zones: [{ id: "wing-1", maxVolume: 45 }] });
    for (const volumeStep of [-50, -50, 50, 50, 50, -40]) bench.group({ volumeStep });
    expect(bench.read("volume")).toEqual([60, 40, 30]);
    for (let press = 0; press < 5; press++) bench.group({ volumeStep: 1 });
    expect(bench.read("volume")).toEqual([70, 45, 40]);
  });

  test("whose rooms are all at their limits steps down at once", () => {
    const bench = playing({ zones: GROUP.zones.map((id) => ({ id, maxVolume: 60 })) });
    bench.group({ volume: 100 });
    bench.group({ volumeStep: -2 });
    expect(bench.read("volume").filter((volume) => volume >= 60)).toEqual([]);
  });

  test("keeps its balance at zero while another group is set, and the settings are saved", () => {
    const bench = playing({ groups: [GROUP, { id: "pool", zones: ["pool-1", "pool-2"] }] });
    bench.group({ volume: 0 });
    bench.http.request("PATCH", "/api/groups/pool", { volume: 10 });
    bench.save("now");
    bench.group({ volume: 60 });
    expect(bench.read("volume")).toEqual([60, 40, 30]);
  });

  test("mutes on a toggle if any room can be heard", () => {
    const bench = playing();
    bench.patch("wing-1", { mute: true });
    bench.group({ mute: "toggle" });
    expect(bench.read("mute")).toEqual([true, true, true]);
    bench.group({ mute: "toggle" });
    expect(bench.read("mute")).toEqual([false, false, false]);
  });

  test("answers for rooms that are unplugged, undiscovered or only stepped, and sets the rest", () => {
    const cxa = { model: "cambridge-cxa81", options: { infrared: true } };
    const groups = [{ id: "odd", zones: ["house-1", "ax-40", "cxa-1", "wing-1"] }];
    const devices = { house: DEVICES.house, wing: DEVICES.wing, ax: "axium", cxa };
    const bench = new AppBench(simulated(devices, { groups }));
    bench.patch("wing-1", { volume: 40 });
    bench.socket("house").remove();
    const { results } = bench.http.request("PATCH", "/api/groups/odd", { power: true, volumeStep: 5 }).body;
    expect(results.map(({ status }: any) => status)).toEqual([503, 503, 202, 200]);
    expect(results[1].detail).toContain("No amplifier has told of this zone");
    expect([bench.get("/api/zones/wing-1").volume, bench.host.infrared.sent.length]).toEqual([45, 5]);
  });

  test("sets a control where there is one, and refuses what no room can do", () => {
    const bench = playing();
    expect(bench.group({ loudness: true }).status).toBe(200);
    expect(bench.room("house-1").loudness).toBe(true);
    expect(bench.group({ middle: 1 })).toMatchObject({ status: 422, body: { field: "middle" } });
    expect(bench.group({ bass: 90 })).toMatchObject({ status: 422, body: { field: "bass" } });
    expect(bench.http.request("PATCH", "/api/groups/parti", {}).body.detail).toContain("party");
  });
});

describe("a scene", () => {
  test("runs, and is undone once", () => {
    const bench = playing();
    const before = [{ ...bench.room("house-1") }, { ...bench.room("wing-2") }];
    expect(bench.post("/api/scenes/dinner").body.results).toEqual([
      { zone: "house-1", status: 200 },
      { zone: "wing-2", status: 200 },
    ]);
    expect(bench.read("volume", ["house-1", "wing-2"])).toEqual([30, 50]);
    expect(bench.post("/api/undo").status).toBe(200);
    expect([bench.room("house-1"), bench.room("wing-2")]).toEqual(before);
    expect(bench.post("/api/undo").status).toBe(409);
  });

  test("is not held up by a dead amplifier, and says which failed", () => {
    const bench = start();
    bench.socket("house").silence();
    const running = bench.http.start("POST", "/api/scenes/dinner");
    bench.clock.advance(600);
    expect(bench.room("wing-2").power).toBe(true);
    expect(running.wait().body.results).toEqual([
      { zone: "house-1", status: 504, detail: expect.stringContaining("does not answer") },
      { zone: "wing-2", status: 200 },
    ]);
  });

  test("that asks a shared switch both ways leaves it on", () => {
    const both = [true, false].map((power, index) => ({ zone: `pool-${index + 1}`, set: { power } }));
    const bench = start({ scenes: [{ id: "both", do: both }] });
    bench.post("/api/scenes/both");
    expect(bench.room("pool-2").power).toBe(true);
  });

  test("lets a later action overrule an earlier one, with one result for the zone", () => {
    const actions = [
      { group: "party", set: { power: false } },
      { zone: "wing-1", set: { power: true } },
    ];
    const bench = playing({ scenes: [{ id: "late", do: actions }] });
    expect(bench.post("/api/scenes/late").body.results).toHaveLength(3);
    expect(bench.read("power")).toEqual([false, true, false]);
  });

  test("sets the group's volume in a room that it has just switched on", () => {
    const actions = [
      { zone: "wing-1", set: { power: true } },
      { group: "party", set: { volume: 50 } },
    ];
    const bench = playing({ scenes: [{ id: "join", do: actions }] });
    bench.patch("wing-1", { power: false });
    bench.post("/api/scenes/join");
    expect([bench.room("wing-1").power, bench.read("volume")]).toEqual([true, [50, 30, 20]]);
  });

  test("that asks for a party both ways holds it", () => {
    const both = [true, false].map((party, index) => ({ zone: `mzc-${index + 1}`, set: { party } }));
    const bench = new AppBench(
      simulated({ mzc: "speakercraft-mzc66" }, { scenes: [{ id: "both", do: both }] }),
    );
    bench.patch("mzc-1", { power: true });
    bench.http.request("POST", "/api/scenes/both");
    expect(bench.room("mzc-1").party).toBe(true);
  });

  test("tapped twice is still undone, but one that changed nothing takes back no other", () => {
    const bench = playing({ scenes: [DINNER, { ...DINNER, id: "supper" }] });
    for (const path of ["scenes/dinner", "scenes/dinner", "undo"]) bench.post(`/api/${path}`);
    expect(bench.read("volume")).toEqual([60, 40, 30]);
    for (const path of ["scenes/dinner", "scenes/supper", "undo"]) bench.post(`/api/${path}`);
    expect(bench.read("volume")).toEqual([30, 40, 30]);
  });

  test("that woke a room quietly does not turn it up on the way back", () => {
    const bench = start({
      scenes: [{ id: "night", do: [{ zone: "wing-1", set: { power: true, volume: 5 } }] }],
    });
    bench.post("/api/scenes/night");
    const { volume } = bench.room("wing-1");
    bench.post("/api/undo");
    expect(bench.room("wing-1")).toMatchObject({ power: false, volume });
  });

  test("is answered when its amplifiers leave the settings under it, and so is its undoing", () => {
    const bench = playing();
    bench.socket("house").silence();
    const running = bench.http.start("POST", "/api/scenes/dinner");
    bench.clock.advance(10);
    replace(bench.app.configuration, simulated({ den: DEVICES.den }));
    for (const { body } of [running.wait(), bench.post("/api/undo")])
      expect(body.results.map(({ status }: any) => status)).toEqual([503, 503]);
  });

  test("is saved from the present state, kept in the settings, and deleted", () => {
    const bench = playing();
    const events = bench.http.events();
    const saved = bench.save("now", { name: "Now", zones: ["wing-1", "wing-2"] }).body;
    expect(saved.do).toEqual([
      { zone: "wing-1", set: { power: true, source: "Streamer", volume: 40, mute: false } },
      { zone: "wing-2", set: { power: false } },
    ]);
    expect(bench.get("/api/config").scenes).toEqual([DINNER, saved]);
    expect(events.named("settings")).toHaveLength(1);
    bench.post("/api/all-off");
    bench.post("/api/scenes/now");
    expect(bench.read("power")).toEqual([false, true, false]);
    expect(bench.save("now").body.name).toBe("Now");
    expect(bench.http.request("DELETE", "/api/scenes/now").status).toBe(204);
    expect(bench.post("/api/scenes/now").status).toBe(404);
  });

  test("saved by anyone cannot smuggle in a destructive command", () => {
    const bench = start();
    const { name } = bench
      .get("/api/devices/den/commands")
      .find((command: any) => command.destructive && !command.parameters.required);
    const draft = { do: [{ device: "den", command: name }] };
    const stranger = bench.http.from("192.0.2.7");
    expect(stranger.request("PUT", "/api/scenes/oops", draft).status).toBe(401);
    expect(stranger.request("PUT", "/api/scenes/fine", { do: DINNER.do }).status).toBe(200);
  });

  test.each([
    ["a b", {}, "id"],
    ["x", { do: [{ zone: "house-9", set: {} }] }, "do[0].zone"],
    ["x", { do: [{ scene: "dinner" }] }, "do[0].scene"],
    ["x", { zones: ["attic-1"] }, "zones[0]"],
  ])("%s with %j is refused", (id, draft, field) => {
    const bench = start();
    expect(bench.save(encodeURIComponent(id), draft)).toMatchObject({ status: 422, body: { field } });
    expect(bench.get("/api/scenes")).toHaveLength(1);
  });

  test("that a rule runs cannot be deleted", () => {
    const bench = start({ rules: [{ name: "Bell", when: { doorbell: true }, do: [{ scene: "dinner" }] }] });
    const { status, body } = bench.http.request("DELETE", "/api/scenes/dinner");
    expect([status, body.detail]).toEqual([409, expect.stringContaining("Bell")]);
  });
});

test("All Off reaches every zone, and can be undone", () => {
  const bench = playing();
  const { results } = bench.post("/api/all-off").body;
  expect(results).toEqual(bench.get("/api/zones").map(({ id }: any) => ({ zone: id, status: 200 })));
  expect(bench.get("/api/zones").filter(({ power }: any) => power)).toEqual([]);
  bench.post("/api/undo");
  expect(bench.read("power")).toEqual([true, true, true]);
});

test("undoing All Off, though it was tapped twice, spares a room that has come on since", () => {
  const bench = playing();
  bench.post("/api/all-off");
  bench.post("/api/all-off");
  bench.patch("wing-2", { power: true });
  bench.post("/api/undo");
  expect(bench.read("power", [...GROUP.zones, "wing-2"])).toEqual([true, true, true, true]);
});

test.each([
  [
    "a room was switched on and off",
    (bench) => [true, false].map((power) => bench.patch("wing-2", { power })),
  ],
  ["a minute passed", (bench) => bench.clock.advance(60_000)],
])("undoing a second All Off brings no room on, where %s since the first", (_, meanwhile) => {
  const bench = playing();
  bench.post("/api/all-off");
  meanwhile(bench);
  bench.post("/api/all-off");
  expect(bench.post("/api/undo").body.results).toEqual([]);
  expect(bench.get("/api/zones").filter(({ power }: any) => power)).toEqual([]);
});

test("undoing All Off resumes a sleep timer, and leaves off a room whose time has run out", () => {
  const bench = playing();
  bench.http.request("PUT", "/api/zones/wing-1/sleep", { minutes: 10 });
  bench.http.request("PUT", "/api/zones/den-1/sleep", { minutes: 1 });
  bench.post("/api/all-off");
  bench.clock.advance(120_000);
  bench.post("/api/undo");
  expect(bench.read("power")).toEqual([true, true, false]);
  bench.clock.advance(7 * 60_000);
  expect(bench.room("wing-1").power).toBe(true);
  bench.clock.advance(61_000);
  expect(bench.read("power")).toEqual([true, false, false]);
});

test("a mute that is unknown is not saved, and does not let a group pass for muted", () => {
  const bench = playing();
  bench.patch("wing-1", { mute: true });
  bench.patch("den-1", { mute: true });
  expect(bench.read("mute")).toEqual([null, true, true]);
  expect(bench.save("now", { zones: ["house-1"] }).body.do[0].set).not.toHaveProperty("mute");
  expect(bench.get("/api/groups/party").mute).toBe(null);
  bench.group({ mute: "toggle" });
  expect([...bench.read("mute"), bench.get("/api/groups/party").mute]).toEqual([true, true, true, true]);
});

test("every run is answered once: in a flood, and when it is started from another's answer", () => {
  const bench = playing();
  const { actions } = bench.app;
  const answers: string[] = [];
  const note = (results: any) => void answers.push(results.at(-1).outcome);
  const refusedAtOnce = [{ zone: "den-1", set: { source: "Wax cylinder" } }];
  actions.run(refusedAtOnce, () => actions.run(refusedAtOnce, note));
  bench.clock.advance(0);
  expect(answers.splice(0)).toEqual(["unsupported"]);
  for (let run = 0; run < 20; run++) actions.allOff(note);
  bench.clock.advance(60_000);
  expect(answers).toEqual(Array(20).fill("confirmed"));
});

describe("a sleep timer", () => {
  const sleep = (bench: AppBench, id: string, minutes: number) =>
    bench.http.request("PUT", `/api/zones/${id}/sleep`, { minutes }).body;

  test("switches each zone off in its own time, through a change of settings", () => {
    const bench = playing();
    expect(sleep(bench, "house-1", 2).sleepSeconds).toBe(120);
    sleep(bench, "wing-1", 1);
    const { ports } = bench.get("/api/config");
    bench.reconfigure({ ports: [{ ...ports[0], baud: 19200 }, ...ports.slice(1)] });
    bench.clock.advance(62_000);
    expect(bench.read("power")).toEqual([true, false, true]);
    expect(bench.read("sleepSeconds")).toEqual([58, undefined, undefined]);
    bench.clock.advance(60_000);
    expect(bench.room("house-1").power).toBe(false);
  });

  test("whose zone has gone says so, and holds up no other", () => {
    const bench = playing();
    const log = jest.spyOn(bench.host, "log");
    for (const id of ["house-1", "den-1"]) sleep(bench, id, 1);
    replace(bench.app.configuration, simulated({ den: DEVICES.den }));
    bench.clock.advance(65_000);
    expect(bench.room("den-1").power).toBe(false);
    expect(log).toHaveBeenCalledWith(expect.stringContaining("house-1: the sleep timer could not"));
  });

  test("is cancelled by 0, and by switching the zone off", () => {
    const bench = playing();
    for (const id of ["house-1", "wing-1"]) sleep(bench, id, 1);
    expect(sleep(bench, "house-1", 0).sleepSeconds).toBeUndefined();
    for (const power of [false, true]) bench.patch("wing-1", { power });
    bench.clock.advance(120_000);
    expect(bench.read("power")).toEqual([true, true, true]);
  });
});
