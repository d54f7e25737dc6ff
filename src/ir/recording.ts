import { WITH_PASTED_CODES } from "../features/built-in.js";
import { Invalid, memberPath } from "../json/invalid.js";
import { checkShape, type NamedCode, type Recording, type Sendable, SENDABLE_SCHEMA } from "./code.js";
import { parsePasted } from "./pasted.js";
import { parsePronto } from "./pronto.js";
import { type Press, signalOf, USUAL_CARRIER_HZ, withoutSigns } from "./signal.js";

/** Throws `Invalid`, naming the field. */
export function checkSendable(value: unknown, path = ""): Sendable {
  checkShape(SENDABLE_SCHEMA, value, path, "a code (protocol), pronto, text or timings");
  const sendable = value as Sendable;
  // Settings that were stored with a pasted code must still open in a firmware that cannot read one.
  if (!("protocol" in sendable) && (WITH_PASTED_CODES || !("text" in sendable)))
    readRecording(sendable, path);
  return sendable;
}

/** Pronto's short forms give a code. Throws `Invalid`, naming the field. */
export function readRecording(recording: Recording, path = ""): Press | NamedCode {
  if ("pronto" in recording) return parsePronto(recording.pronto, memberPath(path, "pronto"));
  if ("timings" in recording) {
    const { timings, carrierHz = USUAL_CARRIER_HZ } = recording;
    return signalOf(withoutSigns(timings), carrierHz, memberPath(path, "timings"));
  }
  if (WITH_PASTED_CODES) return parsePasted(recording.text, memberPath(path, "text"));
  throw new Invalid(
    "unsupported",
    "text",
    "this firmware was built without pasted-codes; give pronto or timings",
  );
}
