// We ask, and a phone signs.

import { type ByteArray, concat, isBytesLike } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, SubscaleError } from '../core/errors'
import { type BytesLike, toBytes, toHex } from '../core/hex'
import { fromCodes } from '../core/text'
import { attachSignature, schemesFor, signingPayload } from '../extrinsic/air-gap'
import { MAX_UNHASHED_PAYLOAD, type SignedExtrinsic } from '../extrinsic/draft'
import { openRequest, type SigningRequest } from '../extrinsic/request'
import type { SchemeName } from '../keys/key-pair'
import { checkScheme } from '../keys/schemes'
import { keyOfAccount } from '../keys/secp256k1'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import type { Token } from '../review/amounts'
import { subjectOf } from '../review/subject'
import { compactBytes } from '../scale/lengths'
import { deviceRequest } from './device-request'
import { numberedFrames, SUBSTRATE } from './frames'
import { fromVaultAccount } from './vault-answer'
import { CODES, VAULT_SCHEMES } from './vault-payload'

/** The options of `toVaultFrames`. */
export interface VaultOptions {
  /** For the metadata proof, on a chain that is not a known one. */
  token?: Token
  /** For an account of 32 bytes, sr25519 unless told. */
  scheme?: SchemeName
  /** For ecdsa, whose account is only the hash of this key. */
  publicKey?: BytesLike
  /** The bytes of the payload in each frame: 1024 unless told. Fewer make smaller codes. */
  frameSize?: number
}

const DEVICE = 'Polkadot Vault'

function signerBytes(scheme: SchemeName, accountId: Uint8Array, given: BytesLike | undefined): Uint8Array {
  if (scheme !== 'ecdsa') return accountId
  const key = toBytes(
    given ?? fail('missing-input', `${DEVICE} finds an ecdsa account by its key: give publicKey`),
  )
  return (
    keyOfAccount(scheme, key, accountId) ??
    fail('invalid-argument', "The publicKey is not that of the request's signer")
  )
}

/**
 * The bytes of each QR frame that asks Polkadot Vault to sign a request. With a `metadataHash`, they carry a proof, and
 * the phone needs no metadata of its own.
 */
export function toVaultFrames(
  runtime: AnyRuntime,
  input: SigningRequest | string,
  options: VaultOptions = {},
): ByteArray[] {
  checkKeys(options as unknown, ['token', 'scheme', 'publicKey', 'frameSize'], 'option', 'invalid-argument')
  const { request, accountId, callLength, payload, proof } = deviceRequest(
    runtime,
    input,
    DEVICE,
    options.token,
  )
  const isEcdsa = options.publicKey !== undefined && toBytes(options.publicKey).length > 32
  const scheme = checkScheme(
    options.scheme ?? (accountId.length === 20 ? 'ethereum' : isEcdsa ? 'ecdsa' : 'sr25519'),
  )
  const accepted = schemesFor(runtime, request)
  if (!accepted.includes(scheme))
    fail('unsupported', `The chain does not accept ${scheme} signatures. It accepts: ${accepted.join(', ')}`)
  const genesisHash =
    subjectOf(runtime, request).genesisHash ??
    fail('unsupported', `${DEVICE} needs a genesis hash, and this chain signs none`)
  const head = [
    SUBSTRATE,
    VAULT_SCHEMES.indexOf(scheme),
    proof ? CODES.transactionWithProof : CODES.mortalTransaction,
  ]
  const signer = signerBytes(scheme, accountId, options.publicKey)
  return numberedFrames(
    concat(head, signer, proof ?? [], compactBytes(callLength), payload, toBytes(genesisHash)),
    options.frameSize,
  )
}

/** Vault hashes a payload above 257 bytes, and runtimes one above 256. */
export const vaultWarning = (runtime: AnyRuntime, request: SigningRequest | string): string | undefined =>
  signingPayload(runtime, request).length === MAX_UNHASHED_PAYLOAD + 1
    ? `${DEVICE} signs a payload of exactly 257 bytes in a way that chains refuse. Change its length, as by a tip`
    : undefined

/** Checks the phone's reply to a request, as its QR code's text or bytes, and completes the extrinsic. */
export function attachVaultReply(
  runtime: AnyRuntime,
  request: SigningRequest | string,
  reply: BytesLike,
): SignedExtrinsic {
  const { accountId } = openRequest(contextOf(runtime), request)
  if (!isBytesLike(reply)) expected("the reply's text or bytes", reply, 'invalid-argument')
  const isRaw = typeof reply !== 'string' && reply[0] <= 2
  const text = typeof reply === 'string' ? reply : isRaw ? toHex(reply) : fromCodes(reply.subarray(0, 1000))
  const digits = /^(?:0x)?(0[01][\da-f]{128}|02[\da-f]{130})$/i.exec(text.trim())?.[1]
  if (!digits) {
    if (/^\s*secret:/i.test(text)) fromVaultAccount(text)
    const isAccount = /^(substrate|ethereum):/.test(text)
    return fail(
      'bad-signature',
      isAccount
        ? "This QR code is the phone's account, not its signature"
        : `This is no reply of ${DEVICE} to a transaction: a scheme byte and a signature, in hex`,
    )
  }
  const signature = toBytes(`0x${digits}`)
  const scheme = signature[0] === 2 && accountId.length === 20 ? 'ethereum' : VAULT_SCHEMES[signature[0]]
  try {
    return attachSignature(runtime, request, { scheme, signature: signature.subarray(1) })
  } catch (error) {
    const cause =
      error instanceof SubscaleError && error.code === 'bad-signature' && vaultWarning(runtime, request)
    throw cause ? new SubscaleError('bad-signature', `The signature does not verify. ${cause}`) : error
  }
}
