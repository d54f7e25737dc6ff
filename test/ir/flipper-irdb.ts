// Measures the IR codecs on folders of Flipper .ir files: node scripts/run-typescript.js test/ir/flipper-irdb.ts FOLDER…
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readFlipper } from "../../hosts/browser/installer/forms/flipper.js";
import { IrDecoder } from "../../src/ir/decoder.js";
import { encode, IrEncoder, timingsOf } from "../../src/ir/encoder.js";
import { isLearned, keysOf, NO_KEY } from "../../src/ir/keys.js";
import { checkSendable } from "../../src/ir/recording.js";
import { framesOf } from "../../src/ir/signal.js";
import { identify } from "../../src/rack/infrared-receiver.js";
import { seeded, stretched } from "./signals.js";

const random = seeded(1);
const verbose = process.argv.includes("--verbose");
const folders = process.argv.slice(2).filter((argument) => argument !== "--verbose");
const decoder = new IrDecoder();
const tally: Record<string, number> = {};

function note(what: string, where?: string): void {
  tally[what] = (tally[what] ?? 0) + 1;
  if (verbose && where) console.log(`${what}: ${where}`);
}

/** Knows no protocol: whether each mark and space together are as long in one as in the other. */
function looksAlike(one: Uint16Array, other: Uint16Array, share: number): boolean {
  const pair = (timings: Uint16Array, at: number) => timings[at] + timings[at - 1];
  const isAlike = (at: number) => Math.abs(pair(one, at) - pair(other, at)) <= 60 + share * pair(one, at);
  return one.length === other.length && one.every((_, at) => at === 0 || isAlike(at));
}

/** Files often hold one key under two names. Then the frames of the one capture are all in the other. */
function isSameCapture(one: Uint16Array, other: Uint16Array): boolean {
  const [few, many] = [one, other]
    .map((signal) => framesOf(signal).filter(({ timings }) => timings.length > 9))
    .sort((first, second) => first.length - second.length);
  return few
    .slice(0, 2)
    .every((frame) => many.some(({ timings }) => looksAlike(frame.timings, timings, 0.06)));
}

function measureParsed(code): void {
  const { key } = identify(decoder, new IrEncoder().press(checkSendable(code)).timings);
  const heard = decoder.code(key, 0) as any;
  const [before, after] = [code, heard].map((one) => `${framesOf(encode(one).timings)[0].timings}`);
  note(key === keysOf(code)[0] && before === after ? "parsed, round trip" : "parsed, changed on the way");
}

function measureRaw(signal: Uint16Array, where: string): number {
  const { key, timings } = identify(decoder, signal);
  if (key === NO_KEY)
    note("raw, no code", `${where} ${framesOf(signal).map((frame) => frame.timings.length)}`);
  else if (isLearned(key)) {
    note("raw, signature");
    const seen = stretched(signal, 160 * random() - 80).map((us) =>
      Math.min(0xffff, us + 30 * random() - 15),
    );
    if (identify(decoder, new Uint16Array(seen)).key !== key)
      note("signature changed by further distortion", where);
  } else {
    const code = decoder.code(key, decoder.toggle) as any;
    note(`raw, named ${code.protocol}`);
    const ours = framesOf(encode(code).timings).concat(
      framesOf(encode(code).held?.timings ?? new Uint16Array()),
    );
    const isAlike = ours.some((frame) => looksAlike(frame.timings, timings, 0.15));
    if (!isAlike) note("named, but unlike what the box sends", `${where} ${JSON.stringify(code)}`);
  }
  return key;
}

for (const folder of folders) {
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ir"),
  )) {
    const seen: { name: string; key: number; signal: Uint16Array }[] = [];
    for (const { name, code } of readFlipper(readFileSync(join(folder, file), "utf8")) as any[]) {
      const where = `${basename(file)} ${name}`;
      try {
        if (!code) note("parsed, another protocol");
        else if (code.protocol) measureParsed(code);
        else {
          const signal = timingsOf({ timings: code.timings });
          const key = measureRaw(signal, where);
          const others = seen.filter((other) => other.key === key && other.name !== name);
          if (others.some((other) => !isSameCapture(other.signal, signal)))
            note("shares a code with a different capture", `${where} = ${others.map((other) => other.name)}`);
          else if (others.length > 0) note("the same capture under another name");
          if (key !== NO_KEY) seen.push({ name, key, signal });
        }
      } catch (error) {
        note(`${code.protocol ? "parsed" : "raw"}, refused`, `${where}: ${(error as Error).message}`);
      }
    }
  }
}

const total = (start: string) =>
  Object.entries(tally).reduce((sum, [what, count]) => sum + (what.startsWith(start) ? count : 0), 0);
const coded = total("raw, named") + total("raw, signature");
const percent = (part: number, whole: number) => `${part} of ${whole}, ${((100 * part) / whole).toFixed(2)}%`;
for (const what of Object.keys(tally).sort()) console.log(`${tally[what]}`.padStart(7), what);
console.log(`Raw captures that get a code: ${percent(coded, total("raw"))}`);
console.log(`Of those, sharing it with a different key: ${percent(total("shares"), coded)}`);
