import { SAMPLES } from "../ir/protocol-samples.js";
import * as frames from "../ir/signals.js";
import { RemoteBench, ruleFor } from "./remote-bench.js";

const { bose, denon, grundig, jvc, nec, NEC_REPEAT, pioneer, rc6, receive, russound, seeded, sony, xmp } =
  frames;
const SAMSUNG_REPEAT = [4500, 4500, 560, 560, 560];

/** A key's period, and its frame at each turn while it is held. */
const HELD: Record<string, [number, (turn: number) => number[]]> = {
  NEC: [108, (turn) => (turn ? NEC_REPEAT : nec(4, 2))],
  "NEC that repeats its whole frame": [108, () => nec(4, 2)],
  Pioneer: [90, () => pioneer(0xa5, 10)],
  "Pioneer of two frames": [90, (turn) => pioneer(0xa5, turn % 2 ? 0xc0 : 0x5c)],
  Samsung: [108, () => frames.samsung(7, 7, 7)],
  "Samsung with a burst": [108, (turn) => (turn ? SAMSUNG_REPEAT : frames.samsung(7, 7, 7))],
  Sony: [45, () => sony(0x92)],
  RC5: [114, () => frames.rc5(16, 16, 1)],
  RC6: [107, () => rc6(0, 1, 0x0410, 16)],
  Kaseikyo: [130, () => SAMPLES.Panasonic(0x200080).timings],
  Denon: [67, (turn) => (turn % 2 ? denon(2, 0x0e, 3) : denon(2, 0xf1, 0))],
  Sharp: [67, (turn) => (turn % 2 ? denon(1, 0xeb, 2) : denon(1, 0x14, 1))],
  JVC: [55, (turn) => jvc(3, 30).slice(turn ? 2 : 0)],
  Russound: [52, (turn) => russound(10, 1, turn ? 3000 : 6000)],
  "a remote with no name": [85, () => bose(3)],
};

describe.each(Object.entries(HELD))("a held key of %s", (_, [periodMs, frameAt]) => {
  const heldFor = (ms: number) =>
    Array.from({ length: Math.round(ms / periodMs) }, (_, turn) => frameAt(turn));

  test("ramps at five to ten steps a second, stops on release, and toggles once", () => {
    const bench = new RemoteBench();
    const { ir } = bench.learn(() => bench.shine(heldFor(300), periodMs)).when;
    bench.reconfigure({ rules: [ruleFor(ir, { volumeStep: 1 })] });
    const events = bench.http.events();
    bench.shine(heldFor(2000), periodMs, 300);
    const steps = events.named("ir").length;
    const { volume } = bench.kitchen;
    bench.clock.advance(3000);
    expect([steps >= 10, steps <= 22, bench.kitchen.volume]).toEqual([true, true, volume]);
    // A Lync has 60 steps.
    expect(volume).toBe(Math.round(20 + (steps * 100) / 60));

    bench.reconfigure({ rules: [ruleFor(ir, { power: "toggle" })] });
    const { actionCount } = bench.socket("wing").simulator;
    bench.shine(heldFor(2000), periodMs);
    expect([bench.room("wing-1").power, bench.socket("wing").simulator.actionCount]).toEqual([
      false,
      actionCount + 1,
    ]);
  });
});

test("one tap of a Sony key is one step, though it is three frames", () => {
  const bench = new RemoteBench({
    rules: [ruleFor({ protocol: "sony", address: 1, command: 18 }, { volumeStep: 5 })],
  });
  bench.shine(Array(3).fill(sony(0x92)), 45);
  expect(bench.kitchen.volume).toBe(25);
});

test("a held Pioneer key toggles once though one of its frames is lost", () => {
  const [first, second] = [pioneer(0xa5, 0x5c), pioneer(0xa5, 0xc0)];
  const bench = new RemoteBench({
    rules: [ruleFor(receive([...first, 25_000, ...second]).code, { mute: "toggle" })],
  });
  const events = bench.http.events();
  bench.shine([first, second, first, [300], first, second, [300], second, first, second], 90);
  expect([bench.room("wing-1").mute, events.named("ir").filter(({ repeat }) => !repeat).length]).toEqual([
    true,
    1,
  ]);
});

