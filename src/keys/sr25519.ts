// Schnorr signatures and key derivation on Ristretto255, as Rust's schnorrkel makes them.

import { mulAddUnsafe } from '@noble/curves/abstract/curve.js'
import { ristretto255 } from '@noble/curves/ed25519.js'
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js'
import { sha512 } from '@noble/hashes/sha2.js'
import { toAccountId } from '../address/account'
import type { ByteArray } from '../core/bytes'
import { concat } from '../core/bytes'
import { fail } from '../core/errors'
import type { BytesLike } from '../core/hex'
import { once } from '../core/memo'
import { utf8 } from '../core/text'
import { createPair, type KeyPair, readSeed, type Scheme, verifier } from './key-pair'
import type { PhraseOptions } from './mnemonic'
import { secureRandom } from './random'
import { Transcript } from './transcript'
import { type Junction, parsePath, parseUri } from './uri'

interface Secret {
  scalar: bigint
  nonce: Uint8Array
}

/** The top bit of a signature tells it from an ed25519 one. */
const MARKER = 0x80

/** noble's table of base points takes ten multiplications to pay for itself, and a wider one a few hundred. */
const WITHOUT_TABLE = 4
const WIDER_TABLE_AFTER = 256
let commitments = 0

const toScalar = (bytes: Uint8Array): bigint => ristretto255.Point.Fn.create(bytesToNumberLE(bytes))

/** The encoding of `scalar` times the base point, by noble's constant-time multiplication. */
function commit(scalar: bigint): Uint8Array {
  const { Point } = ristretto255
  const isEarly = ++commitments <= WITHOUT_TABLE
  if (isEarly || commitments === WIDER_TABLE_AFTER) Point.BASE.precompute(isEarly ? 1 : 8)
  const point = Point.BASE.multiply(Point.Fn.create(scalar))
  // Back to noble's own setting, since ed25519 shares the point.
  if (isEarly) Point.BASE.precompute(6)
  return point.toBytes()
}

const signingContext = /* @__PURE__ */ once(() =>
  Transcript.start('SigningContext').append('', utf8('substrate')),
)

const signingTranscript = (message: Uint8Array, publicKey: Uint8Array): Transcript =>
  signingContext()
    .clone()
    .append('sign-bytes', message)
    .append('proto-name', utf8('Schnorr-sig'))
    .append('sign:pk', publicKey)

const challengeOf = (transcript: Transcript, commitment: Uint8Array): bigint =>
  toScalar(transcript.append('sign:R', commitment).challenge('sign:c', 64))

/** `bytes` is the scalar times eight and then the nonce, as ed25519 expands a key and keystores hold it. */
const readSecret = (bytes: Uint8Array): Secret => ({
  scalar: bytesToNumberLE(bytes.subarray(0, 32)) >> 3n,
  nonce: bytes.slice(32),
})

function expand(seed: Uint8Array): Secret {
  const hash = sha512(seed)
  hash[31] = (hash[31] & 63) | 64
  return readSecret(hash)
}

const derivationTranscript = (chainCode: Uint8Array): Transcript =>
  Transcript.start('SchnorrRistrettoHDKD')
    .append('sign-bytes', new Uint8Array())
    .append('chain-code', chainCode)

const softOffset = (publicKey: Uint8Array, chainCode: Uint8Array): bigint =>
  toScalar(derivationTranscript(chainCode).append('public-key', publicKey).challenge('HDKD-scalar', 64))

function derive({ scalar, nonce }: Secret, { hard, chainCode }: Junction): Secret {
  if (hard)
    return expand(
      derivationTranscript(chainCode)
        .append('secret-key', numberToBytesLE(scalar, 32))
        .challenge('HDKD-hard', 32),
    )
  const offset = softOffset(commit(scalar), chainCode)
  // Rust draws the child's nonce at random. Any secret value serves, and this one is repeatable.
  const childNonce = sha512(concat(nonce, numberToBytesLE(scalar, 32), chainCode)).slice(0, 32)
  return { scalar: ristretto255.Point.Fn.create(scalar + offset), nonce: childNonce }
}

