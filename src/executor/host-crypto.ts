import { concat, sameBytes } from '../core/bytes'
import { toHex } from '../core/hex'
import { isPlaceholder } from '../extrinsic/placeholder'
import { blake2b128, blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import { twox64, twox128, twox256 } from '../hash/twox'
import { ed25519 } from '../keys/ed25519'
import type { Scheme, SchemeName } from '../keys/key-pair'
import { sr25519 } from '../keys/sr25519'
import type { HostFunctions } from './host-storage'

// The host functions for hashes and signatures.

import { secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { keccak_512 } from '@noble/hashes/sha3.js'
import type { Heap } from './heap'

/** The one signature that a dry run of a request takes without a check: the placeholder, in its signer's name. */
export interface StandIn {
  scheme: SchemeName
  publicKey: Uint8Array
  /** What the runtime must ask about. Without it, any message will do. */
  message?: Uint8Array
}

const HASHES = {
  blake2_128: blake2b128,
  blake2_256: blake2b256,
  keccak_256: keccak256,
  keccak_512,
  sha2_256: sha256,
  twox_64: twox64,
  twox_128: twox128,
  twox_256: twox256,
}

/** The variants of `EcdsaVerifyError`. */
const [BAD_RS, BAD_V, BAD_SIGNATURE] = [0, 1, 2]

/** The key, or why there is none. Version 1 of these functions reduces an `r` or `s` that is too large. */
function recoverKey(signature: Uint8Array, digest: Uint8Array, reduces: boolean): Uint8Array | number {
  const recovery = signature[64] > 26 ? signature[64] - 27 : signature[64]
  if (recovery > 3) return BAD_V
  const { ORDER } = secp256k1.Point.Fn
  const [r, s] = [0, 32].map((at) => BigInt(toHex(signature.subarray(at, at + 32))))
  if (!reduces && (r >= ORDER || s >= ORDER)) return BAD_RS
  try {
    return new secp256k1.Signature(r % ORDER, s % ORDER, recovery).recoverPublicKey(digest).toBytes(true)
  } catch {
    return BAD_SIGNATURE
  }
}

export function cryptoFunctions(heap: Heap, standIn: StandIn | undefined): HostFunctions {
  let unused = standIn
  /** Once only, so that a copy of the mark among a call's arguments is checked like any signature. */
  const standsIn = (signature: Uint8Array, asked: Uint8Array): Uint8Array | undefined => {
    if (!unused || !isPlaceholder({ scheme: unused.scheme, signature })) return undefined
    const { scheme, message, publicKey } = unused
    unused = undefined
    const hash = { ecdsa: blake2b256, ethereum: keccak256 }[scheme as string]
    return !message || sameBytes(asked, hash ? hash(message) : message) ? publicKey : undefined
  }
  const verify =
    (scheme: Scheme) =>
    (signatureAt: number, span: bigint, keyAt: number): number => {
      const [signature, message, key] = [heap.at(signatureAt, 64), heap.read(span), heap.at(keyAt, 32)]
      return +(sameBytes(standsIn(signature, message) ?? [], key) || scheme.verify(message, signature, key))
    }
  const keyOf = (signatureAt: number, digest: Uint8Array, reduces = false): Uint8Array | number => {
    const signature = heap.at(signatureAt, 65)
    return standsIn(signature, digest) ?? recoverKey(signature, digest, reduces)
  }
  const recover =
    (isCompressed: boolean, reduces: boolean) =>
    (signatureAt: number, digestAt: number): bigint => {
      const key = keyOf(signatureAt, heap.at(digestAt, 32), reduces)
      if (typeof key === 'number') return heap.write([1, key])
      return heap.write(
        concat([0], isCompressed ? key : secp256k1.Point.fromBytes(key).toBytes(false).subarray(1)),
      )
    }
  const isEcdsaSigner = (signatureAt: number, digest: Uint8Array, keyAt: number, reduces = false): number => {
    // Unlike recovery, verification takes no id from 27.
    const key = heap.at(signatureAt, 65)[64] > 3 ? BAD_V : keyOf(signatureAt, digest, reduces)
    return +(typeof key !== 'number' && sameBytes(key, heap.at(keyAt, 33)))
  }

  const functions: HostFunctions = {
    ext_crypto_ed25519_verify_version_1: verify(ed25519),
    ext_crypto_sr25519_verify_version_1: verify(sr25519),
    ext_crypto_sr25519_verify_version_2: verify(sr25519),
    ext_crypto_ecdsa_verify_version_1: (signature, span, key) =>
      isEcdsaSigner(signature, blake2b256(heap.read(span)), key, true),
    ext_crypto_ecdsa_verify_version_2: (signature, span, key) =>
      isEcdsaSigner(signature, blake2b256(heap.read(span)), key),
    ext_crypto_ecdsa_verify_prehashed_version_1: (signature, digest, key) =>
      isEcdsaSigner(signature, heap.at(digest, 32), key),
    ext_crypto_secp256k1_ecdsa_recover_version_1: recover(false, true),
    ext_crypto_secp256k1_ecdsa_recover_version_2: recover(false, false),
    ext_crypto_secp256k1_ecdsa_recover_compressed_version_1: recover(true, true),
    ext_crypto_secp256k1_ecdsa_recover_compressed_version_2: recover(true, false),
  }
  for (const [name, hash] of Object.entries(HASHES))
    functions[`ext_hashing_${name}_version_1`] = (span) => heap.put(hash(heap.read(span)))

  // Nodes now check a batch's signatures as they come.
  let isBatchValid = 1
  functions.ext_crypto_start_batch_verify_version_1 = () => {
    isBatchValid = 1
  }
  functions.ext_crypto_finish_batch_verify_version_1 = () => isBatchValid
  for (const scheme of ['ed25519', 'sr25519', 'ecdsa'])
    functions[`ext_crypto_${scheme}_batch_verify_version_1`] = (...args) => {
      const isValid = functions[`ext_crypto_${scheme}_verify_version_1`](...args) as number
      isBatchValid &= isValid
      return isValid
    }
  return functions
}
