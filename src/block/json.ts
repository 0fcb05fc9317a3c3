import { isBytes } from '../core/bytes'
import { type Fields, isRecord, setField } from '../core/checks'
import { expected, locating } from '../core/errors'
import { toHex } from '../core/hex'
import type { Json } from '../scale/json'

function convert(value: unknown): Json {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value
  if (typeof value === 'bigint') return String(value)
  if (value === undefined || value === null) return null
  if (Array.isArray(value)) return value.map(convert)
  if (isBytes(value)) return toHex(value)
  if (!isRecord(value)) expected('a value as decoding gives it', value)
  const record: Fields = {}
  for (const key of Object.keys(value)) setField(record, key, convert(value[key]))
  return record as Json
}

/**
 * The JSON form of a block, an extrinsic, event records or nested calls, as this library gave them. Their parts
 * come out as from `toJson`, which needs a codec because it also takes and checks values written by hand.
 */
export const decodedToJson = (decoded: unknown): Json => locating(() => convert(decoded))
