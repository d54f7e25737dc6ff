import type { FileStorage } from "./host/files.js";

/**
 * Plain JSON has no place for an owner's comments, so the file as typed is kept before it is first rewritten.
 * No copy replaces another, and none holds a password.
 */
export function keepAsTyped(storage: FileStorage, typed: Buffer): void {
  const kept = withoutPasswords(typed);
  let number = 1;
  for (let copy; (copy = storage.read(nameOf(number))); number++) if (kept.equals(copy)) return;
  storage.write(nameOf(number), kept);
}

/** An earlier release kept its one copy with the passwords in it. */
export function cleanFirstCopy(storage: FileStorage): void {
  const copy = storage.read(nameOf(1));
  const clean = copy && withoutPasswords(Buffer.from(copy));
  if (clean && !clean.equals(copy)) storage.write(nameOf(1), clean);
}

function nameOf(number: number): string {
  return `settings-as-typed${number > 1 ? `-${number}` : ""}.json`;
}

/** Leaves every other byte as it is, whatever the encoding. */
function withoutPasswords(bytes: Buffer): Buffer {
  const isBigEndian = bytes[0] === 0xfe || (bytes[0] === 0 && bytes[1] !== 0);
  if (isBigEndian && bytes.length % 2 === 0) return withoutPasswords(Buffer.from(bytes).swap16()).swap16();
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf16le" : "latin1";
  const text = bytes
    .toString(encoding)
    .replace(/("password"[^:"]*:[^"]*)"(?:[^"\\]|\\.)*"/gi, '$1"(left out)"');
  return Buffer.from(text, encoding);
}
