// The ed25519 keys of wallets that derive from BIP-39's seed down a BIP-32 path, as Substrate does not.

import { bytesToNumberLE, numberToBytesBE, numberToBytesLE } from '@noble/curves/utils.js'
import { hmac } from '@noble/hashes/hmac.js'
import { sha256, sha512 } from '@noble/hashes/sha2.js'
import { mnemonicToSeedSync } from '@scure/bip39'
import { concat } from '../core/bytes'
import { checkKeys, unknownName } from '../core/checks'
import { fail } from '../core/errors'
import { utf8 } from '../core/text'
import { ed25519 } from './ed25519'
import type { KeyPair } from './key-pair'
import { readMnemonic } from './mnemonic'

export type WalletName = 'ledger' | 'trust'

export const WALLET_NAMES: readonly WalletName[] = ['ledger', 'trust']
export const POLKADOT_PATH = "m/44'/354'/0'/0'/0'"

const HARDENED = 2 ** 31
const MASTER_KEY = 'ed25519 seed'

export function indicesOf(path: unknown): number[] {
  const wellFormed = typeof path === 'string' && /^\/?m(\/\d+['’hH]){1,255}$/.test(path)
  const indices = wellFormed ? (path.match(/\d+/g) as string[]).map(Number) : []
  if (!wellFormed || indices.some((index) => index >= HARDENED))
    fail(
      'invalid-argument',
      `A wallet's path is like ${POLKADOT_PATH}, with each index hardened by ' and below 2^31`,
    )
  return indices.map((index) => index + HARDENED)
}

const sum = (half: Uint8Array, addend: bigint): Uint8Array =>
  numberToBytesLE(BigInt.asUintN(256, bytesToNumberLE(half) + addend), 32)

/** BIP32-Ed25519, whose left half the device then uses as an ordinary seed. */
function ledgerSeed(seed: Uint8Array, indices: number[]): Uint8Array {
  let chainCode: Uint8Array = hmac(sha256, utf8(MASTER_KEY), concat([1], seed))
  let key = seed
  do key = hmac(sha512, utf8(MASTER_KEY), key)
  while (key[31] & 0x20)
  key[0] &= 0xf8
  key[31] = (key[31] & 0x7f) | 0x40
  for (const index of indices) {
    const [offsets, next] = [0, 1].map((tag) =>
      hmac(sha512, chainCode, concat([tag], key, numberToBytesLE(index, 4))),
    )
    chainCode = next.subarray(32)
    key = concat(
      sum(key.subarray(0, 32), 8n * bytesToNumberLE(offsets.subarray(0, 28))),
      sum(key.subarray(32), bytesToNumberLE(offsets.subarray(32))),
    )
  }
  return key.subarray(0, 32)
}

function slip10Seed(seed: Uint8Array, indices: number[]): Uint8Array {
  let node = hmac(sha512, utf8(MASTER_KEY), seed)
  for (const index of indices)
    node = hmac(sha512, node.subarray(32), concat([0], node.subarray(0, 32), numberToBytesBE(index, 4)))
  return node.subarray(0, 32)
}

/**
 * The ed25519 key that a Ledger or Trust Wallet makes of a phrase, at `m/44'/354'/0'/0'/0'` unless told.
 * `password` is the BIP-39 passphrase, and `wordlist` the list of a phrase that is not in English.
 *
 * @example fromWallet(phrase, { wallet: 'ledger', path: "m/44'/354'/1'/0'/0'" })
 */
export function fromWallet(
  phrase: string,
  options: { wallet: 'ledger' | 'trust'; path?: string; password?: string; wordlist?: readonly string[] },
): KeyPair {
  checkKeys(options as unknown, ['wallet', 'path', 'password', 'wordlist'], 'option', 'invalid-argument')
  const { wallet, path = POLKADOT_PATH, password = '' } = options
  if (!WALLET_NAMES.includes(wallet)) unknownName('invalid-argument', 'wallet', wallet, WALLET_NAMES)
  if (typeof password !== 'string' || /\p{Cs}/u.test(password))
    fail('invalid-argument', 'The option password is a string of whole characters')
  if (typeof phrase !== 'string' || /^\s*0x|\//i.test(phrase))
    fail('invalid-secret', "A wallet's key comes from a phrase alone, not from a seed or a URI")
  const indices = indicesOf(path)
  const seed = mnemonicToSeedSync(readMnemonic(phrase, options).phrase, password)
  return ed25519.fromSeed((wallet === 'ledger' ? ledgerSeed : slip10Seed)(seed, indices))
}
