/** Pulse-distance and pulse-width codes: marks and spaces take turns, and the length of one or both is a digit. */
export interface PulseCoding {
  /** Each is the length of digit 0 in microseconds, what each further digit adds, and how many bits a digit has. */
  readonly mark: readonly [base: number, step: number, bits: number];
  readonly space: readonly [base: number, step: number, bits: number];
  readonly isMsbFirst?: boolean;
}

export const UNREADABLE = -1;
/** A receiver may add six periods of the carrier to a mark, however short that is. */
const USUAL_STRETCH_US = 160;

/** Where spaces carry bits, a closing mark ends the last one. Otherwise the last space is part of the gap. */
export function pulseCount({ mark, space }: PulseCoding, bits: number): number {
  return (2 * bits) / (mark[2] + space[2]) + (space[2] > 0 ? 1 : -1);
}

/** Reads the `pulseCount` timings from `start` on. Returns their bits, or `UNREADABLE`. */
export function readPulses(coding: PulseCoding, bits: number, timings: Uint16Array, start: number): number {
  const { mark, space, isMsbFirst } = coding;
  const end = start + pulseCount(coding, bits);
  const stretch = stretchOf(coding, timings, start, end);
  if (Math.abs(stretch) > Math.max(USUAL_STRETCH_US, 100 + mark[0] / 4)) return UNREADABLE;

  let value = 0;
  let weight = 1;
  for (let at = start, isMark = true; at < end; at++, isMark = !isMark) {
    const kind = isMark ? mark : space;
    const length = isMark ? timings[at] - stretch : timings[at] + stretch;
    const radix = at === end - 1 && space[2] > 0 ? 1 : 1 << kind[2];
    let nominal = kind[0];
    if (radix > 1) {
      let digit = ((length - nominal) / kind[1] + 0.5) | 0;
      digit = digit < 0 ? 0 : digit < radix ? digit : radix - 1;
      nominal += digit * kind[1];
      value = isMsbFirst ? value * radix + digit : value + digit * weight;
      weight *= radix;
    }
    // Any more slack would let RC6's two lengths of space pass for Sony's one.
    if (length < 0.8 * nominal - 70 || length > 1.2 * nominal + 70) return UNREADABLE;
  }
  return value;
}

/** Returns where the timings end. */
export function writePulses(
  { mark, space, isMsbFirst }: PulseCoding,
  bits: number,
  value: number,
  into: Uint16Array,
  at: number,
): number {
  for (let done = 0, isMark = true; done < bits; isMark = !isMark) {
    const kind = isMark ? mark : space;
    const shift = isMsbFirst ? bits - done - kind[2] : done;
    into[at++] = kind[0] + kind[1] * (Math.floor(value / 2 ** shift) % (1 << kind[2]));
    done += kind[2];
  }
  if (space[2] > 0) into[at++] = mark[0];
  return at;
}

/** What a receiver adds to each mark, it takes from the space. The timings that carry no bits show how much. */
function stretchOf({ mark, space }: PulseCoding, timings: Uint16Array, start: number, end: number): number {
  if (mark[2] > 0 && space[2] > 0) return timings[end - 1] - mark[0];
  let total = 0;
  let count = 0;
  for (let at = mark[2] > 0 ? start + 1 : start; at < end; at += 2, count++) total += timings[at];
  return mark[2] > 0 ? space[0] - total / count : total / count - mark[0];
}
