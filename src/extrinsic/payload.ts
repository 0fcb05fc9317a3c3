import { checkKeys } from '../core/checks'
import { fail, SubscaleError, tolerating } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { ChainTypes, Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { contextOf, type Runtime } from '../metadata/runtime'
import { Reader } from '../scale/reader'
import { type Shape, structOf, uint } from '../scale/shape'
import { chooseVersions, signaturePosition } from './draft'
import { extensionsShape } from './layout'
import { roleOf } from './well-known'

/** All that a signature covers. */
export interface Payload<Call = Untyped> {
  /** Only in v5. */
  extensionVersion?: number
  call: Call
  /** The data that goes into the extrinsic, by extension. */
  extensions: Record<string, Untyped>
  /** The data that is signed and then left out. */
  implicits: Record<string, Untyped>
  /** The versions that are not the metadata's. The bytes then mean something else to their own chain: do not sign. */
  mismatch?: Partial<Record<'specVersion' | 'transactionVersion', { payload: number; metadata: number }>>
}

function mismatchOf(context: Context, { implicits }: Payload): Payload['mismatch'] {
  const loaded = tolerating(undefined, () => context.version())
  let mismatch: Payload['mismatch']
  for (const [identifier, payload] of Object.entries(implicits ?? {})) {
    const role = roleOf({ identifier })
    if (!loaded || typeof payload !== 'number') continue
    if ((role === 'specVersion' || role === 'transactionVersion') && payload !== loaded[role])
      mismatch = { ...mismatch, [role]: { payload, metadata: loaded[role] } }
  }
  return mismatch
}

/** What the command and the page say of a `mismatch`. */
export function mismatchWarning(mismatch: NonNullable<Payload['mismatch']>): string {
  const differences = Object.entries(mismatch).map(
    ([name, { payload, metadata }]) => `${name} ${payload}, where the metadata has ${metadata}`,
  )
  return `The payload is for another runtime: it has ${differences.join(', and ')}. Its call may mean something else there, so do not sign it`
}

/** The type of a payload. A v5 one names its extension version in its first byte. */
export function payloadShape(context: Context, version: 4 | 5, bytes: Uint8Array): Shape {
  const { extensions } = chooseVersions(context, { version, extensionVersion: version === 5 ? bytes[0] : 0 })
  const covered = extensions.slice(version === 5 ? signaturePosition(extensions) + 1 : 0)
  return structOf({
    ...(version === 5 && { extensionVersion: uint(8) }),
    call: context.callShape(),
    extensions: extensionsShape(covered, 'value'),
    implicits: extensionsShape(covered, 'implicit'),
  })
}

function hasLengthPrefix(context: Context, bytes: Uint8Array): boolean {
  try {
    const reader = new Reader(bytes)
    const length = reader.compact()
    const call = context.codec(context.callShape()).decodePrefix(bytes.subarray(reader.at))
    return length === call.length || length === bytes.length - reader.at
  } catch {
    return false
  }
}

/** Decodes a raw signing payload, as it is before any hashing. */
export function decodePayload<C extends ChainTypes>(
  runtime: Runtime<C>,
  payload: BytesLike,
  options: { version?: 4 | 5 } = {},
): Payload<C['call']['value']> {
  checkKeys(options as unknown, ['version'], 'option', 'invalid-argument')
  const context = contextOf(runtime)
  const bytes = toBytes(payload)
  try {
    const decoded = context.codec<Payload>(payloadShape(context, options.version ?? 4, bytes)).decode(bytes)
    const mismatch = mismatchOf(context, decoded)
    return mismatch ? { ...decoded, mismatch } : decoded
  } catch (error) {
    if (!(error instanceof SubscaleError) || error.offset === undefined) throw error
    if (bytes.length === 32)
      fail(
        'invalid-bytes',
        'These 32 bytes are no payload. They may be the hash of a long one, which cannot be decoded',
      )
    if (hasLengthPrefix(context, bytes))
      fail('invalid-bytes', 'The payload starts with a length prefix, which must not be signed', 0)
    throw error
  }
}
