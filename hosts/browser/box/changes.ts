import { inTurn, Problem, sendGivingWay } from "./requests.js";
import { state, update, zoneName } from "./state.js";
import { reconnect } from "./stream.js";
import type { Player, Results, Value } from "./views.js";

/** Between a touch and the amplifier's word, a control shows what was wished for, so that it never jumps back. */

const MOST_UNSENT = 8;
/** Steps that pile up behind a slow amplifier must not add up to a leap. */
const MOST_VOLUME_STEP = 10;
/** How long a wish outlasts its answer, for the event stream to catch up. */
const HOLD_MS = { confirmed: 1500, unconfirmed: 5000 };
const NOTE_MS = { failed: 12_000, unconfirmed: 5000 };

type Values = Record<string, Value>;

interface Note {
  readonly kind: keyof typeof NOTE_MS;
  readonly text: string;
}

/** What this page has asked of one room or group. */
class Outbox {
  wishes: Values = {};
  /** Values that went out on a wire that cannot confirm them. */
  readonly sent: Values = {};
  note: Note | undefined;
  busy = false;
  private readonly unsent: [name: string, value: Value][] = [];
  private holdTimer: number | undefined;
  private noteTimer: number | undefined;

  add(player: Player, name: string, value: Value): void {
    const last = this.unsent.at(-1);
    if (last?.[0] !== name || name === "key") {
      if (this.unsent.length >= MOST_UNSENT) return;
      this.unsent.push([name, value]);
    } else last[1] = name === "volumeStep" ? Math.min(+last[1] + +value, MOST_VOLUME_STEP) : value;
    if (name === "volumeStep") delete this.wishes.volume;
    else if (name !== "key") this.wishes[name] = value;
    if (this.note?.kind === "failed") this.note = undefined;
    if (!this.busy) void this.drain(player);
    update();
  }

  dropFulfilled(player: Player | undefined): void {
    if (this.busy) return;
    for (const name in this.wishes) if (player?.[name] === this.wishes[name]) delete this.wishes[name];
  }

  private async drain(player: Player): Promise<void> {
    clearTimeout(this.holdTimer);
    this.busy = true;
    let isConfirmed = false;
    try {
      while (this.unsent.length > 0) isConfirmed = await inTurn(() => this.sendNext(player));
      if (!isConfirmed) this.setNote("unconfirmed", "Sent, but not confirmed");
    } catch (error) {
      this.unsent.length = 0;
      this.wishes = {};
      const { status, message } = error as Problem;
      this.setNote("failed", message.replace(/(\d{5,}) to (\d+)(?: kHz)? in steps of (\d+)/, inMegahertz));
      // The stream may not have noticed yet.
      if (status === 0) reconnect();
    }
    this.busy = false;
    if (!player.members) this.dropFulfilled(state.zones.get(player.id));
    this.holdTimer = setTimeout(
      () => {
        this.wishes = {};
        update();
      },
      isConfirmed ? HOLD_MS.confirmed : HOLD_MS.unconfirmed,
    );
    update();
  }

  /** Tells whether the change was confirmed. */
  private async sendNext({ path, members, sources }: Player): Promise<boolean> {
    if (state.link !== "live") throw new Problem(0);
    const [[name, value]] = this.unsent.splice(0, 1);
    // A group's rooms may number their sources differently.
    const asked = members && name === "source" ? sources[+value - 1] : value;
    const answer = await sendGivingWay<Values & Partial<Results>>("PATCH", path, { [name]: asked });
    if (!answer) return false;

    const { status, body } = answer;
    const failure = failureAmong(body.results);
    if (failure) throw new Problem(status, failure);
    if (status === 202 || body.results?.some((result) => result.status === 202)) {
      this.sent[name] = body[name] ?? value;
      return false;
    }
    delete this.sent[name];
    // The unit may have rounded it to one of its own steps.
    const isLatest = this.wishes[name] === value && !this.unsent.some(([other]) => other === name);
    if (isLatest) this.wishes[name] = body[name] ?? value;
    return true;
  }

  private setNote(kind: Note["kind"], text: string): void {
    clearTimeout(this.noteTimer);
    this.note = { kind, text };
    this.noteTimer = setTimeout(() => {
      this.note = undefined;
      update();
    }, NOTE_MS[kind]);
  }
}

/** The dial takes FM in megahertz. */
function inMegahertz(_all: string, lowest: number, highest: number, step: number): string {
  return `${lowest / 1000} to ${highest / 1000} MHz in steps of ${step / 1000}`;
}

const outboxes = new Map<string, Outbox>();

function outboxOf({ path }: Player): Outbox {
  const outbox = outboxes.get(path) ?? new Outbox();
  outboxes.set(path, outbox);
  return outbox;
}

/** A player as the page shows it. */
export interface Shown extends Player {
  readonly busy: boolean;
  readonly note?: Note;
  /** The controls whose value is only what was last sent. */
  readonly unconfirmed: readonly string[];
  /** `name` is a control, "volumeStep" or "key". */
  set(name: string, value: Value): void;
}

export function shown(player: Player): Shown {
  const outbox = outboxOf(player);
  const { sent, wishes, busy, note } = outbox;
  const assumed = Object.entries(sent).filter(
    ([name, value]) => player[name] === value || (player[name] === null && player.online),
  );
  return {
    ...player,
    ...Object.fromEntries(assumed),
    ...wishes,
    busy,
    note,
    unconfirmed: assumed.map(([name]) => name),
    set: (name, value) => outbox.add(player, name, value),
  };
}

export function noteReported(player: Player): void {
  outboxOf(player).dropFulfilled(player);
  update();
}

/** Says what went wrong in a group or a scene, if anything did. */
export function failureAmong(results: Results["results"] = []): string | undefined {
  const failed = results.filter(({ status }) => status >= 400);
  const rooms = new Set(failed.flatMap(({ zone }) => (zone ? zoneName(zone) : [])));
  return failed[0] && `${rooms.size > 0 ? `Failed in ${[...rooms].join(", ")}. ` : ""}${failed[0].detail}`;
}
