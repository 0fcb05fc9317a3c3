// The accounts of a batch export, which polkadot-js lists in the clear beside the encrypted keystores.

import { decodeAddress } from '../address/ss58'
import { sameBytes } from '../core/bytes'
import { isRecord } from '../core/checks'
import { fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { accountOf } from './secp256k1'

export interface Listed {
  address: string
  name?: string
}

const MOST_NAMED = 20

export const addressBytes = (address: BytesLike): Uint8Array =>
  typeof address === 'string' && !address.startsWith('0x')
    ? decodeAddress(address).accountId
    : toBytes(address)

/** A keystore's `address` may be a secp256k1 public key, or of a chain that is not ours. */
export function namesAccount(address: unknown, account: Uint8Array): boolean {
  try {
    const bytes = addressBytes(address as string)
    const ids = bytes.length === 33 ? [accountOf('ecdsa', bytes), accountOf('ethereum', bytes)] : []
    return [bytes, ...ids].some((id) => sameBytes(id, account))
  } catch {
    return false
  }
}

export const listOf = (accounts: unknown): Listed[] =>
  (Array.isArray(accounts) ? accounts : []).flatMap((entry) => {
    if (!isRecord(entry) || typeof entry.address !== 'string') return []
    const name = isRecord(entry.meta) && typeof entry.meta.name === 'string' ? entry.meta.name : undefined
    return [{ address: entry.address, name }]
  })

/** The entry with that account, or the only one. */
export function chooseEntry(entries: unknown[], account: Uint8Array | undefined): unknown {
  const found = account
    ? entries.find((entry) => isRecord(entry) && namesAccount(entry.address, account))
    : entries.length === 1 && entries[0]
  if (found) return found
  const addresses = listOf(entries).map(({ address }) => address.slice(0, 70))
  const held = `${addresses.slice(0, MOST_NAMED).join(', ') || 'none'}${addresses.length > MOST_NAMED ? ', …' : ''}`
  return account
    ? fail('not-found', `The batch has no such account. It holds: ${held}`)
    : fail(
        'missing-input',
        `Choose an account of the batch by its address (--address in the command): ${held}`,
      )
}
