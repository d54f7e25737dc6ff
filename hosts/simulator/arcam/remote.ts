import { frozen } from "../../../src/frozen.js";
import type { Receiver } from "./receiver.js";
import { BLUETOOTH, hasMode } from "./series.js";
import { CODE, SETUP_MENU, SOURCE, VIDEO_INPUTS } from "./settings.js";

const MAIN = 16;
const ZONE_2 = 23;
const STANDBY = 12;
const POWER_ON = 123;
const POWER_OFF = 124;
const MENU = 82;
const HOME = 43;
const OK = 87;
const UP = 86;
const DOWN = 85;
const LEFT = 81;
const RIGHT = 80;
const HDMI = 1;
const COMPONENT = 2;
const CVBS = 4;

type Rows = readonly (readonly [key: number, first: number, second: number])[];

interface Keys {
  /** Pairs of key and source. */
  readonly sources: readonly (readonly [number, number])[];
  /** Key, setting, value. */
  readonly sets: Rows;
  /** Key, setting, amount. */
  readonly steps: Rows;
  /** Key, setting, and the values that it goes round. */
  readonly cycles: readonly (readonly [number, number, readonly number[]])[];
}

// prettier-ignore
const MAIN_KEYS = frozen<Keys>({
  sources: [
    [0, SOURCE.sat], [1, SOURCE.stb], [2, SOURCE.av], [4, SOURCE.bd], [5, SOURCE.game], [6, SOURCE.vcr],
    [7, SOURCE.cd], [8, SOURCE.aux], [9, SOURCE.display], [11, SOURCE.net], [18, SOURCE.usb],
    [34, SOURCE.pvr], [53, SOURCE.net], [54, SOURCE.fm], [72, SOURCE.dab],
  ],
  sets: [
    [119, CODE.audible, 0], [120, CODE.audible, 1], [78, CODE.direct, 1], [79, CODE.direct, 0],
    [107, CODE.stereoMode, 1], [103, CODE.stereoMode, 2], [104, CODE.stereoMode, 3],
    [102, CODE.stereoMode, 5], [110, CODE.stereoMode, 6], [111, CODE.stereoMode, 7],
    [112, CODE.stereoMode, 8], [69, CODE.stereoMode, 9],
    [107, CODE.surroundMode, 1], [106, CODE.surroundMode, 2], [118, CODE.surroundMode, 3],
    [103, CODE.surroundMode, 4], [104, CODE.surroundMode, 5],
    [116, CODE.panorama, 1], [117, CODE.panorama, 0],
    [15, CODE.resolution, 2], [23, CODE.resolution, 3], [26, CODE.resolution, 4], [27, CODE.resolution, 5],
    [125, CODE.resolution, 6], [28, CODE.resolution, 7], [76, CODE.resolution, 8],
    [63, CODE.frameRate, 0], [66, CODE.frameRate, 1], [64, CODE.frameRate, 2], [65, CODE.frameRate, 3],
    [31, CODE.display, 0], [33, CODE.display, 1], [35, CODE.display, 2],
    [73, CODE.hdmiOutput, 2], [74, CODE.hdmiOutput, 3], [75, CODE.hdmiOutput, 4],
    [37, CODE.menu, 3], [39, CODE.menu, 4], [14, CODE.menu, 5], [50, CODE.menu, 6], [51, CODE.menu, 7],
  ],
  steps: [
    [16, CODE.volume, 1], [17, CODE.volume, -1], [40, CODE.balance, 1], [38, CODE.balance, -1],
    [44, CODE.bass, 1], [45, CODE.bass, -1], [46, CODE.treble, 1], [98, CODE.treble, -1],
    [100, CODE.lipSync, 1], [101, CODE.lipSync, -1], [105, CODE.subTrim, 1], [108, CODE.subTrim, -1],
    [109, CODE.centreWidth, 1], [113, CODE.centreWidth, -1],
    [114, CODE.dimension, 1], [115, CODE.dimension, -1],
  ],
  cycles: [
    [13, CODE.audible, [0, 1]], [10, CODE.direct, [0, 1]], [59, CODE.display, [0, 1, 2]],
    [30, CODE.roomEq, [0, 1]], [70, CODE.dolbyVolume, [0, 1]], [MENU, CODE.menu, [SETUP_MENU, 0]],
    [47, CODE.resolution, [2, 3, 4, 5, 6, 7, 8]],
    [32, CODE.stereoMode, [1, 2, 3, 5, 6, 7, 8, 9]], [32, CODE.surroundMode, [1, 2, 3, 4, 5]],
  ],
});

