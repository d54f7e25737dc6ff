import { frozen } from "../../../src/frozen.js";
import { encodeUtf8 } from "../../../src/bytes/text.js";
import { type Answer, ifRequested, REQUEST, UNKNOWN_PARAMETER } from "./answers.js";

/** The network player of the HDA series and the SA30. */

export interface Player {
  readonly playback: "navigating" | "playing" | "paused" | "stopped";
  readonly file: string;
}

/** Playback, Bluetooth and the track are never announced. */
export const UNANNOUNCED = "1C 50 64";

const STATES = frozen({ stopped: 0, navigating: 1, playing: 2, paused: 3 });
const CURVES = frozen(["Sofa", "Armchair", "Whole room"]);
const LONGEST_TEXT = 100;
const CD_RATE = 0x01;
const FLAC = 0x03;

export function streamState({ playback }: Player, value: number): Answer {
  return ifRequested(value, [STATES[playback]]);
}

/** The answer does not say which part it holds. */
export function partOfTrack({ playback, file }: Player, value: number): Answer {
  const text: string | undefined = [file, "Åsa Lindqvist", "North", "Radio"][value - REQUEST];
  if (text !== undefined)
    return [...encodeUtf8(playback === "stopped" ? "" : text.slice(0, LONGEST_TEXT)), 0];
  return value === REQUEST + 4 ? [CD_RATE] : value === REQUEST + 5 ? [FLAC] : UNKNOWN_PARAMETER;
}

export function bluetoothState({ playback, file }: Player, value: number): Answer {
  return ifRequested(
    value,
    playback === "stopped" ? [0] : [playback === "paused" ? 1 : 3, ...encodeUtf8(file)],
  );
}

export function curveNames(value: number): Answer {
  return ifRequested(value, [...encodeUtf8(CURVES.map((name) => name.padEnd(20, "\0")).join(""))]);
}
