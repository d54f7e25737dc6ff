import { frozen } from "../../../src/frozen.js";
import { bytesOf, textOf } from "../values.js";
import type { Receiver } from "./receiver.js";
import { press, worksInSetupMenu } from "./remote.js";
import { BLUETOOTH, lacksCommand } from "./series.js";
import { bluetoothState, curveNames, partOfTrack, streamState } from "./streamer.js";
import { CODE, settingOf, Settings, SETTINGS, SETUP_MENU, SOURCE } from "./settings.js";
import {
  type Answer,
  ifRequested,
  isQuery,
  NOT_NOW,
  NOW_PLAYING,
  RC5,
  REQUEST,
  UNKNOWN_COMMAND,
  UNKNOWN_PARAMETER,
  WRONG_LENGTH,
  ZONE_INVALID,
} from "./answers.js";

const NAME_LENGTH = 10;
const PRESETS = 50;
const NEXT_PANEL = 0xe0;
const SCANNING = 0xff;
const NO_PRESET = 0xff;
/** The document gives no figures. */
const SEEK_MS = 1500;
const DAB_SCAN_MS = 5000;
const INSTALLER_PIN = "1234";
const PLAYBACK = frozen({ navigating: 0x00, playing: 0x01, paused: 0x02, stopped: 0xff });

interface Command {
  readonly code: number;
  /** The fewest and most data bytes, where that is not one. */
  readonly length?: readonly [number, number];
  readonly zoned?: boolean;
  /** The sources of which the zone must be playing one. */
  readonly needs?: readonly number[];
  readonly pushed?: boolean;
  readonly run: (receiver: Receiver, data: readonly number[], zone: number) => Answer;
}

const FM = frozen({ zoned: true, pushed: true, needs: [SOURCE.fm] });
const DAB = frozen({ zoned: true, pushed: true, needs: [SOURCE.dab] });
const TUNER = frozen({ zoned: true, needs: [SOURCE.fm, SOURCE.dab] });

/** All but the plain `SETTINGS`. The document lists 14 to 1A without describing them; they are as on later models. */
const COMMANDS = frozen<readonly Command[]>([
  { code: 0x03, ...FM, run: ({ tuner }, [value]) => ifRequested(value, tuner.fmGenre()) },
  {
    code: 0x04,
    run: (_, [part]) => (part >= REQUEST && part <= 0xf5 ? [part, 2, part - REQUEST] : UNKNOWN_PARAMETER),
  },
  { code: 0x05, length: [2, 2], run: restoreDefaults },
  { code: 0x06, length: [7, 7], run: useBackup },
  { code: RC5, length: [2, 2], zoned: true, run: simulateKey },
  { code: 0x12, ...FM, run: ({ tuner }, [value]) => ifRequested(value, tuner.fmText()) },
  { code: 0x15, ...TUNER, pushed: true, run: choosePreset },
  { code: 0x16, ...FM, run: tune },
  { code: 0x18, ...DAB, run: ({ tuner }, [value]) => ifRequested(value, tuner.dabLabel("name")) },
  { code: 0x19, ...DAB, run: ({ tuner }, [value]) => ifRequested(value, tuner.dabLabel("genre")) },
  { code: 0x1a, ...DAB, run: ({ tuner }, [value]) => ifRequested(value, tuner.dabText()) },
  { code: 0x1b, ...TUNER, run: describePreset },
  { code: 0x1c, zoned: true, pushed: true, needs: [SOURCE.net, SOURCE.usb], run: describePlayback },
  { code: 0x20, length: [1, NAME_LENGTH], run: nameInput },
  { code: 0x23, needs: [SOURCE.fm], run: seek },
  { code: 0x24, needs: [SOURCE.dab], run: scanDab },
  { code: 0x25, run: (_, [value]) => ifRequested(value, [0]) },
  { code: 0x26, length: [6, 6], run: reboot },
  {
    code: 0x42,
    zoned: true,
    pushed: true,
    run: ({ videoSignal }, [value]) => ifRequested(value, videoSignal),
  },
  {
    code: 0x43,
    zoned: true,
    pushed: true,
    run: ({ audioSignal }, [value]) => ifRequested(value, audioSignal),
  },
]);

