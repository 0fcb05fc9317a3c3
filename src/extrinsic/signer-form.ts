// How a chain spells an account and a signature, which only its metadata knows.

import { concat } from '../core/bytes'
import { fail } from '../core/errors'
import { toBytes, toHex } from '../core/hex'
import { type SchemeName, SIGNATURE_LENGTHS } from '../keys/key-pair'
import type { Context } from '../metadata/context'
import { minSize, resolveShape, type Shape, type Variant } from '../scale/shape'

export const accountLengthOf = (scheme: SchemeName): number => (scheme === 'ethereum' ? 20 : 32)

/** The length of a type that is only fixed bytes, however it is wrapped. */
function rawLength(type: Shape | undefined): number | undefined {
  if (!type || minSize(type) === 0) return undefined
  const shape = resolveShape(type)
  if (shape.kind === 'struct' && shape.fields.length === 1) return rawLength(shape.fields[0].shape)
  return shape.kind === 'fixedBytes' || shape.kind === 'account' ? shape.length : undefined
}

/** Raw bytes of some length, after an enum's tag where there is one. */
export interface Form {
  tag: number[]
  length: number
}

export const inForm = ({ tag }: Form, bytes: Uint8Array): Uint8Array => concat(tag, bytes)

const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n

/**
 * HSMs often give an ecdsa signature with a high `s`. Newer runtimes refuse it, and all take its low twin.
 * A recovery id from 27 is counted from 0, so that one signature gives one extrinsic hash.
 */
export function signatureInForm(form: Form, raw: Uint8Array): Uint8Array {
  if (raw.length !== 65) return inForm(form, raw)
  const s = BigInt(toHex(raw.subarray(32, 64)))
  const isHigh = s > SECP256K1_ORDER >> 1n && s < SECP256K1_ORDER
  const low = toBytes(`0x${(isHigh ? SECP256K1_ORDER - s : s).toString(16).padStart(64, '0')}`)
  return concat(form.tag, raw.subarray(0, 32), low, [(raw[64] > 26 ? raw[64] - 27 : raw[64]) ^ +isHigh])
}

export function accountForm(address: Shape): Form {
  const shape = resolveShape(address)
  const id = shape.kind === 'enum' ? shape.variants.find((variant) => variant.name === 'Id') : undefined
  const length = rawLength(id ? id.shape : shape)
  if (length !== 20 && length !== 32)
    fail('unsupported', "The chain's address type holds no account of 32 or 20 bytes")
  return { tag: id ? [id.index] : [], length }
}

function variantScheme({ name }: Variant, accountLength: number): SchemeName | undefined {
  // Beside 32-byte accounts, `Eth` and `Ethereum` map keys to accounts by rules of each chain's own.
  if (accountLength === 20) return /^(Ethereum|Eth|Ecdsa)$/.test(name) ? 'ethereum' : undefined
  return /^(Sr25519|Ed25519|Ecdsa)$/.test(name) ? (name.toLowerCase() as SchemeName) : undefined
}

/** The schemes that a signature type accepts, each with its form. */
export function signatureForms(
  context: Context,
  signature: Shape,
  accountLength: number,
): Map<SchemeName, Form> {
  const forms = new Map<SchemeName, Form>()
  const offer = (scheme: SchemeName | undefined, type: Shape | undefined, tag: number[]): void => {
    const length = rawLength(type)
    if (scheme && length === SIGNATURE_LENGTHS[scheme] && accountLength === accountLengthOf(scheme))
      forms.set(scheme, { tag, length })
  }
  const shape = resolveShape(signature)
  if (shape.kind === 'enum')
    for (const variant of shape.variants)
      offer(variantScheme(variant, accountLength), variant.shape, [variant.index])
  else {
    const path =
      signature.kind === 'lazy' && signature.id !== undefined ? context.index.path(signature.id) : []
    const schemes = Object.keys(SIGNATURE_LENGTHS) as SchemeName[]
    // An untagged 64-byte signature may be of either curve, unless its path says which.
    const named = schemes.filter((scheme) => SIGNATURE_LENGTHS[scheme] === 64 && path.includes(scheme))
    for (const scheme of named.length ? named : schemes) offer(scheme, shape, [])
  }
  return forms
}

export function signatureForm(
  context: Context,
  signature: Shape,
  accountLength: number,
  scheme: SchemeName,
): Form {
  const forms = signatureForms(context, signature, accountLength)
  return (
    forms.get(scheme) ??
    fail(
      'unsupported',
      `The chain does not accept ${scheme} signatures. It accepts: ${[...forms.keys()].join(', ') || 'none that this library makes'}`,
    )
  )
}
