import { IrEncoder } from "../../../src/ir/encoder.js";
import { bose, nec, NEC_REPEAT } from "../../ir/signals.js";
import { AppBench, simulated } from "../../support/app-bench.js";
import { replace } from "../../support/configuration.js";

const DEVICES = { house: "russound-caa66", wing: "htd-lync6", old: "htd-mca66" };
const RC5_PERIOD_MS = 114;
const FAVORITE_KEY = 0x6f;

const rc5 = (command: number, address = 16) => ({ protocol: "rc5", address, command }) as const;
const set = (zone: string, changes: object) => [{ zone, set: changes }];

function start(rules: any[], rest = {}) {
  const bench = new AppBench(simulated(DEVICES, { rules, ...rest }));
  for (const id of ["house-1", "wing-1", "old-1"]) bench.patch(id, { power: true, volume: 20 });
  const remote = new IrEncoder();
  const flash = (timings: ArrayLike<number>) => {
    bench.host.infrared.receive(timings);
    bench.clock.advance(RC5_PERIOD_MS);
  };
  return Object.assign(bench, {
    flash,
    hold(code: any, frames = 1, thenMs = 3000) {
      const { timings } = remote.press(code);
      for (let frame = 0; frame < frames; frame++) flash(timings);
      bench.clock.advance(thenMs);
    },
    zone: (id: string) => bench.get(`/api/zones/${id}`),
    unit: (port: string): any => bench.socket(port).simulator,
  });
}

