import type { SimulatorHost } from "../../hosts/simulator/simulator-host.js";
import { CONTROL_NAMES, firstOf, SOURCE, VOLUME } from "../../src/drivers/controls.js";
import type { Stream, StreamListener } from "../../src/host.js";
import { DETAILS } from "../../src/rack/core/device.js";
import { CallbackWaiter } from "../../src/rack/core/waiters.js";
import type { Zone } from "../../src/rack/zone.js";
import type { Settings } from "../../src/settings/settings.js";
import type { ZoneChanges } from "../../src/settings/zone-changes.js";
import { AppBench } from "../support/app-bench.js";
import { addToChecksum } from "./checksum.js";

/** One thing that happened to the firmware. `zone` indexes `Rack.zones`. */
export type Cue = { readonly at: number } & (
  | { readonly kind: "onOpen" | "onSent" | "wait" }
  | { readonly kind: "command"; readonly zone: number; readonly changes: ZoneChanges }
  | { readonly kind: "infrared"; readonly timings: readonly number[] }
  | { readonly kind: "arrival"; readonly bytes: readonly number[]; readonly shows?: Reading }
);

/** In the unit's own steps. */
export interface Reading {
  readonly zone: number;
  readonly control: number;
  readonly value: number;
}

/** A session with the simulated units of one port, recorded on Node to be played on XS. */
export interface Tape {
  readonly settings: Settings;
  readonly cues: readonly Cue[];
  /** How many cues it takes until the rack is running, and has met each kind of frame once. */
  readonly warmUp: number;
}

/** Picks the frames that never reach the box. */
type Loss = (frame: readonly number[]) => boolean;

const WARM_UP_ROUNDS = 8;
const PAUSE_MS = 200;

/**
 * People turn the volume of each room in turn at the amplifier, and one time in four pick a source.
 * The tape has only the frames that brought the news, whether the unit pushed them or had to be asked.
 */
export function statusTape(settings: Settings, frames: number): Tape {
  const studio = new Studio(settings);
  const { app, clock } = studio.bench;
  const { line, portId } = app.rack.devices[0];
  const { simulator } = studio.bench.socket(portId);
  const cues = studio.cues.slice();
  const at = clock.exactTime;
  const warmUp = cues.length + WARM_UP_ROUNDS * studio.zones.length;

  let latest: number[] | undefined;
  line.taps.push({
    onTraffic(kind, bytes, start, end) {
      if (kind === "received") latest = [...bytes.subarray(start, end)];
    },
  });
  app.rack.listen({
    onZone(zone, changed) {
      if (!latest || changed === DETAILS) return;
      const control = firstOf(changed);
      const shows = { zone: zone.index, control, value: zone.device.get(zone.number, control) };
      cues.push({ at, kind: "arrival", bytes: latest, shows });
      latest = undefined;
    },
  });

  for (let turn = 0; cues.length < warmUp + frames; turn++) {
    const { device, number } = studio.zones[turn % studio.zones.length];
    const round = Math.floor(turn / studio.zones.length);
    const control = round % 4 === 3 ? SOURCE : VOLUME;
    const value = control === VOLUME ? 10 + (round % 8) : device.get(number, SOURCE) === 1 ? 2 : 1;
    simulator.operate(device.wire.devices.indexOf(device), number, { [CONTROL_NAMES[control]]: value });
    clock.advance(PAUSE_MS);
    if (device.get(number, control) !== value) device.refresh(number, 1 << control);
    clock.advanceUntil(() => device.get(number, control) === value);
  }
  return { settings, cues: cues.slice(0, warmUp + frames), warmUp };
}

const COMMANDS: readonly ZoneChanges[] = [
  { volume: 30 },
  { source: 2 },
  { volumeStep: 3 },
  { mute: true },
  { mute: "toggle" },
  { bass: 4 },
  { power: false },
  { power: true, source: 1, volume: 25, bass: 0 },
];

/** Zone commands, each carried to its end, with all the answers, read-backs and polls between them. */
export function commandTape(settings: Settings, count: number, isLost?: Loss) {
  const studio = new Studio(settings, isLost);
  const { zones, cues } = studio;
  const turns = zones.flatMap((zone) =>
    COMMANDS.map((changes) => Object.entries(changes).filter(([name]) => canSet(zone, name)))
      .filter((entries) => entries.length > 0)
      .map((entries) => () => studio.command(zone, Object.fromEntries(entries))),
  );
  for (const turn of turns) turn();
  const warmUp = cues.length;
  for (let done = 0; done < count; done++) turns[done % turns.length]();
  return { settings, cues, warmUp, checksum: studio.checksum };
}

