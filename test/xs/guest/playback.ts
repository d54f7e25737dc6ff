import { SimulatorHost } from "../../../hosts/simulator/simulator-host.js";
import { type App, startApp } from "../../../src/app.js";
import type { Stream, StreamListener } from "../../../src/host.js";
import { Waiter } from "../../../src/rack/core/waiters.js";
import { addToChecksum } from "../checksum.js";
import type { Cue, Reading, Tape } from "../tape.js";
import { swapMeter } from "./machine.js";

interface Tally {
  /** Spent on arrivals that changed a zone. The port's own copying is left out, as it is native on a board. */
  byteCodes: number;
  changes: number;
  succeeded: number;
  /** Of every byte written, to compare with the recording. */
  checksum: number;
}

/** The whole firmware with a tape in place of its amplifiers. Unlike a simulator, a tape allocates nothing. */
class Playback extends Waiter implements Stream {
  readonly tally: Tally = { byteCodes: 0, changes: 0, succeeded: 0, checksum: 0 };
  readonly host = new SimulatorHost();
  app!: App;
  private listener!: StreamListener;
  private position = 0;
  private unread: readonly number[] = [];
  private readTo = 0;
  /** What metering adds to each arrival. */
  private readonly overhead: number;

  constructor(private readonly tape: Tape) {
    super();
    const nothing = new Uint8Array(0);
    swapMeter(0);
    this.read(nothing, 0, 0);
    this.overhead = swapMeter(0);
    this.host.simulators.open = (_port, _devices, _baud, listener) => ((this.listener = listener), this);
  }

  start(): void {
    this.app = startApp(this.host, { port: 80, configuration: { initial: this.tape.settings } });
    this.playTo(this.tape.warmUp);
  }

  playTo(end: number): void {
    const { clock } = this.host;
    while (this.position < end) {
      const cue = this.tape.cues[this.position++];
      clock.advance(cue.at - clock.exactTime);
      clock.exactTime = cue.at;
      if (cue.kind === "arrival") this.arrive(cue);
      else if (cue.kind === "infrared") this.host.infrared.receive(cue.timings);
      else if (cue.kind === "command") this.app.rack.zones[cue.zone].change(cue.changes, this);
      else if (cue.kind !== "wait") this.listener[cue.kind]?.();
    }
  }

  settle(outcome: string): void {
    if (outcome === "confirmed" || outcome === "sent") this.tally.succeeded++;
  }

  read(into: Uint8Array, offset: number, length: number): number {
    const byteCodes = swapMeter(0);
    const count = Math.min(length, this.unread.length - this.readTo);
    for (let index = 0; index < count; index++) into[offset + index] = this.unread[this.readTo++];
    swapMeter(byteCodes);
    return count;
  }

  write(from: Uint8Array, offset: number, length: number): number {
    const byteCodes = swapMeter(0);
    this.tally.checksum = addToChecksum(this.tally.checksum, from, offset, offset + length);
    swapMeter(byteCodes);
    return length;
  }

  close(): void {}

  private arrive({ bytes, shows }: Extract<Cue, { kind: "arrival" }>): void {
    const { listener, tally } = this;
    const wasShown = !shows || this.isShown(shows);
    this.unread = bytes;
    this.readTo = 0;
    swapMeter(0);
    listener.onReadable();
    const byteCodes = swapMeter(0) - this.overhead;
    if (wasShown || !this.isShown(shows)) return;
    tally.byteCodes += byteCodes;
    tally.changes++;
  }

  private isShown({ zone, control, value }: Reading): boolean {
    const { device, number } = this.app.rack.zones[zone];
    return device.get(number, control) === value;
  }
}

let playback: Playback;

export function loadTape(tape: Tape): void {
  playback = new Playback(tape);
}

/** Starts the firmware, and plays the tape's warm-up. */
export function startPlayback(): void {
  playback.start();
}

export function playTo(end: number): void {
  playback.playTo(end);
}

export function tally() {
  return { ...playback.tally, logged: playback.host.logged };
}

/** Makes each change of a zone allocate, to show that it would be noticed. */
export function plant(what: "object" | "text"): void {
  playback.app.rack.listen({ onZone: ({ device }) => (what === "object" ? {} : device.id + what) });
}
