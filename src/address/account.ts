import { fail } from '../core/errors'
import { type BytesLike, type Hex, hex32, toBytes, toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import type { AccountShape } from '../scale/shape'
import { addressAt, decodeAddress } from './ss58'

/** The EIP-55 form of a 20-byte account, whose capital letters are a checksum. */
function checksumAddress(accountId: Uint8Array): Hex {
  const digits = toHex(accountId).slice(2)
  const hash = keccak256(utf8(digits))
  return `0x${digits.replace(/[a-f]/g, (letter, i: number) =>
    hash[i >> 1] & (i & 1 ? 0x08 : 0x80) ? letter.toUpperCase() : letter,
  )}`
}

/** The bytes of an account given as SS58 of any network, as hex or as bytes. */
export function toAccountId(account: BytesLike, length?: number): Uint8Array {
  const isText = typeof account === 'string'
  const id = isText && !account.startsWith('0x') ? decodeAddress(account).accountId : toBytes(account)
  if (length ? id.length !== length : id.length !== 32 && id.length !== 20)
    fail('invalid-address', `Expected an account of ${length ?? '32 or 20'} bytes, got ${id.length}`)
  if (
    isText &&
    id.length === 20 &&
    /[a-f]/.test(account) &&
    /[A-F]/.test(account) &&
    checksumAddress(id) !== account
  )
    fail('invalid-address', 'The address has a bad EIP-55 checksum, so it holds a typing mistake')
  return id
}

const CACHED_ACCOUNTS = 256

/** Remembers the text of recent accounts, since one comes up several times in a block. */
function remembering(length: number, format: AccountShape['format']): AccountShape['format'] {
  let ids: Uint8Array | undefined
  const texts: string[] = []
  return (bytes, at) => {
    ids ??= new Uint8Array(CACHED_ACCOUNTS * length)
    const slot = bytes[at + 4] ^ bytes[at + 9] ^ bytes[at + 19]
    const start = slot * length
    let same = 0
    while (same < length && ids[start + same] === bytes[at + same]) same++
    if (same < length || !texts[slot]) {
      texts[slot] = format(bytes, at)
      for (; same < length; same++) ids[start + same] = bytes[at + same]
    }
    return texts[slot]
  }
}

/** `AccountId32`: SS58 with the given prefix, or hex without one. */
export function account32Shape(getPrefix: (() => number) | undefined): AccountShape {
  return {
    kind: 'account',
    length: 32,
    format: getPrefix ? remembering(32, (bytes, at) => addressAt(bytes, at, 32, getPrefix())) : hex32,
    parse: (text, target, at) => target.set(toAccountId(text, 32), at),
  }
}

export const ACCOUNT20_SHAPE: AccountShape = {
  kind: 'account',
  length: 20,
  format: /* @__PURE__ */ remembering(20, (bytes, at) => checksumAddress(bytes.subarray(at, at + 20))),
  parse: (text, target, at) => target.set(toAccountId(text, 20), at),
}

/** The compressed ecdsa public key that stands in the place of an account, if one does. */
export function ecdsaKeyIn(account: BytesLike): Uint8Array | undefined {
  const isSs58 = typeof account === 'string' && !account.startsWith('0x')
  const bytes = isSs58 ? decodeAddress(account).accountId : toBytes(account)
  return bytes.length === 33 && bytes[0] >> 1 === 1 ? bytes : undefined
}

/** An account in any form, or that of an ecdsa key, as text: SS58 with `prefix` for 32 bytes, EIP-55 for 20. */
export function formatAccount(account: BytesLike, prefix: number): string {
  const key = ecdsaKeyIn(account)
  const id = key ? blake2b256(key) : toAccountId(account)
  return id.length === 20 ? checksumAddress(id) : addressAt(id, 0, 32, prefix)
}
