import { AS_PASTED } from "../ir/pasted-forms.js";
import { nec, pioneer, rc5, rc6, receive, sony } from "../ir/signals.js";
import { RemoteBench, ruleFor } from "../rack/remote-bench.js";

test("E1: a key of Russound's own remote is learned", () => {
  const bench = new RemoteBench();
  const key = "5964 1193 1193 596 1193 596 596 1193 1193 596 1193 596 1193 1193 1193 596 1193 596 596";
  const timings = key.split(" ").map(Number);
  const { when } = bench.learn(() => bench.shine([timings], 52));
  expect(when.ir).toEqual({ protocol: "russound", address: 10, command: 107 });
  bench.reconfigure({ rules: [ruleFor(when.ir, { source: 3 })] });
  bench.shine([timings], 52);
  expect(bench.room("wing-1").source).toBe(3);
});

describe("E2: two Pioneer keys with the same first frame differ", () => {
  const [bd, game] = [0xc0, 0xc5].map((command) => [pioneer(0xa5, 0x5c), pioneer(0xa5, command)]);

  test.each<[string, (bench: RemoteBench, frames: number[][]) => void]>([
    ["at the receiver", (bench, frames) => bench.shine([...frames, ...frames], 90)],
    [
      "posted whole",
      (bench, [first, second]) => bench.post("receive", { timings: [...first, 25_000, ...second] }),
    ],
  ])("%s", (_, press) => {
    const bench = new RemoteBench();
    const lessons = [bd, game].map((key) => bench.learn(() => press(bench, key)));
    expect(lessons[0].send).toEqual({
      ...{ protocol: "nec", variant: "pioneer" },
      ...{ address: 0xa5, command: 0x5c, address2: 0xa5, command2: 0xc0 },
    });
    bench.reconfigure({ rules: lessons.map(({ when }, at) => ruleFor(when.ir, { source: 2 + at })) });
    const sources = [game, bd].map((key) => {
      bench.clock.advance(1000);
      press(bench, key);
      bench.clock.advance(1000);
      return bench.room("wing-1").source;
    });
    expect(sources).toEqual([3, 2]);
  });

  test("posted a frame at a time", () => {
    const code = { protocol: "nec", address: 0xa5, command: 0x5c, address2: 0xa5, command2: 0xc5 };
    const bench = new RemoteBench({ rules: [ruleFor(code, { source: 3 })] });
    for (const timings of game) expect(bench.post("receive", { timings }).status).toBe(200);
    bench.clock.advance(1000);
    expect(bench.room("wing-1").source).toBe(3);
  });
});

test("E3: an RC6 key fires again when its toggle bit has flipped", () => {
  const bench = new RemoteBench();
  const { when } = bench.learn(() => bench.shine([rc6(0, 0, 0x0410, 16)], 107));
  bench.reconfigure({ rules: [ruleFor(when.ir, { source: 3 })] });
  bench.shine([rc6(0, 1, 0x0410, 16)], 107);
  expect(bench.room("wing-1").source).toBe(3);
});

test("E4: a Sony code as Pronto goes out as three frames", () => {
  const bench = new RemoteBench();
  const words = [...sony(0x95), 25_800].map((us) => (us / 25).toString(16).padStart(4, "0"));
  const { body } = bench.post("send", { pronto: `0000 0068 0000 000D ${words.join(" ")}` });
  const frame = sony(0x95);
  expect(body.timings).toEqual([...frame, 25_800, ...frame, 25_800, ...frame]);
  expect(bench.host.infrared.sent).toMatchObject([{ timings: body.timings, carrierHz: 39_857 }]);
});

test("E5: an RC5 code as Pronto flips its toggle bit with each press", () => {
  const bench = new RemoteBench();
  const pronto = AS_PASTED.Pronto([...rc5(16, 12, 1), 89_000]);
  const sent = [1, 2, 3].map(() => bench.post("send", { pronto }).body.timings);
  expect(sent).toEqual([1, 0, 1].map((toggle) => rc5(16, 12, toggle)));
});

const STANDBY = [...rc5(0, 12, 0), 89_000];

test.each([
  { timings: STANDBY.map((us, at) => (at % 2 ? 68 - us : us + 72)) },
  { pronto: "5000 0073 0000 0001 0000 000C" },
  { text: "5000 0073 0000 0001 0000 000C" },
  { pronto: AS_PASTED["Pronto from a program"](STANDBY) },
  ...Object.values(AS_PASTED).map((write) => ({ text: write(STANDBY) })),
])("E6: %j is read", (body) => {
  const bench = new RemoteBench();
  const code = { protocol: "rc5", address: 0, command: 12, toggle: 0 };
  expect(bench.post("receive", body).body).toEqual(code);
  expect(receive(bench.post("send", body).body.timings).code).toEqual(code);
});

test("E7: NEC timings that are posted during learning are answered with their code", () => {
  const bench = new RemoteBench();
  const code = { protocol: "nec", address: 4, command: 2 };
  const lesson = bench.learn(() =>
    expect(bench.post("receive", { timings: nec(4, 2) })).toMatchObject({ status: 200, body: code }),
  );
  expect(lesson).toEqual({ when: { ir: code }, send: code });
});
