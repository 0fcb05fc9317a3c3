import { concat, uint32At } from '../core/bytes'
import { fail } from '../core/errors'
import { type Hex, toBytes, toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import type { Untyped } from '../metadata/chain-types'
import { compactBytes } from '../scale/lengths'
import type { Hasher } from '../trie/node'
import { type TrieOptions, trieRoot } from '../trie/root'

// The host functions for storage, child tries and trie roots.

import { Reader } from '../scale/reader'
import { CHILD_PREFIX } from '../trie/proof'
import type { Heap } from './heap'
import type { Overlay, TrieOverlay } from './overlay'

/** Pointers and lengths come as numbers, and spans as bigints. */
export type HostFunctions = Record<string, (...args: Untyped[]) => unknown>

const u32 = (value: number): number[] => [value & 255, (value >> 8) & 255, (value >> 16) & 255, value >>> 24]
export const optionalBytes = (bytes: Uint8Array | null | undefined): ArrayLike<number> =>
  bytes ? concat([1], compactBytes(bytes.length), bytes) : [0]

/** `:child_storage:`. A runtime cannot write there through the main trie. */
const RESERVED = '0x3a6368696c645f73746f726167653a'

const versionOf = (version = 0): 0 | 1 => (version ? 1 : 0)

function stateRoot({ main, children }: Overlay, options: TrieOptions): Uint8Array {
  const entries = main.entries()
  for (const [childKey, child] of children) {
    const place: Hex = `0x${CHILD_PREFIX}${childKey.slice(2)}`
    const own = child.entries()
    for (const key of entries.keys()) if (key.startsWith(place)) entries.delete(key)
    if (own.size) entries.set(place, toBytes(trieRoot(own, options)))
  }
  for (const [key, value] of entries)
    if (key.startsWith(RESERVED) && value.length !== 32)
      fail(
        'unsupported',
        'A state root needs the root of each child trie that the call did not open, in the place of its entries',
      )
  return toBytes(trieRoot(entries, options))
}

/** The main trie's functions and a child trie's differ only in the child's key, which comes first. */
function trieFunctions(heap: Heap): Record<string, (trie: TrieOverlay, ...spans: Untyped[]) => unknown> {
  const key = (span: bigint): Hex => toHex(heap.read(span))
  const clear = (trie: TrieOverlay, prefix: Hex, limit: bigint): { count: number; isDone: boolean } => {
    const option = heap.read(limit)
    return trie.clearPrefix(prefix, option[0] ? uint32At(option, 1) : undefined)
  }
  const cleared = ({ count, isDone }: { count: number; isDone: boolean }): bigint =>
    heap.write([isDone ? 0 : 1, ...u32(count)])
  return {
    get_version_1: (trie, span) => heap.write(optionalBytes(trie.get(key(span)))),
    exists_version_1: (trie, span) => +(trie.get(key(span)) !== null),
    set_version_1: (trie, span, value) => trie.set(key(span), heap.read(value).slice()),
    clear_version_1: (trie, span) => trie.set(key(span), null),
    append_version_1: (trie, span, item) => trie.append(key(span), heap.read(item).slice()),
    read_version_1(trie, span, out, offset) {
      const rest = trie.get(key(span))?.subarray(offset >>> 0)
      const target = heap.read(out)
      if (rest) target.set(rest.subarray(0, target.length))
      return heap.write(rest ? [1, ...u32(rest.length)] : [0])
    },
    next_key_version_1(trie, span) {
      const next = trie.nextKey(key(span))
      return heap.write(optionalBytes(next && toBytes(next)))
    },
    clear_prefix_version_1: (trie, prefix) => void trie.clearPrefix(key(prefix)),
    clear_prefix_version_2: (trie, prefix, limit) => cleared(clear(trie, key(prefix), limit)),
    storage_kill_version_1: (trie) => void trie.clearPrefix('0x'),
    storage_kill_version_2: (trie, limit) => +clear(trie, '0x', limit).isDone,
    storage_kill_version_3: (trie, limit) => cleared(clear(trie, '0x', limit)),
  }
}

function rootFunctions(heap: Heap): HostFunctions {
  const functions: HostFunctions = {}
  for (const [name, hasher] of Object.entries({ blake2_256: blake2b256, keccak_256: keccak256 }))
    for (const isOrdered of [false, true]) {
      const root = (span: bigint, version?: number): number => {
        const r = new Reader(heap.read(span))
        const next = (): Uint8Array => r.bytes.subarray(r.take(r.compact()), r.at)
        const entries = new Map<Hex, Uint8Array>()
        for (let i = 0, count = r.compact(); i < count; i++)
          entries.set(toHex(isOrdered ? compactBytes(i) : next()), next())
        return heap.put(toBytes(trieRoot(entries, { version: versionOf(version), hasher })))
      }
      for (const version of [1, 2])
        functions[`ext_trie_${name}_${isOrdered ? 'ordered_' : ''}root_version_${version}`] = root
    }
  return functions
}

export function storageFunctions(heap: Heap, overlay: Overlay, hasher: Hasher | undefined): HostFunctions {
  const child = (span: bigint): TrieOverlay => overlay.child(toHex(heap.read(span)))
  const root = (version?: number): bigint =>
    heap.write(stateRoot(overlay, { version: versionOf(version), hasher }))
  const childRoot = (span: bigint, version?: number): bigint =>
    heap.write(toBytes(trieRoot(child(span).entries(), { version: versionOf(version), hasher })))
  const functions: HostFunctions = {
    ...rootFunctions(heap),
    ext_storage_root_version_1: root,
    ext_storage_root_version_2: root,
    ext_default_child_storage_root_version_1: childRoot,
    ext_default_child_storage_root_version_2: childRoot,
    ext_storage_changes_root_version_1: () => heap.write([0]),
    ext_storage_start_transaction_version_1: () => overlay.start(),
    ext_storage_commit_transaction_version_1: () => overlay.finish(true),
    ext_storage_rollback_transaction_version_1: () => overlay.finish(false),
    // No proof is being recorded.
    ext_storage_proof_size_storage_proof_size_version_1: () => -1n,
  }
  for (const [name, run] of Object.entries(trieFunctions(heap))) {
    functions[`ext_default_child_storage_${name}`] = (span, ...rest) => run(child(span), ...rest)
    functions[`ext_storage_${name}`] = (...spans) => run(overlay.main, ...spans)
  }
  // Nodes ignore these where they would reach into the child tries.
  const guard = (name: string, ignored: () => unknown, isPrefix = false): void => {
    const run = functions[name]
    functions[name] = (span, ...rest) => {
      const key = toHex(heap.read(span))
      return key.startsWith(RESERVED) || (isPrefix && RESERVED.startsWith(key))
        ? ignored()
        : run(span, ...rest)
    }
  }
  guard('ext_storage_set_version_1', () => {})
  guard('ext_storage_clear_version_1', () => {})
  guard('ext_storage_clear_prefix_version_1', () => {}, true)
  guard('ext_storage_clear_prefix_version_2', () => heap.write([0, ...u32(0)]), true)
  return functions
}