/** These take the place of the commands and settings that have their codes. */
const LATER_COMMANDS = frozen<readonly Command[]>([
  { code: 0x0c, run: chooseImax },
  { code: 0x13, run: ({ settings }, [value]) => ifRequested(value, [settings.get(1, CODE.resolution)]) },
]);

const NET = frozen({ zoned: true, needs: [SOURCE.net] });

const HDA_COMMANDS = frozen<readonly Command[]>([
  ...LATER_COMMANDS,
  { code: 0x1c, ...NET, run: (receiver, [value]) => streamState(receiver, value) },
  { code: NOW_PLAYING, ...NET, run: (receiver, [value]) => partOfTrack(receiver, value) },
  {
    code: 0x50,
    zoned: true,
    needs: [BLUETOOTH],
    run: (receiver, [value]) => bluetoothState(receiver, value),
  },
  { code: 0x34, run: (_, [value]) => curveNames(value) },
  {
    code: 0x37,
    zoned: true,
    run: ({ settings }, [value], zone) => settings.answer(zone, { code: 0x37, range: [0, 3] }, value),
  },
  {
    code: 0x38,
    zoned: true,
    run: ({ settings }, [value], zone) => settings.answer(zone, { code: 0x38, range: [0, 3] }, value),
  },
  { code: 0x42, zoned: true, run: ({ videoSignal }, [value]) => ifRequested(value, [...videoSignal, 0]) },
  { code: 0x43, run: ({ audioSignal }, [value]) => ifRequested(value, audioSignal) },
  // What the pages of the menu hold is not known.
  ...[0x28, 0x29, 0x2a, 0x2b, 0x2c, 0x2d, 0x2e, 0x2f, 0x30, 0x32, 0x33].map((code) => ({
    code,
    run: describeMenu,
  })),
]);

const OWN_COMMANDS = frozen({ "450": [], "860": LATER_COMMANDS, hda: HDA_COMMANDS });

/** Power and source come first, since they explain what follows. */
export function pushedCodes(): number[] {
  const first: number[] = [CODE.power, CODE.source];
  const rest = [...SETTINGS, ...COMMANDS.filter(({ pushed }) => pushed)].map(({ code }) => code);
  return [...first, ...rest.filter((code) => !first.includes(code))];
}

export function answerOf(receiver: Receiver, zone: number, code: number, data: readonly number[]): Answer {
  const own = OWN_COMMANDS[receiver.series].find((candidate) => candidate.code === code);
  const setting = own ? undefined : settingOf(code);
  const command = own ?? COMMANDS.find((candidate) => candidate.code === code);
  const isPossible = command?.needs?.some((source) => receiver.sources.includes(source)) ?? true;
  if (!(setting ?? command) || !isPossible || lacksCommand(receiver.name, code)) return UNKNOWN_COMMAND;
  if (zone !== 1 && !(setting ?? command)?.zoned) return ZONE_INVALID;
  const [fewest, most] = command?.length ?? [1, 1];
  if (data.length < fewest || data.length > most) return WRONG_LENGTH;
  if (command?.needs?.includes(receiver.heard(zone)) === false) return NOT_NOW;
  if (!isQuery(code, data) && isOccupied(receiver, zone, code, data)) return NOT_NOW;
  // An SDR-35 does not tell its two-channel mode while it plays more channels.
  if (code === CODE.stereoMode && receiver.name.startsWith("SD") && receiver.playsMultichannel)
    return NOT_NOW;
  if (!setting) return command?.run(receiver, data, zone) ?? UNKNOWN_COMMAND;

  let [value] = data;
  if (code === CODE.displayType && value === NEXT_PANEL) value = receiver.nextPanel(zone);
  if (code === CODE.displayType && value <= 5 && value > receiver.lastPanel(zone)) return NOT_NOW;
  return receiver.settings.answer(zone, setting, value);
}

/** The document does not say which commands the set-up menu blocks, so it blocks all that it might. */
function isOccupied({ settings }: Receiver, zone: number, code: number, data: readonly number[]): boolean {
  if (settings.get(1, CODE.menu) !== SETUP_MENU) return false;
  return code === RC5 ? !worksInSetupMenu(data[0], data[1]) : zone === 1;
}

