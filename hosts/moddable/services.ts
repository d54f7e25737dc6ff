import Resource from "Resource";
import { sha256 } from "../../modules/sha256/sha256.js";
import { store } from "../../modules/store/store.js";
import { system } from "../../modules/system/system.js";
import { toHex } from "../../src/bytes/hex.js";
import { frozen } from "../../src/frozen.js";
import type { Crypto, Health, Storage } from "../../src/host.js";

/** The parts of the Host that hold no state, and so stay in flash. */

export const STORAGE: Storage = frozen({
  read(name) {
    const bytes = store.read(name);
    return bytes && new Uint8Array(bytes);
  },
  write(name, bytes) {
    if (name.length > store.MAX_NAME_LENGTH) throw new RangeError(`"${name}" is too long a name to store`);
    store.write(name, bytes);
  },
  remove: store.remove,
});

export const CRYPTO: Crypto = frozen({
  randomBytes(count) {
    const bytes = new Uint8Array(count);
    system.fillRandom(bytes);
    return bytes;
  },
  sha256() {
    const state = sha256.begin();
    return {
      update: (bytes) => sha256.update(state, bytes),
      finish() {
        const digest = new Uint8Array(sha256.DIGEST_BYTES);
        sha256.finish(state, digest);
        return digest;
      },
    };
  },
  verifyP256: system.verifyP256,
});

/** A view of the flash itself, so a file of any size costs no RAM. */
export function pageFile(name: string): Uint8Array | undefined {
  return Resource.exists(`${name}.gz`) ? new Uint8Array(new Resource(`${name}.gz`)) : undefined;
}

export function serialNumber(): string {
  const mac = new Uint8Array(6);
  system.readMac(mac);
  return toHex(mac).toLowerCase();
}

export function measureMemory(): Health["memory"] {
  const heap = new Int32Array(7);
  system.measureHeap(heap);
  return {
    slotsUsed: heap[0],
    slotsTotal: heap[1],
    chunkBytesUsed: heap[2],
    chunkBytesTotal: heap[3],
    keys: heap[4],
    mostStackUsed: heap[5],
    stackTotal: heap[6],
    freeHeapBytes: system.freeHeap(false),
    leastFreeHeapBytes: system.freeHeap(true),
  };
}
