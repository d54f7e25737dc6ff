import { encode, IrEncoder } from "../../src/ir/encoder.js";
import { periodMs } from "../../src/ir/signal.js";
import { jittered, nec, rc5, receive, seeded, sony, stretched } from "./signals.js";

const everyCode = Array.from({ length: 8192 }, (_, n) => ({
  ...{ protocol: "rc5", address: n >> 8, command: (n >> 1) & 127, toggle: n & 1 },
}));

function lostAfter(distort: (timings: number[]) => number[]) {
  return everyCode.filter((code) => {
    const timings = rc5(code.address, code.command, code.toggle);
    return JSON.stringify(receive(distort(timings)).code) !== JSON.stringify(code);
  });
}

test("a frame is Manchester code at 36 kHz, every 114 ms", () => {
  // 1 1 0 10000 010000
  const halves = [1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1];
  const signal = encode({ protocol: "rc5", address: 16, command: 16 });
  expect([...signal.timings]).toEqual(halves.map((count) => count * 889));
  expect([signal.carrierHz, periodMs(signal)]).toEqual([36000, 114]);
});

test("every code survives 20% of jitter", () => {
  const random = seeded(1);
  expect(lostAfter((timings) => jittered(timings, 0.2, random))).toEqual([]);
});

test.each([340, -340])("every code survives marks stretched by %d µs", (us) => {
  expect(lostAfter((timings) => stretched(timings, us))).toEqual([]);
});

test.each([0.8, 1.2])("every code survives a clock at %d of its rate, with stretched marks", (scale) => {
  const scaled = (timings: number[]) => timings.map((timing) => timing * scale);
  expect(lostAfter((timings) => stretched(scaled(timings), 200))).toEqual([]);
});

test("a closing space and further frames are passed over", () => {
  const frame = rc5(16, 123, 1);
  const code = { protocol: "rc5", address: 16, command: 123, toggle: 1 };
  expect(receive([...frame, 889]).code).toEqual(code);
  expect(receive([...frame, 65000, ...frame]).code).toEqual(code);
});

test("a frame cut off at either end is not RC5", () => {
  const taken = everyCode.filter(({ address, command, toggle }) => {
    const timings = rc5(address, command, toggle);
    const pieces = [1, 2, 4, 8].flatMap((cut) => [timings.slice(0, -cut), timings.slice(2 * cut)]);
    return pieces.some((piece) => receive(piece).kind === "rc5");
  });
  expect(taken).toEqual([]);
});

test("Sony and NEC frames are not RC5", () => {
  const frames = Array.from({ length: 4096 }, (_, n) => [sony(n), nec(n >> 8, n)]).flat();
  expect(frames.filter((frame) => receive(frame).kind === "rc5")).toEqual([]);
});

test("the toggle flips with each press for an address, and a given one is obeyed", () => {
  const encoder = new IrEncoder();
  const toggleOf = (address: number, toggle?: number) =>
    receive(encoder.press({ protocol: "rc5", address, command: 1, toggle }).timings).code;
  expect([
    toggleOf(31),
    toggleOf(5),
    toggleOf(31),
    toggleOf(31),
    toggleOf(31, 0),
    toggleOf(31),
  ]).toMatchObject([0, 0, 1, 0, 0, 1].map((toggle) => ({ toggle })));
});
