import { toAccountId } from '../address/account'
import { encodeAddress } from '../address/ss58'
import { isRecord, unknownName } from '../core/checks'
import { expected, fail, SubscaleError, tolerating } from '../core/errors'
import { type BytesLike, toBytes, toHex } from '../core/hex'
import { attachSignature, signingBytes, signingPayload } from '../extrinsic/air-gap'
import { checkRuntime } from '../extrinsic/request'
import { checkScheme, SCHEMES } from '../keys/schemes'
import { findNamed } from '../metadata/context'
import { type AnyRuntime, contextOf, loadRuntime } from '../metadata/runtime'
import { keyPartsOf } from '../metadata/storage'
import type { Codec } from '../scale/codec'
import { fromJson } from '../scale/json'
import { VECTOR_KINDS, type Vector, type VectorFile } from './format'
import { dispatchErrorOf, palletCodec } from './pallet-vectors'

/** A vector that this library reads otherwise, and how. */
export interface Disagreement {
  /** The vector's position in the file, from 0. */
  index: number
  message: string
}

const shorten = (text: string): string => (text.length > 200 ? `${text.slice(0, 200)}…` : text)

function same(field: string, theirs: unknown, ours: unknown): void {
  if (theirs !== ours)
    fail('invalid-value', `${field} is ${shorten(String(theirs))}, but should be ${shorten(String(ours))}`)
}

function sameHex(field: string, theirs: unknown, ours: BytesLike | undefined): void {
  same(field, typeof theirs === 'string' ? theirs.toLowerCase() : theirs, ours && toHex(ours))
}

function checkValue(codec: Codec<unknown>, vector: { value: unknown; hex: string }): void {
  if (!('value' in vector)) fail('invalid-value', 'The vector has no value')
  sameHex('hex', vector.hex, codec.encode(fromJson(codec, vector.value)))
}

function checkRefused(codec: Codec<unknown>, bytes: Uint8Array): void {
  try {
    codec.decode(bytes)
  } catch (error) {
    if (error instanceof SubscaleError && error.code !== 'invalid-metadata') return
    throw error
  }
  fail('invalid-value', 'These bytes are marked invalid, but they decode')
}

function checkVector(runtime: AnyRuntime, vector: Vector): void {
  if (!isRecord(vector as unknown)) expected('a vector as an object', vector)
  switch (vector.kind) {
    case 'value':
      checkValue(runtime.type(vector.type), vector)
      break
    case 'invalid':
      checkRefused(runtime.type(vector.type), toBytes(vector.hex))
      break
    case 'call':
    case 'event':
    case 'error': {
      const context = contextOf(runtime)
      const value = vector.value as { type: string; value?: { type?: string } } | undefined
      checkValue(
        palletCodec(context, context.index.pallet(vector.pallet ?? value?.type), vector.kind),
        vector,
      )
      if (vector.name !== undefined) same('name', vector.name, value?.value?.type)
      if ('dispatchError' in vector)
        sameHex('dispatchError', vector.dispatchError, dispatchErrorOf(context, toBytes(vector.hex)))
      break
    }
    case 'storage': {
      const context = contextOf(runtime)
      const entry = runtime.storage(vector.pallet, vector.name)
      const parts = keyPartsOf(
        context,
        findNamed(context.index.pallet(vector.pallet).storage?.entries, 'storage entry', vector.name),
      )
      if (!Array.isArray(vector.keys) || vector.keys.length !== parts.length)
        expected(`${parts.length} keys`, vector.keys)
      sameHex(
        'key',
        vector.key,
        entry.key(...vector.keys.map((key, i) => fromJson(runtime.type(parts[i].type), key))),
      )
      checkValue(entry.value, vector)
      break
    }
    case 'address':
      same('address', vector.address, encodeAddress(vector.hex, vector.prefix))
      break
    case 'key': {
      const pair = SCHEMES[checkScheme(vector.scheme)].fromUri(vector.uri)
      sameHex('hex', vector.hex, pair.publicKey)
      sameHex('accountId', vector.accountId, pair.accountId)
      break
    }
    case 'extrinsic': {
      const { request, scheme, signature } = vector
      sameHex('payload', vector.payload, signingPayload(runtime, request))
      sameHex('signed', vector.signed, signingBytes(runtime, request))
      sameHex(
        "the request's account",
        toHex(toAccountId(request.address)),
        SCHEMES[checkScheme(scheme)].fromUri(vector.uri).accountId,
      )
      // Any valid signature will do, since sr25519 has many.
      const { hex, hash } = attachSignature(runtime, request, { scheme, signature })
      sameHex('hex', vector.hex, hex)
      sameHex('hash', vector.hash, hash)
      break
    }
    default:
      unknownName('invalid-value', 'kind', (vector as Vector).kind, VECTOR_KINDS)
  }
}

/** Lists where a vector file disagrees with this library. The plain SCALE set needs no runtime. */
export function checkVectors(file: VectorFile, runtime?: AnyRuntime): Disagreement[] {
  if (!isRecord(file as unknown) || !Array.isArray(file.vectors))
    expected('a vector file, with "format" and "vectors"', file, 'invalid-argument')
  if (file.format !== 1) expected('a vector file of format 1', file.format, 'unsupported')
  const source = file.metadata === undefined ? runtime : loadRuntime(file.metadata, { compile: false })
  if (!source && file.vectors.some((vector) => vector?.kind !== 'address' && vector?.kind !== 'key'))
    fail('missing-input', "These vectors are of a chain: give that chain's metadata")
  const { specName, specVersion } = file
  if (source && specName !== undefined)
    checkRuntime(
      contextOf(source),
      { specName, ...(specVersion !== undefined && { specVersion }) },
      'vector file',
    )
  const disagreements: Disagreement[] = []
  for (const [index, vector] of file.vectors.entries())
    tolerating(
      undefined,
      () => checkVector(source as AnyRuntime, vector),
      ({ message }) => disagreements.push({ index, message }),
    )
  return disagreements
}