describe("an IR key", () => {
  test("changes a Russound zone, and shows on the event stream", () => {
    const bench = start([{ when: { ir: rc5(5) }, do: set("house-1", { source: 3 }) }]);
    const events = bench.http.events();
    bench.hold(rc5(6));
    expect(bench.room("house-1").source).toBe(1);
    bench.hold(rc5(5));
    expect(bench.room("house-1").source).toBe(3);
    expect(events.named("ir")).toEqual([
      { ...rc5(6), toggle: 0 },
      { ...rc5(5), toggle: 1 },
    ]);
  });

  test("held ramps the volume up to maxVolume, but toggles once", () => {
    const rules = [{ when: { ir: rc5(16) }, do: set("house-1", { volumeStep: 2, loudness: "toggle" }) }];
    const bench = start(rules, { zones: [{ id: "house-1", maxVolume: 50 }] });
    bench.hold(rc5(16), 10);
    expect(bench.zone("house-1")).toMatchObject({ volume: 40, loudness: true });
    bench.hold(rc5(16), 20);
    expect(bench.zone("house-1")).toMatchObject({ volume: 50, loudness: false });
  });

  test("pressed twice in quick succession toggles twice", () => {
    const bench = start([{ when: { ir: rc5(13) }, do: set("wing-1", { mute: "toggle" }) }]);
    bench.hold(rc5(13), 1, 0);
    bench.hold(rc5(13));
    expect(bench.room("wing-1").mute).toBe(false);
  });

  test("stops ramping on release, where the unit can only be stepped", () => {
    const bench = start([{ when: { ir: rc5(16) }, do: set("old-1", { volumeStep: 5 }) }]);
    bench.hold(rc5(16), 15, 600);
    const { volume } = bench.zone("old-1");
    bench.clock.advance(10_000);
    expect(volume).toBeGreaterThan(30);
    expect(bench.zone("old-1").volume).toBe(volume);
  });

  test("held toggles once, though a strange frame comes between or the settings are saved", () => {
    const bench = start([{ when: { ir: rc5(13) }, do: set("wing-1", { mute: "toggle" }) }]);
    const { timings } = new IrEncoder().press(rc5(13));
    for (const frame of [timings, nec(4, 2), timings]) bench.flash(frame);
    bench.clock.advance(100);
    expect(bench.room("wing-1").mute).toBe(true);
    replace(bench.app.configuration, bench.get("/api/config"));
    bench.flash(timings);
    bench.clock.advance(2000);
    expect(bench.room("wing-1").mute).toBe(true);
  });

  test("held on a group ramps its rooms together, through zero and past a dead amplifier", () => {
    const rules = [
      ...[2, -2].map((volumeStep, at) => ({
        when: { ir: rc5(16 + at) },
        do: [{ group: "all", set: { volumeStep } }],
      })),
      { when: { zone: "wing-2", changes: "power" }, do: [] },
    ];
    const bench = start(rules, { groups: [{ id: "all", zones: ["house-1", "wing-1", "old-1"] }] });
    bench.patch("wing-1", { volume: 40 });
    bench.hold(rc5(17), 60);
    expect([bench.zone("wing-1").volume, bench.zone("old-1").volume]).toEqual([0, 0]);
    bench.socket("house").silence();
    bench.hold(rc5(16), 25);
    expect(bench.zone("old-1").volume).toBeGreaterThan(10);
    expect(bench.zone("wing-1").volume - bench.zone("old-1").volume).toBe(20);
  });

  test("held sends a run of codes once, unless the rule repeats", () => {
    const codes = [{ ir: rc5(12, 0) }, { ir: rc5(12, 5) }];
    const bench = start([
      { when: { ir: rc5(1) }, do: codes },
      { when: { ir: rc5(2) }, do: codes, repeat: true },
    ]);
    bench.hold(rc5(1), 8);
    expect(bench.host.infrared.sent.splice(0)).toHaveLength(2);
    bench.hold(rc5(2), 8);
    expect(bench.host.infrared.sent).toHaveLength(8);
  });

  test("held repeats each of a rule's native commands", () => {
    const commands = [1, 2].map((zone) => ({ device: "old", command: "volumeUp", parameters: { zone } }));
    const bench = start([{ when: { ir: rc5(16) }, do: commands, repeat: true }]);
    bench.patch("old-2", { power: true, volume: 20 });
    bench.hold(rc5(16), 10);
    expect(bench.zone("old-1").volume).toBeGreaterThan(25);
    expect(bench.zone("old-2").volume).toBe(bench.zone("old-1").volume);
  });

  test("of the box's own sending is ignored", () => {
    const bench = start([
      { when: { ir: rc5(1) }, do: [{ ir: rc5(2) }] },
      { when: { ir: rc5(2) }, do: set("house-1", { power: false }) },
    ]);
    bench.host.infrared.echo = true;
    bench.hold(rc5(1), 3);
    expect(bench.host.infrared.sent).toHaveLength(3);
    expect(new Set(bench.host.infrared.sent.map(({ timings }) => `${timings}`)).size).toBe(1);
    expect(bench.room("house-1").power).toBe(true);
    bench.hold(rc5(2));
    expect(bench.room("house-1").power).toBe(false);
  });

  test.each([
    ["arcam", rc5(4), rc5(124)],
    ["cambridge", rc5(3), rc5(15, 25)],
  ])("of an %s remote drives the zone that one line names, unless a rule takes it", (map, second, off) => {
    const rules = [{ when: { ir: rc5(13) }, do: set("house-1", { power: false }) }];
    const bench = start(rules, { remotes: [{ map, zone: "wing-1" }] });
    bench.hold(second);
    bench.hold(rc5(16), 6);
    bench.hold(rc5(13));
    expect(bench.zone("wing-1")).toMatchObject({ source: 2, volume: 30, mute: false });
    bench.hold(off);
    expect([bench.room("wing-1").power, bench.room("house-1").power]).toEqual([false, false]);
  });
});

describe("a keypad", () => {
  test("key of a Russound sends RC5", () => {
    const bench = start([{ when: { key: "favorite1", zone: "house-1" }, do: [{ ir: rc5(53, 20) }] }]);
    for (const zone of [2, 1]) {
      bench.unit("house").pressKey(0, zone, FAVORITE_KEY);
      bench.clock.advance(1000);
    }
    const [{ timings, carrierHz }, ...others] = bench.host.infrared.sent;
    expect([carrierHz, others]).toEqual([36_000, []]);
    expect(bench.http.request("POST", "/api/ir/receive", { timings }).body).toMatchObject(rc5(53, 20));
  });

  test("key that is held toggles once", () => {
    const bench = start([{ when: { key: "favorite1" }, do: set("wing-1", { mute: "toggle" }) }]);
    for (let repeat = 0; repeat < 4; repeat++) {
      bench.unit("house").pressKey(0, 1, FAVORITE_KEY);
      bench.clock.advance(150);
    }
    bench.clock.advance(2000);
    expect(bench.room("wing-1").mute).toBe(true);
  });

  test("command overheard on an Axium stack runs a rule", () => {
    const rules = [{ when: { key: "togglePower", zone: "ax-2" }, do: set("wing-1", { power: "toggle" }) }];
    const bench = new AppBench(simulated({ ax: "axium", wing: "htd-lync6" }, { rules } as any));
    // Document 007: command 01 (standby) for zone 2, with data 04 (toggle).
    (bench.socket("ax").simulator as any).keypadSends("010204");
    bench.clock.advance(2000);
    expect(bench.room("wing-1").power).toBe(true);
  });
});

