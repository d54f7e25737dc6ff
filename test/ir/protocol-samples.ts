import * as frames from "./signals.js";

export interface Sample {
  readonly code: any;
  readonly timings: number[];
}

const byte = (n: number, index: number) => (n >>> (8 * index)) & 255;
const ones = (n: number) => (n >>> 0).toString(2).replaceAll("0", "").length;
const xorOfNibbles = (...values: number[]) => values.reduce((all, one) => all ^ one ^ (one >> 4), 0) & 15;
const sample = (timings: number[], protocol: string, address: number, command: number, more = {}) => ({
  code: { protocol, address, command, ...more },
  timings,
});
/** A byte that is neither `other` nor its inverse, nor that of Apple's address. */
const unlike = (value: number, other: number) =>
  [value, 1, 2].find((one) => ![other, 255 - other, 0x87].includes(one))!;

/** For each form of each protocol: from 32 random bits, a code and its first frame. */
export const SAMPLES: Record<string, (n: number) => Sample> = {
  RC5: (n) =>
    sample(frames.rc5(n & 31, byte(n, 1) & 127, n >>> 31), "rc5", n & 31, byte(n, 1) & 127, {
      toggle: n >>> 31,
    }),
  "Marantz RC5"(n) {
    const [address, command, extension, toggle] = [n & 31, byte(n, 1) & 127, byte(n, 2) & 63, n >>> 31];
    return sample(frames.rc5(address, command, toggle, extension), "rc5", address, command, {
      toggle,
      extension,
    });
  },
  NEC: (n) => sample(frames.nec(byte(n, 0), byte(n, 1)), "nec", byte(n, 0), byte(n, 1)),
  "NEC extended"(n) {
    const [low, high, command] = [byte(n, 0), unlike(byte(n, 1), byte(n, 0)), byte(n, 2)];
    const timings = frames.necBytes(low, high, command, ~command);
    return sample(timings, "nec", low + 256 * high, command, { variant: "extended" });
  },
  Onkyo(n) {
    const sent = [byte(n, 0), unlike(byte(n, 1), byte(n, 0)), byte(n, 2), unlike(byte(n, 3), byte(n, 2))];
    const [address, command] = [sent[0] + 256 * sent[1], sent[2] + 256 * sent[3]];
    return sample(frames.necBytes(...sent), "nec", address, command, { variant: "onkyo" });
  },
  Apple(n) {
    const [id, command] = [byte(n, 0), byte(n, 1) & 127];
    const parity = 1 - ((ones(0x87ee) + ones(id) + ones(command)) % 2);
    return sample(frames.necBytes(0xee, 0x87, 2 * command + parity, id), "nec", id, command, {
      variant: "apple",
    });
  },
  Samsung: (n) =>
    sample(frames.samsung(byte(n, 0), byte(n, 0), byte(n, 1)), "samsung", byte(n, 0), byte(n, 1)),
  "Samsung extended"(n) {
    const [low, high, command] = [byte(n, 0), unlike(byte(n, 1), byte(n, 0)), byte(n, 2)];
    return sample(frames.samsung(low, high, command), "samsung", low + 256 * high, command, {
      variant: "extended",
    });
  },
  // The frame of twelve ones is that of an RC5 key too, but for its lead.
  "Sony 12": (n) => sample(frames.sony(n % 4095), "sony", (n % 4095) >> 7, (n % 4095) & 127),
  ...Object.fromEntries(
    [15, 20].map((bits) => [
      `Sony ${bits}`,
      (n: number) => sample(frames.sony(n, bits), "sony", (n % 2 ** bits) >> 7, n & 127, { bits }),
    ]),
  ),
  RC6: (n) => sample(frames.rc6(0, n >>> 31, n, 16), "rc6", byte(n, 1), byte(n, 0), { toggle: n >>> 31 }),
  "RC6 of Media Center"(n) {
    const timings = frames.rc6(6, 0, 0x800f0000 + (n & 0xffff), 32);
    return sample(timings, "rc6", byte(n, 1) & 127, byte(n, 0), { variant: "mce", toggle: byte(n, 1) >> 7 });
  },
  ...Object.fromEntries(
    [20, 24, 28, 32].map((bits) => [
      `RC6 mode 6 of ${bits} bits`,
      (n: number) => {
        const [data, toggle] = [(n % 2 ** 31) % 2 ** bits, n >>> 31];
        return sample(frames.rc6(6, toggle, data, bits), "rc6", data >>> 8, data & 255, {
          mode: 6,
          bits,
          toggle,
        });
      },
    ]),
  ),
  Panasonic(n) {
    const [device, subdevice, command] = [n & 0xf0, byte(n, 1), byte(n, 2)];
    const timings = frames.kaseikyo(0x02, 0x20, device, subdevice, command, device ^ subdevice ^ command);
    return sample(timings, "kaseikyo", (device >> 4) + 16 * subdevice, command, { vendor: 0x2002 });
  },
  "Kaseikyo of Sharp"(n) {
    const [device, subdevice, command] = [n & 15, byte(n, 1), byte(n, 2)];
    const third = 15 + 16 * device;
    // Where both checks hold, the frame has the plain name.
    const last = [1, 2]
      .map((high) => high + 16 * xorOfNibbles(device, subdevice, command, high))
      .find((one) => one !== (third ^ subdevice ^ command))!;
    const timings = frames.kaseikyo(0xaa, 0x5a, third, subdevice, command, last);
    return sample(timings, "kaseikyo", device + 16 * subdevice, command + 256 * (last & 15), {
      variant: "sharp",
      vendor: 0x5aaa,
    });
  },
  Denon: (n) => sample(frames.denon(n & 31, byte(n, 1), 0), "denon", n & 31, byte(n, 1)),
  Sharp: (n) => sample(frames.denon(n & 31, byte(n, 1), 1), "sharp", n & 31, byte(n, 1)),
  JVC(n) {
    const command = unlike(byte(n, 1), byte(n, 0));
    return sample(frames.jvc(byte(n, 0), command), "jvc", byte(n, 0), command);
  },
  Russound: (n) => sample(frames.russound(n & 15, byte(n, 1)), "russound", n & 15, byte(n, 1)),
  "RC-MM": (n) =>
    sample(frames.rcmm(n), "rcmm", byte(n, 1) & 127, byte(n, 0), {
      vendor: n >>> 16,
      toggle: byte(n, 1) >> 7,
    }),
  RECS80: (n) =>
    sample(frames.recs80(n & 7, byte(n, 1) & 63, n >>> 31), "recs80", n & 7, byte(n, 1) & 63, {
      toggle: n >>> 31,
    }),
  Thomson: (n) =>
    sample(frames.thomson(n & 15, byte(n, 1) & 127, n >>> 31), "thomson", n & 15, byte(n, 1) & 127, {
      toggle: n >>> 31,
    }),
};
