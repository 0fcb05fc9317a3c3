import { secp256k1 } from '@noble/curves/secp256k1.js'
import { formatAccount, toAccountId } from '../address/account'
import { checkPrefix } from '../address/ss58'
import { type ByteArray, concat, sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, tolerating } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { fromCodes, utf8 } from '../core/text'
import { schemesFor } from '../extrinsic/air-gap'
import { signedForm } from '../extrinsic/draft'
import type { SigningRequest } from '../extrinsic/request'
import { isInBytes } from '../keys/message'
import { SCHEMES } from '../keys/schemes'
import { accountOf } from '../keys/secp256k1'
import { POLKADOT_PATH } from '../keys/wallets'
import type { AnyRuntime } from '../metadata/runtime'
import { contextOf } from '../metadata/runtime'
import type { Token } from '../review/amounts'
import { deviceRequest } from './device-request'
import {
  BUFFER_SIZE,
  type Exchange,
  INSTRUCTIONS,
  type LedgerScheme,
  littleU16,
  pathBytes,
  send,
  sendToSign,
} from './ledger-app'

/** Which of a Ledger's accounts is meant. */
export interface LedgerOptions {
  /** `m/44'/354'/0'/0'/0'` unless told. */
  path?: string
  /** ed25519 unless told. */
  scheme?: LedgerScheme
}

/** A signature that has been checked, as `attachSignature` takes it. */
export interface LedgerSignature {
  scheme: LedgerScheme
  signature: ByteArray
}

const checkLedgerScheme = (scheme: unknown = 'ed25519'): LedgerScheme =>
  scheme === 'ed25519' || scheme === 'ethereum'
    ? scheme
    : expected("'ed25519' or 'ethereum' for a Ledger's scheme", scheme, 'invalid-argument')

function checkSize(what: string, size: number): void {
  if (size > BUFFER_SIZE)
    fail(
      'limit-exceeded',
      `${what} takes ${size} bytes, and a Ledger has room for ${BUFFER_SIZE}. Split it into smaller ones`,
    )
}

/** A Ledger's account. With `show`, it waits until the address has been approved on the device's own screen. */
export async function ledgerAddress(
  exchange: Exchange,
  options: LedgerOptions & { prefix?: number; show?: boolean } = {},
): Promise<{ address: string; accountId: ByteArray; publicKey: ByteArray }> {
  checkKeys(options as unknown, ['path', 'scheme', 'prefix', 'show'], 'option', 'invalid-argument')
  const [scheme, prefix] = [checkLedgerScheme(options.scheme), checkPrefix(options.prefix ?? 0)]
  const isEthereum = scheme === 'ethereum'
  const data = concat(pathBytes(options.path), isEthereum ? [] : littleU16(prefix))
  const reply = await send(exchange, INSTRUCTIONS.address, options.show ? 1 : 0, scheme, data)
  const publicKey = reply.slice(0, isEthereum ? 33 : 32)
  const damaged = (): never =>
    fail('device-refused', "The Ledger's reply is damaged: its key and its address do not agree")
  if (isEthereum ? !secp256k1.utils.isValidPublicKey(publicKey) : publicKey.length < 32) damaged()
  const accountId = isEthereum ? accountOf(scheme, publicKey) : publicKey
  // Money is sent to this, so the key is held to the address that comes with it.
  const given = reply.subarray(publicKey.length)
  const text = fromCodes(given)
  const named = isEthereum && given.length === 20 ? given : isEthereum ? `0x${text.replace(/^0x/, '')}` : text
  if (!tolerating(false, () => sameBytes(toAccountId(named), accountId))) damaged()
  return { address: formatAccount(accountId, prefix), accountId, publicKey }
}

async function checkAccount(
  exchange: Exchange,
  options: LedgerOptions & { prefix?: number },
  signer: BytesLike | undefined,
): Promise<Uint8Array> {
  const { address, accountId } = await ledgerAddress(exchange, options)
  if (signer !== undefined && !sameBytes(toAccountId(signer), accountId))
    fail(
      'invalid-argument',
      `The Ledger's account at ${options.path ?? POLKADOT_PATH} is ${address}, but the signer is ${formatAccount(signer, options.prefix ?? 0)}. Give the signer's path, or use the Ledger that has it`,
    )
  return accountId
}

/** The device hashes all that is over 256 bytes, messages too. */
function checked(
  scheme: LedgerScheme,
  signature: Uint8Array,
  bytes: Uint8Array,
  accountId: Uint8Array,
): LedgerSignature {
  if (!SCHEMES[scheme].verify(signedForm(bytes, 4), signature, accountId))
    fail('bad-signature', "The Ledger's signature does not verify. Do not use it")
  return { scheme, signature }
}

/**
 * Has a Ledger's Polkadot app sign a request, which needs a `metadataHash` and metadata v15. `token` may be left out on a
 * known chain.
 *
 * @example attachSignature(runtime, request, await signWithLedger(exchange, runtime, request, { token }))
 */
export async function signWithLedger(
  exchange: Exchange,
  runtime: AnyRuntime,
  input: SigningRequest | string,
  options: { token?: Token; path?: string } = {},
): Promise<LedgerSignature> {
  checkKeys(options as unknown, ['token', 'path'], 'option', 'invalid-argument')
  const { request, accountId, payload, proof } = deviceRequest(runtime, input, 'A Ledger', options.token)
  if (!proof)
    fail(
      'missing-input',
      'A Ledger signs only a request with a metadata hash: make it again, and give metadataHash',
    )
  checkSize('With its proof, the transaction', payload.length + proof.length)
  const scheme = accountId.length === 20 ? 'ethereum' : 'ed25519'
  if (!schemesFor(runtime, request).includes(scheme))
    fail('unsupported', `The chain does not accept ${scheme} signatures, which a Ledger makes`)
  const path = pathBytes(options.path)
  await checkAccount(
    exchange,
    { path: options.path, scheme, prefix: contextOf(runtime).addressPrefix() },
    accountId,
  )
  return checked(
    scheme,
    await sendToSign(exchange, INSTRUCTIONS.sign, { scheme, path }, payload, proof),
    payload,
    accountId,
  )
}

/** Has a Ledger sign a message inside `<Bytes>`. With `address`, the device's account must be that one. */
export async function signMessageWithLedger(
  exchange: Exchange,
  message: BytesLike,
  options: LedgerOptions & { address?: BytesLike } = {},
): Promise<LedgerSignature> {
  checkKeys(options as unknown, ['path', 'scheme', 'address'], 'option', 'invalid-argument')
  const { address } = options
  const scheme = checkLedgerScheme(
    options.scheme ?? (address && toAccountId(address).length === 20 ? 'ethereum' : undefined),
  )
  const bare = toBytes(message).slice()
  const wrapped = isInBytes(bare) ? bare : concat(utf8('<Bytes>'), bare, utf8('</Bytes>'))
  checkSize('The message', wrapped.length)
  const accountId = await checkAccount(exchange, { path: options.path, scheme }, address)
  const signature = await sendToSign(
    exchange,
    INSTRUCTIONS.message,
    { scheme, path: pathBytes(options.path) },
    wrapped,
  )
  return checked(scheme, signature, wrapped, accountId)
}