test("a doorbell runs a scene with a native command", () => {
  const scene = {
    id: "ring",
    do: [{ device: "house", command: "setVolume", parameters: { zone: 1, volume: 3 } }],
  };
  const bench = start([{ when: { doorbell: true }, do: [{ scene: "ring" }] }], { scenes: [scene] });
  bench.unit("wing").ringDoorbell();
  bench.clock.advance(2000);
  expect(bench.room("house-1").volume).toBe(3);
});

describe("a zone changing", () => {
  const follow = (from: string, to: string, invert = false) =>
    [true, false].map((power) => ({
      when: { zone: from, changes: "power", to: power },
      do: set(to, { power: power !== invert }),
    }));

  test("runs a rule, though start-up and reconnection do not", () => {
    const rules = [{ when: { zone: "wing-2", changes: "power" }, do: set("house-2", { power: "toggle" }) }];
    const bench = start(rules);
    bench.socket("wing").remove();
    bench.clock.advance(5000);
    bench.socket("wing").remove(false);
    bench.clock.advance(60_000);
    expect([bench.zone("wing-2").online, bench.room("house-2").power]).toEqual([true, false]);
    bench.unit("wing").operate(0, 2, { power: true });
    bench.clock.advance(3000);
    expect(bench.room("house-2").power).toBe(true);
  });

  test("may link two rooms both ways", () => {
    const bench = start([...follow("wing-2", "house-2"), ...follow("house-2", "wing-2")]);
    const events = bench.http.events();
    for (let press = 0; press < 21; press++) {
      bench.patch("wing-2", { power: "toggle" });
      bench.clock.advance(700);
    }
    expect([bench.room("house-2").power, events.named("rule")]).toEqual([true, []]);
  });

  test("in a loop is cut off and reported, and the rules work again afterwards", () => {
    const bench = start([...follow("wing-2", "house-2"), ...follow("house-2", "wing-2", true)]);
    const events = bench.http.events();
    for (const [before, id] of ["wing-2", "house-2"].entries()) {
      bench.patch(id, { power: "toggle" });
      bench.clock.advance(10_000);
      const { actionCount } = bench.unit("wing");
      bench.clock.advance(10_000);
      expect(bench.unit("wing").actionCount).toBe(actionCount);
      expect(events.named("rule")).toHaveLength(before + 1);
    }
    expect(events.named("rule")[0].problem).toContain("cut off");
  });

  test("in a loop that cannot be traced is cut off too", () => {
    const bench = start([{ when: { zone: "wing-1", changes: "volume" }, do: [{ ir: rc5(16) }] }]);
    bench.clock.advance(5000);
    const events = bench.http.events();
    let presses = 0;
    bench.host.infrared.onSend = () => bench.unit("wing").operate(0, 1, { volume: 20 + (++presses % 2) });
    bench.patch("wing-1", { volume: 10 });
    bench.clock.advance(60_000);
    expect([presses, events.named("rule")]).toEqual([
      200,
      [{ rule: 0, problem: expect.stringContaining("cut off") }],
    ]);
  });

  test("by a hand that runs through the sources is no loop", () => {
    const bench = start([{ when: { zone: "wing-1", changes: "source" }, do: [{ ir: rc5(1) }] }]);
    for (let source = 2; source <= 10; source++) {
      bench.patch("wing-1", { source });
      bench.clock.advance(400);
    }
    expect(bench.host.infrared.sent).toHaveLength(9);
  });

  test("reports an action that failed", () => {
    const bench = start([{ name: "Link", ...follow("wing-2", "house-2")[0] }]);
    const events = bench.http.events();
    bench.socket("house").remove();
    bench.patch("wing-2", { power: true });
    bench.clock.advance(3000);
    expect(events.named("rule")).toEqual([
      { rule: 0, name: "Link", problem: expect.stringContaining("down") },
    ]);
  });
});

