import { frozen } from "../frozen.js";
import { Invalid } from "../json/invalid.js";
import {
  HIGHEST_CARRIER_HZ,
  LOWEST_CARRIER_HZ,
  MAX_TIMINGS,
  MOST_REPEATS,
  type Press,
  pressOf,
} from "./signal.js";

/*
 * Global Caché's command (iTach API 1.5): sendir,MODULE:CONNECTOR,ID,HERTZ,COUNT,OFFSET,ON,OFF,ON,OFF…
 * Lengths are in carrier periods. All is sent once, and then the part from OFFSET on, until COUNT is reached.
 * A letter stands for an earlier pair: A for the first distinct one, and so on up to O.
 */

/** The numbers by which an iTach reports a fault. */
export const ITACH_ERRORS = frozen({
  command: 1,
  module: 2,
  connector: 3,
  id: 4,
  frequency: 5,
  repeat: 6,
  offset: 7,
  pulseCount: 8,
  pulseData: 9,
  uneven: 10,
  tooLong: 15,
  syntax: 17,
  tooManyPairs: 20,
  oddSymbol: 21,
  undefinedSymbol: 22,
  option: 23,
});

const SYMBOLS = "ABCDEFGHIJKLMNO";

export class InvalidSendir extends Invalid {
  constructor(
    readonly errorNumber: number,
    field: string,
    reason: string,
  ) {
    super("malformed", field, reason);
  }
}

/** Throws `Invalid`, naming `field`: an `InvalidSendir` where an iTach has a number for the fault. */
export function parseSendir(text: string, field: string): { readonly id: string; readonly press: Press } {
  const refusal = (error: keyof typeof ITACH_ERRORS, reason: string): Invalid =>
    new InvalidSendir(ITACH_ERRORS[error], field, reason);
  const line = text.replace(/\s/g, "");
  const header = /^sendir,\d+:\d+,(\d+),(\d+),(\d+),(\d+),/i.exec(line);
  if (!header) throw refusal("syntax", "must begin like sendir,1:1,1,38000,1,1, and go on with lengths");
  const [start, id, hertz, count, offset] = header;
  const body = line.slice(start.length);
  if (+id > 0xffff) throw refusal("id", "has an id above 65535");
  if (+hertz < LOWEST_CARRIER_HZ || +hertz > HIGHEST_CARRIER_HZ)
    throw refusal("frequency", `must have a carrier from ${LOWEST_CARRIER_HZ} to ${HIGHEST_CARRIER_HZ} Hz`);
  if (+count < 1) throw refusal("repeat", "has a repeat count of 0");
  if (+count > 1 && +offset % 2 === 0) throw refusal("offset", "has an even offset, which is not a mark's");

  const periods: number[] = [];
  /** Where in `periods` the pair of each letter stands. */
  const pairs: number[] = [];
  const pattern = /\d+|[^,]/g;
  for (let match = pattern.exec(body); match; match = pattern.exec(body)) {
    const [word] = match;
    const at = periods.length;
    if (at >= MAX_TIMINGS) throw refusal("tooManyPairs", `has more than ${MAX_TIMINGS} lengths`);
    if (SYMBOLS.includes(word)) {
      const pair = pairs[SYMBOLS.indexOf(word)];
      if (at % 2 === 1) throw refusal("oddSymbol", `has the letter ${word} in the middle of a pair`);
      if (pair === undefined) throw refusal("undefinedSymbol", `has the letter ${word} before its pair`);
      periods.push(periods[pair], periods[pair + 1]);
    } else if (+word > 0) {
      periods.push(+word);
      const isSame = (pair: number): boolean =>
        periods[pair] === periods[at - 1] && periods[pair + 1] === +word;
      if (at % 2 === 1 && pairs.length < SYMBOLS.length && !pairs.some(isSame)) pairs.push(at - 1);
    } else throw refusal("pulseData", `must have a number above 0 as length ${at + 1}`);
  }
  if (periods.length % 2 === 1) throw refusal("uneven", "has a mark without its space at the end");

  const timings = periods.map((length) => Math.round((length * 1e6) / +hertz));
  const press = pressOf(timings, timings.length, +offset % 2 ? +offset - 1 : 0, +hertz, field);
  // An iTach, too, sends a code at most this often, however often it is asked to.
  return { id, press: { ...press, repeats: Math.min(+count, MOST_REPEATS) - 1 } };
}
