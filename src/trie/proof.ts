import { type ByteArray, isBytes, sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, locating, SubscaleError, under } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { decodeNode, EMPTY_NODE, HASH_LENGTH, type Hasher, hasherOf, nibblesOf, type TrieNode } from './node'

/** A chain's storage at one block. */
export interface State {
  /** `null` where the key is absent. */
  get(key: BytesLike): ByteArray | null
  /** The first key after this one, or `null` where there is none. */
  nextKey(key: BytesLike): ByteArray | null
  /** A child trie, by its key without `:child_storage:default:`. */
  child?(childKey: BytesLike): State
}

/** `:child_storage:default:` */
export const CHILD_PREFIX = '3a6368696c645f73746f726167653a64656661756c743a'

/** A proof does not decide a read. A node's proof of `key` would take it further. */
export class IncompleteProof extends SubscaleError {
  readonly key: Hex
  /** Whether only the value is missing, whose hash the proof has. */
  readonly lacksValue: boolean

  constructor(asked: string, path: string, lacksValue = false) {
    const lack = lacksValue
      ? 'It lacks the value'
      : path
        ? 'It lacks a node'
        : 'It lacks the root, so it may be of another block'
    super('incomplete-proof', `The proof is incomplete for the key 0x${asked.slice(0, 256)}. ${lack}`)
    this.lacksValue = lacksValue
    this.key = `0x${asked.startsWith(path) ? asked : path.length % 2 ? `${path}0` : path}`
  }
}

/** Rust reads no longer key. This also ends a walk that a bad hasher has made a circle. */
const MAX_NIBBLES = 2 ** 16

type Entries = ReadonlyMap<string, Uint8Array>

function stateAt(root: Uint8Array | null, entries: Entries, emptyRoot: Uint8Array): Required<State> {
  const decoded = new Map<Uint8Array, TrieNode>()

  /** Only what a walk reaches is decoded, since a value may look like a node. */
  function nodeAt(handle: Uint8Array, path: string, asked: string): TrieNode {
    let node = decoded.get(handle)
    if (path.length > MAX_NIBBLES)
      fail('invalid-bytes', 'The proof leads in a circle, or to a key that is too long')
    if (node) return node
    const bytes = handle.length === HASH_LENGTH ? entries.get(toHex(handle)) : handle
    if (!bytes) throw new IncompleteProof(asked, path)
    node = locating(() => decodeNode(bytes), 'proof')
    decoded.set(handle, node)
    return node
  }

  const isEmpty = !root || sameBytes(root, emptyRoot)

  function get(input: BytesLike): Uint8Array | null {
    const key = nibblesOf(input)
    for (let handle = isEmpty ? undefined : root, depth = 0; handle; depth++) {
      const { partial, value, isHashed, children } = nodeAt(handle, key.slice(0, depth), key)
      if (!key.startsWith(partial, depth)) break
      depth += partial.length
      if (depth === key.length) {
        const bytes = value && isHashed ? entries.get(toHex(value)) : value
        if (value && !bytes) throw new IncompleteProof(key, key, true)
        return bytes?.slice() ?? null
      }
      handle = children?.[Number.parseInt(key[depth], 16)]
    }
    return null
  }

  function nextKey(input: BytesLike): Uint8Array | null {
    const key = nibblesOf(input)
    const mayFollow = (path: string): boolean => path > key || key.startsWith(path)
    const pending: [Uint8Array, string][] = isEmpty ? [] : [[root, '']]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { partial, value, children = [] } = nodeAt(...next, key)
      const path = next[1] + partial
      if (value && path > key)
        return path.length % 2
          ? fail('invalid-bytes', 'The proof has a key of half a byte')
          : toBytes(`0x${path}`)
      // A walk that went on from here could visit one shared node without end.
      if (!value && !children.length && next[1])
        fail('invalid-bytes', 'The proof has an empty node inside the trie')
      for (let i = children.length - 1; i >= 0; i--) {
        const child = children[i]
        if (child && mayFollow(path + i.toString(16))) pending.push([child, path + i.toString(16)])
      }
    }
    return null
  }

  function child(childKey: BytesLike): State {
    const childRoot = get(`0x${CHILD_PREFIX}${nibblesOf(childKey)}`)
    if (childRoot && childRoot.length !== HASH_LENGTH)
      fail('invalid-bytes', 'The root of the child trie is no hash')
    return stateAt(childRoot, entries, emptyRoot)
  }

  return { get, nextKey, child }
}

/**
 * The state that a read proof shows under a root. A read that the proof does not decide throws `incomplete-proof`.
 *
 * @example readProof(header.stateRoot, reply.proof).get(entry.key(address))
 */
export function readProof(
  stateRoot: BytesLike,
  nodes: Iterable<BytesLike>,
  options: { hasher?: Hasher } = {},
): Required<State> {
  checkKeys(options as unknown, ['hasher'], 'option', 'invalid-argument')
  const hash = hasherOf(options.hasher)
  const root = locating(() => toBytes(stateRoot).slice(), 'stateRoot')
  if (root.length !== HASH_LENGTH) expected('a state root of 32 bytes', root, 'invalid-argument')
  if (typeof nodes !== 'object' || isBytes(nodes) || !(Symbol.iterator in Object(nodes)))
    expected("a list of the proof's nodes", nodes, 'invalid-argument')
  // Copies, so that what was hashed is what is read.
  const copies = locating(
    () => Array.from(nodes, (node, i) => under(i, () => toBytes(node).slice())),
    'nodes',
  )
  return stateAt(
    root,
    new Map(copies.map((bytes) => [toHex(hash(bytes)), bytes])),
    hash(Uint8Array.of(EMPTY_NODE)),
  )
}
