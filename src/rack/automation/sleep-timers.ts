import { isSettable, POWER } from "../../drivers/controls.js";
import type { Clock, Host, Timer } from "../../host.js";
import { DETAILS } from "../core/device.js";
import { CallbackWaiter, isFailure } from "../core/waiters.js";
import { BY } from "../origin.js";
import type { Rack, RackListener } from "../rack.js";
import type { SleepTimer, Zone } from "../zone.js";

const OFF = Object.freeze({ power: false });

class Sleep implements SleepTimer {
  constructor(
    private readonly clock: Clock,
    readonly endsAt: number,
    readonly resume: () => void,
  ) {}

  get secondsLeft(): number {
    return Math.max(0, Math.ceil((this.endsAt - this.clock.now()) / 1000));
  }
}

/** Switches zones off when their time is up. A timer outlasts a change of settings, but not a restart. */
export class SleepTimers implements RackListener {
  private readonly byZoneId = new Map<string, Sleep>();
  private timer: Timer | undefined = undefined;

  constructor(
    private readonly host: Pick<Host, "clock" | "log">,
    private readonly rack: Rack,
  ) {}

  /** 0 cancels. Throws `Invalid` if the zone cannot be switched off. */
  set(zone: Zone, minutes: number): void {
    const { clock } = this.host;
    zone.check(OFF);
    const { id } = zone;
    const sleep: Sleep = new Sleep(clock, clock.now() + minutes * 60_000, () =>
      this.keep(id, this.byZoneId.get(id) ?? sleep),
    );
    this.keep(id, minutes > 0 ? sleep : undefined);
  }

  onZone(zone: Zone, changed: number): void {
    if (zone.sleep && (changed & (1 << POWER)) !== 0 && zone.get(POWER) === 0) this.keep(zone.id, undefined);
  }

  onLayout(): void {
    const { zones, zoneIds } = this.rack;
    zones.forEach((zone, index) => {
      const sleep = this.byZoneId.get(zoneIds[index]);
      if (sleep !== zone.sleep) zone.sleep = sleep;
    });
  }

  close(): void {
    this.timer?.close();
    this.timer = undefined;
  }

  private keep(id: string, sleep: Sleep | undefined): void {
    if (sleep) this.byZoneId.set(id, sleep);
    else this.byZoneId.delete(id);
    this.schedule();
    const zone = this.rack.findZone(id);
    if (!zone) return;
    zone.sleep = sleep;
    this.rack.onZone(zone.device, zone.number, DETAILS);
  }

  private schedule(): void {
    const ends = [...this.byZoneId.values()].map(({ endsAt }) => endsAt);
    this.rack.ignore(this);
    if (ends.length === 0) return this.close();
    this.rack.listen(this);
    this.timer ??= this.host.clock.createTimer(() => this.switchOffNext());
    this.timer.start(Math.max(0, Math.min(...ends) - this.host.clock.now()));
  }

  private switchOffNext(): void {
    const [id] = [...this.byZoneId].find(([, sleep]) => sleep.secondsLeft === 0) ?? [];
    if (id === undefined) return this.schedule();
    this.keep(id, undefined);
    const waiter = new CallbackWaiter((outcome, reason) => {
      if (isFailure(outcome)) this.host.log(`${id}: the sleep timer could not switch it off. ${reason}`);
    });
    const zone = this.rack.findZone(id);
    if (zone?.controls.power && isSettable(zone.controls.power)) zone.change(OFF, waiter, BY.timer);
    else waiter.settle("unavailable", "There is no such zone now, or it has no power switch.");
  }
}