// prettier-ignore
const ZONE_2_KEYS = frozen<Keys>({
  sources: [
    [6, SOURCE.cd], [7, SOURCE.bd], [8, SOURCE.stb], [9, SOURCE.av], [11, SOURCE.game], [13, SOURCE.aux],
    [14, SOURCE.fm], [15, SOURCE.pvr], [16, SOURCE.dab], [18, SOURCE.usb], [19, SOURCE.net],
  ],
  sets: [[4, CODE.audible, 0], [5, CODE.audible, 1]],
  steps: [[1, CODE.volume, 1], [2, CODE.volume, -1]],
  cycles: [[3, CODE.audible, [0, 1]]],
});

/** From the 860 series on. A key for a source or a mode that the model lacks is refused. */
// prettier-ignore
const LATER_KEYS = frozen<Keys>({
  sources: [
    [118, SOURCE.cd], [98, SOURCE.bd], [94, SOURCE.av], [27, SOURCE.sat], [96, SOURCE.pvr], [99, SOURCE.aux],
    [58, SOURCE.display], [28, SOURCE.fm], [72, SOURCE.dab], [92, SOURCE.net], [93, SOURCE.usb], [100, SOURCE.stb],
    [97, SOURCE.game], [122, BLUETOOTH],
  ],
  sets: [
    [26, CODE.audible, 0], [120, CODE.audible, 1], [78, CODE.direct, 1], [79, CODE.direct, 0],
    [107, CODE.stereoMode, 1], [110, CODE.stereoMode, 4], [111, CODE.stereoMode, 7], [112, CODE.stereoMode, 8],
    [69, CODE.stereoMode, 9], [113, CODE.stereoMode, 0x0a], [114, CODE.stereoMode, 0x0b], [115, CODE.stereoMode, 0x0c],
    [103, CODE.stereoMode, 0x0e], [71, CODE.stereoMode, 0x0f], [104, CODE.stereoMode, 0x10],
    [107, CODE.surroundMode, 1], [106, CODE.surroundMode, 2], [113, CODE.surroundMode, 3], [110, CODE.surroundMode, 6],
    [114, CODE.surroundMode, 0x0b], [115, CODE.surroundMode, 0x0c],
    [103, CODE.surroundMode, 0x0e], [71, CODE.surroundMode, 0x0f], [104, CODE.surroundMode, 0x10],
    [31, CODE.display, 0], [34, CODE.display, 1], [35, CODE.display, 2],
    [73, CODE.hdmiOutput, 2], [74, CODE.hdmiOutput, 3], [75, CODE.hdmiOutput, 4],
    [37, CODE.menu, 3], [39, CODE.menu, 4], [14, CODE.menu, 5], [50, CODE.menu, 6], [51, CODE.menu, 7],
  ],
  steps: [
    [16, CODE.volume, 1], [17, CODE.volume, -1], [40, CODE.balance, 1], [38, CODE.balance, -1],
    [44, CODE.bass, 1], [46, CODE.treble, 1], [102, CODE.treble, -1],
    [15, CODE.lipSync, 1], [101, CODE.lipSync, -1], [105, CODE.subTrim, 1], [108, CODE.subTrim, -1],
  ],
  cycles: [
    [13, CODE.audible, [0, 1]], [10, CODE.direct, [0, 1]], [59, CODE.display, [0, 1, 2]],
    [30, CODE.roomEq, [0, 1]], [70, CODE.dolbyVolume, [0, 1]], [MENU, CODE.menu, [SETUP_MENU, 0]],
    [32, CODE.stereoMode, [1, 4, 7, 8, 9, 0x0a]], [32, CODE.surroundMode, [1, 2, 3, 6]],
  ],
});

