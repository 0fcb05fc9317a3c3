// Accounts that no key controls. Each is as long as the accounts that it is made from, or as asked.

import type { ByteArray } from '../core/bytes'
import { concat } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, locating } from '../core/errors'
import { type BytesLike, toBytes, toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { blake2b256 } from '../hash/blake2'
import { createCodec } from '../scale/codec'
import { type IntBits, type Shape, uint } from '../scale/shape'
import { toAccountId } from './account'

export type AccountLength = 20 | 32

const UTILITY_LABEL = 'modlpy/utilisuba'

export const encode = (name: string, shape: Shape, value: unknown): Uint8Array =>
  locating(() => createCodec(shape, { compile: false }).encode(value), name)
const integer = (name: string, bits: IntBits, value: unknown): Uint8Array => encode(name, uint(bits), value)

export const hashed = (length: number, label: string, ...parts: Uint8Array[]): Uint8Array =>
  blake2b256(concat(utf8(label), ...parts)).slice(0, length)

export function checkLength(length: AccountLength): void {
  if (length !== 20 && length !== 32) expected('an account length of 32 or 20', length, 'invalid-argument')
}

export function padded(length: AccountLength, label: string, ...parts: Uint8Array[]): Uint8Array {
  checkLength(length)
  return concat(utf8(label), ...parts, new Uint8Array(length)).slice(0, length)
}

/** The account of the Multisig pallet for these signatories, in any order. */
export function multisigAccount(signatories: readonly BytesLike[], threshold: number): ByteArray {
  if (!Array.isArray(signatories) || signatories.length < 2)
    expected('at least two signatories', signatories, 'invalid-argument')
  const { length } = toAccountId(signatories[0])
  const ids = signatories.map((signatory) => toHex(toAccountId(signatory, length)))
  if (new Set(ids).size < ids.length) fail('invalid-argument', 'A signatory is listed twice')
  if (!Number.isInteger(threshold) || threshold < 1 || threshold > ids.length)
    expected(`a threshold from 1 to ${ids.length}`, threshold, 'invalid-argument')
  const sorted = encode('signatories', { kind: 'set', item: { kind: 'fixedBytes', length } }, ids)
  return hashed(length, UTILITY_LABEL, sorted, integer('threshold', 16, threshold))
}

/** The account that `Utility.as_derivative` acts as. */
export function derivativeAccount(account: BytesLike, index: number): ByteArray {
  const id = toAccountId(account)
  return hashed(id.length, UTILITY_LABEL, id, integer('index', 16, index))
}

/** What a pure proxy's account is made from. The event `Proxy.PureCreated` and its place in the chain give all of it. */
export interface PureProxy {
  spawner: BytesLike
  /** The index of the chain's `ProxyType` variant. */
  proxyType: number
  /** The `index` argument of `Proxy.create_pure`. */
  index: number
  /** Where that call ran. On both Asset Hubs and Polkadot People this is the relay chain's block number. */
  blockNumber: number | bigint
  /** The width of the chain's block numbers: 32 unless told. */
  blockNumberBits?: 32 | 64
  extrinsicIndex: number
}

/** The account that `Proxy.create_pure` made. */
export function pureProxyAccount(proxy: PureProxy): ByteArray {
  checkKeys(
    proxy as unknown,
    ['spawner', 'proxyType', 'index', 'blockNumber', 'blockNumberBits', 'extrinsicIndex'],
    'field',
    'invalid-argument',
  )
  const { blockNumberBits = 32 } = proxy
  if (blockNumberBits !== 32 && blockNumberBits !== 64)
    expected('32 or 64 for blockNumberBits', blockNumberBits, 'invalid-argument')
  const spawner = toAccountId(proxy.spawner)
  const numbers = (
    [
      ['blockNumber', blockNumberBits],
      ['extrinsicIndex', 32],
      ['proxyType', 8],
      ['index', 16],
    ] as const
  ).map(([name, bits]) => integer(name, bits, proxy[name]))
  return hashed(spawner.length, 'modlpy/proxy____', spawner, ...numbers)
}

/** The account of a `PalletId`, given as its 8 characters or bytes. `subAccount` is SCALE-encoded. */
export function palletAccount(
  id: BytesLike,
  options: { subAccount?: BytesLike; length?: AccountLength } = {},
): ByteArray {
  checkKeys(options as unknown, ['subAccount', 'length'], 'option', 'invalid-argument')
  const bytes = typeof id === 'string' && !/^0x[\da-f]{16}$/i.test(id) ? utf8(id) : toBytes(id)
  if (bytes.length !== 8) expected('a pallet id of 8 bytes, such as "py/trsry"', id, 'invalid-argument')
  return padded(options.length ?? 32, 'modl', bytes, toBytes(options.subAccount ?? '0x'))
}

/** A parachain's account on the relay chain, or on a sibling that does not hash its XCM locations. */
export function sovereignAccount(
  paraId: number,
  on: 'relay' | 'sibling',
  length: AccountLength = 32,
): ByteArray {
  if (on !== 'relay' && on !== 'sibling') expected("'relay' or 'sibling'", on, 'invalid-argument')
  return padded(length, on === 'relay' ? 'para' : 'sibl', integer('paraId', 32, paraId))
}
