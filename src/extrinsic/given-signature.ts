// Signatures as wallets and key services hand them over.
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { concat } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type SchemeName, SIGNATURE_LENGTHS } from '../keys/key-pair'
import type { Form } from './signer-form'

/** The variants of `MultiSignature`, whose index wallets put first on any chain. */
const USUAL_TAGS: readonly SchemeName[] = ['ed25519', 'sr25519', 'ecdsa']

function fromDer(bytes: Uint8Array): Uint8Array[] {
  try {
    return [secp256k1.Signature.fromBytes(bytes, 'der').toBytes('compact')]
  } catch {
    return []
  }
}

/** A recovery id is often missing, or is that of the other `s`, so both are tried. */
function ecdsaReadings(bytes: Uint8Array): Uint8Array[] {
  const hasId = bytes.length === 65 && [0, 1, 27, 28].includes(bytes[64])
  const pairs = [...fromDer(bytes), ...(hasId || bytes.length === 64 ? [bytes.subarray(0, 64)] : [])]
  return [
    ...(bytes.length === 65 ? [bytes] : []),
    ...pairs.flatMap((pair) => [concat(pair, [0]), concat(pair, [1])]),
  ]
}

/** Each raw signature that the bytes may stand for, and at least one. Only verifying tells which it is. */
export function rawReadings(given: Uint8Array, scheme: SchemeName, { tag }: Form): Uint8Array[] {
  const isEcdsa = SIGNATURE_LENGTHS[scheme] === 65
  const read = (bytes: Uint8Array): Uint8Array[] =>
    isEcdsa ? ecdsaReadings(bytes) : bytes.length === 64 ? [bytes] : []
  const named = USUAL_TAGS[given[0]]
  const isTagged = given[0] === tag[0] || named === (isEcdsa ? 'ecdsa' : scheme)
  const readings = [...read(given), ...(isTagged ? read(given.subarray(1)) : [])]
  if (readings.length) return readings
  if (named && !isTagged && given.length === SIGNATURE_LENGTHS[named] + 1)
    fail('bad-signature', `The signature's first byte marks it as ${named}, not ${scheme}`)
  return expected(
    `a raw ${scheme} signature of ${isEcdsa ? '65 or 64 bytes, or DER' : '64 bytes'}, alone or after its scheme byte`,
    given,
    'bad-signature',
  )
}
