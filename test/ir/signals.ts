import { IrDecoder } from "../../src/ir/decoder.js";
import { NO_KEY } from "../../src/ir/keys.js";
import { identify } from "../../src/rack/infrared-receiver.js";

const decoder = new IrDecoder();

/** `kind` is the protocol, or "noise". */
export function receive(timings: ArrayLike<number>) {
  const key = timings.length > 0 ? identify(decoder, new Uint16Array(timings)).key : NO_KEY;
  const code = key === NO_KEY ? undefined : decoder.code(key, decoder.toggle);
  return { kind: code?.protocol ?? "noise", key, code };
}

/** Repeatable numbers from 0 up to 1. */
export function seeded(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function jittered(timings: ArrayLike<number>, share: number, random: () => number) {
  return Array.from(timings, (timing) => Math.round(timing * (1 + share * (2 * random() - 1))));
}

/** As a receiver does it: marks gain what spaces lose. */
export function stretched(timings: ArrayLike<number>, us: number) {
  return Array.from(timings, (timing, at) => timing + (at % 2 ? -us : us));
}

// The frames below are written from each protocol's public description, and use nothing of the product's.

export const NEC_REPEAT = [9000, 2250, 560];

function lsbFirst(value: number, count: number) {
  return Array.from({ length: count }, (_, bit) => (value >>> bit) & 1);
}

function msbFirst(value: number, count: number) {
  return lsbFirst(value, count).reverse();
}

function bytes(...values: number[]) {
  return values.flatMap((byte) => lsbFirst(byte, 8));
}

function distances(bits: number[], mark: number, zero: number, one: number) {
  return [...bits.flatMap((bit) => [mark, bit ? one : zero]), mark];
}

/** From a level for each unit of time. */
function runs(levels: number[], unit: number) {
  return levels
    .join("")
    .replace(/^0+|0+$/g, "")
    .match(/1+|0+/g)!
    .map((run) => run.length * unit);
}

export function necBytes(...values: number[]) {
  return [9000, 4500, ...distances(bytes(...values), 560, 560, 1690)];
}

export function nec(address: number, command: number) {
  return necBytes(address, ~address, command, ~command);
}

/** With the timings of a real Pioneer remote. */
export function pioneer(address: number, command: number) {
  return [8500, 4220, ...distances(bytes(address, ~address, command, ~command), 530, 530, 1580)];
}

export function samsung(first: number, second: number, command: number) {
  return [4500, 4500, ...distances(bytes(first, second, command, ~command), 560, 560, 1690)];
}

export function sony(value: number, bits = 12) {
  return [2400, ...lsbFirst(value, bits).flatMap((bit) => [600, bit ? 1200 : 600])];
}

export function kaseikyo(...values: number[]) {
  return [3456, 1728, ...distances(bytes(...values), 432, 432, 1296)];
}

/** `tail` is 0 for Denon and 1 for Sharp. */
export function denon(address: number, command: number, tail: number) {
  return distances([...lsbFirst(address, 5), ...lsbFirst(command, 8), ...lsbFirst(tail, 2)], 264, 792, 1848);
}

export function jvc(address: number, command: number) {
  return [8432, 4216, ...distances(bytes(address, command), 527, 527, 1581)];
}

export function russound(address: number, command: number, lead = 6000) {
  const check = [7, 5, 3, 1].reduce((sum, weight, at) => sum + weight * ((command >> (6 - 2 * at)) & 3), 0);
  const bits = [...msbFirst(address, 4), ...msbFirst(command, 8), ...msbFirst(check, 4)];
  return [lead, 1200, ...bits.map((bit) => (bit ? 1200 : 600)), 600];
}

/** With an `extension`, it is Marantz's longer frame. */
export function rc5(address: number, command: number, toggle: number, extension?: number) {
  const halves = (bits: number[]) => bits.flatMap((bit) => [1 - bit, bit]);
  const head = halves([1, command < 64 ? 1 : 0, toggle, ...msbFirst(address, 5)]);
  const tail = halves(msbFirst(command, 6));
  if (extension === undefined) return runs([...head, ...tail], 889);
  return runs([...head, 0, 0, 0, 0, ...tail, ...halves(msbFirst(extension, 6))], 889);
}

export function rc6(mode: number, trailer: number, data: number, bits: number) {
  const halves = (values: number[]) => values.flatMap((bit) => [bit, 1 - bit]);
  const wide = [trailer, trailer, 1 - trailer, 1 - trailer];
  const lead = [1, 1, 1, 1, 1, 1, 0, 0];
  return runs([...lead, ...halves([1, ...msbFirst(mode, 3)]), ...wide, ...halves(msbFirst(data, bits))], 444);
}

export function rcmm(value: number) {
  const pairs = Array.from({ length: 16 }, (_, at) => (value >>> (30 - 2 * at)) & 3);
  return [417, 278, ...pairs.flatMap((pair) => [167, 278 + 167 * pair]), 167];
}

export function recs80(address: number, command: number, toggle: number) {
  return distances([1, toggle, ...msbFirst(address, 3), ...msbFirst(command, 6)], 158, 4900, 7430);
}

export function thomson(address: number, command: number, toggle: number) {
  return distances([...lsbFirst(address, 4), toggle, ...lsbFirst(command, 7)], 500, 2000, 4500);
}

// These have no name in the product.

export function bose(command: number) {
  return [1000, 1500, ...distances(bytes(command, ~command), 500, 500, 1500)];
}

/** Every press begins with the frame of 511, and goes on after 20 ms with that of its key. */
export function grundig(command: number) {
  return runs([1, 0, 0, 0, 0, 0, ...[1, ...lsbFirst(command, 9)].flatMap((bit) => [bit, 1 - bit])], 528);
}

/** Two bits in each space. */
export function xiaomi(value: number) {
  const pairs = Array.from({ length: 10 }, (_, at) => (value >>> (18 - 2 * at)) & 3);
  return [1000, 588, ...pairs.flatMap((pair) => [588, 588 + 294 * pair]), 588];
}

/** Takes seven nibbles, and adds the second, which makes their sum 0. */
export function xmp(first: number, ...others: number[]) {
  const check = -others.reduce((sum, nibble) => sum + nibble, first) & 15;
  return [...[first, check, ...others].flatMap((nibble) => [210, 760 + 136 * nibble]), 210];
}
