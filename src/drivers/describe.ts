import { toHex } from "../bytes/hex.js";
import type { Json, Schema } from "../json/schema.js";
import type { Framing } from "../line/discipline.js";
import type { Command } from "./command.js";
import { CONTROL_NAMES } from "./controls.js";
import { type CatalogEntry, type Family, type ModelTarget, targetOf } from "./family.js";
import { recordFrame } from "./recorder.js";
import { parametersSchema, parseRequest } from "./requests.js";

/** Models, commands and frames as the API, the command line and the docs show them. */

export interface ModelView {
  readonly id: string;
  readonly name: string;
  readonly family: string;
  readonly zones: number;
  readonly maxZones: number;
  readonly addresses: number;
  readonly baud?: number;
  readonly tcpPort?: number;
  readonly multicast: boolean;
  readonly detectable: boolean;
  readonly presses: readonly string[];
  readonly controls: readonly string[];
  readonly sources: readonly string[];
  readonly options: Readonly<Record<string, Schema>>;
}

export function describeModel({ family, model }: CatalogEntry): ModelView {
  return {
    id: model.id,
    name: model.name,
    family: family.id,
    zones: model.zones,
    maxZones: model.maxZones ?? model.zones,
    addresses: model.addresses ?? 1,
    baud: family.discipline(targetOf(model), "serial").baud,
    tcpPort: model.tcpPort,
    multicast: family.multicast !== undefined,
    detectable: model.ping !== undefined,
    presses: family.presses ?? [],
    controls: CONTROL_NAMES.filter((name) => model.controls[name]),
    sources: model.controls.source?.choices ?? [],
    options: model.options ?? {},
  };
}

export interface CommandView extends Pick<Command, "name" | "summary" | "effect"> {
  readonly destructive: boolean;
  readonly parameters: Schema;
  readonly reply: readonly string[];
}

export function describeCommand(command: Command, zones: number): CommandView {
  const { name, summary, effect, destructive = false, reply = [] } = command;
  return {
    name,
    summary,
    effect,
    destructive,
    parameters: parametersSchema(command, zones),
    reply: [reply].flat(),
  };
}

export type Meaning = Readonly<Record<string, Json | undefined>>;

/** What a frame bound for the unit asks of it. */
export function describeRequest(family: Family, target: ModelTarget, frame: Uint8Array): Meaning | undefined {
  const parsed = parseRequest(family, target, frame);
  return parsed && { command: parsed.command.name, ...parsed.parameters };
}

export interface FrameView {
  readonly hex: string;
  /** Absent for bytes that are no frame. */
  readonly direction?: "toDevice" | "fromDevice";
  readonly meaning?: Meaning;
}

/** Divides bytes of either direction into frames, and tells what each means, whichever address it has. */
export function describeBytes({ family, model }: CatalogEntry, bytes: Uint8Array): FrameView[] {
  const views: FrameView[] = [];
  const targets = Array.from({ length: model.addresses || 1 }, (_, index) => targetOf(model, index + 1));
  let junk = 0;
  const endJunk = (at: number): unknown => junk < at && views.push({ hex: toHex(bytes, junk, at, " ") });
  for (let at = 0; at < bytes.length;) {
    const frame = describeFrame(family, targets, bytes.subarray(at));
    if (!frame) {
      at++;
      continue;
    }
    endJunk(at);
    views.push({ hex: toHex(bytes, at, at + frame.length, " "), ...frame.view });
    junk = at += frame.length;
  }
  endJunk(bytes.length);
  return views;
}

function describeFrame(
  family: Family,
  targets: readonly ModelTarget[],
  bytes: Uint8Array,
): { length: number; view: Omit<FrameView, "hex"> } | undefined {
  const lengthBy = (framing: Framing): number => framing.measure(bytes, 0, bytes.length, true);
  const length = lengthBy(family);
  const asRequest = lengthBy(family.requests);
  const records = length > 0 ? targets.map((target) => recordFrame(family, target, bytes, 0, length)) : [];
  const record = records.find((candidate) => candidate);
  const request =
    asRequest > 0 ? describeRequest(family, targets[0], bytes.subarray(0, asRequest)) : undefined;

  // Where a frame reads both ways, a known message says more than the command that looks like it.
  if (request && (!record || record.unknown))
    return { length: asRequest, view: { direction: "toDevice", meaning: request } };
  if (length > 0) {
    const address = targets.length > 1 && record && { address: records.indexOf(record) + 1 };
    return { length, view: { direction: "fromDevice", meaning: record && { ...record, ...address } } };
  }
  return asRequest > 0 ? { length: asRequest, view: { direction: "toDevice" } } : undefined;
}
