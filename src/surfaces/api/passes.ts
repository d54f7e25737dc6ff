import type { Host } from "../../host.js";
import type { Schema } from "../../json/schema.js";
import type { Rack } from "../../rack/rack.js";
import { controlViews } from "../../rack/zone-view.js";
import { referencesIn } from "../../settings/references.js";
import type { PassSettings, Settings } from "../../settings/settings.js";
import type { ZoneChanges } from "../../settings/zone-changes.js";
import { PassTokens } from "../../system/pass-tokens.js";
import type { Pass, PassKind } from "./route.js";

interface PassParts {
  readonly rack: Rack;
  settings(): Settings;
}

/** Who holds a pass, and what each one covers. */
export class Passes {
  readonly tokens: PassTokens;

  constructor(
    private readonly host: Pick<Host, "storage" | "crypto" | "log">,
    readonly parts: PassParts,
  ) {
    this.tokens = new PassTokens(host);
  }

  find(token: string): Pass | undefined {
    const id = this.tokens.passOf(token);
    const pass = id === undefined ? undefined : new HeldPass(this, id, token);
    return pass?.settings && pass;
  }

  /** A pass that is deleted takes its token along, so that a later one of the same id does not revive it. */
  endDeleted({ passes = [] }: Settings): void {
    try {
      this.tokens.keepOnly((id) => passes.some((pass) => pass.id === id));
    } catch (error) {
      this.host.log(`A deleted pass's token could not be erased: ${(error as Error).message}`);
    }
  }
}

/** It reads the settings anew each time, so an open stream follows them. */
class HeldPass implements Pass {
  constructor(
    private readonly passes: Passes,
    private readonly id: string,
    private readonly token: string,
  ) {}

  get settings(): PassSettings | undefined {
    return this.passes.parts.settings().passes?.find(({ id }) => id === this.id);
  }

  get name(): string {
    return this.settings?.name ?? this.id;
  }

  get isValid(): boolean {
    return this.passes.find(this.token) !== undefined;
  }

  covers(kind: string, id: string): boolean {
    if (kind === "group") return this.zonesOf(kind, id)?.every((zone) => this.covers("zone", zone)) ?? false;
    const { zones, scenes } = this.settings ?? {};
    return (kind === "zone" ? zones : kind === "scene" ? scenes : undefined)?.includes(id) ?? false;
  }

  coversBody(kind: PassKind, id: string, schema: Schema, body: object): boolean {
    for (const reference of referencesIn(body, schema)) {
      if (
        reference &&
        reference.kind !== "source" &&
        !this.covers(reference.kind, reference.holder[reference.key] as string)
      )
        return false;
    }
    return this.zonesOf(kind, id)?.every((zone) => this.coversReach(zone, body)) ?? true;
  }

  private zonesOf(kind: string, id: string): readonly string[] | undefined {
    if (kind === "zone") return [id];
    return kind === "group"
      ? this.passes.parts.settings().groups?.find((group) => group.id === id)?.zones
      : undefined;
  }

  /** A party takes in the other rooms on the wire, and some controls switch a whole unit. */
  private coversReach(zoneId: string, changes: ZoneChanges): boolean {
    const { rack } = this.passes.parts;
    const zone = rack.findZone(zoneId);
    if (!zone) return true;
    const views = controlViews(zone);
    const isUnitWide = Object.keys(changes).some((name) => views[name]?.scope);
    const isParty = changes.party !== undefined && zone.controls.party !== undefined;
    if (!isUnitWide && !isParty) return true;
    return rack.zones.every(({ device }, index) => {
      const isReached = isParty ? device.wire === zone.device.wire : device === zone.device;
      return !isReached || this.covers("zone", rack.zoneIds[index]);
    });
  }
}
