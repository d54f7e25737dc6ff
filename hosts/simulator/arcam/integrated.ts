import { frozen } from "../../../src/frozen.js";
import type { SimulatedZone } from "../simulator.js";
import { bytesOf, clamp, textOf } from "../values.js";
import {
  type Answer,
  ifRequested,
  NOT_NOW,
  NOW_PLAYING,
  RC5,
  REQUEST,
  UNKNOWN_COMMAND,
  UNKNOWN_PARAMETER,
  WRONG_LENGTH,
} from "./answers.js";
import { curveNames, partOfTrack, type Player, streamState } from "./streamer.js";

const POWER = 0x00;
const VOLUME = 0x0d;
const AUDIBLE = 0x0e;
const SOURCE = 0x1d;
const BALANCE = 0x3b;
const DC_OFFSET = 0x51;
const PROCESSOR_INPUT = 0x5b;
const MOST_AT_POWER_ON = 0x65;
const MOST_VOLUME = 0x66;
const NET = 0x0b;
const UP = 0xf1;
const DOWN = 0xf2;

type Row = readonly [code: number, initial: number, highest?: number];

/** One without a highest value can only be requested. The ranges of 58 and 5B are our own. */
// prettier-ignore
const VALUES = frozen<readonly Row[]>([
  [POWER, 0, 1], [SOURCE, 6, 0x0d], [VOLUME, 35, 99], [AUDIBLE, 1, 1], [BALANCE, 0, 6], [0x01, 2, 2], [0x02, 0],
  [0x1f, 0, 1], [0x44, 2], [DC_OFFSET, 0], [0x57, 41], [0x58, 1, 5], [0x5a, 1], [PROCESSOR_INPUT, 0, 0x0d],
  [0x5c, 50, 99], [0x61, 0, 2],
]);
// prettier-ignore
const FROM_SA20 = frozen<readonly Row[]>([[0x52, 0], [0x56, 38], [0x61, 0, 6]]);
// prettier-ignore
const SA30 = frozen<readonly Row[]>([
  [BALANCE, 0, 12], [0x0f, 0], [0x37, 0, 3], [0x59, 0, 1], [MOST_AT_POWER_ON, 99, 99], [MOST_VOLUME, 99, 99], [0x67, 99, 99],
]);

/** Key, command, and the data that does the same. */
// prettier-ignore
const KEYS = frozen<readonly (readonly [number, number, number])[]>([
  [123, POWER, 1], [124, POWER, 0], [12, POWER, 2], [26, AUDIBLE, 0], [120, AUDIBLE, 1], [13, AUDIBLE, 2],
  [16, VOLUME, UP], [17, VOLUME, DOWN], [40, BALANCE, UP], [38, BALANCE, DOWN], [31, 0x01, 0], [34, 0x01, 1], [35, 0x01, 2],
  [117, SOURCE, 1], [99, SOURCE, 2], [96, SOURCE, 3], [94, SOURCE, 4], [100, SOURCE, 5], [118, SOURCE, 6], [98, SOURCE, 7],
  [27, SOURCE, 8], [97, SOURCE, 9], [92, SOURCE, NET], [93, SOURCE, NET], [125, SOURCE, 0x0d],
]);

/** An SA10, SA20, SA30 or JBL SA750, by Arcam's SH277E and by other programs. It takes power, mute and source outright. */
export class Integrated implements Player {
  readonly zoneCount = 1;
  readonly pushed: number[];
  playback: Player["playback"] = "playing";
  file = "Morning Light";
  private readonly isSa30: boolean;
  private readonly sources: number[];
  private readonly rows: readonly Row[];
  private readonly values = new Int16Array(0x68);

  constructor(
    private readonly name: string,
    private readonly reboot: () => void,
  ) {
    this.isSa30 = name === "SA30" || name === "SA750";
    this.sources = [1, 2, 3, 4, 5, 6, 7, 8, ...(this.isSa30 ? [9, NET, 0x0d] : [])];
    this.rows = [...VALUES, ...(name === "SA10" ? [] : FROM_SA20), ...(this.isSa30 ? SA30 : [])];
    this.pushed = [...new Set(this.rows.map((row) => row[0]))];
    this.reset();
  }

