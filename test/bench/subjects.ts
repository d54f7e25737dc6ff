// One model of each family, and the fewest frames that its vendor's document allows for each job.
// Lengths and gaps are the documents', or those of real units where they differ. Reply times are the simulators'.
import { type Exchange, type Plan, repeat, type Wire } from "./floor.js";

/** Percentages. A playing room goes from the first to the second, and one that is off comes on at the second. */
export const OLD_VOLUME = 40;
export const NEW_VOLUME = 50;
export const NEW_SOURCE = 2;

export interface Subject {
  readonly name: string;
  readonly model: string;
  /** Six, or as many as it has. */
  readonly zones: number;
  readonly wire: Wire;
  /** It has no serial port. */
  readonly tcpPort?: number;
  /** It takes commands only between this prompt and the next other one. */
  readonly openPrompt?: number;
  /** Gives playing rooms a new volume. */
  volumes(rooms: number): Plan;
  /** Switches rooms on, with a new source and volume. */
  wake(rooms: number): Plan;
  /** The frames of each scene that only the rules of safety ask for. They are part of its floor. */
  readonly forced?: { readonly volumes?: string; readonly wake?: string };
  /** Mute is a toggle, so the room is read first. */
  readonly readsBeforeMute?: boolean;
  /** A frame of ours that belongs to the exchange before it: an acknowledgement, or a command's second frame. */
  completes?(frame: Uint8Array, before: Uint8Array): boolean;
  /** It cannot set a level outright. */
  readonly onlySteps?: boolean;
  /** The longest exchange of a poll, if it is polled, and of start-up. */
  readonly longestPoll?: Exchange;
  readonly longestStartUp: Exchange;
  /** A volume for a zone of which nothing is known needs a read first. */
  readonly firstRead?: Exchange;
}

/** The controller shows a new volume or source to the zone's keypad, which spares a read. */
function russound(): Subject {
  const power = { out: 22, back: 24 };
  const volume = { out: 22, back: 16 };
  const source = { out: 22, back: 15 };
  const read = { out: 17, back: 34, acknowledgement: 11 };
  return {
    name: "Russound CAV6.6",
    model: "russound-cav66",
    zones: 6,
    // The document advises 100 ms. A logged CAA66 kept up at 50, which makes the stricter floor.
    wire: { baud: 19200, gapMs: 50, replyMs: 15 },
    volumes: (rooms) => ({ changes: repeat(rooms, volume) }),
    wake: (rooms) => ({ changes: repeat(rooms, power, volume, source) }),
    completes: (frame) => frame[7] === 0x02,
    longestPoll: read,
    longestStartUp: read,
  };
}

/** A level takes effect with the zone's next command. A source is one, and switches the zone on. */
function lync(): Subject {
  const level = { out: 6 };
  const key = { out: 6, back: 14 };
  const readAll = { out: 6, back: 13 * 14 };
  return {
    name: "HTD Lync 12",
    model: "htd-lync12",
    zones: 6,
    wire: { baud: 38400, gapMs: 50, replyMs: 15, obeysLate: true },
    volumes: (rooms) => ({ changes: [...(rooms > 1 ? [readAll] : []), ...repeat(rooms, level, key)] }),
    wake: (rooms) => ({ changes: repeat(rooms, level, key) }),
    forced: { volumes: "one read, so that the command after each level repeats a state that is true" },
    completes: (_frame, before) => before[3] >= 0x15 && before[3] <= 0x18,
    firstRead: readAll,
    longestPoll: readAll,
    longestStartUp: readAll,
  };
}

/** Steps need a known level to start from, and a keypad may have moved it unannounced. */
function mca(): Subject {
  const key = { out: 6, back: 2 * 14 };
  const readAll = { out: 6, back: 7 * 14 };
  const steps = repeat(((NEW_VOLUME - OLD_VOLUME) * 60) / 100, key);
  return {
    name: "HTD MCA-66",
    model: "htd-mca66",
    zones: 6,
    wire: { baud: 38400, gapMs: 50, replyMs: 15 },
    volumes: (rooms) => ({ changes: [readAll, ...repeat(rooms, ...steps)] }),
    wake: (rooms) => ({ changes: repeat(rooms, key, ...steps, key) }),
    onlySteps: true,
    readsBeforeMute: true,
    longestPoll: readAll,
    longestStartUp: readAll,
  };
}

/** Nothing answers a command. A source with bit 7 set switches the zone on. */
function axium(): Subject {
  const set = { out: 7 };
  const read = { out: 5, back: 7 };
  return {
    name: "Axium, RS-232",
    model: "axium",
    zones: 6,
    // The echo of a query takes a little longer than the 5 ms that the unit thinks.
    wire: { baud: 9600, gapMs: 0, replyMs: 5.21 },
    volumes: (rooms) => ({ changes: repeat(rooms, set), checks: repeat(rooms, read) }),
    wake: (rooms) => ({ changes: repeat(rooms, set, set), checks: repeat(rooms, read, read, read) }),
    longestPoll: { out: 5, back: 9 },
    // The simulated stack's 19 source names.
    longestStartUp: { out: 5, back: 461 },
  };
}

