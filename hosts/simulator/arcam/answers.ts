export const ZONE_INVALID = 0x82;
export const UNKNOWN_COMMAND = 0x83;
export const UNKNOWN_PARAMETER = 0x84;
export const NOT_NOW = 0x85;
export const WRONG_LENGTH = 0x86;

export const REQUEST = 0xf0;
export const RC5 = 0x08;
const VERSION = 0x04;
const PRESET_DETAILS = 0x1b;
export const NOW_PLAYING = 0x64;
const DAB_SCAN = 0x24;

/** The data of a status update, or the answer code of a refusal. */
export type Answer = readonly number[] | number;

export function isQuery(code: number, data: readonly number[]): boolean {
  if (code === VERSION || code === PRESET_DETAILS || code === NOW_PLAYING) return true;
  return code !== DAB_SCAN && data.length === 1 && data[0] === REQUEST;
}

export function ifRequested(value: number, data: readonly number[]): Answer {
  return value === REQUEST ? data : UNKNOWN_PARAMETER;
}
