import fc from "fast-check";
import { fromHex } from "../../../src/bytes/hex.js";
import { CAMBRIDGE } from "../../../src/drivers/cambridge/family.js";
import { targetOf } from "../../../src/drivers/family.js";
import { recordFrame } from "../../../src/drivers/recorder.js";
import { codec, hexOfText, split, testCaptures } from "../../support/frames.js";
import { fuzzOptions } from "../../support/fuzz.js";
import { AZUR_650T, receiver } from "./examples/650.js";
import { AZUR_851A, AZUR_851C, AZUR_851D, AZUR_851E } from "./examples/851.js";
import { cxa, CXR } from "./examples/cx.js";

/** Group 15 is for zone 2, which it lacks. */
const CXR120 = { ...CXR, exchanges: CXR.exchanges.filter(([request]) => !request.startsWith("#15,")) };

const EXAMPLES = {
  ...{ cxr120: CXR120, cxr200: CXR, cxa61: cxa("10", "14", "16"), cxa81: cxa("14", "16", "20") },
  ...{ "851a": AZUR_851A, "851c": AZUR_851C, "851d": AZUR_851D, "851e": AZUR_851E },
  ...{ "650t": AZUR_650T, "651r": receiver(12), "751r": receiver(13) },
};

const hex = (text: string) => hexOfText(`${text}\r`);
const unit = (model: string, options = {}) => codec(CAMBRIDGE, `cambridge-${model}`, 1, options);
const framesIn = (...pieces: string[]) =>
  split(
    CAMBRIDGE,
    pieces.map((piece) => Buffer.from(piece, "latin1")),
  ).frames.map((frame) => Buffer.from(frame).toString("latin1"));

describe.each(CAMBRIDGE.models)("$id", ({ id, commands }) => {
  const name = id.replace("cambridge-", "");
  const { exchanges, messages } = EXAMPLES[name as keyof typeof EXAMPLES];
  const { encode, parse, decode } = unit(name);

  test.each(exchanges.map((row) => [row[0], row[1], row] as const))("%s is %s", (request, command, row) => {
    const [, , parameters, reply, values] = row;
    expect(encode(command, parameters)).toBe(hex(request));
    // The 851A's query is the frame that stops a ramp.
    const first = exchanges.find((other) => other[0] === request)![1];
    expect(parse(hex(request))).toEqual({ command: first, ...parameters });
    if (!reply) return;
    const { message, ...heard } = decode(hex(reply))!;
    expect(heard).toEqual(values ?? {});
    expect([commands.find((known) => known.name === command)!.reply].flat()).toContain(message);
  });

  test.each(messages)("%s is understood", (text, meaning) => expect(decode(hex(text))).toEqual(meaning));

  test("every command has an example", () => {
    expect(new Set(exchanges.map((row) => row[1]))).toEqual(new Set(commands.map((known) => known.name)));
  });
});

const CAPTURED = {
  "0023332c31342c300d": { zone: 1, power: false },
  "23342c30352c312c20545620202020200d": { sources: { 1: { name: "TV" } } },
  "23342c30352c372c072042546f6f74680d": { sources: { 7: { name: "BTooth" } } },
  "23342c30312c312e37200d": { version: "1.7" },
  "23342c30322c30302e30300d": { dspVersion: null },
  "23342c30322c31362e35390d": { dspVersion: "16.59" },
};
testCaptures("cambridge", (capture) => {
  expect(unit("851d").decode(capture.hex)).toEqual({ message: expect.any(String), ...CAPTURED[capture.hex] });
});

test.each([
  ["cxa61", "#1,02,0", { command: "setPower", power: false }],
  ["cxa61", "#3,04,02", { command: "setSource", source: 3 }],
  ["cxr200", "#01,05", { command: "getVolume", zone: 1 }],
  ["751r", "#1,12, 02", { command: "setDynamicRange", dynamicRange: "auto" }],
  ["751r", "#3,13, 04", { command: "setTunerDisplay", tunerDisplay: "clock" }],
  ["851d", "#2,05,3", { command: "getSourceName", source: 3 }],
])("another program may write to a %s %s", (model, text, meaning) => {
  expect(unit(model).parse(hex(text))).toEqual(meaning);
});