function chooseImax(receiver: Receiver, [value]: readonly number[]): Answer {
  if (value < REQUEST || value > REQUEST + 3) return UNKNOWN_PARAMETER;
  if (value !== REQUEST) receiver.imax = REQUEST + 3 - value;
  return [receiver.imax];
}

function describeMenu(_receiver: Receiver, [value]: readonly number[]): Answer {
  return ifRequested(value, [0, 0]);
}

function simulateKey(receiver: Receiver, data: readonly number[], zone: number): Answer {
  return press(receiver, data[0], data[1], zone) ? data : UNKNOWN_PARAMETER;
}

function restoreDefaults(receiver: Receiver, data: readonly number[]): Answer {
  if (data.some((byte) => byte !== 0xaa)) return UNKNOWN_PARAMETER;
  receiver.load(new Settings(), new Map());
  return [];
}

function useBackup(receiver: Receiver, [isRestore, first, second, ...pin]: readonly number[]): Answer {
  if (isRestore > 1 || first !== 0x55 || second !== 0x55 || pin.some((digit) => digit > 9))
    return UNKNOWN_PARAMETER;
  if (pin.join("") !== INSTALLER_PIN) return NOT_NOW;
  if (!isRestore) {
    receiver.backup = { settings: new Settings(), inputNames: new Map(receiver.inputNames) };
    receiver.backup.settings.load(receiver.settings);
  } else if (receiver.backup) receiver.load(receiver.backup.settings, receiver.backup.inputNames);
  else return NOT_NOW;
  return [];
}

function reboot(receiver: Receiver, data: readonly number[]): Answer {
  if (textOf(data) !== "REBOOT") return UNKNOWN_PARAMETER;
  receiver.surroundings.reboot();
  return [0];
}

function nameInput(receiver: Receiver, data: readonly number[]): Answer {
  const source = receiver.heard(1);
  if (data.length === 1 && data[0] === REQUEST) {
    const label = Object.entries(SOURCE).find((entry) => entry[1] === source)?.[0] ?? "";
    return bytesOf((receiver.inputNames.get(source) ?? label.toUpperCase()).padEnd(NAME_LENGTH));
  }
  if (data.some((byte) => byte < 0x20 || byte > 0x7e)) return UNKNOWN_PARAMETER;
  receiver.inputNames.set(source, textOf(data));
  return data;
}

function describePlayback({ playback, file }: Receiver, [value]: readonly number[]): Answer {
  const name = playback === "stopped" ? "" : playback === "navigating" ? "Music" : file;
  return ifRequested(value, [PLAYBACK[playback], ...bytesOf(name.slice(0, 254))]);
}

function choosePreset(receiver: Receiver, [preset]: readonly number[], zone: number): Answer {
  if (preset !== REQUEST && (preset < 1 || preset > PRESETS)) return UNKNOWN_PARAMETER;
  if (preset !== REQUEST && !receiver.recall(zone, preset)) return NOT_NOW;
  return [receiver.tuner.presetOn(receiver.heard(zone)) || NO_PRESET];
}

function describePreset({ tuner }: Receiver, [preset]: readonly number[]): Answer {
  if (preset < 1 || preset > PRESETS) return UNKNOWN_PARAMETER;
  return preset > tuner.presetCount ? NOT_NOW : tuner.details(preset);
}

function tune({ tuner }: Receiver, [value]: readonly number[]): Answer {
  if (value <= 1) tuner.step(value === 1 ? 1 : -1);
  else if (value !== REQUEST) return UNKNOWN_PARAMETER;
  return tuner.frequency();
}

function seek({ tuner, surroundings }: Receiver, [value]: readonly number[]): Answer {
  if (value !== 1 && value !== 2) return UNKNOWN_PARAMETER;
  surroundings.later(SEEK_MS, () => tuner.seek(value === 1 ? 1 : -1));
  return [SCANNING];
}

function scanDab({ tuner, surroundings }: Receiver, [value]: readonly number[]): Answer {
  if (value !== REQUEST) return UNKNOWN_PARAMETER;
  surroundings.later(DAB_SCAN_MS, () => tuner.scanDab());
  return [SCANNING];
}
