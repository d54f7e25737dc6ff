import { type Call, Request, type Target } from "../../drivers/command.js";
import type { Effect, QueuedCall } from "./call.js";
import type { Device } from "./device.js";
import type { Outcome } from "./waiters.js";

/**
 * A frame. "set" completes a change; "step" moves towards a value, and "blind" from one that nobody knows.
 * "look" reads what a frame needs, "check" what it has done, and "first" is what a driver puts before it.
 * "call" is a queued call. "ping", "poll" and "query" are the box's own questions.
 */
type Frame = "set" | "step" | "blind" | "look" | "check" | "first" | "call" | "ping" | "poll" | "query";
/**
 * What needs no frame. "end" and "park" are events of the phases. "wait" lets a slow unit act on an earlier frame.
 * "resolve" turns steps into a value, "keep" asks
 * anew for what waking would lose, and "hush" and "unhush" are the box's own mute. A round has "begin" and "rest".
 */
type Decision = "end" | "park" | "wait" | "resolve" | "keep" | "hush" | "unhush" | "begin" | "rest";
export type Kind = Frame | Decision;

/** What to do next on a wire. There is one, which is filled anew each time. */
export class Step implements Effect {
  kind: Kind = "rest";
  device!: Device;
  /** Whom it is for: a call, or else a control of a zone. */
  call: QueuedCall | undefined = undefined;
  zone = 0;
  control = 0;
  /** The value to resolve from or to keep, or the index of a query. */
  value = 0;
  /** For "end". After a frame, `reason` is the unit's refusal. */
  outcome: Outcome = "confirmed";
  reason = "";
  /** The frame: a call's own request, or else `draft`. */
  request: Request;
  readonly draft: Request & { target: Target };
  changes = 0;
  wakes = false;
  /** How many of the latest frames were of the kind "first". */
  firstsInRow = 0;
  /** While choosing: the best so far, and when something that is held will be due. */
  rank = 0;
  ticket = 0;
  wakeAt = Infinity;

  constructor(target: Target) {
    this.request = this.draft = new Request(target);
  }

  /** It is a question that the box asks of its own accord. */
  get isOwn(): boolean {
    return this.call ? this.call.isOwn : this.zone === 0;
  }

  load(kind: Kind, call: Call, zone: number): Kind {
    this.draft.load(call);
    this.draft.zone = zone;
    return kind;
  }

  end(outcome: Outcome, reason = ""): Kind {
    this.outcome = outcome;
    this.reason = reason;
    return "end";
  }
}
