import { toHex } from "../../../bytes/hex.js";
import { frozen } from "../../../frozen.js";
import { BALANCE, BASS, MUTE, POWER, SOURCE, TREBLE, VOLUME } from "../../controls.js";
import { flag, text } from "../../fields.js";
import type { Cursor } from "../../layout.js";
import { plainText, type Report } from "../../report.js";
import { REQUEST, Told } from "../fields.js";
import { RC5 } from "../frames.js";
import { SA_SETTINGS, SA30_SETTINGS } from "../commands/integrated.js";
import { MENU_BLOCKS, NOW_PLAYING } from "../commands/later.js";
import { HDA_SETTINGS, LATER_SETTINGS, type Setting, SETTINGS } from "../commands/settings.js";
import type { Message } from "../series.js";
import * as media from "./media.js";

const LEVELLER_OFF = 0xff;
const CURVE_NAME_LENGTH = 20;
const VERSIONS = frozen(["protocol", "host", "osd", "dsp", "network", "iap"].map((part) => `${part}Version`));

function versionText(bytes: Uint8Array, start: number): string {
  return `${bytes[start]}.${bytes[start + 1]}`;
}

function readVersion({ bytes, at, end }: Cursor, report: Report): void {
  // An SA30 leaves out which part it is.
  if (end - at === 2) return report.text(VERSIONS[0], bytes, at, end, versionText);
  const name: string | undefined = VERSIONS[bytes[at] - REQUEST];
  if (end - at < 3 || name === undefined) return report.unknown();
  report.text(name, bytes, at + 1, end, versionText);
}

function readKey({ bytes, at, end }: Cursor, report: Report): void {
  if (end - at !== 2) return report.unknown();
  if (!report.passThrough()) return;
  report.value("rc5Address", bytes[at]);
  report.value("rc5Command", bytes[at + 1]);
}

function readLeveller({ bytes, at, end }: Cursor, report: Report): void {
  const level = bytes[at];
  if (end - at !== 1 || (level > 10 && level !== LEVELLER_OFF)) return report.unknown();
  report.value("dolbyLeveller", level === LEVELLER_OFF ? "off" : level);
}

function readTemperature({ bytes, at, end }: Cursor, report: Report): void {
  if (end - at !== 1 || bytes[at] > 1) return report.unknown();
  report.value("fault", bytes[at] === 1 ? "Over temperature" : null);
}

function readDcOffset({ bytes, at }: Cursor, report: Report): void {
  report.value("fault", bytes[at] === 1 ? "DC at the outputs" : null);
}

function readShortCircuit({ bytes, at }: Cursor, report: Report): void {
  report.value("fault", bytes[at] === 1 ? "Short circuit" : null);
}

/** The degrees Celsius come last, after a sensor's number on some units. */
function readLifterTemperature({ bytes, end }: Cursor, report: Report): void {
  report.value("lifterTemperature", bytes[end - 1]);
}

function readOutputTemperature({ bytes, end }: Cursor, report: Report): void {
  report.value("outputTemperature", bytes[end - 1]);
}

function readAddress({ bytes, at, end }: Cursor, report: Report): void {
  if (report.passThrough()) report.value("ipAddress", bytes.subarray(at, end).join("."));
}

function readMenuBlock({ bytes, at, end }: Cursor, report: Report): void {
  if (report.passThrough()) report.value("hex", toHex(bytes, at, end));
}

function readCurveNames({ bytes, at, end }: Cursor, report: Report): void {
  if (!report.passThrough()) return;
  const names: string[] = [];
  for (; at < end; at += CURVE_NAME_LENGTH)
    names.push(plainText(bytes, at, Math.min(end, at + CURVE_NAME_LENGTH)));
  report.value("names", names);
}

function rowsOf(settings: readonly Setting[]): Message[] {
  return settings.map(({ code, field, isShared }) => ({ code, name: field.name, isShared, layout: [field] }));
}

/** A later row replaces an earlier one. */
function byCode(rows: readonly Message[]): readonly (Message | undefined)[] {
  const table: Message[] = [];
  for (const row of rows) table[row.code] = row;
  return frozen(Array.from(table));
}

const COMMON = frozen<readonly Message[]>([
  { code: 0x04, name: "version", isShared: true, read: readVersion },
  { code: 0x0e, name: "mute", control: MUTE },
]);

export const MZ_MESSAGES = byCode([
  ...COMMON,
  { code: 0x00, name: "power", isShared: true, control: POWER },
  { code: 0x1f, name: "muteLine", layout: [flag("muteLine")] },
  { code: 0x27, name: "temperature", read: readTemperature },
]);

