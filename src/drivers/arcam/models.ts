import { frozen } from "../../frozen.js";
import type { Schema } from "../../json/schema.js";
import type { Adjustments } from "../adjustments.js";
import type { Command } from "../command.js";
import type { Control, Controls } from "../controls.js";
import type { Wake } from "../model.js";
import { ACTS_WITHIN_MS, receiverAdjustments, setDirectly } from "./adjustments.js";
import { MZ } from "./commands/amplifier.js";
import { capitalised, GET_IDENTITY, named } from "./commands/common.js";
import * as sa from "./commands/integrated.js";
import { AVR860_COMMANDS, HDA_COMMANDS } from "./commands/later.js";
import { DAB_COMMANDS, LOUDEST, PRESETS, RECEIVER_COMMANDS } from "./commands/receiver.js";
import * as remote from "./commands/remote.js";
import { BALANCE_RANGE, TONE_RANGE } from "./commands/settings.js";
import * as inputs from "./commands/sources.js";
import { type Sources, whyNotSelectable } from "./commands/sources.js";
import { MAIN_SYSTEM, ZONE_2_SYSTEM } from "./frames.js";
import { MAIN_KEYS } from "./keys.js";
import { REMOTE_450, REMOTE_860, REMOTE_HDA, REMOTE_SA } from "./remotes.js";
import * as messages from "./messages/tables.js";
import type { ArcamModel, Series } from "./series.js";

const SERIES_450: Series = frozen({ messages: messages.AVR450_MESSAGES, remote: REMOTE_450 });
export const SERIES_860: Series = frozen({ messages: messages.AVR860_MESSAGES, remote: REMOTE_860 });
const SERIES_HDA: Series = frozen({ messages: messages.HDA_MESSAGES, remote: REMOTE_HDA, streams: true });
const SERIES_SA: Series = frozen({ messages: messages.SA_MESSAGES, remote: REMOTE_SA, streams: true });
export const SERIES_MZ: Series = frozen({ messages: messages.MZ_MESSAGES });

const OPTIONS: Readonly<Record<string, Schema>> = frozen({
  infrared: {
    type: "boolean",
    default: false,
    description:
      "The box's IR emitter reaches this receiver, to switch it when its network is off in standby, or takes no power keys",
  },
  gapMs: {
    type: "integer",
    minimum: 0,
    maximum: 1000,
    default: 0,
    description: "The least time between commands, in milliseconds. Try 225 if the receiver misses some",
  },
});

const OPTIONS_860: typeof OPTIONS = frozen({
  ...OPTIONS,
  playbackAsHda: {
    type: "boolean",
    default: false,
    description:
      "The player tells its state as later models do. Set it if a track that plays shows as paused",
  },
});

/** A receiver that is starting answers 85 to all but power. No document says for how long. */
const WAKE: Wake = frozen({ level: "kept", takesWhileOff: 0, readyWithinMs: 10_000 });

/** Each is refused unless the zone plays that source. From then on the receiver announces changes. */
const PLAYING = frozen([
  "getFrequency",
  "getPreset",
  "getFmText",
  "getDabStation",
  "getDabText",
  "getPlayback",
]);

// prettier-ignore
const ADJUSTED = frozen([
  "getAudioFormat", "getStereoMode", "getSurroundMode", "getSubwooferTrim", "getLipSync", "getDirect", "getDolbyVolume",
  "getDolbyAudio", "getRoomEq", "getCompression", "getDisplayBrightness",
]);
// prettier-ignore
const SA_POLLED = frozen([
  "getDcOffset", "getShortCircuit", "getMaxTurnOnVolume", "getRoomEq", "getFilter", "getDisplayBrightness",
]);

// prettier-ignore
const MODES_450 = frozen([
  "stereo", "multichannel", "allChannelStereo", "proLogic", "proLogic2Movie", "proLogic2Music", "proLogic2Game",
  "dolbyDigitalEx", "neo6Cinema", "neo6Music",
]);
// prettier-ignore
const MODES_860 = frozen([
  "stereo", "multichannel", "allChannelStereo", "dolbySurround", "neuralX", "neo6Cinema", "neo6Music", "virtualHeight",
]);
const MODES_HDA = frozen([...MODES_860, "auroNative", "auroMatic3d", "auro2d"]);
const MODES_JBL = frozen([...MODES_HDA, "logic16"]);

/** All of a model but its name. Those that differ in nothing else share one. */
type Tables = Omit<ArcamModel, "id" | "name">;

