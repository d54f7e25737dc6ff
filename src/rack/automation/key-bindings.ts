import { REMOTE_MAPS } from "../../drivers/remotes.js";
import type { IrCode } from "../../ir/code.js";
import { keysOf } from "../../ir/keys.js";
import type { RemoteSettings, Rule } from "../../settings/automation.js";
import type { Settings } from "../../settings/settings.js";
import type { ZoneChanges } from "../../settings/zone-changes.js";
import type { Steps } from "../../steps.js";

/** What each IR key is bound to, as three lists side by side, which take far less memory than a list of records. */
export interface KeyBindings {
  readonly keys: Float64Array<ArrayBuffer>;
  readonly owners: readonly (Rule | RemoteSettings)[];
  /** What a remote's key asks of its zone. */
  readonly changes: readonly (ZoneChanges | undefined)[];
}

/** Rules come first. A remote's own key takes the place of that key in its map. */
export function* bindKeys({
  rules = [],
  remotes = [],
}: Pick<Settings, "rules" | "remotes">): Steps<KeyBindings> {
  const keys: number[] = [];
  const owners: (Rule | RemoteSettings)[] = [];
  const changes: (ZoneChanges | undefined)[] = [];
  function bind(code: IrCode, owner: Rule | RemoteSettings, set?: ZoneChanges): void {
    for (const key of keysOf(code)) {
      if (owners[keys.lastIndexOf(key)] === owner) continue;
      keys.push(key);
      owners.push(owner);
      changes.push(set);
    }
  }

  for (const rule of rules) if ("ir" in rule.when) yield bind(rule.when.ir, rule);
  for (const remote of remotes) {
    for (const { ir, set } of remote.keys ?? []) yield bind(ir, remote, set);
    for (const [address, commands = {}] of Object.entries(remote.map ? REMOTE_MAPS[remote.map] : {})) {
      for (const [command, set] of Object.entries<ZoneChanges>(commands))
        yield bind({ protocol: "rc5", address: +address, command: +command }, remote, set);
    }
  }
  return { keys: new Float64Array(keys), owners, changes };
}
