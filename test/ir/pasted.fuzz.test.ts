import fc from "fast-check";
import { readFlipper } from "../../hosts/browser/installer/forms/flipper.js";
import { fromBase64 } from "../../src/bytes/base64.js";
import { IrEncoder } from "../../src/ir/encoder.js";
import { checkSendable } from "../../src/ir/recording.js";
import { Invalid } from "../../src/json/invalid.js";
import { fuzzOptions } from "../support/fuzz.js";
import { AS_PASTED } from "./pasted-forms.js";

const press = (value: unknown) => new IrEncoder().press(checkSendable(value));
const PAIRS = fc.array(fc.tuple(fc.integer({ min: 100, max: 9000 }), fc.integer({ min: 100, max: 9000 })), {
  minLength: 1,
  maxLength: 10,
});

/** Good text with a few characters dropped, added or changed. */
function damaged(text: fc.Arbitrary<string>) {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.oneof(fc.stringMatching(/^[-0-9A-Fx,: \n]{0,4}$/), fc.string()),
  );
  return fc.tuple(text, fc.array(edit, { maxLength: 4 })).map(([good, edits]) =>
    edits.reduce((now, [place, cut, added]) => {
      const at = place % (now.length + 1);
      return now.slice(0, at) + added + now.slice(at + cut);
    }, good),
  );
}

/** Either it can be sent, or the refusal says why not. */
function expectSoundOrRefused(value: unknown) {
  try {
    checkSendable(value);
  } catch (error) {
    expect(error).toBeInstanceOf(Invalid);
    return expect((error as Invalid).reason).not.toMatch(/undefined|NaN|^$/);
  }
  const first = press(value);
  for (const { timings, carrierHz, gapUs } of [first, first.held ?? first]) {
    expect([timings.length % 2, timings.length <= 512, timings.includes(0)]).toEqual([1, true, false]);
    expect([carrierHz >= 20_000, carrierHz <= 60_000, gapUs > 0]).toEqual([true, true, true]);
  }
}

describe.each(Object.entries(AS_PASTED))("%s", (_, write) => {
  test("gives back its timings, to within a period of the carrier", () => {
    fc.assert(
      fc.property(PAIRS, (pairs) => {
        const timings = pairs.flat();
        const sent = press({ text: write(timings) });
        const errors = [...sent.timings, sent.gapUs].map((us, at) => Math.abs(us - timings[at]) <= 30);
        expect(errors).toEqual(timings.map(() => true));
      }),
      fuzzOptions,
    );
  });

  test("when damaged, is still sound or is refused with a reason", () => {
    const texts = damaged(PAIRS.map((pairs) => write(pairs.flat())));
    fc.assert(
      fc.property(texts, (text) => expectSoundOrRefused({ text })),
      fuzzOptions,
    );
  });
});

test("a damaged short form of Pronto is sound or is refused with a reason", () => {
  const forms = fc.constantFrom(
    ...["5000 0073 0000 0001 0010 000C", "5001 0073 0000 0002 0010 0040 0001 0000"],
    ...["6000 0073 0000 0001 0004 000C", "900A 006C 0000 0001 04FB 02FD"],
  );
  fc.assert(
    fc.property(damaged(forms), (pronto) => expectSoundOrRefused({ pronto })),
    fuzzOptions,
  );
});

test("each key of a damaged Flipper file is sound or is refused with a reason", () => {
  const file = fc
    .tuple(fc.constantFrom("NEC", "NECext", "SIRC20", "Kaseikyo", "RC5X"), PAIRS)
    .map(
      ([protocol, pairs]) =>
        `name: A\ntype: parsed\nprotocol: ${protocol}\naddress: 04 00 00 00\ncommand: 02 00 00 00\n#\n` +
        `name: B\ntype: raw\nfrequency: 38000\ndata: ${pairs.flat().join(" ")}\n`,
    );
  fc.assert(
    fc.property(damaged(file), (text) => {
      for (const { code } of readFlipper(`name: First\n${text}`)) if (code) expectSoundOrRefused(code);
    }),
    fuzzOptions,
  );
});

test("base64 agrees with Node's", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect([...fromBase64(Buffer.from(bytes).toString("base64"))!]).toEqual([...bytes]);
    }),
    fuzzOptions,
  );
});
