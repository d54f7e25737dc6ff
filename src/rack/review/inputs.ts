import type { Controls } from "../../drivers/controls.js";
import { SOURCES } from "../../drivers/report.js";
import { findOutput } from "../../settings/devices.js";
import type { Scope } from "../../settings/references.js";
import type { Settings } from "../../settings/settings.js";
import { sourceNamesOf } from "../../settings/sources.js";
import type { Steps } from "../../steps.js";
import type { Rack } from "../rack.js";

/** The sources that a room has under some settings, which need not be in force. */
export interface Inputs {
  readonly zone: string;
  readonly device: string;
  readonly controls: Controls;
  readonly names: readonly string[];
}

/** Of each room in a scope that has sources. What a running unit has told holds while its model stays the same. */
export function* inputsOf(settings: Settings, scope: Scope, rack: Rack): Steps<Inputs[]> {
  const zones = scope.zone
    ? [scope.zone]
    : (scope.zones ?? settings.groups?.find(({ id }) => id === scope.group)?.zones);
  const all: Inputs[] = [];
  for (const zone of zones ?? []) {
    yield;
    const output = findOutput(settings, zone);
    if (!output?.controls.source) continue;
    const { device, controls } = output;
    const running = rack.devices.find(
      ({ id, target }) => id === device.id && target.model.id === device.model,
    );
    const names = sourceNamesOf(device, controls, (source) => running?.values.get(SOURCES, source, "name"));
    all.push({ zone, device: device.id, controls, names });
  }
  return all;
}