  zone(): SimulatedZone {
    const { values } = this;
    return {
      ...{ power: values[POWER] === 1, source: this.sources.indexOf(values[SOURCE]) + 1 },
      ...{ volume: values[VOLUME], mute: values[AUDIBLE] === 0, balance: values[BALANCE] },
    };
  }

  operate(_zone: number, { power, source, volume, mute, balance }: SimulatedZone): void {
    const { values } = this;
    if (power !== undefined) this.write(POWER, Number(power), 1);
    if (source !== undefined) values[SOURCE] = this.sources[source - 1];
    if (mute !== undefined) values[AUDIBLE] = Number(!mute);
    values[VOLUME] = volume ?? values[VOLUME];
    values[BALANCE] = balance ?? values[BALANCE];
  }

  setDcOffset(isThere: boolean): void {
    this.values[DC_OFFSET] = Number(isThere);
  }

  answer(_zone: number, code: number, data: readonly number[]): Answer {
    const { values } = this;
    const row = this.rows.filter((each) => each[0] === code).pop();
    if (!row) return this.answerOther(code, data);
    if (data.length !== 1) return WRONG_LENGTH;
    if (data[0] !== REQUEST && !this.write(code, data[0], row[2] ?? -1)) return UNKNOWN_PARAMETER;
    if (code === SOURCE && values[SOURCE] === values[PROCESSOR_INPUT]) return [values[SOURCE] + 0x10];
    return [values[code] < 0 ? 0x80 - values[code] : values[code]];
  }

  private write(code: number, byte: number, highest: number): boolean {
    const { values } = this;
    const lowest = code === BALANCE ? -highest : 0;
    let value = byte & 0x80 ? 0x80 - byte : byte;
    if ((code === POWER || code === AUDIBLE) && byte === 2) value = 1 - values[code];
    else if ((code === VOLUME || code === BALANCE) && (byte === UP || byte === DOWN))
      value = clamp(values[code] + (byte === UP ? 1 : -1), lowest, highest);
    if (value < lowest || value > highest || (code === SOURCE && !this.sources.includes(value))) return false;
    const isWaking = code === POWER && value > values[POWER];
    values[code] = value;
    if (this.isSa30)
      values[VOLUME] = Math.min(
        values[VOLUME],
        values[MOST_VOLUME],
        isWaking ? values[MOST_AT_POWER_ON] : 99,
      );
    return true;
  }

  private answerOther(code: number, data: readonly number[]): Answer {
    const { isSa30 } = this;
    const [value] = data;
    if (code === RC5) return this.press(data);
    if (code === 0x04) return ifRequested(value, isSa30 ? [1, 4] : [REQUEST, 1, 2]);
    if (code === 0x05 || code === 0x26) return this.restart(code, data);
    if (code === 0x25 || code === 0x5d) return ifRequested(value, [0]);
    if (code === 0x55) return ifRequested(value, [0, 20]);
    if (code === 0x5e) return ifRequested(value, bytesOf(this.name));
    if (!isSa30 && code === 0x53) return ifRequested(value, bytesOf("STUDY"));
    if (!isSa30 && code === 0x54) return ifRequested(value, [127, 0, 0, 1]);
    if (isSa30 && code === 0x34) return curveNames(value);
    if (!isSa30 || (code !== 0x1c && code !== NOW_PLAYING)) return UNKNOWN_COMMAND;
    if (this.values[SOURCE] !== NET) return NOT_NOW;
    return code === NOW_PLAYING ? partOfTrack(this, value) : streamState(this, value);
  }

  private press(data: readonly number[]): Answer {
    const key = KEYS.find((row) => data[0] === 16 && row[0] === data[1]);
    return key && typeof this.answer(1, key[1], [key[2]]) !== "number" ? data : UNKNOWN_PARAMETER;
  }

  private restart(code: number, data: readonly number[]): Answer {
    if (textOf(data) !== (code === 0x05 ? "\xaa\xaa" : "REBOOT")) return UNKNOWN_PARAMETER;
    if (code === 0x05) this.reset();
    else this.reboot();
    return code === 0x05 ? [] : [0];
  }

  private reset(): void {
    for (const [code, initial] of this.rows) if (code !== POWER) this.values[code] = initial;
  }
}