function among(commands: readonly Command[], names: readonly string[]): Command[] {
  return names.flatMap((name) => commands.filter((command) => command.name === name));
}

function control(commands: readonly Command[], name: string, more: Control = {}): Control {
  return {
    set: named(commands, `set${capitalised(name)}`),
    read: named(commands, `get${capitalised(name)}`),
    reported: true,
    withinMs: ACTS_WITHIN_MS,
    ...more,
  };
}

function power(commands: readonly Command[], system: number): Control {
  return control(commands, "power", {
    infrared: { on: [system, MAIN_KEYS.powerOn], off: [system, MAIN_KEYS.powerOff] },
  });
}

function controlsOf(this: ArcamModel, zone: number): Controls {
  return zone === 2 ? (this.zone2 as Controls) : this.controls;
}

function checkInZone2(this: { sources: Sources }, source: number): string | undefined {
  return whyNotSelectable(this.sources, source, 2);
}

function playerKeys(series: Series, press: Command): Controls["keys"] {
  const pressed = (...keys: string[]): Controls["keys"] =>
    Object.fromEntries(keys.map((key) => [key, [press, key]]));
  return series === SERIES_450
    ? { playPause: remote.PLAY_PAUSE, stop: remote.STOP, ...pressed("shuffle", "repeat") }
    : pressed("play", "pause", "stop", "previous", "next", "shuffle", "repeat");
}

function receiver(
  series: Series,
  sources: Sources,
  own: readonly Command[],
  modes: readonly string[],
): Tables {
  const press = remote.pressKey(sources);
  const commands = [
    ...own,
    ...(series === SERIES_450 ? [remote.PLAY_PAUSE, remote.STOP] : []),
    remote.setSource(sources),
    ...(sources.keys.includes("dab") ? DAB_COMMANDS : []),
    press,
    ...[remote.setSoundMode(modes), remote.SET_DIRECT, remote.SET_DISPLAY_BRIGHTNESS],
  ];
  const tone = { min: -TONE_RANGE, max: TONE_RANGE };
  const common: Controls = {
    volume: control(commands, "volume", { max: LOUDEST }),
    mute: control(commands, "mute"),
    bass: control(commands, "bass", tone),
    treble: control(commands, "treble", tone),
    balance: control(commands, "balance", { min: -BALANCE_RANGE, max: BALANCE_RANGE }),
    frequency: { min: 76_000, max: 108_000, reported: true },
    preset: { min: 1, max: PRESETS, set: named(commands, "setPreset"), reported: true },
  };
  const tuning = { tuneUp: named(commands, "tuneUp"), tuneDown: named(commands, "tuneDown") };
  const seeking = { seekUp: named(commands, "seekUp"), seekDown: named(commands, "seekDown") };
  const inZone2 = { choices: sources.names, sources, check: checkInZone2 };
  return frozen({
    ...{ series, sources, commands, controlsOf, zones: 2, tcpPort: 50000, wake: WAKE, pollMs: 0 },
    options: series === SERIES_860 ? OPTIONS_860 : OPTIONS,
    controls: {
      ...common,
      power: power(commands, MAIN_SYSTEM),
      source: control(commands, "source", { choices: sources.names.slice(0, -1) }),
      keys: { ...playerKeys(series, press), ...tuning, ...seeking },
      adjustments: receiverAdjustments(commands, modes),
    },
    zone2: {
      ...common,
      power: power(commands, ZONE_2_SYSTEM),
      source: control(commands, "source", inZone2),
      keys: tuning,
    },
    ping: named(commands, "getPower"),
    startup: [GET_IDENTITY],
    zoneStartup: among(commands, series.streams ? PLAYING.slice(0, -1) : PLAYING),
    polled: among(commands, ADJUSTED),
  });
}

/** The HDA models share their commands, and differ in the modes that they offer. */
function withModes(tables: Tables, modes: readonly string[]): Tables {
  const adjustments = receiverAdjustments(tables.commands, modes);
  return frozen({ ...tables, controls: { ...tables.controls, adjustments } });
}

