import { checkCode } from "../../src/ir/code.js";
import { IrEncoder } from "../../src/ir/encoder.js";
import { keysOf } from "../../src/ir/keys.js";
import { formatPronto } from "../../src/ir/pronto.js";
import { checkSendable, readRecording } from "../../src/ir/recording.js";
import { framesOf, periodMs, timingsSent } from "../../src/ir/signal.js";
import { Invalid } from "../../src/json/invalid.js";
import { denon, jvc, nec, NEC_REPEAT, rc5, rc6, receive, russound, sony } from "./signals.js";

const press = (value: unknown) => new IrEncoder().press(checkSendable(value));

test("Pronto counts periods of its carrier, and its last space is the gap", () => {
  const pronto = "0000 006D 0000 0002 0156 00AB 0015 0E4C";
  const signal = { timings: Uint16Array.of(8993, 4497, 552), carrierHz: 38029, gapUs: 96243 };
  expect(press({ pronto: ` ${pronto.toLowerCase().replace(" ", "\r\n")}\n` })).toEqual(signal);
  expect(formatPronto(signal)).toBe(pronto);
});

test("a press is the part of a Pronto code that is sent once", () => {
  expect([...press({ pronto: "0000 006D 0001 0001 0156 00AB 0015 0E4C" }).timings]).toEqual([8993]);
});

test("raw timings go out as they are, but for a pause too long to hold", () => {
  expect(press({ timings: [500, 90000, 600], carrierHz: 40000 })).toMatchObject({
    timings: Uint16Array.of(500, 65535, 600),
    carrierHz: 40000,
  });
  expect(readRecording({ timings: [500, 90000] })).toEqual({
    ...{ timings: Uint16Array.of(500), carrierHz: 38000, gapUs: 90000 },
  });
});

test.each<[object, number, number[][], number[]]>([
  [{ protocol: "nec", address: 4, command: 2 }, 38_000, [nec(4, 2)], []],
  [
    { protocol: "nec", address: 4, command: 2, repeat: 2 },
    38_000,
    [nec(4, 2), NEC_REPEAT, NEC_REPEAT],
    [108, 108],
  ],
  [
    { protocol: "nec", variant: "pioneer", address: 165, command: 10 },
    40_000,
    [nec(165, 10), nec(165, 10)],
    [93],
  ],
  [
    { protocol: "nec", address: 165, command: 92, address2: 165, command2: 192 },
    40_000,
    [nec(165, 92), nec(165, 192)],
    [93],
  ],
  [{ protocol: "sony", address: 1, command: 21 }, 40_000, Array(3).fill(sony(0x95)), [45, 45]],
  [
    { protocol: "sony", address: 48, command: 18, repeat: 3 },
    40_000,
    Array(4).fill(sony(0x1812, 15)),
    [45, 45, 45],
  ],
  [
    { protocol: "denon", address: 2, command: 241 },
    38_000,
    [denon(2, 241, 0), denon(2, 14, 3), denon(2, 241, 0)],
    [67, 67],
  ],
  [{ protocol: "jvc", address: 3, command: 23 }, 38_000, [jvc(3, 23), jvc(3, 23).slice(2)], [59]],
  [
    { protocol: "russound", address: 10, command: 1, repeat: 1 },
    40_000,
    [russound(10, 1), russound(10, 1, 3000)],
    [52],
  ],
  [
    { protocol: "rc6", address: 4, command: 16, repeat: 1 },
    36_000,
    Array(2).fill(rc6(0, 0, 0x410, 16)),
    [107],
  ],
])("%j goes out with its protocol's carrier, frames and gaps", (code, carrierHz, frames, periods) => {
  const sent = press(code);
  const timings = timingsSent(sent);
  const parts = framesOf(Uint32Array.from(timings) as any);
  const starts = parts
    .slice(1)
    .map(({ gapUs }, at) => periodMs({ ...sent, timings: parts[at].timings, gapUs }));
  expect([sent.carrierHz, parts.map((part) => [...part.timings]), starts]).toEqual([
    carrierHz,
    frames,
    periods,
  ]);
});

test.each([
  ["5000 0073 0000 0001 0010 0041", rc5(16, 65, 0)],
  ["5001 0073 0000 0002 0010 000C 0001 0000", rc5(16, 12, 0, 1)],
  ["6000 0073 0000 0001 0004 000C", rc6(0, 0, 0x40c, 16)],
  ["900A 006C 0000 0001 04FB 02FD", nec(4, 2)],
])("the short form %s is read", (pronto, timings) => expect([...press({ pronto }).timings]).toEqual(timings));

test("sendir's letters stand for earlier pairs, and its offset marks what is repeated", () => {
  const sent = press({ text: "sendir,1:2,2445,40000,3,5,4,5A8,9ABB" });
  const [a, b] = [
    [100, 125],
    [200, 225],
  ];
  const held = [b, a, b, b];
  expect(timingsSent(sent)).toEqual([a, a, ...held, ...held, ...held].flat().slice(0, -1));
});

test("a Pronto code that is held repeats its second part", () => {
  const pronto = "0000 006D 0001 0001 0156 00AB 0015 0E4C";
  expect(timingsSent(press({ pronto, repeat: 2 }))).toEqual([8993, 4497, 552, 96243, 552]);
  expect(formatPronto(press({ pronto }))).toBe(pronto);
});