function pairOf({ scalar, nonce }: Secret, random: () => Uint8Array = () => secureRandom(32)): KeyPair {
  if (!ristretto255.Point.Fn.create(scalar)) fail('invalid-secret', 'The sr25519 secret is zero')
  const publicKey = commit(scalar)
  const stored = concat(numberToBytesLE(scalar << 3n, 32), nonce)
  return createPair({ scheme: 'sr25519', publicKey, accountId: publicKey }, stored, (message) => {
    const transcript = signingTranscript(message, publicKey)
    const witness = toScalar(transcript.witness('signing', nonce, random(), 64))
    const commitment = commit(witness)
    const response = ristretto255.Point.Fn.create(challengeOf(transcript, commitment) * scalar + witness)
    const signature = concat(commitment, numberToBytesLE(response, 32))
    signature[63] |= MARKER
    return signature
  })
}

/** The pair of a secret in keystore form. Only test vectors replace `random`. */
export const sr25519FromSecret = (secret: Uint8Array, random?: () => Uint8Array): KeyPair =>
  pairOf(readSecret(secret), random)

/** Two numbers of about 126 bits with product = factor * scalar (mod order) and factor not 0: half of Euclid's algorithm. */
function splitScalar(scalar: bigint, order: bigint): [product: bigint, factor: bigint] {
  let [previous, product, previousFactor, factor] = [order, scalar, 0n, 1n]
  while (product >> 126n) {
    const quotient = previous / product
    ;[previous, product] = [product, previous - quotient * product]
    ;[previousFactor, factor] = [factor, previousFactor - quotient * factor]
  }
  return [product, factor]
}

const highBase = /* @__PURE__ */ once(() =>
  mulAddUnsafe(ristretto255.Point, [ristretto255.Point.BASE], [1n << 128n]),
)

function verify(message: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
  const { Point } = ristretto255
  if (!(signature[63] & MARKER)) return false
  const response = BigInt.asUintN(255, bytesToNumberLE(signature.subarray(32)))
  if (response >= Point.Fn.ORDER) return false
  const commitment = signature.subarray(0, 32)
  const challenge = challengeOf(signingTranscript(message, publicKey), commitment)
  // The equation is response * B = R + challenge * A. Times `factor`, its scalars are half as long, which
  // halves the doublings. Every input is public, so variable-time multiplication is safe.
  const [product, factor] = splitScalar(challenge, Point.Fn.ORDER)
  const base = Point.Fn.create(response * factor)
  const [key, committed] = [publicKey, commitment].map((bytes) => Point.fromBytes(bytes).negate())
  return mulAddUnsafe(
    Point,
    [Point.BASE, highBase(), key, factor < 0n ? committed.negate() : committed],
    [BigInt.asUintN(128, base), base >> 128n, product, factor < 0n ? -factor : factor],
  ).is0()
}

/** The sr25519 public key down a path of `/soft` junctions, which needs no secret. */
export function derivePublicKey(publicKeyOrAddress: BytesLike, path: string): ByteArray {
  const { Point } = ristretto255
  const parent = toAccountId(publicKeyOrAddress, 32)
  let point: InstanceType<typeof Point>
  try {
    point = Point.fromBytes(parent)
  } catch {
    return fail('invalid-address', 'The account is not an sr25519 public key')
  }
  for (const { hard, chainCode } of parsePath(path)) {
    if (hard) fail('invalid-argument', 'A //hard junction needs the secret key')
    point = point.add(mulAddUnsafe(Point, [Point.BASE], [softOffset(point.toBytes(), chainCode)]))
  }
  return point.toBytes()
}

/**
 * Substrate's usual keys, with hard and soft junctions. Each signature takes fresh randomness.
 *
 * @example sr25519.fromUri(`${phrase}//savings`)
 */
export const sr25519: Scheme = {
  fromUri(uri: string, options?: PhraseOptions) {
    const { seed, junctions } = parseUri(uri, options)
    return pairOf(junctions.reduce(derive, expand(seed)))
  },
  fromSeed: (seed) => pairOf(expand(readSeed(seed))),
  verify: /* @__PURE__ */ verifier('sr25519', verify),
}