function integrated(
  commands: readonly Command[],
  sources: Sources,
  balance: number,
  more?: Adjustments,
): Tables {
  return frozen({
    ...{
      series: SERIES_SA,
      sources,
      commands,
      zones: 1,
      tcpPort: 50000,
      options: OPTIONS,
      wake: WAKE,
      pollMs: 0,
    },
    controls: {
      power: power(commands, MAIN_SYSTEM),
      volume: control(commands, "volume", { max: LOUDEST }),
      source: control(commands, "source", { choices: sources.names }),
      balance: control(commands, "balance", { min: -balance, max: balance }),
      mute: control(commands, "mute"),
      adjustments: {
        filter: setDirectly(commands, "filter"),
        displayBrightness: setDirectly(commands, "displayBrightness"),
        ...more,
      },
    },
    ping: named(commands, "getPower"),
    startup: [GET_IDENTITY],
    polled: among(commands, SA_POLLED),
  });
}

const AVR380 = receiver(SERIES_450, inputs.AVR380_SOURCES, RECEIVER_COMMANDS, MODES_450);
const AVR450 = receiver(SERIES_450, inputs.AVR450_SOURCES, RECEIVER_COMMANDS, MODES_450);
const SR250 = receiver(SERIES_860, inputs.SR250_SOURCES, AVR860_COMMANDS, MODES_860);
const AVR860 = receiver(SERIES_860, inputs.AVR860_SOURCES, AVR860_COMMANDS, MODES_860);
const JBL = receiver(SERIES_HDA, inputs.HDA_SOURCES, HDA_COMMANDS, MODES_JBL);
const HDA = withModes(JBL, MODES_HDA);
const SA10 = integrated(sa.SA10_COMMANDS, inputs.SA10_SOURCES, BALANCE_RANGE, {
  filter: {
    ...setDirectly(sa.SA10_COMMANDS, "filter"),
    schema: { type: "string", enum: sa.FILTERS.slice(0, 3) },
  },
});
const SA20 = integrated(sa.SA20_COMMANDS, inputs.SA10_SOURCES, BALANCE_RANGE);
const SA30 = integrated(sa.SA30_COMMANDS, inputs.SA30_SOURCES, sa.SA30_BALANCE_RANGE, {
  turnOnVolume: setDirectly(sa.SA30_COMMANDS, "maxTurnOnVolume"),
  roomEq: setDirectly(sa.SA30_COMMANDS, "roomEq"),
});

const MZ_TABLES: Tables = frozen({
  series: SERIES_MZ,
  zones: 4,
  commands: Object.values(MZ),
  controls: {
    power: { set: MZ.setPower, read: MZ.getPower, scope: "device" },
    mute: { set: MZ.setMute, read: MZ.getMute },
  },
  wake: WAKE,
  ping: MZ.getPower,
  startup: [GET_IDENTITY],
  zoneStartup: [MZ.getTemperature],
  pollMs: 0,
});

/** Each of `names` is as the unit gives it. */
function models(maker: string, names: string, tables: Tables): ArcamModel[] {
  return names.split(" ").map((name) => ({
    id: `${maker}-${name.replace("-", "")}`.toLowerCase(),
    name: `${maker} ${name}`,
    ...tables,
  }));
}

export const MODELS: readonly ArcamModel[] = frozen([
  ...models("Arcam", "AVR380", AVR380),
  ...models("Arcam", "AVR450 AVR750", AVR450),
  ...models("Arcam", "MZ8", MZ_TABLES),
  ...models("Arcam", "MZ12", { ...MZ_TABLES, zones: 6 }),
  ...models("Arcam", "AVR390 AVR550 AVR850 AV860", AVR860),
  ...models("Arcam", "SR250", SR250),
  ...models("Arcam", "AVR5", { ...withModes(JBL, MODES_860), zones: 1 }),
  ...models("Arcam", "AVR10", { ...HDA, zones: 1 }),
  // arcam_fmj gives it one zone, but SH289E does not rule out a second.
  ...models("Arcam", "AVR11", { ...HDA, zones: 1, maxZones: 2 }),
  ...models("Arcam", "AVR20 AVR30 AV40 AVR21 AVR31 AV41", HDA),
  ...models("Arcam", "SA10", SA10),
  ...models("Arcam", "SA20", SA20),
  ...models("Arcam", "SA30", SA30),
  ...models("JBL", "SDP-55 SDP-58 SDR-35 SDR-38", JBL),
  ...models("JBL", "SA750", SA30),
]);

/** The model that a unit's own name stands for. A JBL's make is written in more than one way, so that is left out. */
export function modelCalled(name: unknown): ArcamModel | undefined {
  return MODELS.find((model) => model.name.endsWith(` ${name as string}`));
}
