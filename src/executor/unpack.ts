import { decompress } from 'fzstd'
import { concat, sameBytes } from '../core/bytes'
import { fail, tolerating } from '../core/errors'
import { Reader } from '../scale/reader'
import { nextSection, WASM_HEAD } from './wasm-format'

/** Substrate's own limit. */
export const MAX_CODE_SIZE = 50 * 2 ** 20
const COMPRESSED = [0x52, 0xbc, 0x53, 0x76, 0x46, 0xdb, 0x8e, 0x05]
const WASM = [0x00, 0x61, 0x73, 0x6d]
const ZSTD = [0x28, 0xb5, 0x2f, 0xfd]
const MAX_BLOCK_SIZE = 2 ** 17
/** Five times what code of the largest size needs. It bounds the work on a bomb. */
const MAX_BLOCKS = 2048
const END_MARK = [
  0x9d, 0x41, 0xe7, 0x0b, 0xc3, 0x5a, 0xf1, 0x26, 0x88, 0x7e, 0xd4, 0x13, 0xaf, 0x69, 0x32, 0xfb,
]

const startsWith = (bytes: Uint8Array, head: readonly number[], at = 0): boolean =>
  sameBytes(bytes.subarray(at, at + head.length), head)

export const isCode = (bytes: Uint8Array): boolean => startsWith(bytes, WASM) || startsWith(bytes, COMPRESSED)

export function refuseCode(reason: string): never {
  return fail('invalid-code', reason)
}

const damaged = (): never => refuseCode('The compressed code is damaged or cut off')
const tooLarge = (): never =>
  fail('limit-exceeded', 'The code takes more than 50 MiB unpacked, which no node accepts')

/** Where a zstd frame's last block starts and ends, and the most that all of them can give. */
function measure(frame: Uint8Array): { lastBlock: number; end: number; most: number } {
  if (!startsWith(frame, ZSTD)) damaged()
  const flags = frame[4]
  const isSingle = (flags >> 5) & 1
  let at = 6 - isSingle + [0, 1, 2, 4][flags & 3] + [isSingle, 2, 4, 8][flags >> 6]
  for (let count = 0, most = 0; count < MAX_BLOCKS; count++) {
    const header = frame[at] | (frame[at + 1] << 8) | (frame[at + 2] << 16)
    const [type, size] = [(header >> 1) & 3, header >> 3]
    const end = at + 3 + (type === 1 ? 1 : size)
    if (type === 3 || size > MAX_BLOCK_SIZE || !(end <= frame.length)) damaged()
    most += type === 2 ? MAX_BLOCK_SIZE : size
    if (header & 1) return end + (flags & 4) === frame.length ? { lastBlock: at, end, most } : damaged()
    at = end
  }
  return tooLarge()
}

/**
 * Into a buffer of ours, fzstd cannot outgrow the limit, and is spared a window of 128 MiB that it would copy for each
 * block. It does not say how much it wrote there, so a block with a mark is added at the end.
 */
function unzstd(frame: Uint8Array): Uint8Array {
  const { lastBlock, end, most } = measure(frame)
  const marked = concat(frame.subarray(0, end), [(END_MARK.length << 3) | 1, 0, 0], END_MARK)
  marked[lastBlock] &= ~1
  const output = new Uint8Array(Math.min(most, MAX_CODE_SIZE) + 2 * MAX_BLOCK_SIZE)
  const failed = most > MAX_CODE_SIZE ? tooLarge : damaged
  try {
    // fzstd compares the buffer with 1 by `==`, which would first spell out all its bytes as text.
    decompress(marked, Object.assign(output, { valueOf: () => 0 }))
  } catch {
    failed()
  }
  // WASM's sections give their lengths, so they lead straight to the mark.
  const r = new Reader(output)
  const findMark = (): number => {
    for (r.take(WASM_HEAD); !startsWith(output, END_MARK, r.at); ) nextSection(r)
    return r.at
  }
  return output.subarray(0, tolerating(undefined, findMark) ?? failed())
}

/** The WebAssembly of code as a chain stores it. */
export function unpack(code: Uint8Array): Uint8Array {
  const wasm = startsWith(code, COMPRESSED) ? unzstd(code.subarray(COMPRESSED.length)) : code
  if (wasm.length > MAX_CODE_SIZE) tooLarge()
  return startsWith(wasm, WASM) ? wasm : refuseCode('The code is not WebAssembly')
}
