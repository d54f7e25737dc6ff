import type { Options } from "../../hosts/simulator/quirks.js";
import type { Simulator } from "../../hosts/simulator/simulator.js";
import type { SimulatorHost } from "../../hosts/simulator/simulator-host.js";
import { MzcSimulator } from "../../hosts/simulator/speakercraft-mzc/speakercraft-mzc.js";
import { bytesOf, times } from "../../hosts/simulator/values.js";
import { AppBench } from "../support/app-bench.js";

/** One model of each family that has a volume. */
export const EVERY_FAMILY = [
  "amcp-mr650",
  "arcam-avr450",
  "axium",
  "cambridge-cxr200",
  "htd-lync6",
  "htd-mca66",
  "monoprice-10761",
  "russound-cav66",
  "savage-ihm",
  "speakercraft-mra",
  "speakercraft-mzc66",
];
/** Those with six rooms or more. */
export const MULTI_ROOM = EVERY_FAMILY.filter((model) => !/arcam|cambridge/.test(model));

export const SECOND = 1000;
export const MINUTE = 60_000;
const UNIT_PORT = 9000;

/** A level on the API's scale, give or take the rounding to a unit's own steps. */
export const about = (level: number) => expect.closeTo(level, -0.5);
/** Done, whether or not the protocol can confirm it. */
export const DONE = [200, 202];

export interface Setup<Kind> {
  /** How many units share the wire. Their devices are "amp", "amp2" and so on. */
  units?: number;
  /** How many zones each has. The box is left to find that out where it can. */
  zones?: number;
  /** The simulator's options. The box is not told of them. */
  quirks?: Options;
  /** The driver's options. The simulator is not told of them. */
  options?: Options;
  via?: "tcp";
  /** By room: the level at which it plays when the box starts, at which it was switched off, and its `maxVolume`. */
  playing?: Record<string, number>;
  off?: Record<string, number>;
  limits?: Record<string, number>;
  settings?: object;
  prepare?(unit: Kind, host: SimulatorHost): void;
  startMs?: number;
}

/** The same value for rooms 1 to `count` of a device. */
export function rooms(count: number, value: number, device = "amp"): Record<string, number> {
  return Object.fromEntries(times(count, (index) => [`${device}-${index + 1}`, value]));
}

/** A number is a room of the first device. */
export type Room = number | string;

const idOf = (room: Room) => (Number(room) ? `amp-${room}` : `${room}`);

function placeOf(room: Room): [device: number, zone: number] {
  const [device, zone] = idOf(room).split("-");
  return [Number(device.slice("amp".length) || 1) - 1, Number(zone)];
}

/** The API's scale is even in decibels, and an MZC's 18 lowest steps are twice the size of the rest. */
function levelOf(unit: Simulator, room: Room, step: number) {
  if (unit instanceof MzcSimulator) return (100 * (step + Math.min(step, 18))) / 80;
  return (100 * step) / unit.loudest(...placeOf(room));
}

function operate(unit: Simulator, room: Room, changes: any) {
  const place = placeOf(room);
  const levels = times(unit.loudest(...place) + 1, (step) =>
    Math.abs(levelOf(unit, room, step) - changes.volume),
  );
  const volume = levels.indexOf(Math.min(...levels));
  unit.operate(...place, "volume" in changes ? { ...changes, volume } : changes);
}

/** The whole box as a black box: its API on one side, and simulated units on one wire on the other. */
export class Rig<Kind extends Simulator = any> {
  unit!: Kind;
  /** Each frame that has reached the units. */
  readonly frames: { frame: readonly number[]; startedAt: number }[] = [];
  protected readonly settings: any;
  protected readonly bench: AppBench;
  private readonly ears: Ear[] = [];