describe("learning", () => {
  function learn(bench: AppBench, press: () => void) {
    const waiting = bench.http.start("POST", "/api/learn", {});
    bench.clock.advance(500);
    press();
    return waiting.wait();
  }

  test("returns an RC5 code or a keypad's key, ready to bind", () => {
    const bench = start([]);
    expect(learn(bench, () => bench.hold(rc5(99))).body).toEqual({ when: { ir: rc5(99) }, send: rc5(99) });
    const { body } = learn(bench, () => bench.unit("house").pressKey(0, 4, FAVORITE_KEY));
    expect(body).toEqual({ when: { key: "favorite1", zone: "house-4" } });
    expect(learn(bench, () => undefined).status).toBe(408);
  });

  test("makes a key of any remote known, with its repeats", () => {
    const bench = start([]);
    const timings = bose(2);
    const { when, send } = learn(bench, () => bench.flash(timings)).body;
    expect([when.ir.protocol, send]).toEqual(["learned", { timings }]);
    bench.reconfigure({ rules: [{ when, do: set("house-1", { volumeStep: 2 }) }] });
    bench.clock.advance(1000);
    for (const frame of [timings, timings, timings, nec(4, 3), NEC_REPEAT]) bench.flash(frame);
    bench.clock.advance(2000);
    expect(bench.zone("house-1").volume).toBe(26);
  });

  test("lets an NEC key hold an RC5 key, though the receiver sees the emitter", () => {
    const bench = start([]);
    const { when } = learn(bench, () => bench.flash(nec(4, 2))).body;
    bench.reconfigure({ rules: [{ when, do: [{ ir: rc5(16) }] }] });
    bench.clock.advance(1000);
    bench.host.infrared.echo = true;
    const events = bench.http.events();
    bench.host.infrared.receive(nec(4, 2));
    bench.clock.advance(52);
    for (let burst = 0; burst < 5; burst++) bench.flash(NEC_REPEAT);
    bench.clock.advance(1000);
    expect(bench.host.infrared.sent).toHaveLength(6);
    expect(events.named("ir").filter(({ protocol }) => protocol === "rc5")).toEqual([]);
  });

  test("does not take another remote's repeat bursts for a held RC5 key", () => {
    const bench = start([{ when: { ir: rc5(16) }, do: set("house-1", { volumeStep: 2 }) }]);
    bench.hold(rc5(16), 1, 0);
    for (let burst = 0; burst < 5; burst++) bench.flash(NEC_REPEAT);
    bench.clock.advance(1000);
    expect(bench.zone("house-1").volume).toBe(22);
  });
});

test.each<[unknown, unknown, string]>([
  [{ ir: rc5(1) }, { zone: "attic-1", set: {} }, "rules[0].do[0].zone"],
  [{ ir: rc5(1) }, { scene: "supper" }, "rules[0].do[0].scene"],
  [{ ir: rc5(1) }, { group: "all", set: {} }, "rules[0].do[0].group"],
  [{ ir: rc5(1) }, { device: "house", command: "setVolum" }, "rules[0].do[0].command"],
  [
    { ir: rc5(1) },
    { device: "house", command: "setVolume", parameters: { zone: 1 } },
    "rules[0].do[0].parameters.volume",
  ],
  [{ ir: rc5(1) }, { zone: "house-1", set: { middle: 1 } }, "rules[0].do[0].set.middle"],
  [{ ir: rc5(1) }, { ir: { pronto: "0000 zz" } }, "rules[0].do[0].ir.pronto"],
  [{ ir: rc5(1) }, { zone: "house-1" }, "rules[0].do[0].set"],
  [{ ir: rc5(1), key: "play" }, { ir: rc5(1) }, "rules[0].when.key"],
  [{ key: "play", device: "barn" }, { ir: rc5(1) }, "rules[0].when.device"],
  [{ zone: "house-1", changes: "power", to: 1 }, { ir: rc5(1) }, "rules[0].when.to"],
  [{}, { ir: rc5(1) }, "rules[0].when"],
])("the rule %j, %j is refused when it is saved", (when, action, field) => {
  const bench = new AppBench(simulated({ house: "russound-caa66" }), { startMs: 0 });
  expect(bench.reconfigure({ rules: [{ when, do: [action] }] as any }).body.field).toBe(field);
  expect(bench.get("/api/config").rules).toBeUndefined();
});
