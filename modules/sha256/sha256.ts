/** The SDK's SHA-256 by itself. Its `crypt` module would bring every other digest and cipher into flash. */
export const sha256 = Object.freeze({
  DIGEST_BYTES: 32,
  /** Returns the state, which the others take. */
  begin: native<() => ArrayBuffer>("xs_sha256_begin"),
  update: native<(state: ArrayBuffer, bytes: Uint8Array) => void>("xs_sha256_update"),
  finish: native<(state: ArrayBuffer, into: Uint8Array) => void>("xs_sha256_finish"),
});
