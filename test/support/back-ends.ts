// Each back end alone, so that a fault in the compiled one cannot hide behind its fallback.

import { SubscaleError } from '../../src/core/errors'
import { compiledDecoderOf, compiledEncoderOf } from '../../src/scale/compiler'
import { decoderOf } from '../../src/scale/decoder'
import { encoderOf } from '../../src/scale/encoder'
import { emitterOf } from '../../src/scale/json-text'
import { JsonWriter } from '../../src/scale/json-writer'
import { Reader } from '../../src/scale/reader'
import { skipperOf } from '../../src/scale/skipper'
import { Writer } from '../../src/scale/writer'

export const REFUSED = 'refused'

function attempt(action, isRefusal) {
  try {
    return { result: action() }
  } catch (error) {
    if (!isRefusal(error)) throw error
    return REFUSED
  }
}

const explained = (error) => error instanceof SubscaleError
const bailed = (error) => error === 0 || explained(error)

function decodeWith(read, bytes) {
  const reader = new Reader(bytes)
  const value = read(reader)
  reader.finish()
  return value
}

function encodeWith(write) {
  // Tiny and dirty, to exercise growth and to expose any byte left unwritten.
  const writer = new Writer(new Uint8Array(3).fill(0xa5))
  write(writer)
  return writer.written()
}

export const decodeOnBoth = (shape, bytes) => ({
  closures: attempt(() => decodeWith(decoderOf(shape), bytes), explained),
  compiled: attempt(() => decodeWith((reader) => compiledDecoderOf(shape)(reader, 256), bytes), bailed),
})

export const encodeOnBoth = (shape, value) => ({
  closures: attempt(() => encodeWith((writer) => encoderOf(shape)(writer, value)), explained),
  compiled: attempt(() => encodeWith((writer) => compiledEncoderOf(shape)(writer, 256, value)), bailed),
})

export function jsonTextOf(shape, bytes) {
  const writer = new JsonWriter()
  decodeWith((reader) => emitterOf(shape)(reader, writer, 256), bytes)
  return writer.text()
}

export function skippedLength(shape, bytes) {
  const reader = new Reader(bytes)
  skipperOf(shape)(reader)
  return reader.at
}

/** The result, or all that a caller can see of the `SubscaleError`. */
export function outcomeOf(action) {
  try {
    return { result: action() }
  } catch (error) {
    if (!explained(error)) throw error
    return { error: { ...error, message: error.message } }
  }
}