function later(zone1: Keys["sources"], zone2: Keys["sources"], bassDown: number): Keys[] {
  const { sources, steps } = LATER_KEYS;
  return [
    { ...LATER_KEYS, sources: [...sources, ...zone1], steps: [...steps, [bassDown, CODE.bass, -1]] },
    { ...ZONE_2_KEYS, sources: [...ZONE_2_KEYS.sources, [20, SOURCE.sat], ...zone2] },
  ];
}

/** For each zone. */
// prettier-ignore
const KEYS = frozen({
  "450": [MAIN_KEYS, ZONE_2_KEYS],
  "860": later([[119, SOURCE.vcr]], [[21, SOURCE.vcr]], 45),
  hda: later([[125, SOURCE.vcr]], [[23, SOURCE.vcr], [22, BLUETOOTH]], 56),
});

/** Key, source, connector. */
// prettier-ignore
const VIDEO_KEYS = frozen<Rows>([
  [58, SOURCE.stb, CVBS], [60, SOURCE.pvr, CVBS], [62, SOURCE.bd, CVBS], [71, SOURCE.game, CVBS],
  [83, SOURCE.av, COMPONENT], [88, SOURCE.sat, COMPONENT], [89, SOURCE.bd, COMPONENT],
  [90, SOURCE.vcr, HDMI], [91, SOURCE.av, HDMI], [92, SOURCE.pvr, HDMI], [93, SOURCE.sat, HDMI],
  [94, SOURCE.bd, HDMI], [67, SOURCE.game, HDMI], [68, SOURCE.stb, HDMI],
]);

/** Favourites, random and repeat change nothing that the protocol reports. */
const UNREPORTED_KEYS = frozen<readonly number[]>([41, 42, 48, 49]);
const NAVIGATION_KEYS = frozen<readonly number[]>([UP, DOWN, LEFT, RIGHT, OK, HOME]);
/** What the cursor keys adjust in menus 4 to 7. */
const MENU_LEVELS = frozen<readonly number[]>([CODE.bass, CODE.treble, CODE.lipSync, CODE.subTrim]);

export function isMainPowerKey(address: number, key: number): boolean {
  return address === MAIN && (key === STANDBY || key === POWER_ON || key === POWER_OFF);
}

export function isPowerOffKey(address: number, key: number): boolean {
  return address === MAIN && key === POWER_OFF;
}

/** Nothing for the standby key, which toggles, or for any other. */
export function powerAskedBy(address: number, key: number): { zone: number; power: boolean } | undefined {
  if (key !== POWER_ON && key !== POWER_OFF) return undefined;
  return { zone: address === MAIN ? 1 : 2, power: key === POWER_ON };
}

export function worksInSetupMenu(address: number, key: number): boolean {
  return address !== MAIN || isMainPowerKey(address, key) || key === MENU || NAVIGATION_KEYS.includes(key);
}

/** The address says which zone a key is for, whatever zone the frame named. Returns false for an unknown key. */
export function press(receiver: Receiver, address: number, key: number, frameZone = 1): boolean {
  const zone = address === MAIN ? 1 : 2;
  if ((address !== MAIN && address !== ZONE_2) || zone > receiver.zoneCount) return false;
  if (key === POWER_ON || key === POWER_OFF) {
    receiver.switchZone(zone, key === POWER_ON);
    return true;
  }
  if (zone === 2) return pressListed(receiver, 2, KEYS[receiver.series][1], key);
  return (
    (receiver.series === "450" ? pressPlayer : pressLaterPlayer)(receiver, key) ||
    pressListed(receiver, 1, KEYS[receiver.series][0], key) ||
    pressOther(receiver, key, frameZone)
  );
}

