import { decodeAddress } from '../address/ss58'
import type { ByteArray } from '../core/bytes'
import { isBytes } from '../core/bytes'
import { fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'

/** `ecdsa` and `ethereum` share a curve, but differ in their hash and their accounts. */
export type SchemeName = 'sr25519' | 'ed25519' | 'ecdsa' | 'ethereum'

/** Whatever holds a key: a key pair, a hardware wallet, an HSM. */
export interface Signer {
  readonly scheme: SchemeName
  readonly publicKey: ByteArray
  readonly accountId: ByteArray
  /** Signs `message` as the scheme does on chain: ecdsa hashes it with BLAKE2b-256, ethereum with Keccak-256. */
  sign(message: ByteArray): BytesLike | Promise<BytesLike>
}

/** A key in memory. Logging it shows no secret. */
export interface KeyPair extends Signer {
  sign(message: BytesLike): ByteArray
}

/** Makes the keys of one signature scheme, and checks its signatures. */
export interface Scheme {
  /** The key of a secret URI: a phrase or a hex seed, then `//hard` and `/soft` junctions, then `///password`. */
  fromUri(uri: string): KeyPair
  /** The same for a phrase from another BIP-39 list than the English one. */
  fromUri(uri: string, options: { wordlist?: readonly string[] } | undefined): KeyPair
  /** The key of a 32-byte seed. */
  fromSeed(seed: BytesLike): KeyPair
  /** `false` for a wrong or malformed signature. The signer is a public key, an account id or an address. */
  verify(message: BytesLike, signature: BytesLike, publicKeyOrAccountId: BytesLike): boolean
}

export const SIGNATURE_LENGTHS: Record<SchemeName, number> = {
  sr25519: 64,
  ed25519: 64,
  ecdsa: 65,
  ethereum: 65,
}

/** Secrets stand apart from their pairs, out of reach of logs and serialisers. They are in keystore form. */
const secrets = /* @__PURE__ */ new WeakMap<object, Uint8Array>()

export function createPair(
  identity: Omit<Signer, 'sign'>,
  secret: Uint8Array,
  sign: (message: Uint8Array) => Uint8Array,
): KeyPair {
  const pair: KeyPair = {
    scheme: identity.scheme,
    // Copies, since signing under a changed public key can give a secret away.
    publicKey: identity.publicKey.slice(),
    accountId: identity.accountId.slice(),
    sign: (message: BytesLike) => sign(toBytes(message)),
  }
  secrets.set(pair, secret)
  return Object.freeze(pair)
}

export function secretOf(pair: KeyPair): Uint8Array {
  return secrets.get(pair) ?? fail('invalid-argument', 'Expected a key pair that this library made')
}

export function readSeed(seed: BytesLike): Uint8Array {
  const wellFormed =
    typeof seed === 'string'
      ? /^0x[\da-f]{64}$/i.test(seed) && seed[1] === 'x'
      : isBytes(seed) && seed.length === 32
  if (!wellFormed) fail('invalid-secret', 'A seed is exactly 32 bytes, or 0x and 64 hex digits')
  return toBytes(seed).slice()
}

/** Makes a scheme's `verify` from a check that may throw on malformed points and scalars. */
export function verifier(
  scheme: SchemeName,
  check: (message: Uint8Array, signature: Uint8Array, signer: Uint8Array) => boolean,
): Scheme['verify'] {
  return (message, signature, signer) => {
    const bytes = toBytes(message)
    const isAddress = typeof signer === 'string' && !signer.startsWith('0x')
    const key = isAddress ? decodeAddress(signer).accountId : toBytes(signer)
    try {
      const raw = toBytes(signature)
      return raw.length === SIGNATURE_LENGTHS[scheme] && check(bytes, raw, key)
    } catch {
      return false
    }
  }
}

export function checkSigner(signer: Signer): void {
  // What came is not described, since a secret URI is the likely mistake.
  if (typeof signer?.sign !== 'function' || typeof signer.scheme !== 'string' || !signer.accountId)
    fail('invalid-argument', 'Expected a signer: a key pair, or { scheme, publicKey, accountId, sign }')
}
