import { toHex } from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { trieRoot } from 'subscale/trie'
import { decodeNode } from '../../src/trie/node'

/** A trie's root, and all that was hashed for it: its nodes, and its long values. */
export function wholeTrie(entries, version) {
  const byHash = new Map()
  const hasher = (bytes) => {
    const hash = blake2b256(bytes)
    byHash.set(toHex(hash), bytes)
    return hash
  }
  const root = trieRoot(entries, { version, hasher })

  /** What a node answers to `state_getReadProof`. */
  function prove(keys) {
    const proof = new Set()
    for (const key of keys)
      for (let handle = root, rest = key.slice(2); handle; ) {
        const bytes = byHash.get(toHex(handle)) ?? handle
        if (bytes !== handle) proof.add(toHex(bytes))
        const { partial, value, isHashed, children } = decodeNode(bytes)
        if (rest === partial && isHashed) proof.add(toHex(byHash.get(toHex(value))))
        handle = rest.startsWith(partial) && children?.[Number.parseInt(rest[partial.length], 16)]
        rest = rest.slice(partial.length + 1)
      }
    return [...proof]
  }
  return { root, nodes: [...byHash.values()], prove }
}