function pressListed(receiver: Receiver, zone: number, keys: Keys, key: number): boolean {
  const { settings } = receiver;
  const source = keys.sources.find((row) => row[0] === key);
  if (source) return receiver.select(zone, source[1]);

  // A decoding key belongs to whichever kind of material is coming in, where it has a meaning for both.
  const otherMode = receiver.playsMultichannel ? CODE.stereoMode : CODE.surroundMode;
  const find = <Row extends readonly unknown[]>(rows: readonly Row[]): Row | undefined =>
    rows.find((row) => row[0] === key && row[1] !== otherMode) ?? rows.find((row) => row[0] === key);
  const [set, step, cycle] = [find(keys.sets), find(keys.steps), find(keys.cycles)];
  const isMode = set?.[1] === CODE.stereoMode || set?.[1] === CODE.surroundMode;
  if (isMode && !hasMode(receiver.name, set[2])) return false;
  if (set) settings.set(zone, set[1], set[2]);
  else if (step) settings.step(zone, step[1], step[2]);
  else if (cycle) {
    const [, code, values] = cycle;
    settings.set(zone, code, values[(values.indexOf(settings.get(zone, code)) + 1) % values.length]);
  } else return false;
  return true;
}

/** Three keys mean something else while the network or USB player is selected. */
function pressPlayer(receiver: Receiver, key: number): boolean {
  if (!receiver.hearsPlayer(1)) return false;
  if (key === 70) receiver.playback = receiver.playback === "playing" ? "paused" : "playing";
  else if (key === 50) receiver.playback = "stopped";
  else if (key === 30 && receiver.playback === "navigating") receiver.playback = "playing";
  return key === 70 || key === 50 || key === 30;
}

function pressLaterPlayer(receiver: Receiver, key: number): boolean {
  if (receiver.hearsPlayer(1) || receiver.heard(1) === BLUETOOTH) {
    if (key === 53) receiver.playback = "playing";
    else if (key === 48) receiver.playback = "paused";
    else if (key === 54) receiver.playback = "stopped";
    else if (key === 11 || key === 33) receiver.file = key === 11 ? "Evening Star" : "Morning Light";
  }
  return [53, 48, 54, 11, 33, 52, 121, 76, 49].includes(key);
}

function pressOther(receiver: Receiver, key: number, frameZone: number): boolean {
  const { settings } = receiver;
  const is450 = receiver.series === "450";
  const video = is450 && VIDEO_KEYS.find((row) => row[0] === key);
  if (video) {
    settings.set(1, CODE.videoInput, VIDEO_INPUTS.indexOf(video[1]));
    settings.set(1, CODE.videoType, video[2]);
  } else if (key === STANDBY) receiver.switchZone(1, settings.get(1, CODE.power) === 0);
  else if (key === (is450 ? 3 : 91)) receiver.select(1, receiver.tuner.band);
  else if (key === 20) receiver.select(Math.max(frameZone, receiver.selectedZone), SOURCE.follow);
  else if (key === 55) settings.set(1, CODE.displayType, receiver.nextPanel(1));
  else if (key === 95) receiver.selectedZone = (receiver.selectedZone % receiver.zoneCount) + 1;
  else if (NAVIGATION_KEYS.includes(key)) navigate(receiver, key);
  else return UNREPORTED_KEYS.includes(key);
  return true;
}

function navigate(receiver: Receiver, key: number): void {
  const { settings, tuner } = receiver;
  const menu = settings.get(1, CODE.menu);
  const direction = key === UP || key === RIGHT ? 1 : key === DOWN || key === LEFT ? -1 : 0;
  if (menu > SETUP_MENU) {
    if (direction === 0) settings.set(1, CODE.menu, 0);
    else if (menu >= 4) settings.step(1, MENU_LEVELS[menu - 4], direction);
  } else if (menu === SETUP_MENU) return;
  else if (receiver.hearsPlayer(1)) receiver.playback = key === OK ? "playing" : "navigating";
  else if (receiver.hearsTuner(1) && (key === UP || key === DOWN)) {
    const next = tuner.presetOn(tuner.band) + direction;
    receiver.recall(1, next < 1 ? tuner.presetCount : next > tuner.presetCount ? 1 : next);
  } else if (receiver.heard(1) === SOURCE.fm) tuner.step(direction);
}
