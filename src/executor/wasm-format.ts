import type { Reader } from '../scale/reader'

/** The magic number and the version. */
export const WASM_HEAD = 8

export function leb128(r: Reader): number {
  let value = 0
  for (let shift = 0; shift < 35; shift += 7) {
    const byte = r.byte()
    value += (byte & 127) * 2 ** shift
    if (byte < 128) return value
  }
  return r.refuse('A length is too long', 5)
}

export function nextSection(r: Reader): { id: number; body: Uint8Array } {
  const id = r.byte()
  const body = r.bytes.subarray(r.take(leb128(r)), r.at)
  // Even a custom section has a name. This also ends a walk over mere zeros.
  return body.length ? { id, body } : r.refuse('A section is empty', 2)
}
