// How chains with 32-byte accounts stand in for Ethereum's 20-byte ones.

import { type ByteArray, concat, sameBytes } from '../core/bytes'
import { unknownName } from '../core/checks'
import type { BytesLike } from '../core/hex'
import { utf8 } from '../core/text'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import { toAccountId } from './account'

/** A rule between 20-byte and 32-byte accounts. */
export type AccountMapping = 'revive' | 'frontier' | 'hydration'

export const MAPPINGS: readonly AccountMapping[] = ['revive', 'frontier', 'hydration']

function widen(address: Uint8Array, mapping: AccountMapping): Uint8Array {
  if (mapping === 'frontier') return blake2b256(concat(utf8('evm:'), address))
  return mapping === 'revive'
    ? concat(address, new Uint8Array(12).fill(0xee))
    : concat(utf8('ETH\0'), address, new Uint8Array(8))
}

function narrow(id: Uint8Array, mapping: AccountMapping): Uint8Array {
  const embedded = mapping === 'hydration' ? id.slice(4, 24) : id.slice(0, 20)
  if (sameBytes(widen(embedded, mapping), id)) return embedded
  return mapping === 'revive' ? keccak256(id).slice(12) : id.slice(0, 20)
}

/**
 * The 32-byte form of a 20-byte account, or the reverse. Money sent to the 20-byte form of a 32-byte account
 * does not reach it unless the chain has recorded the pair, which Frontier never does.
 */
export function mapAccount(account: BytesLike, mapping: AccountMapping): ByteArray {
  if (!MAPPINGS.includes(mapping)) unknownName('invalid-argument', 'mapping', mapping, MAPPINGS)
  const id = toAccountId(account)
  return id.length === 20 ? widen(id, mapping) : narrow(id, mapping)
}
