import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { get } from "../../box/requests.js";
import type { Log } from "../../box/views.js";
import { sayFailure } from "../../parts/toast.js";
import { countOf } from "../../parts/words.js";
import { download } from "../download.js";
import { showDuration } from "../duration.js";
import { Facts, Panel } from "../forms/layout.js";

/** Each part of the support file, and its route. */
const SUPPORT_PARTS = {
  system: "system",
  devices: "devices",
  settings: "config",
  log: "log",
  history: "history",
};
/** The settings come without the box's own passwords, but a scene's command may hold an amplifier's, or its PIN. */
const SECRET_NAME = /password|secret|token|^(hook|pin)$/i;

export function LastCrash({ crash }: { crash: NonNullable<Log["crash"]> }): JSX.Element {
  const { reason, place, version, endedLastRun } = crash;
  return (
    <Panel title="Last crash">
      <div class="frame verbatim">
        <span class="failed">{reason}</span>
        <code>{place}</code>
      </div>
      <Facts of={{ when: endedLastRun ? "Just before this start" : "Before an earlier start", version }} />
    </Panel>
  );
}

export function RecentLog({ lines }: Pick<Log, "lines">): JSX.Element {
  return (
    <Panel title="Log, newest first">
      {lines.length === 0 && <p class="frame">Nothing has been logged.</p>}
      {[...lines].reverse().map(({ restartsAgo, uptime, text }) => (
        <div class="frame verbatim">
          <small>
            {showDuration(uptime)} after the start
            {restartsAgo > 0 && `, ${countOf(restartsAgo, "restart")} ago`}
          </small>
          <div>{text}</div>
        </div>
      ))}
    </Panel>
  );
}

export function SupportFile(): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  function save(): void {
    setBusy(true);
    saveSupportFile()
      .catch(sayFailure)
      .finally(() => setBusy(false));
  }
  return (
    <div class="row">
      <span>
        Support file
        <small>This screen, the history and the settings, without passwords, for a bug report</small>
      </span>
      <button aria-label="Save support file" disabled={isBusy} onClick={save}>
        Save
      </button>
    </div>
  );
}

/** A box in trouble may not give every part. The rest is then worth all the more. */
async function saveSupportFile(): Promise<void> {
  const parts: Record<string, object> = {};
  for (const [name, path] of Object.entries(SUPPORT_PARTS)) {
    parts[name] = await get<object>(path).catch((error: Error) => ({ missing: error.message }));
  }
  const { lines = parts.log, crash } = parts.log as Partial<Log>;
  const file = { saved: new Date().toISOString(), browser: navigator.userAgent, ...parts, log: lines, crash };
  download("support.json", `${JSON.stringify(file, withoutSecret, 2)}\n`);
}

function withoutSecret(name: string, value: unknown): unknown {
  return SECRET_NAME.test(name) ? "(left out)" : value;
}
