import { type ByteArray, concat, isBytes } from '../core/bytes'
import { expected } from '../core/errors'
import { type BytesLike, toBytes, toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'

// The nodes of Substrate's trie. Keys are held as hex without `0x`, in which each character is one nibble.

import { compactBytes } from '../scale/lengths'
import { Reader } from '../scale/reader'

/** A chain's hash of 32 bytes. */
export type Hasher = (bytes: ByteArray) => Uint8Array

export const HASH_LENGTH = 32
export const EMPTY_NODE = 0

export interface TrieNode {
  partial: string
  value?: Uint8Array
  /** Whether `value` is only the value's hash. */
  isHashed?: boolean
  /** A branch has sixteen places. Each holds a hash, or a shorter node itself. */
  children?: (Uint8Array | undefined)[]
}

/** The first bits of a header, and how many of its bits count nibbles. */
const KINDS = [
  { tag: 0x40, bits: 6, isBranch: false, value: 'plain' },
  { tag: 0x80, bits: 6, isBranch: true, value: 'none' },
  { tag: 0xc0, bits: 6, isBranch: true, value: 'plain' },
  { tag: 0x20, bits: 5, isBranch: false, value: 'hashed' },
  { tag: 0x10, bits: 4, isBranch: true, value: 'hashed' },
] as const

export const nibblesOf = (key: BytesLike): string => toHex(toBytes(key)).slice(2)

export function hasherOf(given: Hasher | undefined): (bytes: Uint8Array) => Uint8Array {
  if (given === undefined) return blake2b256
  if (typeof given !== 'function') expected('a function for hasher', given, 'invalid-argument')
  return (bytes) => {
    const hash = given(bytes)
    return isBytes(hash) && hash.length === HASH_LENGTH
      ? hash
      : expected('32 bytes from the hasher', hash, 'invalid-argument')
  }
}

export function encodeNode({ partial, value, isHashed, children }: TrieNode): Uint8Array {
  const held = value ? (isHashed ? 'hashed' : 'plain') : 'none'
  const { tag, bits } = KINDS.find(
    (kind) => kind.isBranch === Boolean(children) && kind.value === held,
  ) as (typeof KINDS)[number]
  const most = (1 << bits) - 1
  const head = [tag | Math.min(partial.length, most)]
  for (let rest = partial.length - most; rest >= 0; rest -= 255) head.push(Math.min(rest, 255))
  const parts: ArrayLike<number>[] = [head, toBytes(`0x${partial.length % 2 ? '0' : ''}${partial}`)]
  const bitmap = children?.reduce((map, child, i) => (child ? map | (1 << i) : map), 0)
  if (bitmap) parts.push([bitmap & 255, bitmap >> 8])
  if (value) parts.push(isHashed ? [] : compactBytes(value.length), value)
  for (const child of children ?? []) if (child) parts.push([child.length << 2], child)
  return concat(...parts)
}

export function decodeNode(bytes: Uint8Array): TrieNode {
  const r = new Reader(bytes)
  const next = (length: number): Uint8Array => bytes.subarray(r.take(length), r.at)
  const first = r.byte()
  if (first === EMPTY_NODE) return { partial: '' }
  const kind =
    KINDS.find(({ tag, bits }) => first >> bits === tag >> bits) ?? r.refuse('Unknown kind of trie node', 1)
  const most = (1 << kind.bits) - 1
  let count = first & most
  for (let more = count === most ? 255 : 0; more === 255; count += more) more = r.byte()
  const nibbles = nibblesOf(next(Math.ceil(count / 2)))
  if (count % 2 && nibbles[0] !== '0')
    r.refuse('A trie node has a padding nibble that is not zero', nibbles.length / 2)
  const node: TrieNode = { partial: nibbles.slice(count % 2), isHashed: kind.value === 'hashed' }
  const bitmap = kind.isBranch ? r.byte() | (r.byte() << 8) : 0
  if (kind.isBranch && !bitmap) r.refuse('A branch of the trie has no children', 2)
  if (kind.value !== 'none') node.value = next(node.isHashed ? HASH_LENGTH : r.compact())
  if (kind.isBranch)
    node.children = Array.from({ length: 16 }, (_, i) => {
      const child = bitmap & (1 << i) ? next(r.compact()) : undefined
      return child && child.length > HASH_LENGTH
        ? r.refuse('A child of a trie node is longer than a hash', child.length)
        : child
    })
  return node
}