test("with zeroMutes, commands follow the table and replies stay as they are", () => {
  const amp = unit("851a", { zeroMutes: true });
  expect(amp.encode("setMute", { mute: true })).toBe(hex("#1,12,0"));
  expect(amp.decode(hex("#4,12,1"))).toMatchObject({ mute: true });
});

test("source 09 is USB on a 751R, and the tuner on a 651R", () => {
  expect(["751r", "651r"].map((model) => unit(model).decode(hex("#7,01,09"))!.source)).toEqual([10, 1]);
});

test.each([
  ["cxr200", "#2,99,1"],
  ["cxr200", "#2,05,-91"],
  ["cxr200", "#2,05,-5x"],
  ["cxr200", "#2,05"],
  ["cxr200", "#8,03,120.00"],
  ["851d", "#3,05,08"],
  ["851d", "#4,05,9,Spare"],
  ["751r", "#6,02,-16.3"],
])("a %s's %s is unknown, and tells nothing", (model, text) => {
  const record = unit(model).decode(hex(text));
  expect({ ...record, message: undefined, zone: undefined }).toEqual({ unknown: true });
});

test("a source that the document lacks is unknown", () => {
  expect(unit("cxa81").decode(hex("#04,01,10"))).toMatchObject({ unknown: true, source: null });
});

test.each([
  ["851d", "setSourceName", { source: 1, name: "a\r#1,14" }, "made of unaccented letters"],
  ["851d", "setSourceName", { source: 1, name: "TV #2" }, "other than # and the comma"],
  ["851d", "setSourceName", { source: 1, name: "Télé" }, "made of unaccented letters"],
  ["851a", "setSourceName", { input: 1, name: "Turntable" }, "8"],
  ["851a", "setSource", { source: 3, balanced: true }, "only inputs 1 to 2"],
  ["751r", "setVolume", { zone: 2, volume: 91 }, "at most 90 in zone 2"],
  ["cxr200", "setFrequency", { frequency: 100_420 }, "in steps of 50"],
  ["cxr200", "setFrequency", { frequency: 5000 }, "from 522 to 1710"],
])("a %s's %s refuses %j", (model, command, parameters, reason) => {
  expect(() => unit(model).encode(command, parameters)).toThrow(reason);
});

describe("the framer", () => {
  test.each([
    ["an over-long frame", `#3,36,${"x".repeat(300)}\r`],
    ["a frame that lost its end", "#3,36,Slack Wa"],
    ["half a header", "#3,"],
    ["a damaged header", "#3,x4,1\r"],
  ])("loses nothing after %s", (_, broken) => {
    expect(framesIn(`${broken}#3,14,1\r`)).toEqual(["#3,14,1\r"]);
  });

  test("finds the shortest frame behind the shortest that lost its end", () => {
    expect(framesIn("#3,14,#3,14\r")).toEqual(["#3,14\r"]);
  });

  test("finds every frame amid junk, however the stream is cut", () => {
    const frame = fc.constantFrom(...AZUR_851C.exchanges.flatMap((row) => (row[3] ? [`${row[3]}\r`] : [])));
    const junk = fc.uint8Array({ maxLength: 120 }).map((bytes) => Buffer.from(bytes).toString("latin1"));
    const parts = fc.array(fc.tuple(junk, frame), { maxLength: 8 });
    const property = fc.property(parts, fc.integer({ min: 1, max: 130 }), (pairs, size) => {
      const pieces =
        pairs
          .flat()
          .join("")
          .match(new RegExp(`[^]{1,${size}}`, "g")) ?? [];
      expect(framesIn(...pieces)).toEqual(pairs.map(([, text]) => text));
    });
    fc.assert(property, fuzzOptions);
  });
});

test("any data under any header is read by every model as plain values", () => {
  const data = fc.string({ unit: fc.constantFrom(..."0123456789,,,+-. *x"), maxLength: 12 });
  const property = fc.property(fc.nat(17), fc.nat(53), data, (group, number, text) => {
    const frame = fromHex(hex(`#${group},${String(number).padStart(2, "0")},${text}`))!;
    for (const model of CAMBRIDGE.models) {
      const record = recordFrame(CAMBRIDGE, targetOf(model), frame, 0, frame.length);
      expect(JSON.parse(JSON.stringify(record))).toStrictEqual({ ...record, message: expect.any(String) });
    }
  });
  fc.assert(property, fuzzOptions);
});
