import { isArrayBuffer, isBytes, isBytesLike, uint32At } from '../core/bytes'
import { isRecord } from '../core/checks'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { decodeText, fromCodes, withoutSpace } from '../core/text'
import { Reader } from '../scale/reader'

/** Metadata as people save it: binary, hex, or a JSON-RPC reply, as bytes, text or a parsed object. */
export type MetadataInput = BytesLike | ArrayBuffer | { result?: unknown }

const MAX_METADATA_BYTES = 64 * 2 ** 20
/** `meta`, as a little-endian u32. */
const MAGIC = 0x6174656d
const WASM_MAGIC = 0x6d736100
const COMPRESSED_WASM_MAGIC = 0x7653bc52

export function refuseMetadata(reason: string): never {
  return fail('invalid-metadata', reason)
}

function checkSize(length: number, limit: number): void {
  if (length > limit) fail('limit-exceeded', 'The metadata is larger than 64 MiB')
}

/** Finds `meta` bare, after a compact length, or after `Some` and a compact length. */
function unwrap(bytes: Uint8Array): Uint8Array | undefined {
  const magic = uint32At(bytes, 0)
  if (magic === MAGIC) return bytes
  if (magic === WASM_MAGIC || magic === COMPRESSED_WASM_MAGIC)
    refuseMetadata("This is a runtime's WASM code, not its metadata")
  // A first byte of 1 is `Some`, or the start of a two-byte length. Only below 64 bytes can both fit.
  for (const start of bytes[0] === 1 ? (bytes.length < 66 ? [1, 0] : [0, 1]) : [0]) {
    if (uint32At(bytes, start + [1, 2, 4, 5][bytes[start] & 3]) !== MAGIC) continue
    const reader = new Reader(bytes)
    reader.at = start
    const declared = reader.compact()
    const found = bytes.length - reader.at
    if (declared !== found)
      refuseMetadata(
        `The metadata ${found < declared ? 'is cut off' : 'has extra bytes'}: it declares ${declared} bytes and has ${found}`,
      )
    return bytes.subarray(reader.at)
  }
  return undefined
}

function fromReply(reply: unknown): Uint8Array {
  if (!isRecord(reply)) expected('metadata as bytes, hex or a JSON-RPC reply', reply, 'invalid-metadata')
  if (reply.error)
    refuseMetadata(
      `This is a JSON-RPC error reply, not metadata: ${String(isRecord(reply.error) ? reply.error.message : reply.error).slice(0, 200)}`,
    )
  if (reply.genesis)
    refuseMetadata("This is a chain spec, not metadata: ask the chain's node for state_getMetadata")
  if (typeof reply.result !== 'string')
    refuseMetadata('This JSON is not a JSON-RPC reply with a hex "result"')
  return fromHex(reply.result)
}

function fromHex(text: string): Uint8Array {
  const digits = withoutSpace(text)
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^0x/i, '')
  if (!digits) refuseMetadata('The metadata is empty')
  if (/^["'](0x)?[\da-f]*$/i.test(digits))
    refuseMetadata('The metadata is cut off: its closing quote is missing')
  if (/[^\da-f]/i.test(digits))
    refuseMetadata('This is not metadata: it is not hex or JSON, and it does not start with the bytes "meta"')
  if (digits.length & 1) refuseMetadata('The metadata is cut off: its hex has an odd number of digits')
  if (digits === '00') refuseMetadata('The runtime answered None: it does not offer that metadata version')
  return (
    unwrap(toBytes(`0x${digits}`)) ??
    refuseMetadata('This hex is not metadata: it does not start with "meta" (0x6d657461)')
  )
}

function fromText(text: string): Uint8Array {
  if (!/^\s*[{[]/.test(text)) return fromHex(text)
  let reply: unknown
  try {
    reply = JSON.parse(text.trim())
  } catch {
    refuseMetadata('The JSON is damaged or cut off')
  }
  return fromReply(reply)
}

/** The bytes `meta`, version and body. They may be a view of the input. */
export function readMetadataInput(input: MetadataInput): Uint8Array {
  const data = isArrayBuffer(input) ? new Uint8Array(input) : input
  // Line-wrapped hex in UTF-16 takes a little over four times the room.
  if (isBytesLike(data)) checkSize(data.length, 5 * MAX_METADATA_BYTES)
  const bytes = isBytes(data)
    ? (unwrap(toBytes(data)) ?? fromText(decodeText(data) ?? fromCodes(data)))
    : typeof data === 'string'
      ? fromText(data)
      : fromReply(data)
  checkSize(bytes.length, MAX_METADATA_BYTES)
  if (bytes.length < 5) refuseMetadata('The metadata is cut off before its version')
  checkVersion(bytes[4])
  return bytes
}

export function checkVersion(version: number): void {
  if (version !== 14 && version !== 15 && version !== 16)
    fail(
      'unsupported',
      `Metadata v${version} is not supported: only v14, v15 and v16 are${version < 14 ? ', since older versions do not describe their types' : ''}`,
    )
}
