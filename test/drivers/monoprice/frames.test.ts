import { describeRequest } from "../../../src/drivers/describe.js";
import { targetOf } from "../../../src/drivers/family.js";
import { MONOPRICE } from "../../../src/drivers/monoprice/family.js";
import { bytesOf, textOf } from "../../../hosts/simulator/values.js";
import { codec, hexOfText, split } from "../../support/frames.js";

const six = codec(MONOPRICE, "monoprice-10761");
const eight = codec(MONOPRICE, "monoprice-44518");
const ECHO = { message: "echo" };

function status(zone, power, volume, treble, bass, balance, source, keypad) {
  const flags = { paging: false, mute: false, doNotDisturb: false };
  return { message: "status", zone, power, volume, treble, bass, balance, source, keypad, ...flags };
}

function parse(line: string) {
  const { frames } = split(
    MONOPRICE.requests,
    bytesOf(line).map((byte) => [byte]),
  );
  expect(frames).toHaveLength(1);
  return describeRequest(MONOPRICE, targetOf(MONOPRICE.models[0]), frames[0]);
}

/** The meaning of each line, which must be the same whether the log arrives whole or byte by byte. */
function decodeLog(unit, log: string) {
  const bytes = bytesOf(log);
  const whole = split(MONOPRICE, [bytes]);
  expect(whole.discarded).toBe(0);
  expect(
    split(
      MONOPRICE,
      bytes.map((byte) => [byte]),
    ),
  ).toEqual(whole);
  return whole.frames.map((frame) => unit.decode(hexOfText(textOf([...frame]))));
}

/**
 * Logs that owners have posted on GitHub. 1 and 2: thebradleysanders/Monoprice-6-Zone-Audio-Controller, issue 12.
 * 3 to 5: NightOwl-Labs/open-zone. 6: Cameron-Bird-753/monoprice_amp_controller. 7 to 9:
 * JohnPeltonen/ha-monoprice-8zone. Logs 6 and 9 were posted without their line ends, which are those of the others.
 */
// prettier-ignore
const LOGS = [
  [1, six, "<11BS14\r", { command: "setBass", zone: 1, bass: 7 }, "<11BS14\r\n#", [ECHO]],
  [2, six, "?11\r", { command: "getStatus", zone: 1 }, "?11\r\n#>1100010000110914200100\r\r\n#",
    [ECHO, status(1, true, 11, 2, 7, 10, 1, false)]],
  [3, six, "?11\r", { command: "getStatus", zone: 1 }, "?11\r\n#>1100000000151014100500\r\r\n#",
    [ECHO, status(1, false, 15, 3, 7, 0, 5, false)]],
  [4, six, "<11TR10\r", { command: "setTreble", zone: 1, treble: 3 }, "<11TR10\r\n#", [ECHO]],
  [5, codec(MONOPRICE, "monoprice-10761", 2), "?21\r", { command: "getStatus", zone: 1, address: 2 }, "?21\r\n#",
    [undefined]],
  [6, six, "?10\r", { command: "getAllStatus" },
    "?10\r\n#>1100010000111109100601\r\r\n#>1200000000170405100601\r\r\n#>1300000000280710100601\r\r\n" +
    "#>1400000000200707100601\r\r\n#>1500000000200707100100\r\r\n#>1600000000250707100500\r\r\n#",
    [
      ECHO, status(1, true, 11, 4, 2, 0, 6, true), status(2, false, 17, -3, -2, 0, 6, true),
      status(3, false, 28, 0, 3, 0, 6, true), status(4, false, 20, 0, 0, 0, 6, true),
      status(5, false, 20, 0, 0, 0, 1, false), status(6, false, 25, 0, 0, 0, 5, false),
    ]],
  [7, eight, "?11\r", { command: "getStatus", zone: 1 }, ">1100010000100707100200 Zone1    Source02\r\n#",
    [{ ...status(1, true, 10, 0, 0, 0, 2, false), name: "Zone1", sources: { 2: { name: "Source02" } } }]],
  [8, eight, "<17MU01\r", { command: "setMute", zone: 7, mute: true }, ">17MU01\r\n#",
    [{ message: "mute", zone: 7, mute: true }]],
  [9, eight, "?15DT\r", { command: "getDoNotDisturb", zone: 5 }, ">15DT01\r\n#",
    [{ message: "doNotDisturb", zone: 5, doNotDisturb: true }]],
] as const;

test.each(LOGS)("log %d, in both directions", (_, unit, sent, request, received, meanings) => {
  const { command, ...parameters } = request as any;
  delete parameters.address;
  expect(unit.encode(command, parameters)).toBe(hexOfText(sent));
  expect(parse(sent)).toEqual({ address: 1, ...request });
  expect(decodeLog(unit, received)).toEqual(meanings);
});

test.each([
  ["setPower", { zone: 6, power: true }, "<16PR01\r"],
  ["setVolume", { zone: 0, volume: 10 }, "<10VO10\r"],
  ["setBalance", { zone: 2, balance: -10 }, "<12BL00\r"],
  ["setSource", { zone: 3, source: 6 }, "<13CH06\r"],
  ["getPaging", { zone: 1 }, "?11PA\r"],
  ["getKeypad", { zone: 1 }, "?11LS\r"],
  ["setSourceName", { source: 2, name: "Radio" }, "2<Radio   \r"],
  ["setWelcome", { name: "Welcome" }, "M<Welcome \r"],
  ["setBaud", { baud: 115200 }, "<115200\r"],
])("%s", (command, parameters, line) => {
  expect(six.encode(command, parameters)).toBe(hexOfText(line));
  expect(parse(line)).toMatchObject({ command });
});

test("a name cannot end its line, or run over", () => {
  expect(() => six.encode("setWelcome", { name: "A\r<10VO3" })).toThrow("made of");
  expect(() => six.encode("setWelcome", { name: "Nine long" })).toThrow("8");
});

test("a DAX88's tone is flat at 12, and its zones may count from 01", () => {
  const dax = codec(MONOPRICE, "dayton-dax88", 1, { addressesFromZero: true });
  expect(dax.encode("setBass", { zone: 8, bass: 12 })).toBe(hexOfText("<08BS24\r"));
  expect(decodeLog(dax, ">0800010000101200100801\r\n")).toMatchObject([{ treble: 0, bass: -12, source: 8 }]);
});

test("errors are refusals, in both of their forms", () => {
  const error = { message: "error", refusal: expect.any(String) };
  expect(decodeLog(six, "<11PA1\r\n#\r\nCommand Error.\r\n#")).toEqual([ECHO, error]);
  expect(decodeLog(eight, "Command Error.\r\n#\r\n#")).toEqual([error, { message: "prompt" }]);
});

test.each([">110001000011091420010", ">11000100001109142001000", ">11000100001x0914200100", ">11XX01"])(
  "%s tells nothing of a zone",
  (line) => expect(decodeLog(six, `${line}\r\r\n#`)).toEqual([{ message: "unknown", unknown: true }]),
);
