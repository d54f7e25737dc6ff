import { IrEncoder } from "../../src/ir/encoder.js";
import { keysOf } from "../../src/ir/keys.js";
import { MAX_TIMINGS } from "../../src/ir/signal.js";
import { jittered, receive, seeded, stretched } from "./signals.js";

const encoderFor = (axiumBitOrder: string) => Object.assign(new IrEncoder(), { axiumBitOrder });
const code = { protocol: "axium", hex: "040150" } as const;
const MSB_FIRST = "001 00000100 00000001 01010000 10101011";
const LSB_FIRST = "100 00100000 10000000 00001010 11010101";

function frameOf(bits: string) {
  return [
    1000,
    3000,
    ...[...bits.replace(/ /g, "")].flatMap((bit) => [1000, bit === "1" ? 2000 : 1000]),
    1000,
  ];
}

test.each([
  ["msbFirst", MSB_FIRST],
  ["lsbFirst", LSB_FIRST],
] as const)("a command goes out and comes in %s", (order, bits) => {
  const signal = encoderFor(order).press(code);
  expect(signal).toEqual({ timings: Uint16Array.from(frameOf(bits)), carrierHz: 44100, gapUs: 15000 });
  expect(receive(frameOf(bits))).toEqual({ kind: "axium", code, key: keysOf(code)[0] });
});

test("commands of every length survive jitter and stretched marks", () => {
  const random = seeded(2);
  for (let run = 0; run < 580; run++) {
    const bytes = Array.from({ length: 2 + (run % 29) }, () => random() * 256);
    const sent = { protocol: "axium", hex: Buffer.from(bytes).toString("hex").toUpperCase() } as const;
    const { timings } = encoderFor(run % 2 ? "lsbFirst" : "msbFirst").press(sent);
    expect(timings.length).toBeLessThanOrEqual(MAX_TIMINGS);
    expect(receive(jittered(timings, 0.2, random)).code).toEqual(sent);
    expect(receive(stretched(timings, run % 3 ? 340 : -340)).code).toEqual(sent);
  }
});

test("any one wrong bit, and any cut, spoils a frame", () => {
  const frame = frameOf(MSB_FIRST);
  for (let at = 3; at < frame.length; at += 2) {
    expect(receive(frame.map((us, index) => (index === at ? 3000 - us : us))).kind).not.toBe("axium");
    expect(receive(frame.slice(0, at)).kind).not.toBe("axium");
  }
});

test("100,000 random pulse trains hold no code, and next to none looks worth learning", () => {
  const random = seeded(3);
  const seen = { learned: 0, noise: 0 };
  const train = new Uint16Array(128);
  for (let run = 0; run < 100_000; run++) {
    // Half of them have the length of an Axium frame.
    const count = run % 2 ? 57 + 16 * (run % 3) : 1 + ((random() * 120) | 0);
    for (let at = 0; at < count; at++) train[at] = 200 + random() * 3800;
    seen[receive(train.subarray(0, count)).kind]++;
  }
  expect(Object.keys(seen)).toEqual(["learned", "noise"]);
  expect(seen.learned).toBeLessThan(100);
});