test.each<[string, number, (key: number, turn: number) => number[][]]>([
  [
    "Grundig, whose presses all begin alike,",
    33,
    (key, turn) => (turn ? [grundig(key)] : [grundig(511), grundig(key)]),
  ],
  ["XMP", 30, (key, turn) => [xmp(1, 4, 15, 4, 4, 3, 14), xmp(1, turn ? 8 : 0, 0, 0, key, 0, 0)]],
])("%s has a signature for each key, which ramps", (_, periodMs, framesAt) => {
  const bench = new RemoteBench();
  const hold = (key: number, turns: number) => {
    for (let turn = 0; turn < turns; turn++) bench.shine(framesAt(key, turn), periodMs, 90);
    bench.clock.advance(1000);
  };
  const { when, send } = bench.learn(() => hold(10, 1));
  expect(bench.post("decode", send).body).toEqual(when.ir);
  bench.reconfigure({ rules: [ruleFor(when.ir, { volumeStep: 5 })] });
  hold(11, 4);
  expect(bench.kitchen.volume).toBe(20);
  hold(10, 4);
  expect(bench.kitchen.volume).toBe(40);
});

test("a key whose toggle bit has no known place is bound by both its signatures", () => {
  const [even, odd] = [bose(3), bose(3 + 128)];
  const [ir, other] = [even, odd].map((timings) => receive(timings).code as any);
  const bench = new RemoteBench({
    rules: [ruleFor({ ...ir, alternate: other.signature }, { volumeStep: 5 })],
  });
  for (const timings of [even, odd, even]) bench.shine([timings], 85);
  expect(bench.kitchen.volume).toBe(35);
});

test("learning passes over the key that is still held from before", () => {
  const bench = new RemoteBench();
  bench.learn(() => bench.shine([bose(1), bose(1)], 85, 0));
  const { when } = bench.learn(() => {
    bench.shine(Array(4).fill(bose(1)), 85);
    bench.shine([nec(4, 2)], 108);
  });
  expect(when.ir.protocol).toBe("nec");
});

describe("a signature that release 6688475 stored", () => {
  const learned = (signature: string) => ({ protocol: "learned", signature });

  test.each<[string, string, number, number[][]]>([
    ["NEC", "5FCB2C5B", 108, [nec(4, 2), NEC_REPEAT]],
    ["Sony", "B675C90E", 45, Array(4).fill(sony(0x95))],
    ["RC6", "38967B2E", 107, Array(2).fill(rc6(0, 0, 0x0410, 16))],
    ["RC6 with the other toggle bit", "38967B2E", 107, Array(2).fill(rc6(0, 1, 0x0410, 16))],
    ["Pioneer", "5C291CBC", 90, [0x5c, 0xc0, 0x5c, 0xc0].map((command) => pioneer(0xa5, command))],
    ["Denon", "AD7EE9DA", 67, [denon(2, 0xf1, 0), denon(2, 0x0e, 3), denon(2, 0xf1, 0)]],
    ["Bose", "909C538B", 110, Array(2).fill(bose(0x4c))],
  ])("for %s goes on firing, and its events keep it", (_, signature, periodMs, held) => {
    const bench = new RemoteBench({ rules: [ruleFor(learned(signature), { volumeStep: 5 })] });
    const events = bench.http.events();
    bench.shine(held, periodMs);
    expect(events.named("ir")).toEqual([learned(signature), { ...learned(signature), repeat: true }]);
    expect(bench.kitchen.volume).toBe(30);
    expect(bench.post("receive", { timings: held[0] }).body).toEqual(learned(signature));
  });

  test("fires beside a rule that names the same key, which is what learning now gives", () => {
    const bench = new RemoteBench({ rules: [ruleFor(learned("5FCB2C5B"), { volumeStep: 5 })] });
    const { ir } = bench.learn(() => bench.shine([nec(4, 2)], 108)).when;
    expect(ir).toEqual({ protocol: "nec", address: 4, command: 2 });
    bench.reconfigure({
      rules: [ruleFor(learned("5FCB2C5B"), { volumeStep: 5 }), ruleFor(ir, { source: 3 })],
    });
    bench.shine([nec(4, 2)], 108);
    expect(bench.kitchen).toMatchObject({ volume: 30, source: 3 });
  });
});

