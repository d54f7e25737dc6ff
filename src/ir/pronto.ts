import { Invalid } from "../json/invalid.js";
import { type NamedCode, protocolOf } from "./code.js";
import { type Press, pressOf, type Signal } from "./signal.js";

/*
 * Words of four hex digits: the format, the carrier's period, how many pairs of words are sent once, and how many are
 * repeated while the key is held. In the learned format each pair is a mark and a space, counted in carrier periods.
 * In a short format the words are the members of a code.
 */
const HEADER_WORDS = 4;
const TICK_US = 0.241246;
const LEARNED = 0x0000;
const RC5 = 0x5000;
const MARANTZ_RC5 = 0x5001;
const RC6 = 0x6000;
const NEC = 0x900a;

/** A press is the part that is sent once, or else the repeated part. Throws `Invalid`, naming `field`. */
export function parsePronto(text: string, field: string): Press | NamedCode {
  const words = readWords(text, field);
  const malformed = (reason: string): Invalid => new Invalid("malformed", field, reason);
  if (words.length < HEADER_WORDS) throw malformed(`must begin with a header of ${HEADER_WORDS} words`);
  const [format, ticks, oncePairs, repeatedPairs] = words;
  const expected = HEADER_WORDS + 2 * (oncePairs + repeatedPairs);
  if (words.length !== expected)
    throw malformed(`has ${words.length} words, but its header promises ${expected}`);
  if (expected === HEADER_WORDS) throw malformed("has no bursts");
  if (format !== LEARNED) return readShortForm(format, words.slice(HEADER_WORDS), field);
  const zero = ticks === 0 ? 1 : words.indexOf(0, HEADER_WORDS);
  if (zero >= 0) throw malformed(`word ${zero + 1} is a length of time, and must not be 0000`);

  const periodUs = ticks * TICK_US;
  const timings = words.slice(HEADER_WORDS).map((periods) => Math.round(periods * periodUs));
  return pressOf(timings, 2 * (oncePairs || repeatedPairs), 2 * oncePairs, Math.round(1e6 / periodUs), field);
}

export function formatPronto(press: Press): string {
  const ticks = Math.round(1e6 / press.carrierHz / TICK_US);
  const periods = (us: number): number => Math.min(0xffff, Math.max(1, Math.round(us / (ticks * TICK_US))));
  const pairs = ({ timings }: Signal): number => (timings.length + 1) / 2;
  const { held } = press;
  let text = [LEARNED, ticks, held ? pairs(press) : 0, pairs(held ?? press)].map(wordOf).join(" ");
  for (const { timings, gapUs } of held ? [press, held] : [press]) {
    for (const timing of timings) text += ` ${wordOf(periods(timing))}`;
    text += ` ${wordOf(periods(gapUs))}`;
  }
  return text;
}

function readShortForm(format: number, words: readonly number[], field: string): NamedCode {
  if (![RC5, MARANTZ_RC5, RC6, NEC].includes(format)) {
    const reason = `is in format ${wordOf(format)}; only 0000, 5000, 5001, 6000 and 900A can be read`;
    throw new Invalid("unsupported", field, reason);
  }
  const wanted = format === MARANTZ_RC5 ? 4 : 2;
  if (words.length !== wanted)
    throw new Invalid(
      "malformed",
      field,
      `must have ${HEADER_WORDS + wanted} words in format ${wordOf(format)}`,
    );
  const [address, command, extension] = words;
  // NEC's words hold its four bytes in the order of sending, which is the form that Onkyo uses.
  const code: NamedCode =
    format === NEC
      ? { protocol: "nec", variant: "onkyo", address: swapBytes(address), command: swapBytes(command) }
      : {
          protocol: format === RC6 ? "rc6" : "rc5",
          mode: format === RC6 ? 0 : undefined,
          address,
          command,
          extension,
        };
  protocolOf(code, field);
  return code;
}

function swapBytes(word: number): number {
  return ((word & 0xff) << 8) | (word >> 8);
}

/** Words may be written as in a program: with 0x, commas and brackets. */
function readWords(text: string, field: string): number[] {
  const words: number[] = [];
  const pattern = /[^\s,[\]{}]+/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (!/^(0x)?[0-9a-f]{4}$/i.test(match[0]))
      throw new Invalid("malformed", field, `word ${words.length + 1} must be four hex digits`);
    words.push(parseInt(match[0], 16));
  }
  return words;
}

function wordOf(value: number): string {
  return value.toString(16).toUpperCase().padStart(4, "0");
}
