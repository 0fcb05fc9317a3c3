import type { ByteArray } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, located } from '../core/errors'
import { type BytesLike, borrowBytes, giveBack } from '../core/hex'
import { hidden } from '../core/hidden'
import { type Compiled, canCompile, compiledDecoderOf, compiledEncoderOf } from './compiler'
import { DEFAULT_MAX_DEPTH } from './cursor'
import { decoderOf } from './decoder'
import { encoderOf } from './encoder'
import { Reader } from './reader'
import type { Shape } from './shape'
import { Writer } from './writer'

/** Converts between bytes and values of type `T`. `Input` is the wider type that encoding accepts. */
export interface Codec<T, Input = T> {
  readonly shape: Shape
  /** The bytes of `value`, in an array of their own. */
  encode(value: Input): ByteArray
  /** The value that fills `bytes` exactly. */
  decode(bytes: BytesLike): T
  /** The value at the start of `bytes`, and how many bytes it took. */
  decodePrefix(bytes: BytesLike): { value: T; length: number }
}

/** The limits and the back end of a codec. */
export interface CodecOptions {
  /** How many times a type may occur inside itself. 256 unless told, as on chain. */
  maxDepth?: number
  /** `false` never tries to generate code. */
  compile?: boolean
}

interface Parts extends Required<CodecOptions> {
  shape: Shape
}

/** A codec is compiled once it has handled this many bytes, each call counting as some more. */
const HOT_BYTES = 8192
const BYTES_PER_CALL = 128
/** A larger scratch buffer is dropped after use, so that one huge value does not stay in memory. */
const MAX_SPARE_BYTES = 1 << 20

const CODEC_OPTIONS = ['maxDepth', 'compile']

const parts = /* @__PURE__ */ hidden<Parts>()
let spare: Uint8Array | undefined

export function checkCodecOptions({
  maxDepth = DEFAULT_MAX_DEPTH,
  compile = true,
}: CodecOptions): Required<CodecOptions> {
  if (!Number.isSafeInteger(maxDepth) || maxDepth < 0)
    expected('an integer of 0 or more for maxDepth', maxDepth, 'invalid-argument')
  if (typeof compile !== 'boolean') expected('true or false for compile', compile, 'invalid-argument')
  return { maxDepth, compile }
}

/** What a codec was made from, if `createCodec` made it. */
export const partsOf = (codec: Codec<unknown, never>): Parts | undefined => parts.of(codec)

export function shapeOf(codec: Codec<unknown, never>): Shape {
  return (
    parts.of(codec)?.shape ??
    (codec?.shape?.kind ? codec.shape : expected('a codec', codec, 'invalid-argument'))
  )
}

/** The codec of a shape. It starts on closures, and compiles itself when it turns out to be hot. */
export function createCodec<T, Input = T>(shape: Shape, options: CodecOptions = {}): Codec<T, Input> {
  if (!shape?.kind) expected('a shape', shape, 'invalid-argument')
  checkKeys(options as unknown, CODEC_OPTIONS, 'option', 'invalid-argument')
  const { maxDepth, compile } = checkCodecOptions(options)
  let bytesRead = 0
  let bytesWritten = 0
  let fastRead: Compiled<Reader> | undefined
  let fastWrite: Compiled<Writer> | undefined
  let consumed = 0

  function read(input: BytesLike, whole: boolean): T {
    const bytes = borrowBytes(input)
    try {
      if (compile && !fastRead) {
        bytesRead += BYTES_PER_CALL + (whole ? bytes.length : 0)
        if (bytesRead > HOT_BYTES && canCompile()) fastRead = compiledDecoderOf(shape)
      }
      let reader = new Reader(bytes, maxDepth)
      let value: unknown
      if (fastRead) {
        try {
          value = fastRead(reader, maxDepth)
        } catch {
          reader = new Reader(bytes, maxDepth)
          value = decoderOf(shape)(reader)
        }
      } else value = decoderOf(shape)(reader)
      if (whole) reader.finish()
      consumed = reader.at
      return value as T
    } catch (error) {
      throw located(error)
    } finally {
      giveBack(bytes)
    }
  }

  function encode(value: Input): Uint8Array {
    // Taking the buffer keeps it safe from a getter that encodes something itself.
    let writer = new Writer(spare ?? new Uint8Array(1024), maxDepth)
    spare = undefined
    try {
      if (fastWrite) {
        try {
          fastWrite(writer, maxDepth, value)
        } catch {
          writer = new Writer(writer.bytes, maxDepth)
          encoderOf(shape)(writer, value)
        }
      } else {
        encoderOf(shape)(writer, value)
        bytesWritten += BYTES_PER_CALL + writer.at
        if (compile && bytesWritten > HOT_BYTES && canCompile()) fastWrite = compiledEncoderOf(shape)
      }
    } catch (error) {
      throw located(error)
    }
    if (writer.bytes.length <= MAX_SPARE_BYTES) spare = writer.bytes
    return writer.written()
  }

  const codec: Codec<T, Input> = {
    shape,
    encode,
    decode: (bytes) => read(bytes, true),
    decodePrefix: (bytes) => ({ value: read(bytes, false), length: consumed }),
  }
  return parts.attach(codec, { shape, maxDepth, compile })
}
