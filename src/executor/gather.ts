import { checkKeys } from '../core/checks'
import { expected, fail } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { parseRequest, type SigningRequest } from '../extrinsic/request'
import { encodeHeader, type HeaderInput } from '../metadata/header'
import { nibblesOf } from '../trie/node'
import { CHILD_PREFIX, IncompleteProof, readProof, type State } from '../trie/proof'
import { applyTo, type DryRunOptions } from './dry-run'
import { CODE_KEY } from './keys'

// The online side of evidence. It finds the keys that a request reads with nothing but read proofs.

import { type CodeOptions, loadCode } from './code'
import { birthOf, type Evidence, openHeader } from './evidence'

/** The options of `gatherEvidence`. */
export interface GatherOptions
  extends Pick<CodeOptions, 'guard'>,
    Pick<DryRunOptions, 'scheme' | 'publicKey'> {
  /** Of the request's birth block. */
  header: HeaderInput
  /** The nodes of `state_getReadProof` at that block, or with `childKey`, of `state_getChildReadProof`. */
  prove(keys: Hex[], childKey?: Hex): Promise<readonly BytesLike[]>
  /** Leaves the code out, for an offline side that has it. A state of version 0 holds it in the proof all the same. */
  withoutCode?: boolean
}

/** A transfer takes three. Iteration finds about one key in each. */
const MAX_ROUNDS = 64

type Misses = Map<Hex | undefined, Set<Hex>>

/** Takes what the proof does not decide for absent, so that one run finds many keys. */
function noting(open: () => State, misses: Misses, childKey?: Hex): State {
  const attempt = <T>(read: () => T, fallback: T, trie: Hex | undefined): T => {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof IncompleteProof)) throw error
      misses.set(trie, (misses.get(trie) ?? new Set<Hex>()).add(error.key))
      return fallback
    }
  }
  // A child's root is a key of the main trie.
  const state = attempt<State | undefined>(open, undefined, undefined)
  return {
    get: (key) => attempt(() => state?.get(key) ?? null, null, childKey),
    nextKey: (key) => attempt(() => state?.nextKey(key) ?? null, null, childKey),
    child: (key) => noting(() => state?.child?.(key) as State, misses, `0x${CHILD_PREFIX}${nibblesOf(key)}`),
  }
}

/** Collects the evidence for a mortal request from a node, through the caller's own connection. */
export async function gatherEvidence(
  input: SigningRequest | string,
  options: GatherOptions,
): Promise<Evidence> {
  checkKeys(
    options as unknown,
    ['header', 'prove', 'withoutCode', 'scheme', 'publicKey', 'guard'],
    'option',
    'invalid-argument',
  )
  const { prove, scheme, publicKey, guard } = options
  if (typeof prove !== 'function') expected('a function for prove', prove, 'invalid-argument')
  const request = parseRequest(input)
  const header = encodeHeader(options.header)
  const { stateRoot, hasher } = openHeader(header, birthOf(request).blockHash)
  const nodes = new Set<Hex>()
  const ask = async (keys: Hex[], childKey?: Hex): Promise<void> => {
    const proof = await prove(keys, childKey)
    if (!Array.isArray(proof)) expected("a list of the proof's nodes from prove", proof, 'invalid-argument')
    for (const node of proof) nodes.add(toHex(toBytes(node)))
  }

  await ask([CODE_KEY])
  const stored = toHex(
    readProof(stateRoot, nodes, { hasher }).get(CODE_KEY) ??
      fail('bad-evidence', "That block's state has no code"),
  )
  const isApart = nodes.delete(stored)
  const code = await loadCode(stored, { guard, hasher })
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const misses: Misses = new Map()
    const state = noting(() => readProof(stateRoot, isApart ? [...nodes, stored] : nodes, { hasher }), misses)
    // Only a run without misses counts, so only its errors do.
    await applyTo(code, request, { header, state, scheme, publicKey }, false).catch((error) => {
      if (!misses.size) throw error
    })
    if (!misses.size)
      return {
        format: 1,
        kind: 'evidence',
        header: toHex(header),
        ...(publicKey && { publicKey: toHex(publicKey) }),
        proof: [...nodes].sort(),
        ...(isApart && !options.withoutCode && { code: stored }),
      }
    const known = nodes.size
    for (const [childKey, keys] of misses) await ask([...keys], childKey)
    if (nodes.size === known)
      fail('incomplete-proof', "The node's proofs do not cover the keys that it was asked for")
  }
  return fail(
    'limit-exceeded',
    `The call still reads new keys after ${MAX_ROUNDS} rounds of proofs: it may go through a large map`,
  )
}
