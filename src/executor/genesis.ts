import { isRecord } from '../core/checks'
import { type Hex, toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import { encodeHeader } from '../metadata/header'
import { type Hasher, nibblesOf } from '../trie/node'
import { CHILD_PREFIX } from '../trie/proof'
import { trieRoot } from '../trie/root'
import { genesisIn, jsonIn } from './code-input'

/** The hash of a raw chain spec's block 0, with its state root. */
export function genesisOfSpec(
  text: string,
  version: 0 | 1,
  hasher: Hasher = blake2b256,
): { genesisHash: Hex; stateRoot: Hex } {
  const spec = jsonIn(text)
  const { top, children } = genesisIn(isRecord(spec) ? spec : {})
  const options = { version, hasher }
  const childRoots = Object.entries(children).flatMap(([childKey, entries]): [string, Hex][] =>
    Object.keys(entries).length
      ? [[`0x${CHILD_PREFIX}${nibblesOf(childKey)}`, trieRoot(Object.entries(entries), options)]]
      : [],
  )
  const stateRoot = trieRoot([...Object.entries(top), ...childRoots], options)
  const header = encodeHeader({
    parentHash: toHex(new Uint8Array(32)),
    number: 0,
    stateRoot,
    extrinsicsRoot: trieRoot([], options),
    digest: [],
  })
  return { genesisHash: toHex(hasher(header)), stateRoot }
}
