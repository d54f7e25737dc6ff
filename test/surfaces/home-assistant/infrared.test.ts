import { bose, jittered, nec, receive, seeded } from "../../ir/signals.js";
import { MqttBench } from "./bench.js";

const MINUTE_MS = 60_000;
/** Address 16, command 17, in half-bits of 889 µs. */
const RC5 = [1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 2, 1].map((halves) => halves * 889);
const signed = (timings: number[]) => timings.map((timing, at) => (at % 2 ? -timing : timing));

function shine(bench: MqttBench, frames: number, periodMs: number, frame: () => number[]) {
  for (let count = 0; count < frames; count++) {
    bench.host.infrared.receive(frame());
    bench.clock.advance(periodMs);
  }
}

test("goes out as Home Assistant wrote it, its repeats being in the timings already", () => {
  const bench = new MqttBench();
  const timings = [...nec(4, 8), 41_000, 9000, 2250, 560];
  bench.send("ir/emit", { timings: signed(timings), modulation: 36_000, repeat_count: 1 });
  bench.send("ir/emit", { timings: [-100, 400, 0, 500, -300, -300, 700, -9000], modulation: null });
  expect(bench.host.infrared.sent).toMatchObject([
    { timings, carrierHz: 36_000 },
    { timings: [900, 600, 700], carrierHz: 38_000 },
  ]);
});

test("goes out as a code", () => {
  const bench = new MqttBench();
  bench.send("ir/send", { protocol: "rc5", address: 16, command: 17, toggle: 0 });
  expect(bench.host.infrared.sent).toMatchObject([{ timings: RC5, carrierHz: 36_000 }]);
});

test("comes in as signed timings from any remote, and as an event if the box knows the key", () => {
  const bench = new MqttBench();
  for (const frame of [RC5, RC5, nec(4, 8), bose(1)]) shine(bench, 1, 114, () => frame);
  expect(bench.heard("events/ir")).toMatchObject([
    { event_type: "press", protocol: "rc5", address: 16, command: 17 },
    { event_type: "repeat", protocol: "rc5", address: 16, command: 17 },
    { event_type: "press", protocol: "nec", address: 4, command: 8 },
  ]);
  expect(bench.heard("ir/received")).toEqual(
    [RC5, RC5, nec(4, 8), bose(1)].map((one) => ({ timings: signed(one) })),
  );
});

test("a key of another remote is an event once a rule names it, even one that does nothing", () => {
  const ir = receive(bose(0x95)).code!;
  const bench = new MqttBench(undefined, { rules: [{ when: { ir }, do: [] }] });
  shine(bench, 2, 110, () => bose(0x95));
  expect(bench.heard("events/ir")).toEqual([
    { event_type: "press", ...ir },
    { event_type: "repeat", ...ir },
  ]);
});

describe("a minute of", () => {
  const random = seeded(8);
  const upTo = (most: number) => 1 + Math.floor(most * random());

  test("sunlight publishes nothing", () => {
    const bench = new MqttBench();
    bench.broker.log.length = 0;
    shine(bench, MINUTE_MS / 20, 20, () => Array.from({ length: upTo(80) }, () => upTo(3000)));
    expect(bench.broker.log).toEqual([]);
  });

  test.each([
    ["a stuck key of another remote", () => jittered(bose(0x95), 0.05, random)],
    ["cut-off frames", () => nec(upTo(255), upTo(255)).slice(0, upTo(66))],
  ])("%s gives no event, and after a burst four signals a second", (_, frame) => {
    const bench = new MqttBench();
    bench.broker.log.length = 0;
    shine(bench, MINUTE_MS / 40, 40, frame);
    const signals = bench.heard("ir/received").length;
    expect([bench.broker.log.length, signals]).toEqual([signals, 20 + 4 * 60 - 1]);

    shine(bench, 1, 250, () => RC5);
    shine(bench, 1, 1, () => bose(8));
    expect(bench.heard("events/ir")).toMatchObject([{ event_type: "press", protocol: "rc5" }]);
    expect(bench.heard("ir/received").at(-1)).toEqual({ timings: signed(bose(8)) });
  });
});
