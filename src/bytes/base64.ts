const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The closing "=" may be absent. Any other stray character gives undefined. */
export function fromBase64(text: string): Uint8Array | undefined {
  let length = text.length;
  while (text[length - 1] === "=") length--;
  const bytes = new Uint8Array((3 * length) >> 2);
  for (let at = 0, bits = 0; at < length; at++) {
    const digit = DIGITS.indexOf(text[at]);
    if (digit < 0) return undefined;
    bits = (bits << 6) | digit;
    if (at % 4 > 0) bytes[(3 * at - 1) >> 2] = bits >> (6 - 2 * (at % 4));
  }
  return bytes;
}
