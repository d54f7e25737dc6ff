import type { SimulatedDevice } from "../../../src/host.js";
import type { SimulatedZone } from "../simulator.js";
import { nameOf, type Series, seriesOf, sourcesOf } from "./series.js";
import { Settings, CODE, SOURCE, VIDEO_INPUTS } from "./settings.js";
import { Tuner } from "./tuner.js";

interface Surroundings {
  /** Runs `change` later, and reports what it changed. */
  later(delayMs: number, change: () => void): void;
  reboot(): void;
}

/** The state of a receiver or processor of any series. */
export class Receiver {
  readonly zoneCount: number;
  readonly name: string;
  readonly series: Series;
  readonly sources: number[];
  readonly settings = new Settings();
  readonly tuner: Tuner;
  readonly inputNames = new Map<number, string>();
  backup: { settings: Settings; inputNames: Map<number, string> } | undefined;
  /** Where the ZONE key has put the front panel. */
  selectedZone = 1;
  playback: "navigating" | "playing" | "paused" | "stopped" = "playing";
  /** What command 0C reports from the 860 series on. */
  imax = 2;
  file = "Morning Light.mp3";
  /** The data of commands 42 and 43: 720p at 50 Hz in 16:9, and stereo PCM. */
  videoSignal: readonly number[] = [0x05, 0x00, 0x02, 0xd0, 0x32, 0x00, 0x02];
  audioSignal: readonly number[] = [0x00, 0x02];

  constructor(
    readonly device: SimulatedDevice,
    readonly surroundings: Surroundings,
  ) {
    const name = (this.name = nameOf(device.model));
    const zones = device.zones ?? (name === "AVR11" ? 1 : 2);
    this.series = seriesOf(name);
    this.sources = sourcesOf(name);
    this.zoneCount = Math.min(zones, name === "AVR5" || name === "AVR10" ? 1 : 2);
    this.tuner = new Tuner(this.sources.includes(SOURCE.dab));
    if (this.series === "hda") this.settings.set(1, CODE.resolution, 7);
  }

  zone(zone: number): SimulatedZone {
    const get = (code: number): number => this.settings.get(zone, code);
    return {
      power: get(CODE.power) === 1,
      source: this.sources.indexOf(get(CODE.source)) + 1,
      volume: get(CODE.volume),
      mute: get(CODE.audible) === 0,
      bass: get(CODE.bass),
      treble: get(CODE.treble),
      balance: get(CODE.balance),
      band: this.tuner.band === SOURCE.dab ? "dab" : "fm",
      frequency: this.tuner.kilohertz,
      preset: this.tuner.presetOn(this.tuner.band),
    };
  }

  operate(zone: number, changes: SimulatedZone): void {
    const { power, source, mute, band, frequency, preset } = changes;
    if (power !== undefined) this.switchZone(zone, power);
    if (mute !== undefined) this.settings.set(zone, CODE.audible, Number(!mute));
    for (const name of ["volume", "bass", "treble", "balance"] as const) {
      const level = changes[name];
      if (level !== undefined) this.settings.set(zone, CODE[name], level);
    }
    if (source !== undefined) this.select(zone, this.sources[source - 1]);
    if (band) this.select(zone, band === "dab" ? SOURCE.dab : SOURCE.fm);
    if (frequency) this.tuner.tune(frequency);
    if (preset) this.recall(zone, preset);
  }

  /** What a zone is playing, whether or not by following zone 1. */
  heard(zone: number): number {
    return this.settings.get(zone, CODE.source) || this.settings.get(1, CODE.source);
  }

  get playsMultichannel(): boolean {
    return this.audioSignal[0] > 1 || this.audioSignal[1] > 2;
  }

  hearsTuner(zone: number): boolean {
    return this.heard(zone) === SOURCE.fm || this.heard(zone) === SOURCE.dab;
  }

  hearsPlayer(zone: number): boolean {
    return this.heard(zone) === SOURCE.net || this.heard(zone) === SOURCE.usb;
  }

  /** The highest display type that the zone's source has. */
  lastPanel(zone: number): number {
    if (this.hearsTuner(zone)) return this.heard(zone) === SOURCE.fm ? 3 : 4;
    return this.hearsPlayer(zone) ? 5 : 0;
  }

  nextPanel(zone: number): number {
    return (this.settings.get(zone, CODE.displayType) + 1) % (this.lastPanel(zone) + 1);
  }

  switchZone(zone: number, on: boolean): void {
    this.settings.set(zone, CODE.power, Number(on));
    if (zone === 1 && !on) this.settings.set(1, CODE.menu, 0);
  }

  /** Returns false if the zone has no such source. */
  select(zone: number, source: number): boolean {
    if (!this.sources.includes(source) || (zone === 1 && source === SOURCE.follow)) return false;
    if (source !== this.settings.get(zone, CODE.source)) this.settings.set(zone, CODE.displayType, 0);
    this.settings.set(zone, CODE.source, source);
    if (this.hearsTuner(zone)) this.tuner.band = this.heard(zone);
    if (zone === 1 && VIDEO_INPUTS.includes(source))
      this.settings.set(1, CODE.videoInput, VIDEO_INPUTS.indexOf(source));
    return true;
  }

  /** Returns false if the preset is empty. */
  recall(zone: number, preset: number): boolean {
    return preset <= this.tuner.presetCount && this.select(zone, this.tuner.recall(preset));
  }

  load(settings: Settings, inputNames: ReadonlyMap<number, string>): void {
    this.settings.load(settings);
    this.inputNames.clear();
    inputNames.forEach((name, source) => this.inputNames.set(source, name));
  }
}
