import { fromBase64 } from "../bytes/base64.js";
import { fromHex } from "../bytes/hex.js";
import { Invalid } from "../json/invalid.js";
import { parseBroadlink } from "./broadlink.js";
import type { NamedCode } from "./code.js";
import { parsePronto } from "./pronto.js";
import { parseSendir } from "./sendir.js";
import { type Press, signalOf, USUAL_CARRIER_HZ, withoutSigns } from "./signal.js";

/** Reads a code in whichever form a forum, a database or another product gave it. Throws `Invalid`, naming `field`. */
export function parsePasted(pasted: string, field: string): Press | NamedCode {
  const text = pasted.replace(/["']/g, "").trim();
  if (/^sendir/i.test(text)) return parseSendir(text, field).press;
  // Pronto's second word is a carrier's period, and nobody writes a timing with a leading 0.
  if (/^[[{\s]*(0x)?[0-9a-f]{4}[\s,]+(0x)?0[0-9a-f]{3}\b/i.test(text)) return parsePronto(text, field);
  const packet = readPacket(text.replace(/^b64:|\s/gi, ""), /\s/.test(text));
  if (packet) return parseBroadlink(packet, field);
  if (/^[[{\s]*[-+]?\d/.test(text))
    return signalOf(withoutSigns(readNumbers(text, field)), USUAL_CARRIER_HZ, field);
  throw new Invalid(
    "malformed",
    field,
    "is not Pronto hex, a sendir command, a Broadlink code or a list of timings",
  );
}

/** A Broadlink packet begins with 26 for infrared, and with B1, B2 or D7 for radio. */
function readPacket(text: string, hadSpaces: boolean): Uint8Array | undefined {
  if (/^(26|b1|b2|d7)[0-9a-f]{10}/i.test(text)) return hadSpaces ? undefined : fromHex(text);
  return /^(J[g-v]|s[Q-Za-v]|1[w-z])/.test(text) ? fromBase64(text) : undefined;
}

function readNumbers(text: string, field: string): number[] {
  const numbers: number[] = [];
  const pattern = /[^\s,;[\]{}]+/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (!Number.isInteger(+match[0]))
      throw new Invalid("malformed", field, `timing ${numbers.length + 1} must be a whole number`);
    numbers.push(+match[0]);
  }
  return numbers;
}
