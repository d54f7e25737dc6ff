import { frozen } from "../../../frozen.js";
import { type Arguments, type Command, limitLevel, limitStep } from "../../command.js";
import { VOLUME } from "../../controls.js";
import { choice, filler, flag, number, text, WORD_LOW_FIRST } from "../../fields.js";
import type { Layout } from "../../layout.js";
import * as rows from "../../rows.js";
import { ALIGNMENTS, codesFromOne, EVENTS, KEYPAD_KEYS, LOUDEST, PROPERTY, REMOTE_KEYS } from "./codes.js";
import { ALL_KEYPADS, CONTROLLER, DATA_HANDSHAKE, EVENT, HANDSHAKE } from "../frames.js";
import {
  ADDRESS,
  event,
  FROM_US,
  keypadEvent,
  LOW_PRIORITY,
  NO_PATH,
  propertyPath,
  request,
  RUN_MENU,
  setData,
  TO_CONTROLLER,
  UNUSED,
  ZONE,
} from "./layouts.js";

/** Power, source, volume, keys and keypad text. */

/** The documents give both 7F and 7E. */
const EVERY_CONTROLLER = frozen(filler(0x7f));
const DISPLAY_PATH: Layout = frozen([2, 1, 1]);
export const TEXT_WIDTH = 12;
const DISPLAY_DATA = frozen([
  choice("alignment", ALIGNMENTS, { default: "center" }),
  number("flashMs", 0, 655_350, {
    coding: WORD_LOW_FIRST,
    scale: 0.1,
    step: 10,
    default: 0,
    description: "How long the text shows. With 0 it stays until something replaces it",
  }),
  text("text", TEXT_WIDTH, { width: TEXT_WIDTH + 1 }),
]);

function get(name: string, summary: string, reply: keyof typeof PROPERTY): Command {
  return rows.read(name, summary, request(propertyPath(PROPERTY[reply])), reply);
}

function key(name: string, summary: string, layout: Layout): Command {
  return rows.act(name, summary, layout);
}

function allZones(name: string, summary: string, state: number): Command {
  const header = [EVERY_CONTROLLER, UNUSED, CONTROLLER, ...FROM_US, EVENT, ...RUN_MENU, NO_PATH];
  const layout = [...header, EVENTS.allPower, 0, 0, state, 0, 0, LOW_PRIORITY];
  const switches = state === 1 ? { wakes: true } : { switchesOff: true };
  return frozen({ name, summary, effect: "set", layout, reach: "wire", ...switches });
}

function show(name: string, summary: string, target: Layout): Command {
  return { name, summary, effect: "set", layout: setData(target, DISPLAY_PATH, 16, ...DISPLAY_DATA) };
}

function limitKey(args: Arguments, loudest: number, present: number): boolean {
  return args[0] !== "volumeUp" || limitStep(args, loudest, present);
}

function isPowerKey(args: Arguments): boolean {
  return args[0] === "power";
}

export const GET_STATUS = get("getStatus", "Reads a zone", "status");
export const SET_POWER: Command = rows.set(
  "setPower",
  "Switches a zone on, at its turn-on volume, or off",
  event(RUN_MENU, EVENTS.power, flag("power"), ZONE),
);
export const SET_VOLUME: Command = frozen({
  name: "setVolume",
  summary: "Sets a zone's volume. Keypads show twice this number",
  effect: "set",
  layout: event(RUN_MENU, EVENTS.volume, number("volume", 0, LOUDEST), ZONE),
  limit: limitLevel,
});
const VOLUME_UP: Command = frozen({
  ...key("volumeUp", "One step louder", keypadEvent(RUN_MENU, KEYPAD_KEYS.volumeUp)),
  changes: 1 << VOLUME,
  limit: limitStep,
});
export const PRESS_KEY: Command = frozen({
  ...key("pressKey", "Presses a key of a zone's keypad", keypadEvent(RUN_MENU, choice("key", KEYPAD_KEYS))),
  wakes: isPowerKey,
  limit: limitKey,
});
export const TOGGLE_MUTE = key(
  "toggleMute",
  "Mutes or unmutes a zone",
  keypadEvent(RUN_MENU, EVENTS.remoteKey, REMOTE_KEYS.indexOf("mute") + 1),
);
export const PRESS_REMOTE_KEY: Command = frozen({
  ...key(
    "pressRemoteKey",
    "Presses a key of the remote control in a zone. Most go on to its source",
    keypadEvent(RUN_MENU, EVENTS.remoteKey, choice("key", codesFromOne(REMOTE_KEYS))),
  ),
  wakes: isPowerKey,
  limit: limitKey,
});
export const ALL_ON = allZones("allOn", "Switches on every zone that allows it, on every controller", 1);

export function selectSource(count: number): Command {
  const layout = keypadEvent([2, 0, 0], EVENTS.source, number("source", 1, count, { offset: -1 }));
  return { name: "setSource", summary: "Selects a zone's source", effect: "set", layout };
}

export const ZONE_COMMANDS: readonly Command[] = frozen([
  GET_STATUS,
  get("getPower", "Reads whether a zone is on", "power"),
  get("getSource", "Reads a zone's source", "source"),
  get("getVolume", "Reads a zone's volume", "volume"),
  SET_POWER,
  allZones("allOff", "Switches off every zone that allows it, on every controller", 0),
  SET_VOLUME,
  VOLUME_UP,
  {
    ...key("volumeDown", "One step quieter", keypadEvent(RUN_MENU, KEYPAD_KEYS.volumeDown)),
    changes: 1 << VOLUME,
  },
  PRESS_KEY,
  {
    name: "acknowledge",
    summary: "The handshake for data from the controller. ampbridge sends it by itself",
    effect: "read",
    layout: [...TO_CONTROLLER, ...FROM_US, HANDSHAKE, DATA_HANDSHAKE],
  },
]);

export const SHOW_TEXT = frozen(
  show("showText", "Shows text on a zone's keypads", [ADDRESS, ZONE, ALL_KEYPADS]),
);
export const TEXT_COMMANDS: readonly Command[] = frozen([
  SHOW_TEXT,
  show("showTextOnKeypad", "Shows text on one keypad", [
    ADDRESS,
    ZONE,
    number("keypad", 1, 9, { offset: -1 }),
  ]),
  show("showTextEverywhere", "Shows text on every keypad of every controller", [0x7f, UNUSED, UNUSED]),
]);
