import fc from "fast-check";
import { checkCode } from "../../src/ir/code.js";
import { encode } from "../../src/ir/encoder.js";
import { keysOf } from "../../src/ir/keys.js";
import { fuzzOptions } from "../support/fuzz.js";
import { SAMPLES } from "./protocol-samples.js";
import { bose, grundig, receive, seeded, xiaomi, xmp } from "./signals.js";

const BITS = fc.integer({ min: 0, max: 2 ** 32 - 1 }).map((n) => Math.imul(n, 0x9e3779b1) >>> 0);

/**
 * A remote's clock is a little off. A receiver then lengthens every mark at the cost of its space, by up to six periods
 * of the carrier, or shortens it by up to four, and each edge jitters by a period or two.
 */
function distortion({ clock = 0.04, shorter = 110, longer = 160, jitter = 40 } = {}) {
  return fc
    .record({
      rate: fc.double({ min: 1 - clock, max: 1 + clock, noNaN: true }),
      stretch: fc.integer({ min: -shorter, max: longer }),
      seed: fc.nat(),
    })
    .map(({ rate, stretch, seed }) => (timings: number[]) => {
      const random = seeded(seed);
      return timings.map((us, at) =>
        Math.round(us * rate + (at % 2 ? -stretch : stretch) + jitter * (2 * random() - 1)),
      );
    });
}

/** Protocols with very short marks or fine steps are made with crystals, for receivers that are more exact. */
const FINE = distortion({ clock: 0.01, shorter: 30, longer: 80, jitter: 12 });
const RECEIVERS = {
  "RC-MM": FINE,
  RECS80: distortion({ shorter: 50, longer: 120 }),
  Denon: distortion({ longer: 130 }),
  Sharp: distortion({ longer: 130 }),
};

describe.each(Object.keys(SAMPLES))("%s", (name) => {
  test("is read through a real receiver's distortion", () => {
    fc.assert(
      fc.property(BITS, RECEIVERS[name] ?? distortion(), (bits, distort: any) => {
        const { code, timings } = SAMPLES[name](bits);
        expect(receive(distort(timings))).toMatchObject({ code, key: keysOf(checkCode(code))[0] });
        expect(receive(timings).code).toEqual(code);
      }),
      fuzzOptions,
    );
  });

  test("is sent as its description says", () => {
    fc.assert(
      fc.property(BITS, (bits) => {
        const { code, timings } = SAMPLES[name](bits);
        const sent = encode(code).timings;
        expect([...sent.subarray(0, timings.length)]).toEqual(timings);
        expect(sent[timings.length] ?? Infinity).toBeGreaterThan(6000);
      }),
      fuzzOptions,
    );
  });
});

const nibbles = (n: number) => [12, 8, 4, 0].map((shift) => (n >> shift) & 15);

test.each<[string, (bits: number) => number[], typeof FINE]>([
  ["Bose", (bits) => bose(bits & 255), distortion()],
  ["Grundig", (bits) => [...grundig(511), 20_000, ...grundig(bits % 511)], distortion({ longer: 110 })],
  ["Xiaomi", (bits) => xiaomi(0x1b000 + (bits & 0xfff)), FINE],
  ["XMP", (bits) => [...xmp(1, 4, 15, 4, 4, 3, 14), 13_800, ...xmp(1, 0, 0, ...nibbles(bits))], FINE],
])(
  "a key of %s has one signature through any such receiver, and another key has another",
  (_, frameOf, receiver) => {
    fc.assert(
      fc.property(BITS, BITS, receiver, (bits, otherBits, distort) => {
        const [frame, other] = [frameOf(bits), frameOf(otherBits)];
        const { key } = receive(frame);
        expect(receive(distort(frame))).toMatchObject({ kind: "learned", key });
        expect(receive(other).key === key).toBe(`${other}` === `${frame}`);
      }),
      fuzzOptions,
    );
  },
);

test("any timings are noise or a code that passes its own check", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 65_535 }), { maxLength: 200, size: "max" }), (timings) => {
      const { code, key } = receive(timings);
      expect(code ? keysOf(checkCode(code)) : [-1]).toEqual([key]);
    }),
    fuzzOptions,
  );
});
