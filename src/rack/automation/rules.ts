import { REMOTE_MAPS } from "../../drivers/remotes.js";
import type { Host, Timer } from "../../host.js";
import type { IrCode } from "../../ir/code.js";
import { keyOf } from "../../ir/decoder.js";
import type { Action, RemoteSettings, Rule, Trigger } from "../../settings/automation.js";
import type { Settings } from "../../settings/settings.js";
import { DETAILS, type Device } from "../core/device.js";
import { HeldKey } from "../held-key.js";
import type { Infrared, IrListener } from "../infrared.js";
import type { Rack, RackListener } from "../rack.js";
import type { Zone } from "../zone.js";
import type { Actions } from "./actions.js";
import { Repeater } from "./repeater.js";
import { Watch } from "./watch.js";

const MOST_WAITING_PRESSES = 8;

export interface RuleReport {
  /** Its place in the settings' `rules`, from 0. */
  readonly rule: number;
  readonly name: string | undefined;
  readonly problem: string;
}

interface Press {
  readonly device: string;
  readonly zone: string | undefined;
  readonly key: string;
  readonly value: number | undefined;
}

/** Runs the settings' rules and remote maps. What the wire reports is only noted, and acted on in a callback of its own. */
export class Rules implements RackListener, IrListener {
  private rules: readonly Rule[] = [];
  private remotes: readonly RemoteSettings[] = [];
  /** For each rule, the key of its IR code, or -1. */
  private irKeys = new Float64Array(0);
  private watches: readonly Watch[] = [];
  private watchedControls = 0;
  private readonly presses: Press[] = [];
  private readonly heldKey: HeldKey<string>;
  private readonly repeater: Repeater;
  /** Made for the first rule that follows a key or a control. */
  private soon: Timer | undefined = undefined;

  constructor(
    private readonly host: Pick<Host, "clock" | "log">,
    private readonly parts: { readonly rack: Rack; readonly infrared: Infrared; readonly actions: Actions },
    private readonly onProblem: (report: RuleReport) => void,
  ) {
    this.heldKey = new HeldKey(host.clock);
    this.repeater = new Repeater(parts.rack, parts.actions, parts.infrared.emitter);
    parts.infrared.listen(this);
  }

  apply({ rules = [], remotes = [] }: Settings): void {
    const { rack } = this.parts;
    this.rules = rules;
    this.remotes = remotes;
    this.irKeys = new Float64Array(rules.map(({ when }) => ("ir" in when ? keyOf(when.ir) : -1)));
    this.watches = rules.flatMap(({ when }, index) => ("changes" in when ? new Watch(index, when) : []));
    // A zone that goes offline forgets its controls, and tells of that as a detail.
    this.watchedControls = this.watches.reduce((mask, { control }) => mask | (1 << control) | DETAILS, 0);
    for (const watch of this.watches) watch.hasFired(rack.findZone(watch.trigger.zone));
    rack.ignore(this);
    if (rules.every(({ when }) => "ir" in when)) return;
    this.soon ??= this.host.clock.createTimer(() => this.catchUp());
    rack.listen(this);
  }

  onCode(code: IrCode, isRepeat: boolean): void {
    const { irKeys } = this;
    const key = keyOf(code);
    const first = irKeys.indexOf(key);
    for (let rule = first; rule >= 0; rule = irKeys.indexOf(key, rule + 1))
      this.onKey(this.rules[rule], isRepeat);
    if (first >= 0 || code.protocol !== "rc5") return;
    for (const { map, zone } of this.remotes) {
      const set = REMOTE_MAPS[map][code.address]?.[code.command];
      if (set && isRepeat) this.repeater.ramp([{ zone, set }]);
      else if (set) this.run([{ zone, set }]);
    }
  }

  onPress(device: Device, zone: Zone | undefined, key: string, value: number | undefined): void {
    if (this.presses.length < MOST_WAITING_PRESSES)
      this.presses.push({ device: device.id, zone: zone?.id, key, value });
    this.soon?.start(0);
  }

  onZone(_zone: Zone, changed: number): void {
    if ((changed & this.watchedControls) !== 0) this.soon?.start(0);
  }

  close(): void {
    this.soon?.close();
  }

  private catchUp(): void {
    for (const press of this.presses.splice(0)) {
      const isRepeat = this.heldKey.repeats(`${press.zone ?? press.device} ${press.key} ${press.value}`);
      for (const rule of this.rules) if (isPressOf(rule.when, press)) this.onKey(rule, isRepeat);
    }
    for (const watch of this.watches) {
      if (!watch.hasFired(this.parts.rack.findZone(watch.trigger.zone))) continue;
      const now = this.host.clock.now();
      const problem = watch.noteFiring(now);
      if (problem) this.report(this.rules[watch.rule], problem);
      else this.fire(this.rules[watch.rule], watch.depthAt(now));
    }
  }

  private onKey(rule: Rule, isRepeat: boolean): void {
    if (!isRepeat) this.fire(rule);
    else if (rule.repeat) this.repeater.repeat(rule.do);
    else if (rule.repeat === undefined) this.repeater.ramp(rule.do);
  }

  /** `depth` is how many rules led up to a change of state. A key has none. */
  private fire(rule: Rule, depth?: number): void {
    this.run(rule.do, depth, (problem) => this.report(rule, problem));
  }

  private run(list: readonly Action[], depth?: number, fail?: (problem: string) => void): void {
    const { clock } = this.host;
    const { actions, rack } = this.parts;
    const plan = actions.plan(list, depth === undefined);
    const affected = this.watches.filter((watch) => {
      const zone = rack.findZone(watch.trigger.zone);
      return zone && plan.steps.some((step) => watch.mayBeChangedBy(step, zone, rack));
    });
    for (const watch of affected) watch.noteRunStarted((depth ?? 0) + 1, clock.now());
    actions.start(plan, (results) => {
      for (const watch of affected) watch.noteRunEnded(clock.now());
      const failure = results.find(({ reason }) => reason !== "");
      if (failure) fail?.(failure.reason);
    });
  }

  private report(rule: Rule, problem: string): void {
    const index = this.rules.indexOf(rule);
    if (index < 0) return;
    this.host.log(`rules[${index}]: ${problem}`);
    this.onProblem({ rule: index, name: rule.name, problem });
  }
}

function isPressOf(trigger: Trigger, press: Press): boolean {
  if ("ir" in trigger || "changes" in trigger) return false;
  const { key = "doorbell", zone = press.zone, device = press.device, value = press.value } = trigger;
  return key === press.key && zone === press.zone && device === press.device && value === press.value;
}