const RECEIVER = frozen<readonly Message[]>([
  ...COMMON,
  ...rowsOf(SETTINGS),
  { code: 0x00, name: "power", control: POWER },
  { code: 0x03, name: "fmGenre", read: media.readFmGenre },
  { code: 0x05, name: "factoryReset", isShared: true },
  { code: 0x06, name: "secureCopy", isShared: true },
  { code: RC5, name: "key", read: readKey },
  { code: 0x0d, name: "volume", control: VOLUME },
  { code: 0x12, name: "fmText", read: media.readFmText },
  { code: 0x15, name: "preset", read: media.readPreset },
  { code: 0x16, name: "frequency", read: media.readFrequency },
  { code: 0x18, name: "dabStation", read: media.readDabStation },
  { code: 0x19, name: "dabGenre", read: media.readDabGenre },
  { code: 0x1a, name: "dabText", read: media.readDabText },
  { code: 0x1b, name: "presetDetails", read: media.readPresetDetails },
  { code: 0x1c, name: "playback", read: media.readPlayback },
  { code: 0x1d, name: "source", control: SOURCE },
  { code: 0x1f, name: "headphoneOverride", layout: [flag("headphoneOverride")] },
  { code: 0x20, name: "inputName", isShared: true, layout: [text("inputName", 10)] },
  { code: 0x23, name: "seeking", isShared: true },
  { code: 0x24, name: "scanningDab", isShared: true },
  { code: 0x25, name: "heartbeat", isShared: true },
  { code: 0x26, name: "reboot", isShared: true },
  { code: 0x35, name: "treble", control: TREBLE },
  { code: 0x36, name: "bass", control: BASS },
  { code: 0x39, name: "dolbyLeveller", read: readLeveller },
  { code: 0x3b, name: "balance", control: BALANCE },
  { code: 0x42, name: "videoFormat", layout: media.VIDEO_FORMAT },
  { code: 0x43, name: "audioFormat", layout: media.AUDIO_FORMAT },
]);

/** DTS Virtual:X is 0C and Dolby's Virtual Height 0D, and one key chooses whichever suits the sound. */
const NEW_MODES = frozen([
  "logic16",
  "virtualHeight",
  "virtualHeight",
  "auroNative",
  "auroMatic3d",
  "auro2d",
]);

// prettier-ignore
const LATER = frozen<readonly Message[]>([
  ...rowsOf(LATER_SETTINGS),
  { code: 0x10, name: "stereoMode", isShared: true, layout: [new Told("stereoMode", [
    "", "stereo", "", "", "dolbySurround", "", "", "neo6Cinema", "neo6Music", "allChannelStereo", "neuralX", ...NEW_MODES,
  ])] },
  { code: 0x11, name: "surroundMode", isShared: true, layout: [new Told("surroundMode", [
    "", "stereo", "multichannel", "neuralX", "", "", "dolbySurround", "", "", "", "", ...NEW_MODES,
  ])] },
]);

const STREAMER = frozen<readonly Message[]>([
  { code: 0x1c, name: "playback", read: media.readStreamState },
  { code: 0x34, name: "roomEqNames", isShared: true, read: readCurveNames },
  { code: NOW_PLAYING, name: "nowPlaying", isShared: true, read: media.readUnnamedPart },
]);

/** The codes under which an SA says what a receiver would. */
const SA_AS_RECEIVER = frozen<readonly number[]>([
  0x00,
  0x02,
  0x04,
  0x05,
  RC5,
  0x0d,
  0x0e,
  0x0f,
  0x1d,
  0x1f,
  0x25,
  0x26,
  0x3b,
  0x44,
]);

export const AVR450_MESSAGES = byCode(RECEIVER);
export const AVR860_MESSAGES = byCode([...RECEIVER, ...LATER]);

export const HDA_MESSAGES = byCode([
  ...RECEIVER,
  ...LATER,
  ...STREAMER,
  ...rowsOf(HDA_SETTINGS),
  ...Object.values(MENU_BLOCKS).map((code) => ({
    code,
    name: "menuBlock",
    isShared: true,
    read: readMenuBlock,
  })),
  { code: 0x50, name: "bluetooth", read: media.readBluetooth },
]);

export const SA_MESSAGES = byCode([
  ...RECEIVER.filter(({ code }) => SA_AS_RECEIVER.includes(code)),
  ...STREAMER,
  ...rowsOf([...SA_SETTINGS, ...SA30_SETTINGS]),
  // One is the zone's fault and the other the unit's, so that neither clears the other.
  { code: 0x51, name: "dcOffset", read: readDcOffset },
  { code: 0x52, name: "shortCircuit", isShared: true, read: readShortCircuit },
  { code: 0x53, name: "name", isShared: true, layout: [text("networkName", 32)] },
  { code: 0x54, name: "ipAddress", isShared: true, read: readAddress },
  { code: 0x56, name: "lifterTemperature", isShared: true, read: readLifterTemperature },
  { code: 0x57, name: "outputTemperature", isShared: true, read: readOutputTemperature },
  { code: 0x5d, name: "everything", isShared: true },
  { code: 0x5e, name: "model", isShared: true, layout: [text("model", 10)] },
]);
