import { concat, sameBytes } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { fromCodes, utf8 } from '../core/text'

// The frames of an animated QR code. Their numbers are big-endian.

/** Far more than anyone scans: at five frames a second it would take a quarter of an hour. */
const MAX_PAYLOAD = 4 * 2 ** 20
/** The most that one QR code holds. */
const MAX_FRAME = 2953
export const NUMBERED_HEAD = 5
const FOUNTAIN_HEAD = 8
export const SUBSTRATE = 0x53
/** As wallets have it. */
export const SLICE = 1024

const bigEndian = (value: number, length: number): number[] =>
  Array.from({ length }, (_, i) => Math.floor(value / 256 ** (length - 1 - i)) & 255)
const numberAt = (bytes: Uint8Array, at: number, length: number): number =>
  bytes.subarray(at, at + length).reduce((value, byte) => value * 256 + byte, 0)

const slices = (payload: Uint8Array, size: number): Uint8Array[] =>
  Array.from({ length: Math.ceil(payload.length / size) }, (_, i) =>
    payload.subarray(i * size, (i + 1) * size),
  )

const tooLarge = (): never =>
  fail('limit-exceeded', 'The payload has more than 4 MiB, which is too much for QR codes')

export function numberedFrames(payload: Uint8Array, size = SLICE): Uint8Array[] {
  if (!Number.isInteger(size) || size < 1 || size > MAX_FRAME - NUMBERED_HEAD)
    expected(`a frame size from 1 to ${MAX_FRAME - NUMBERED_HEAD}`, size, 'invalid-argument')
  if (payload.length > MAX_PAYLOAD) tooLarge()
  if (payload.length > 0xffff * size)
    fail('limit-exceeded', 'The payload needs more than 65535 frames of that size')
  return slices(payload, size).map((slice, i, all) =>
    concat([0], bigEndian(all.length, 2), bigEndian(i, 2), slice),
  )
}

/** RaptorQ's first symbols are plain slices, and enough for any reader that sees them all. */
export const fountainFrames = (payload: Uint8Array, size: number): Uint8Array[] =>
  slices(payload, size).map((slice, i) =>
    concat(
      bigEndian(2 ** 31 + payload.length, 4),
      bigEndian(i, 4),
      slice,
      new Uint8Array(size - slice.length),
    ),
  )

interface Frame {
  /** What all the frames of one payload have in common. */
  series: string
  total: number
  index: number
  slice: Uint8Array
  /** The payload's, where the last slice is padded. */
  length?: number
}

/** Never repeats what it does not know, since that may be a secret. */
function refuseFrame(bytes: Uint8Array): never {
  const head = fromCodes(bytes.subarray(0, 10))
  if (/^secret:/i.test(head))
    fail('invalid-secret', 'This QR code is a private key. Do not show it to a camera or to anyone')
  const kind = /^(substrate|ethereum):/.test(head)
    ? 'an account'
    : /^(0x)?[\da-f]{8}/i.test(head)
      ? 'a signature or other hex'
      : undefined
  return fail(
    'invalid-bytes',
    kind ? `This QR code is ${kind}, not a request to sign` : 'This is no frame of Polkadot Vault',
  )
}

function readFrame(bytes: Uint8Array): Frame {
  // A stray code's text may start with S too, but no kind of key is a character.
  if (bytes[0] === SUBSTRATE && !(bytes[1] >= 0x20 && bytes[1] < 0xff))
    return bytes.length > MAX_PAYLOAD ? tooLarge() : { series: 'whole', total: 1, index: 0, slice: bytes }
  if (bytes[0] === 0 && bytes.length > NUMBERED_HEAD) {
    const [total, index] = [numberAt(bytes, 1, 2), numberAt(bytes, 3, 2)]
    if (index >= total) fail('invalid-bytes', `The frame has the index ${index}, in a series of ${total}`)
    return { series: `${total}`, total, index, slice: bytes.subarray(NUMBERED_HEAD) }
  }
  if (bytes[0] < 0x80 || bytes.length <= FOUNTAIN_HEAD) refuseFrame(bytes)
  const length = numberAt(bytes, 0, 4) - 2 ** 31
  const slice = bytes.subarray(FOUNTAIN_HEAD)
  if (length > MAX_PAYLOAD) tooLarge()
  if (length === 0) refuseFrame(bytes)
  // The source block's number comes first, and a payload within our limit has only block 0.
  return {
    series: `${length}/${slice.length}`,
    total: Math.ceil(length / slice.length),
    index: numberAt(bytes, 4, 4),
    slice,
    length,
  }
}

export interface ScanProgress {
  received: number
  total: number
  /** Whether this frame was of another series, so that those before it were dropped. */
  restarted: boolean
}

/** Collects frames in any order. They have no checksum, so some mixing cannot be seen: review the assembled bytes. */
export class FrameScanner {
  private first: Frame | undefined
  private readonly slices = new Map<number, Uint8Array>()
  private size = 0
  /** Of the slices before the last. A wallet that evens them out makes them differ by one. */
  private usualLength: number | undefined

  private belongs({ series, total, index, slice }: Frame): boolean {
    const known = this.slices.get(index)
    if (series !== this.first?.series) return false
    if (known) return sameBytes(known, slice)
    return index >= total - 1 || Math.abs(slice.length - (this.usualLength ?? slice.length)) <= 1
  }

  /** A frame that is refused leaves the scan as it was. */
  add(input: BytesLike): ScanProgress {
    const frame = readFrame(
      typeof input === 'string' && !input.startsWith('0x') ? utf8(input) : toBytes(input),
    )
    const { total, index, slice } = frame
    const belongs = this.belongs(frame)
    const restarted = !belongs && this.first !== undefined
    if (!belongs) {
      this.first = frame
      this.slices.clear()
      this.size = 0
      this.usualLength = undefined
    }
    // RaptorQ's repair symbols follow the plain ones, which come round again.
    if (index < total && !this.slices.has(index)) {
      if (this.size + slice.length > MAX_PAYLOAD + MAX_FRAME) tooLarge()
      this.size += slice.length
      this.slices.set(index, slice.slice())
      if (index < total - 1) this.usualLength ??= slice.length
    }
    return { received: this.slices.size, total, restarted }
  }

  /** The indices of the frames that have not come. */
  missing(): number[] {
    return Array.from({ length: this.first?.total ?? 0 }, (_, i) => i).filter((i) => !this.slices.has(i))
  }

  /** Once every frame has come. */
  payload(): Uint8Array | undefined {
    if (!this.first || this.slices.size < this.first.total) return undefined
    const bytes = new Uint8Array(this.size)
    for (let i = 0, at = 0; i < this.slices.size; i++) {
      const slice = this.slices.get(i) as Uint8Array
      bytes.set(slice, at)
      at += slice.length
    }
    return bytes.subarray(0, this.first.length)
  }
}