  constructor(model: string, setup: Setup<Kind> = {}) {
    const { units = 1, zones, quirks, options, via, playing = {}, off = {}, limits = {} } = setup;
    const devices = times(units, (index) => ({ model, address: index + 1, zones }));
    const settings: any = {
      version: 1,
      ports: [
        via
          ? { id: "wire", type: "tcp", host: "127.0.0.1", port: UNIT_PORT }
          : { id: "wire", type: "serial", path: "wire" },
      ],
      devices: devices.map(({ address }) => ({
        ...{ id: address > 1 ? `amp${address}` : "amp", model, port: "wire" },
        ...(units > 1 && { address }),
        ...(zones && !/axium|savage|mzc/.test(model) && { zones }),
        ...(options && { options }),
      })),
      zones: Object.entries(limits).map(([room, maxVolume]) => ({ id: idOf(room), maxVolume })),
      ...setup.settings,
    };
    // An MRA has only a network port.
    if (!via && model === "speakercraft-mra") settings.ports = [{ id: "wire", type: "simulator" }];
    const prepare = (host: SimulatorHost) => {
      const fitted = devices.map((device) => ({ ...device, options: quirks }));
      const cables = settings.ports[0].type === "serial" ? host.connectors : host.simulators;
      const unit = (this.unit = (
        via ? host.serveUnits(fitted, UNIT_PORT) : cables.plug("wire", fitted).simulator
      ) as Kind);
      for (const [room, volume] of Object.entries({ ...off, ...playing }))
        operate(unit, room, { power: true, volume });
      for (const [room, volume] of Object.entries(off)) {
        operate(unit, room, { power: false });
        operate(unit, room, { volume });
      }
      setup.prepare?.(unit, host);
      host.clock.advance(5 * SECOND);
      unit.watchers.push((cause) => {
        if (cause && cause.startedAt > (this.frames.at(-1)?.startedAt ?? -1)) this.frames.push(cause);
        for (const ear of this.ears) ear.sample();
      });
    };
    this.settings = settings;
    this.bench = new AppBench(settings, { prepare, startMs: setup.startMs ?? 30 * SECOND });
  }

  get host() {
    return this.bench.host;
  }

  get http() {
    return this.bench.http;
  }

  get now() {
    return this.bench.clock.exactTime;
  }

  /** The unit's end of the cable: `remove()` and `interfere()`. */
  get cable() {
    return (this.host.connectors.socket("wire") ?? this.host.simulators.socket("wire"))!;
  }

  wait(ms: number) {
    this.bench.clock.advance(ms);
  }

  until(done: () => boolean) {
    return this.bench.clock.advanceUntil(done);
  }

  /** What the API says of a room. */
  zone(room: Room = 1) {
    return this.bench.get(`/api/zones/${idOf(room)}`);
  }

  device(id = "amp") {
    return this.bench.get(`/api/devices/${id}`);
  }

  /** These two send a request, and leave the clock standing. */
  start(method: string, path: string, body: object = {}) {
    return this.http.start(method, path, body);
  }

  begin(room: Room, changes: object) {
    return this.start("PATCH", `/api/zones/${idOf(room)}`, changes);
  }

  set(room: Room, changes: object) {
    return this.begin(room, changes).wait();
  }

  command(name: string, parameters: object = {}) {
    return this.start("POST", `/api/devices/amp/commands/${name}`, parameters).wait();
  }

  /** The unit's own state of a room, with the volume on the API's scale. */
  room(room: Room = 1) {
    const state = this.unit.zone(...placeOf(room));
    return { ...state, volume: Math.round(levelOf(this.unit, room, state.volume!)) };
  }

  /** How loud a room is: 0 while it is off or muted. */
  level(room: Room = 1) {
    const { power, mute, volume } = this.room(room);
    return power && !mute ? volume : 0;
  }

  /** Someone changes a room at the unit. */
  operate(room: Room, changes: object) {
    operate(this.unit, room, changes);
    for (const ear of this.ears) ear.sample();
  }

  /** The unit says something of its own accord. */
  announce(frame: string | number[]) {
    this.unit.broadcast(typeof frame === "string" ? bytesOf(frame) : frame);
    this.wait(100);
  }

  /** Notes how loud a room is from now on. */
  listen(room: Room = 1) {
    const ear = new Ear(
      () => this.level(room),
      () => this.now,
    );
    this.ears.push(ear);
    return ear;
  }

  framesSince(time: number) {
    return this.frames.filter(({ startedAt }) => startedAt >= time);
  }

  /** How many frames the box sends in the next `ms`. */
  framesIn(ms: number) {
    const start = this.now;
    this.wait(ms);
    return this.framesSince(start).length;
  }
}

class Ear {
  private readonly changes: { at: number; level: number }[] = [];

  constructor(
    private readonly level: () => number,
    private readonly now: () => number,
  ) {
    this.sample();
  }

  sample() {
    const level = this.level();
    if (level !== this.changes.at(-1)?.level) this.changes.push({ at: this.now(), level });
  }

  get loudest() {
    return Math.max(...this.changes.map(({ level }) => level));
  }

  get quietest() {
    return Math.min(...this.changes.map(({ level }) => level));
  }

  /** How often it has begun to sound. */
  get onsets() {
    return this.changes.filter(({ level }, index) => level > 0 && this.changes[index - 1]?.level === 0)
      .length;
  }

  /** For how long it has been above a level, by more than rounding. */
  msAbove(limit: number) {
    const spans = this.changes.map(({ at, level }, index) =>
      level > limit + 1 ? (this.changes[index + 1]?.at ?? this.now()) - at : 0,
    );
    return Math.round(spans.reduce((sum, span) => sum + span));
  }
}
