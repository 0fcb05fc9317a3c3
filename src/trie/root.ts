import { checkKeys } from '../core/checks'
import { expected, fail, locating, under } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { compactBytes } from '../scale/lengths'
import { EMPTY_NODE, encodeNode, HASH_LENGTH, type Hasher, hasherOf, nibblesOf, type TrieNode } from './node'

/** The options of `trieRoot`. */
export interface TrieOptions {
  /** The state version. Version 1 holds a value of 33 bytes or more by its hash. */
  version: 0 | 1
  /** BLAKE2b-256 unless told. */
  hasher?: Hasher
}

type Entry = readonly [key: string, value: Uint8Array]

function sortedEntries(entries: Iterable<readonly [BytesLike, BytesLike]>): Entry[] {
  if (typeof entries !== 'object' || !(Symbol.iterator in Object(entries)))
    expected('an iterable of [key, value]', entries, 'invalid-argument')
  const sorted = Array.from(
    entries,
    (entry, i): Entry =>
      under(i, () =>
        Array.isArray(entry) && entry.length === 2
          ? [nibblesOf(entry[0]), toBytes(entry[1])]
          : expected('[key, value]', entry, 'invalid-argument'),
      ),
  ).sort(([a], [b]) => (a < b ? -1 : +(a > b)))
  const repeated = sorted.find(([key], i) => key === sorted[i - 1]?.[0])
  return repeated ? fail('invalid-argument', `The key 0x${repeated[0].slice(0, 128)} is given twice`) : sorted
}

/**
 * The root of the trie that holds these keys and values.
 *
 * @example trieRoot(Object.entries(chainSpec.genesis.raw.top), { version: 1 })
 */
export function trieRoot(
  entries: Iterable<readonly [key: BytesLike, value: BytesLike]>,
  options: TrieOptions,
): Hex {
  checkKeys(options as unknown, ['version', 'hasher'], 'option', 'invalid-argument')
  const { version } = options
  if (version !== 0 && version !== 1) expected('the state version, 0 or 1', version, 'invalid-argument')
  const hash = hasherOf(options.hasher)

  /** The node of a run of sorted entries, whose first `depth` nibbles its parents hold. */
  function nodeOf(sorted: readonly Entry[], start: number, end: number, depth: number): Uint8Array {
    const [key, value] = sorted[start]
    const [lastKey] = sorted[end - 1]
    let shared = depth
    while (shared < key.length && key[shared] === lastKey[shared]) shared++
    const node: TrieNode = { partial: key.slice(depth, shared) }
    if (shared === key.length) {
      node.isHashed = version === 1 && value.length > HASH_LENGTH
      node.value = node.isHashed ? hash(value) : value
    }
    for (let from = node.value ? start + 1 : start, to = from; from < end; from = to) {
      const nibble = sorted[from][0][shared]
      while (to < end && sorted[to][0][shared] === nibble) to++
      const child = nodeOf(sorted, from, to, shared + 1)
      node.children ??= []
      node.children[Number.parseInt(nibble, 16)] = child.length < HASH_LENGTH ? child : hash(child)
    }
    return encodeNode(node)
  }

  return locating(() => {
    const sorted = sortedEntries(entries)
    return toHex(hash(sorted.length ? nodeOf(sorted, 0, sorted.length, 0) : Uint8Array.of(EMPTY_NODE)))
  })
}

/**
 * A header's `extrinsicsRoot`, for extrinsics with their length prefixes, as a node gives them. It has version 0 even
 * where the state has 1, unless the runtime's `system_version` is 2 or more.
 */
export function extrinsicsRoot(extrinsics: readonly BytesLike[], options: Partial<TrieOptions> = {}): Hex {
  if (!Array.isArray(extrinsics)) expected('an array of extrinsics', extrinsics, 'invalid-argument')
  checkKeys(options as unknown, ['version', 'hasher'], 'option', 'invalid-argument')
  return trieRoot(
    extrinsics.map((extrinsic, i) => [compactBytes(i), extrinsic]),
    { ...options, version: options.version ?? 0 },
  )
}
