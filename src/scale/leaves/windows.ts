// Making a string or a byte array costs far more than filling it. So a large input is converted a window
// at a time, and its hashes and byte arrays are cut from those windows.

import type { Hex } from '../../core/hex'
import { digitsByKernel, hexAt } from '../../core/hex'
import { loadKernel } from '../../core/kernel'
import type { Reader } from '../reader'

/** Small, since a value that is kept also keeps its window. */
const HEX_WINDOW = 2048
const BYTES_WINDOW = 8192
/** Engines keep byte arrays up to this length in the heap, where they are cheap. */
const SMALL_ARRAY = 64

function moveHexWindow(r: Reader, start: number, length: number): boolean {
  const size = Math.min(HEX_WINDOW, r.end - start)
  const kernel = length >= 32 && size >= 8 * length && loadKernel()
  if (!kernel) return false
  r.hexWindow = digitsByKernel(kernel, r.bytes.subarray(start, start + size))
  r.hexStart = start
  return true
}

export function readHex(r: Reader, length: number): Hex {
  const start = r.take(length)
  const inWindow = start >= r.hexStart && 2 * (r.at - r.hexStart) <= r.hexWindow.length
  if (!inWindow && !moveHexWindow(r, start, length)) return hexAt(r.bytes, start, length)
  const from = 2 * (start - r.hexStart)
  // biome-ignore lint/style/useTemplate: a template would convert its part to a string again
  return ('0x' + r.hexWindow.substring(from, from + 2 * length)) as Hex
}

/** A copy of the next `Vec<u8>`. After the first long one, those that lie close share one copy's buffer. */
export function readBytes(r: Reader): Uint8Array {
  const length = r.compact()
  const start = r.take(length)
  if (length <= SMALL_ARRAY) return r.bytes.slice(start, r.at)
  if (!r.copyWindow || r.at > r.copyEnd) {
    r.copyEnd = r.copyWindow ? Math.max(r.at, Math.min(r.end, start + BYTES_WINDOW)) : r.at
    r.copyWindow = r.bytes.slice(start, r.copyEnd).buffer
    r.copyStart = start
  }
  return new Uint8Array(r.copyWindow, start - r.copyStart, length)
}
