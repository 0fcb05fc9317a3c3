import type { ByteArray } from '../core/bytes'
import { isBytesLike } from '../core/bytes'
import { isRecord } from '../core/checks'
import { expected, fail, located, SubscaleError, tolerating } from '../core/errors'
import { type BytesLike, borrowBytes, giveBack, toBytes, toHex } from '../core/hex'
import { memoize } from '../core/memo'
import type { ChainTypes, ExtrinsicTypes, Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { type AnyRuntime, contextOf, type Runtime } from '../metadata/runtime'
import type { Codec } from '../scale/codec'
import { Reader } from '../scale/reader'
import { type Shape, structOf } from '../scale/shape'
import { type Trace, traceDecode } from '../scale/trace'
import { extensionsOf, extensionsShape, GENERAL_V5, partShape, SIGNED_V4 } from './layout'

/** An extrinsic of any kind. Only a signed one has `address` and `signature`, and a bare one has only its call. */
export interface Extrinsic<Call = Untyped> {
  version: 4 | 5
  /** `'bare'` for v4 or v5, `'signed'` for v4, `'general'` for v5. */
  kind: 'bare' | 'signed' | 'general'
  call: Call
  address?: Untyped
  signature?: Untyped
  extensionVersion?: number
  /** The explicit data of each extension, by identifier. */
  extensions?: Record<string, Untyped>
}

/** Names that the types do not list stay open, as they are on any `Extrinsic`. */
type Extensions<T> = (0 extends 1 & T ? unknown : T extends null ? unknown : T) & Record<string, Untyped>

interface Bare<Call> extends Extrinsic<Call> {
  kind: 'bare'
}

interface Signed<Call, Parts extends ExtrinsicTypes> extends Extrinsic<Call> {
  kind: 'signed'
  address: Parts['address']
  signature: Parts['signature']
  extensions: Extensions<Parts['extensions']>
}

interface General<Call, Parts extends ExtrinsicTypes> extends Extrinsic<Call> {
  kind: 'general'
  extensionVersion: number
  extensions: Extensions<Parts['generalExtensions']>
}

/** Without generated types, no field is required, so that any `Extrinsic` can stand where a decoded one did. */
interface Open<Call, Kind extends Extrinsic['kind']> extends Extrinsic<Call> {
  kind: Kind
  extensions?: Untyped
}

type WithExtensions<C extends ChainTypes, Call> = C extends { extrinsic: infer Parts extends ExtrinsicTypes }
  ? Signed<Call, Parts> | General<Call, Parts>
  : Open<Call, 'signed'> | Open<Call, 'general'>

/**
 * An `Extrinsic` that its `kind` narrows.
 *
 * @example if (extrinsic.kind === 'signed') console.log(extrinsic.address, extrinsic.extensions.CheckNonce)
 */
export type DecodedExtrinsic<C extends ChainTypes = ChainTypes> =
  Bare<C['call']['value']> | WithExtensions<C, C['call']['value']>

type Body = Omit<Extrinsic, 'version' | 'kind' | 'extensionVersion'>

const codecsOf = /* @__PURE__ */ memoize((_: Context) => new Map<number, Codec<Body, unknown>>())

/** The codec of whole extrinsics that start with `preamble`, each built only when one appears. */
function bodyCodec(context: Context, preamble: number, extensionVersion: number): Codec<Body, unknown> {
  const codecs = codecsOf(context)
  const key = preamble * 256 + extensionVersion
  let codec = codecs.get(key)
  if (!codec) {
    const fields: Record<string, Shape> = {}
    if (preamble === SIGNED_V4) {
      fields.address = partShape(context, 'address')
      fields.signature = partShape(context, 'signature')
    }
    if (preamble > 5) fields.extensions = extensionsShape(extensionsOf(context, extensionVersion), 'value')
    fields.call = context.callShape()
    const prefix = preamble === GENERAL_V5 ? [preamble, extensionVersion] : [preamble]
    codec = context.codec<Body>({
      kind: 'framed',
      inner: { kind: 'framed', prefix, inner: structOf(fields) },
    })
    codecs.set(key, codec)
  }
  return codec
}

export interface Preamble {
  byte: number
  extensionVersion: number
  /** Where the address, the extensions or the call begins. */
  bodyStart: number
  codec: Codec<Body, unknown>
}

export function readPreamble(context: Context, bytes: Uint8Array): Preamble {
  const r = new Reader(bytes)
  try {
    const length = r.compact()
    const found = bytes.length - r.at
    if (length !== found)
      fail(
        length > found ? 'unexpected-end' : 'trailing-bytes',
        `The extrinsic's length prefix declares ${length} bytes, but ${found} follow`,
        0,
      )
    const byte = r.byte()
    if (byte !== 4 && byte !== 5 && byte !== SIGNED_V4 && byte !== GENERAL_V5)
      r.refuse(
        `Expected the version byte 0x04, 0x05, 0x84 or 0x45, got 0x${byte.toString(16).padStart(2, '0')}`,
        1,
      )
    const extensionVersion = byte === GENERAL_V5 ? r.byte() : 0
    return { byte, extensionVersion, bodyStart: r.at, codec: bodyCodec(context, byte, extensionVersion) }
  } catch (error) {
    if (
      error instanceof SubscaleError &&
      tolerating(false, () => context.codec(context.callShape()).decode(bytes))
    )
      throw located(
        new SubscaleError(
          error.code,
          `These bytes are a call, not an extrinsic. ${error.reason}`,
          error.offset,
        ),
      )
    throw located(error)
  }
}

/** Decodes a call that a person gave, who may have taken a whole extrinsic for one. */
export function decodeGivenCall(runtime: AnyRuntime, bytes: Uint8Array): Untyped {
  try {
    return runtime.calls.decode(bytes)
  } catch (error) {
    const extrinsic = tolerating(undefined, () => decodeExtrinsic(runtime, bytes))
    if (!extrinsic) throw error
    const call = toHex(runtime.calls.encode(extrinsic.call))
    return fail(
      'invalid-bytes',
      `These bytes are a ${extrinsic.kind} extrinsic, not a call${call.length > 200 ? '' : `. Its call is ${call}`}`,
    )
  }
}

/** Decodes an extrinsic with its length prefix, as blocks and `author_submitExtrinsic` hold it. */
export function decodeExtrinsic<C extends ChainTypes>(
  runtime: Runtime<C>,
  input: BytesLike,
): DecodedExtrinsic<C> {
  const bytes = borrowBytes(input)
  try {
    return readExtrinsic(contextOf(runtime), bytes)
  } finally {
    giveBack(bytes)
  }
}

function readExtrinsic(context: Context, bytes: Uint8Array): Untyped {
  const { byte, extensionVersion, codec } = readPreamble(context, bytes)
  const { call, address, signature, extensions } = codec.decode(bytes)
  // Not one literal: V8 may come to make that in its old generation, where it would keep each call alive for long.
  const extrinsic: Untyped = {}
  extrinsic.version = byte & 63
  extrinsic.kind = byte === SIGNED_V4 ? 'signed' : byte === GENERAL_V5 ? 'general' : 'bare'
  if (byte === SIGNED_V4) {
    extrinsic.address = address
    extrinsic.signature = signature
  }
  if (byte === GENERAL_V5) extrinsic.extensionVersion = extensionVersion
  if (byte > 5) extrinsic.extensions = extensions
  extrinsic.call = call
  return extrinsic
}

/** `traceDecode` for an extrinsic. A bad length prefix or version byte is thrown, as nothing can follow it. */
export function traceExtrinsic(runtime: AnyRuntime, input: BytesLike): Trace {
  const bytes = toBytes(input)
  return traceDecode(readPreamble(contextOf(runtime), bytes).codec, bytes)
}

/** The bytes of an extrinsic, with its length prefix. `call` is a call value or its bytes. */
export function encodeExtrinsic(runtime: AnyRuntime, extrinsic: Extrinsic): ByteArray {
  const context = contextOf(runtime)
  if (!isRecord(extrinsic)) expected('an extrinsic as decodeExtrinsic gives it', extrinsic)
  const { version, kind, extensionVersion, call } = extrinsic
  const isBare = kind === 'bare' && (version === 4 || version === 5)
  const preamble = isBare
    ? version
    : kind === 'signed' && version === 4
      ? SIGNED_V4
      : kind === 'general' && version === 5
        ? GENERAL_V5
        : 0
  if (!preamble)
    fail('invalid-value', "An extrinsic's kind is 'bare' (version 4 or 5), 'signed' (4) or 'general' (5)")
  if (
    preamble === GENERAL_V5
      ? extensionVersion !== ((extensionVersion as number) & 255)
      : extensionVersion !== undefined
  )
    expected(
      preamble === GENERAL_V5
        ? 'an extensionVersion from 0 to 255'
        : `no extensionVersion in a ${kind} extrinsic`,
      extensionVersion,
    )
  const body: Record<string, unknown> = {
    call: isBytesLike(call) ? runtime.calls.decode(call) : call,
  }
  // Whatever else is there goes to the codec, which refuses a field that this kind does not have.
  for (const key in extrinsic)
    if (
      key !== 'version' &&
      key !== 'kind' &&
      key !== 'extensionVersion' &&
      key !== 'call' &&
      extrinsic[key] !== undefined
    )
      body[key] = extrinsic[key]
  return bodyCodec(context, preamble, extensionVersion ?? 0).encode(body)
}
