// The two schemes on secp256k1. They differ in the hash of a message, and in the account of a key.
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { HDKey } from '@scure/bip32'
import { mnemonicToSeedSync } from '@scure/bip39'
import { concat, sameBytes } from '../core/bytes'
import { fail } from '../core/errors'
import type { BytesLike } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import { seedFromUri } from './hard-derivation'
import { createPair, type KeyPair, readSeed, type Scheme, verifier } from './key-pair'
import { type PhraseOptions, readMnemonic } from './mnemonic'
import { isHexSeed, splitUri } from './uri'

type Name = 'ecdsa' | 'ethereum'

const DEFAULT_PATH = "/m/44'/60'/0'/0/0"

const digestOf = (scheme: Name, message: Uint8Array): Uint8Array =>
  (scheme === 'ecdsa' ? blake2b256 : keccak256)(message)

const expand = (publicKey: Uint8Array): Uint8Array => secp256k1.Point.fromBytes(publicKey).toBytes(false)

export const accountOf = (scheme: Name, publicKey: Uint8Array): Uint8Array =>
  scheme === 'ecdsa' ? blake2b256(publicKey) : keccak256(expand(publicKey).subarray(1)).slice(12)

/** The 33 bytes of `given`, if it is the public key of this account. */
export function keyOfAccount(scheme: Name, given: Uint8Array, accountId: Uint8Array): Uint8Array | undefined {
  if (!secp256k1.utils.isValidPublicKey(given)) return undefined
  const key = secp256k1.Point.fromBytes(given).toBytes(true)
  return sameBytes(accountOf(scheme, key), accountId) ? key : undefined
}

function pairOf(scheme: Name, seed: BytesLike): KeyPair {
  const secret = readSeed(seed)
  if (!secp256k1.utils.isValidSecretKey(secret))
    fail('invalid-secret', 'The seed is no secp256k1 key: it is zero or not below the order')
  const publicKey = secp256k1.getPublicKey(secret)
  return createPair({ scheme, publicKey, accountId: accountOf(scheme, publicKey) }, secret, (message) => {
    const signature = secp256k1.sign(digestOf(scheme, message), secret, {
      prehash: false,
      format: 'recovered',
    })
    // noble puts the recovery id first, and chains put it last.
    return concat(signature.subarray(1), [signature[0]])
  })
}

/** As runtimes do: recover the key, with a high `s` and a recovery id from 27 allowed. */
const verifierOf = (scheme: Name): Scheme['verify'] =>
  verifier(scheme, (message, signature, signer) => {
    const recovery = signature[64] > 26 ? signature[64] - 27 : signature[64]
    const recoverable = concat([recovery], signature.subarray(0, 64))
    const key = secp256k1.recoverPublicKey(recoverable, digestOf(scheme, message), { prehash: false })
    return sameBytes(
      signer,
      signer.length === 33 ? key : signer.length === 65 ? expand(key) : accountOf(scheme, key),
    )
  })

function ethereumSeed(uri: string, options?: PhraseOptions): BytesLike {
  const { root, path, password } = splitUri(uri)
  if (isHexSeed(root))
    return path ? fail('invalid-secret', 'A hex ethereum key takes no derivation path') : root
  const steps = (path || DEFAULT_PATH).slice(1)
  const inRange = steps
    .split('/')
    .slice(1)
    .every((step) => Number.parseInt(step, 10) < 2 ** 31)
  if (!/^m(\/\d+'?){0,255}$/.test(steps) || !inRange)
    fail(
      'invalid-secret',
      `An ethereum path is a BIP-32 one, such as ${DEFAULT_PATH}, with each index below 2^31`,
    )
  return HDKey.fromMasterSeed(mnemonicToSeedSync(readMnemonic(root, options).phrase, password)).derive(steps)
    .privateKey as Uint8Array
}

/** Substrate's secp256k1 keys. They sign a message's BLAKE2b-256, and the account is that hash of the key. */
export const ecdsa: Scheme = {
  fromUri: (uri: string, options?: PhraseOptions) => pairOf('ecdsa', seedFromUri(uri, 'ecdsa', options)),
  fromSeed: (seed) => pairOf('ecdsa', seed),
  verify: /* @__PURE__ */ verifierOf('ecdsa'),
}

/**
 * Keys of chains with 20-byte accounts, such as Moonbeam. They sign a message's Keccak-256.
 *
 * @example ethereum.fromUri(`${phrase}/m/44'/60'/0'/0/1`)
 */
export const ethereum: Scheme = {
  fromUri: (uri: string, options?: PhraseOptions) => pairOf('ethereum', ethereumSeed(uri, options)),
  fromSeed: (seed) => pairOf('ethereum', seed),
  verify: /* @__PURE__ */ verifierOf('ethereum'),
}