/** Each key's frames reach the receiver `periodMs` apart, with all that follows on the wire. The first round warms up. */
export function remoteTape(
  settings: Settings,
  keys: readonly (readonly [periodMs: number, ...frames: number[][]])[],
  rounds: number,
) {
  const studio = new Studio(settings);
  const { cues, bench } = studio;
  let warmUp = 0;
  for (let round = 0; round <= rounds; round++) {
    for (const [periodMs, ...frames] of keys) {
      for (const timings of frames) {
        cues.push({ at: bench.clock.exactTime, kind: "infrared", timings });
        bench.host.infrared.receive(timings);
        bench.clock.advance(periodMs);
      }
      bench.clock.advance(1000);
    }
    cues.push({ at: bench.clock.exactTime, kind: "wait" });
    warmUp ||= cues.length;
  }
  return { settings, cues, warmUp, checksum: studio.checksum };
}

function canSet(zone: Zone, name: string): boolean {
  return (name === "volumeStep" ? "volume" : name) in zone.controls;
}

/** Runs the firmware against simulators with every room switched on, and writes down what happens to it. */
class Studio {
  readonly cues: Cue[] = [];
  readonly bench: AppBench;
  readonly zones: readonly Zone[];
  checksum = 0;

  constructor(settings: Settings, isLost?: Loss) {
    this.bench = new AppBench(settings, { prepare: (host) => this.tapCable(host), startMs: 60_000 });
    this.zones = this.bench.app.rack.zones;
    this.bench
      .socket(settings.ports[0].id)
      .interfere((bytes, to) => ({ bytes: to === "box" && isLost?.(bytes) ? [] : bytes }));
    for (const zone of this.zones) this.command(zone, { power: true });
    this.bench.clock.advance(30_000);
    this.waitForRest();
    this.cues.push({ at: this.bench.clock.exactTime, kind: "wait" });
  }

  command(zone: Zone, changes: ZoneChanges): void {
    const { clock } = this.bench;
    let isSettled = false;
    clock.advance(PAUSE_MS);
    this.cues.push({ at: clock.exactTime, kind: "command", zone: zone.index, changes });
    zone.change(changes, new CallbackWaiter(() => (isSettled = true)));
    clock.advanceUntil(() => isSettled);
    clock.advance(0);
    this.cues.push({ at: clock.exactTime, kind: "wait" });
  }

  /** Until a round of polling is over. A bus with many units may never rest. */
  private waitForRest(): void {
    const { counters } = this.zones[0].device.line;
    for (let sent = -1, tries = 0; sent !== counters.framesSent && tries < 30; tries++) {
      sent = counters.framesSent;
      this.bench.clock.advance(1000);
    }
  }

  private tapCable({ simulators, clock }: SimulatorHost): void {
    const open = simulators.open.bind(simulators);
    simulators.open = (port, devices, baud, listener): Stream => {
      // In playback, timers that are due go before a cue. So they must here.
      const noting = (kind: "onOpen" | "onSent") => () => {
        clock.advance(0);
        this.cues.push({ at: clock.exactTime, kind });
        listener[kind]?.();
      };
      let arriving: number[] = [];
      const tapped: StreamListener = {
        onOpen: noting("onOpen"),
        onSent: noting("onSent"),
        onReadable: () => {
          clock.advance(0);
          this.cues.push({ at: clock.exactTime, kind: "arrival", bytes: (arriving = []) });
          listener.onReadable();
        },
        onWritable: () => listener.onWritable(),
        onClose: (reason) => listener.onClose(reason),
      };
      const cable = open(port, devices, baud, tapped);
      return {
        read(into, offset, length) {
          const count = cable.read(into, offset, length);
          arriving.push(...into.subarray(offset, offset + count));
          return count;
        },
        write: (from, offset, length) => {
          this.checksum = addToChecksum(this.checksum, from, offset, offset + length);
          return cable.write(from, offset, length);
        },
        close: () => cable.close(),
      };
    };
  }
}
