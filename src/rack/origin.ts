import { frozen } from "../frozen.js";

/** A new way in adds its kind here, and gives it to `Zone.change`. "unit" is a change that nobody asked the box for. */
export const ORIGIN_KINDS = frozen([
  "unit",
  "limit",
  "http",
  "mqtt",
  "ir",
  "keypad",
  "rule",
  "scene",
  "timer",
  "share",
]);

/** Who asks for a change. It is read at once and not kept, so one object may be used again. */
export interface Origin {
  readonly kind: (typeof ORIGIN_KINDS)[number];
  readonly name?: string;
}

/** An origin of each kind, with no name. */
export const BY = frozen(
  Object.fromEntries(ORIGIN_KINDS.map((kind) => [kind, { kind }])) as Record<Origin["kind"], Origin>,
);
