import { frozen } from "../../src/frozen.js";
import type { SimulatedDevice } from "../../src/host.js";

export type Options = NonNullable<SimulatedDevice["options"]>;

/**
 * Ways of being difficult that several families share. No document promises that a unit is free of them. They
 * start as the first device's options of the same names, and a test may change them at any time.
 */
export interface Quirks {
  /** For this long after it comes out of standby, the unit refuses commands or misses them. */
  wakeMs: number;
  /** A command takes effect this long after the unit has taken it, unless the reply itself holds the new state. */
  actMs: number;
  /** How many NULs follow each frame. */
  padding: number;
  /** The unit says nothing to a command that it does not know, where its document gives an error. */
  silentOnUnknown: boolean;
  /** The codes of commands that it never answers, as its document writes them, with spaces between. */
  lacks: string;
  /** Likewise, the commands that it refuses, where its protocol has a refusal. */
  refuses: string;
  /** A change at the unit's own panel is not reported. */
  quietPanel: boolean;
}

export function quirksOf(options: Options = {}): Quirks {
  return {
    wakeMs: Number(options.wakeMs ?? 0),
    actMs: Number(options.actMs ?? 0),
    padding: Number(options.padding ?? 0),
    silentOnUnknown: options.silentOnUnknown === true,
    lacks: String(options.lacks ?? ""),
    refuses: String(options.refuses ?? ""),
    quietPanel: options.quietPanel === true,
  };
}

const ARCAM = frozen({
  wakeMs: 4000,
  actMs: 1000,
  padding: 2,
  silentOnUnknown: true,
  refusesRepeatedPower: true,
});
const ARCAM_SA = frozen({ wakeMs: 4000, padding: 2, silentOnUnknown: true });
const MONOPRICE = frozen({ wakeMs: 300, actMs: 100, padding: 1, silentOnUnknown: true, singleCr: true });

/**
 * The worst that the box must cope with on its default settings, by how a model's id begins. A number is a
 * maximum. Padding, a Lync without echo and Axium's silences are from real units; the times are our own.
 */
const WORST = frozen<Record<string, Options>>({
  amcp: { wakeMs: 1000, actMs: 500 },
  "arcam-mz": { wakeMs: 1000, padding: 2, silentOnUnknown: true },
  "arcam-sa": ARCAM_SA,
  arcam: ARCAM,
  axium: { actMs: 100, quietPanel: true, lacks: "3A" },
  cambridge: { wakeMs: 2000, padding: 1, silentOnUnknown: true },
  "dayton-dax66": MONOPRICE,
  "dayton-dax88": { ...MONOPRICE, prompt: false },
  "htd-lync": { actMs: 100, echo: false, levelsAtOnce: true, answersRepeats: true },
  "htd-mca": { wakeMs: 2000, quietPanel: true, silentWhenUnchanged: true, presenceAfterKey: false },
  "jbl-sa": ARCAM_SA,
  jbl: ARCAM,
  "monoprice-44518": { silentOnUnknown: true },
  monoprice: MONOPRICE,
  russound: { actMs: 150 },
  savage: { wakeMs: 1000, pushToSender: true },
  soundavo: MONOPRICE,
  "speakercraft-mra": { silentOnUnknown: true, literalReplies: true },
  "speakercraft-mzc": { actMs: 200, silentOnUnknown: true },
});

/** Every quirk that a model may have, at its worst. */
export function worstOptions(model: string): Options {
  return Object.entries(WORST).find(([prefix]) => model.startsWith(prefix))?.[1] ?? {};
}

/** About half of a model's quirks, at sizes up to their worst. The same seed always gives the same unit. */
export function unkindOptions(model: string, seed: number): Options {
  const options: Record<string, Options[string]> = {};
  for (const [name, worst] of Object.entries(worstOptions(model))) {
    const share = 2 * fractionOf(`${seed} ${model} ${name}`);
    if (share < 1) options[name] = typeof worst === "number" ? 1 + Math.floor(share * worst) : worst;
  }
  return options;
}

/** A hash of `text`, from 0 up to 1. Hashing each name apart means that a new quirk changes no other. */
function fractionOf(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) / 2 ** 32;
}

/** The driver's options that say which hardware is fitted. The others are guesses at how a unit behaves. */
const FITTINGS = frozen<readonly string[]>([
  "extendedVolume",
  "rsa",
  "source1",
  "source2",
  "tuner1",
  "tuner2",
]);

/** The unit that a device's settings describe. It does not learn the driver's guesses, so it cannot agree with a wrong one. */
export function asInstalled({ model, address = 1, zones, options = {} }: SimulatedDevice): SimulatedDevice {
  const fittings = Object.entries(options).filter(([name]) => FITTINGS.includes(name));
  return { model, address, zones, options: Object.fromEntries(fittings) };
}