describe("a taught remote", () => {
  const key = (command: number, set: object) => ({ ir: { protocol: "nec", address: 4, command }, set });
  const keys = [key(1, { power: "toggle" }), key(2, { volumeStep: 5 }), key(3, { source: 4 })];

  test("drives its room, and leaves the volume of one that is off alone", () => {
    const bench = new RemoteBench({ remotes: [{ name: "Old TV", zone: "wing-1", keys }] });
    for (const command of [2, 3, 1, 2]) bench.shine([nec(4, command), NEC_REPEAT], 108);
    expect(bench.kitchen).toMatchObject({ power: false, source: 4, volume: 30 });
  });

  test("gives way to a rule, and takes the place of its own map", () => {
    const mute = { ir: { protocol: "rc5", address: 16, command: 13 }, set: { source: 6 } };
    const remotes = [{ zone: "wing-1", map: "arcam", keys: [...keys, mute] }];
    const bench = new RemoteBench({ remotes, rules: [ruleFor(keys[0].ir, { volume: 50 })] });
    for (const timings of [nec(4, 1), frames.rc5(16, 13, 0)]) bench.shine([timings], 114);
    expect(bench.kitchen).toMatchObject({ power: true, volume: 50, source: 6, mute: false });
  });

  test.each([
    [{}, "remotes[0]"],
    [{ keys: [key(1, { middle: 1 })] }, "remotes[0].keys[0].set.middle"],
    [{ keys: [key(70_000, { power: true })] }, "remotes[0].keys[0].ir.command"],
  ])("%j is refused", (remote, field) => {
    expect(new RemoteBench().reconfigure({ remotes: [{ zone: "wing-1", ...remote }] }).body.field).toBe(
      field,
    );
  });
});

test("a rule that fails is reported, also when its key comes twice", () => {
  const bench = new RemoteBench({
    rules: [ruleFor({ protocol: "rc5", address: 1, command: 1 }, { source: 3 })],
  });
  const events = bench.http.events();
  bench.socket("wing").silence();
  bench.shine([frames.rc5(1, 1, 0), frames.rc5(1, 1, 1)], 114, 20_000);
  expect(events.named("rule")).toMatchObject([{ rule: 0 }, { rule: 0 }]);
});

test("a held key holds a Sony key with no pause between its frames, and never holds itself", () => {
  const up = { protocol: "nec", address: 4, command: 2 };
  const rules = [
    { when: { ir: up }, do: [{ ir: { protocol: "sony", address: 1, command: 18 } }] },
    { when: { ir: { ...up, command: 3 } }, do: [{ ir: { ...up, command: 9 } }] },
  ];
  const bench = new RemoteBench({ rules });
  const { infrared } = bench.host;
  infrared.echo = true;
  bench.shine([nec(4, 2), ...Array(9).fill(NEC_REPEAT)], 108, 5000);
  const starts = infrared.sent.splice(0).map(({ at }) => at);
  expect(Math.max(...starts.slice(2).map((at, index) => at - starts[index + 1]))).toBeLessThan(48);
  expect(Math.abs(starts.at(-1)! - starts[0] - 1050)).toBeLessThan(200);
  bench.shine([nec(4, 3), ...Array(9).fill(NEC_REPEAT)], 108, 5000);
  const [first, ...others] = infrared.sent.map(({ timings }) => timings);
  expect([first, others.length > 3, others.length < 10]).toEqual([nec(4, 9), true, true]);
  expect(others).toEqual(others.map(() => NEC_REPEAT));
});

test("100,000 tries of noise and of cut-off frames fire no rule", () => {
  const random = seeded(18);
  const upTo = (limit: number) => Math.floor(limit * random());
  const forms = Object.values(SAMPLES);
  const keys = [...forms, ...forms].map((form) => form(upTo(2 ** 32)).timings);
  keys.push(bose(1), bose(2), frames.xiaomi(0x1b2c4), grundig(40), xmp(1, 0, 0, 0, 10, 0, 0), nec(4, 2));
  const codes = [
    ...keys.map((timings) => receive(timings).code),
    { protocol: "learned", signature: "5FCB2C5B" },
  ];
  const bench = new RemoteBench({
    rules: codes.map((ir) => ({ when: { ir }, do: [{ ir: { timings: [500] } }] })),
  });
  const { infrared } = bench.host;

  for (let run = 0; run < 100_000; run++) {
    const whole = keys[upTo(keys.length)];
    const cut = 2 + 2 * upTo((whole.length - 1) / 2);
    const longest = [1000, 3000, 10_000][upTo(3)];
    const noise = () => Array.from({ length: 1 + upTo(100) }, () => 50 + upTo(longest));
    const timings = [noise, noise, () => whole.slice(cut), () => whole.slice(0, -cut)][run % 4]();
    infrared.receive(frames.jittered(timings, 0.04, random));
    bench.clock.advance(run % 50 ? 1 : 200);
  }
  expect(infrared.sent).toEqual([]);
  // The same rules do fire on whole frames.
  for (const timings of keys) bench.shine([timings], 130, 500);
  expect(infrared.sent.length).toBeGreaterThanOrEqual(keys.length);
}, 120_000);
