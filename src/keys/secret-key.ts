// Secret keys of 64 bytes, which come in three layouts and carry no mark of which.

import { ristretto255 } from '@noble/curves/ed25519.js'
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js'
import { concat, isBytes, sameBytes } from '../core/bytes'
import { checkKeys, unknownName } from '../core/checks'
import { fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { ed25519 } from './ed25519'
import type { KeyPair } from './key-pair'
import { sr25519FromSecret } from './sr25519'

export type SecretForm = 'polkadot-js' | 'rust'

export const SECRET_FORMS: readonly SecretForm[] = ['polkadot-js', 'rust']

export const isSecretKey = (text: string): boolean => /^0x[\da-fA-F]{128}$/.test(text)

/** Every key that the secret can be: one, or two where both forms fit and none is named. */
export function readingsOf(secret: BytesLike, form?: SecretForm): KeyPair[] {
  if (form !== undefined && !SECRET_FORMS.includes(form))
    unknownName('invalid-argument', 'form', form, SECRET_FORMS)
  if (typeof secret === 'string' ? !isSecretKey(secret) : !isBytes(secret) || secret.length !== 64)
    fail('invalid-secret', 'A secret key is exactly 64 bytes, or 0x and 128 hex digits')
  const bytes = toBytes(secret)
  const [left, right] = [bytes.subarray(0, 32), bytes.subarray(32)]
  const edwards = ed25519.fromSeed(left)
  if (sameBytes(edwards.publicKey, right)) return [edwards]
  const number = bytesToNumberLE(left)
  const readings: Uint8Array[] = []
  if (form !== 'rust' && number % 8n === 0n) readings.push(concat(left, right))
  if (form !== 'polkadot-js' && number < ristretto255.Point.Fn.ORDER)
    readings.push(concat(numberToBytesLE(number * 8n, 32), right))
  if (!readings.length)
    fail(
      'invalid-secret',
      `The 64 bytes are no sr25519 secret in the ${form ?? 'polkadot-js or the rust'} form`,
    )
  return readings.map((reading) => sr25519FromSecret(reading))
}

export function onlyReading(pairs: KeyPair[]): KeyPair {
  if (pairs.length > 1)
    fail(
      'missing-input',
      'The secret is one sr25519 key as polkadot-js writes them, and another as Rust does. Name its form (--secret-form in the command): polkadot-js or rust',
    )
  return pairs[0]
}

/**
 * The key of a 64-byte secret: sr25519 as polkadot-js writes it (scalar × 8, nonce) or as Rust does (scalar,
 * nonce), or ed25519 (seed, public key). `form` is needed where both sr25519 forms fit.
 */
export function importSecretKey(secret: BytesLike, options: { form?: 'polkadot-js' | 'rust' } = {}): KeyPair {
  checkKeys(options as unknown, ['form'], 'option', 'invalid-argument')
  return onlyReading(readingsOf(secret, options.form))
}