test("two ways to write one frame are one key", () => {
  const codes = [
    { protocol: "nec", address: 0xa5, command: 2 },
    { protocol: "nec", address: 0x5aa5, command: 2 },
    { protocol: "nec", variant: "onkyo", address: 0x5aa5, command: 0xfd02 },
    { protocol: "nec", variant: "pioneer", address: 0xa5, command: 2 },
  ];
  expect(codes.flatMap(keysOf)).toEqual(Array(4).fill(receive(nec(0xa5, 2)).key));
});

test("Sony frames that follow each other too closely for a gap are still read", () => {
  const code = { protocol: "sony", bits: 20, address: 8191, command: 127 };
  expect(receive(press(code).timings).code).toEqual(code);
});

test.each([
  [{ pronto: "" }, "malformed", "pronto: must begin with a header"],
  [{ pronto: "0000 006D 0001 0000 00G1 0010" }, "malformed", "word 5 must be four hex digits"],
  [{ pronto: "0000 006D 0002 0000 0010 0010" }, "malformed", "has 6 words, but its header promises 8"],
  [{ pronto: "0000 006D 0000 0000" }, "malformed", "has no bursts"],
  [{ pronto: "0000 0000 0001 0000 0010 0010" }, "malformed", "word 2 is a length of time"],
  [{ pronto: "0000 006D 0001 0000 0010 0000" }, "malformed", "word 6 is a length of time"],
  [{ pronto: "7000 0073 0000 0001 0010 0010" }, "unsupported", "is in format 7000"],
  [{ pronto: "5000 0073 0000 0001 0020 0010" }, "unsupported", "address: must be from 0 to 31, not 32"],
  [{ pronto: "5001 0073 0000 0001 0010 0010" }, "malformed", "must have 8 words in format 5001"],
  [
    { text: "volume up" },
    "malformed",
    "text: is not Pronto hex, a sendir command, a Broadlink code or a list",
  ],
  [{ text: "500, 6o0" }, "malformed", "timing 2 must be a whole number"],
  [{ text: "[-500]" }, "unsupported", "has no mark"],
  [{ text: "sendir,1:1,1,40000,1,1,96,24,48" }, "malformed", "a mark without its space"],
  [{ text: "sendir,1:1,1,40000,1,1,96,24B" }, "malformed", "the letter B before its pair"],
  [{ text: "sendir,1:1,1,455000,1,1,96,24" }, "malformed", "a carrier from 20000 to 60000 Hz"],
  [{ text: "sgAEAAwkJAw=" }, "unsupported", "for radio"],
  [{ text: "JgBIAAABKJMT" }, "malformed", "cut short"],
  [{ protocol: "nec", address: 65536, command: 1 }, "unsupported", "address: must be from 0 to 65535"],
  [{ protocol: "nec", address: 4, command: 1, toggle: 1 }, "malformed", "toggle: does not go with nec"],
  [{ protocol: "nec", address: 4, command: 1, address2: 4 }, "malformed", "command2: is required"],
  [
    { protocol: "nec", variant: "mce", address: 4, command: 1 },
    "unsupported",
    "variant: must be extended or",
  ],
  [{ protocol: "sony", bits: 13, address: 1, command: 1 }, "unsupported", "bits: must be 12 or 15 or 20"],
  [{ protocol: "sony", bits: 12, address: 32, command: 1 }, "unsupported", "address: must be from 0 to 31"],
  [{ protocol: "kaseikyo", address: 8, command: 61 }, "malformed", "vendor: is required"],
  [{ protocol: "rc5", address: 1, command: 1, repeat: 51 }, "unsupported", "repeat: must be from 0 to 50"],
  [{ pronto: "0000 0009 0001 0000 0010 0010" }, "unsupported", "has a carrier of 460572 Hz"],
  [{ pronto: `0000 006D 0101 0000${" 0010".repeat(514)}` }, "unsupported", "has 514 timings"],
  [{ timings: Array(513).fill(500) }, "unsupported", "timings: must have at most 512"],
  [{ timings: [] }, "unsupported", "timings: must have at least 1"],
  [{ timings: [500, 0, 500] }, "unsupported", "timings: has a length of 0, as timing 2"],
  [{ timings: [500.5] }, "malformed", "timings[0]: must be a whole number"],
  [{ timings: [70000] }, "unsupported", "has a mark of 70000 µs"],
  [{ timings: Array(101).fill(30000) }, "unsupported", "lasts 3030 ms"],
  [{ timings: [500], pronto: "" }, "malformed", "timings: does not go with pronto"],
  [{}, "malformed", "must have a code (protocol), pronto, text or timings"],
  [{ protocol: "rc5", address: 16 }, "malformed", "command: is required for rc5"],
  [{ protocol: "rc5", address: 32, command: 1 }, "unsupported", "address: must be from 0 to 31"],
  [{ protocol: "axium", hex: "040" }, "unsupported", "hex: must be 2 to 30 bytes in hex"],
  [{ protocol: "axium", hex: "0401", toggle: 1 }, "malformed", "toggle: does not go with axium"],
  [{ protocol: "learned" }, "unsupported", "protocol: "],
])("refusal %# names its cause", (value, kind, cause) => {
  expect(() => checkSendable(value)).toThrow(Invalid);
  expect(() => checkSendable(value)).toThrow(
    expect.objectContaining({ kind, message: expect.stringContaining(cause) }),
  );
});

test("a refusal names the place in the settings", () => {
  expect(() => checkCode({ protocol: "learned" }, "rules[0].when.ir")).toThrow(
    "rules[0].when.ir.signature: is required",
  );
  expect(() => checkSendable({ pronto: "x" }, "do[1].ir")).toThrow("do[1].ir.pronto: word 1");
});