/** An acknowledgement, the zone's status and the next prompt follow each command. A source switches the zone on. */
function mzc(): Subject {
  const back = 6 + 12 + 1;
  const volume = { out: 9, back };
  const source = { out: 6, back };
  return {
    name: "SpeakerCraft MZC-66",
    model: "speakercraft-mzc66",
    zones: 6,
    wire: { baud: 57600, gapMs: 0, replyMs: 5, obeysLate: true },
    openPrompt: 0x11,
    volumes: (rooms) => ({ changes: repeat(rooms, volume) }),
    wake: (rooms) => ({ changes: repeat(rooms, source, volume) }),
    longestPoll: { out: 5, back: 14 + 1 },
    longestStartUp: { out: 7, back: 23 + 1 },
  };
}

/** Routing an input switches a zone on and resets its tone, which must be read before and put back after. */
function mra(): Subject {
  const set = { out: 8, back: 7 };
  const read = { out: 7, back: 9 };
  const route = { ...set, gapMs: 200 };
  return {
    name: "SpeakerCraft MRA",
    model: "speakercraft-mra",
    zones: 6,
    wire: { gapMs: 0, replyMs: 10 },
    tcpPort: 10200,
    volumes: (rooms) => ({ changes: repeat(rooms, set), checks: repeat(rooms, read) }),
    wake: (rooms) => ({ changes: repeat(rooms, read, route, set, set), checks: repeat(rooms, read, read) }),
    longestPoll: read,
    longestStartUp: read,
  };
}

/** Power and source are keys of the remote control: each is echoed, and the next frame need not wait for its status. */
function arcam(): Subject {
  const volume = { out: 6, back: 7 };
  const key = { out: 7, back: 8 };
  return {
    name: "Arcam AVR750",
    model: "arcam-avr750",
    zones: 2,
    wire: { baud: 38400, gapMs: 0, replyMs: 34, obeysLate: true },
    volumes: (rooms) => ({ changes: repeat(rooms, volume) }),
    wake: (rooms) => ({ changes: repeat(rooms, key, volume, key) }),
    // The AMX reply.
    longestStartUp: { out: 4, back: 94 },
  };
}

/** Each reply is as long as its command. */
function cambridge(): Subject {
  const lines = (...texts: string[]) => texts.map(({ length }) => ({ out: length, back: length }));
  const volumes = lines("#1,08,-40\r", "#15,08,-40\r");
  return {
    name: "Cambridge CXR200",
    model: "cambridge-cxr200",
    zones: 2,
    wire: { baud: 9600, gapMs: 50, replyMs: 20 },
    volumes: (rooms) => ({ changes: volumes.slice(-rooms) }),
    wake: () => ({
      changes: [...lines("#1,02,1\r", "#15,02,1\r"), ...volumes, ...lines("#3,04,01\r", "#15,14,01\r")],
    }),
    longestStartUp: { out: 7, back: 13 },
  };
}

/** Nothing answers a command. A step up wakes a zone and resets its tone, which must be read before. */
function amcp(): Subject {
  const set = { out: 9 };
  const read = { out: 9, back: 19 };
  return {
    name: "AMCP MR650",
    model: "amcp-mr650",
    zones: 6,
    wire: { baud: 19200, gapMs: 300, replyMs: 15 },
    volumes: (rooms) => ({ changes: repeat(rooms, set), checks: repeat(rooms, read) }),
    wake: (rooms) => ({
      changes: repeat(rooms, read, set, set, set, set, read, set),
      checks: repeat(rooms, read),
    }),
    forced: { wake: "a mute, a read of the level and an unmute for each room, since it wakes at 56" },
    longestPoll: read,
    longestStartUp: read,
    firstRead: read,
  };
}

/** One frame holds every zone's volume, and another all of one zone. Power is the whole unit's. */
function savage(): Subject {
  const power = { out: 4, back: 7 };
  const volume = { out: 5, back: 13 };
  const allVolumes = { out: 15, back: 15 };
  const zone = { out: 12, back: 13 };
  return {
    name: "GR Savage IHM",
    model: "savage-ihm",
    zones: 6,
    wire: { baud: 19200, gapMs: 600, replyMs: 20 },
    volumes: (rooms) => ({ changes: [rooms === 1 ? volume : allVolumes] }),
    wake: (rooms) => ({ changes: [power, ...repeat(rooms, zone)] }),
    longestPoll: { out: 4, back: 13 },
    longestStartUp: { out: 4, back: 26 },
  };
}

/** Each request is echoed, with a prompt. That proves nothing, so a value is read back. */
function monoprice(): Subject {
  const set = { out: 8, back: 10 };
  const readVolume = { out: 6, back: 8 + 11 };
  const read = { out: 4, back: 6 + 27 };
  return {
    name: "Monoprice 10761",
    model: "monoprice-10761",
    zones: 6,
    wire: { baud: 9600, gapMs: 0, replyMs: 0 },
    volumes: (rooms) => ({ changes: repeat(rooms, set), checks: repeat(rooms, readVolume) }),
    wake: (rooms) => ({ changes: repeat(rooms, set, set, set), checks: repeat(rooms, read) }),
    longestPoll: read,
    longestStartUp: read,
    firstRead: read,
  };
}

export const SUBJECTS = [russound, lync, mca, axium, mzc, mra, arcam, cambridge, amcp, savage, monoprice].map(
  (subject) => subject(),
);
