import { decodeBlock } from '../block/block'
import { type NestedCall, nestedCalls } from '../block/nested-calls'
import type { Outcome } from '../block/outcome'
import { checkKeys, isRecord } from '../core/checks'
import { fail, locating } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { placeholderExtrinsic, schemesFor, signingBytes } from '../extrinsic/air-gap'
import { decodeExtrinsic } from '../extrinsic/codec'
import type { SignedExtrinsic } from '../extrinsic/draft'
import { openRequest, type SigningRequest } from '../extrinsic/request'
import { type SchemeName, SIGNATURE_LENGTHS } from '../keys/key-pair'
import { checkScheme } from '../keys/schemes'
import { chainHash } from '../metadata/chain-hash'
import type { ExplainedError } from '../metadata/dispatch-error'
import { encodeHeader, type HeaderInput, hashHeader } from '../metadata/header'
import { contextOf } from '../metadata/runtime'
import type { State } from '../trie/proof'
import type { StandIn } from './host-crypto'
import { EXTRINSIC_INDEX_KEY } from './keys'
import { feeWatch } from './old-fee'
import { Overlay } from './overlay'
import { validityError } from './validity'

// Applies one extrinsic as the first of the next block, without the inherents that a real one would start with.

import type { EventRecord } from '../block/events'
import { keyOfAccount } from '../keys/secp256k1'
import type { Runtime } from '../metadata/runtime'
import { type Code, loadedOf } from './code'
import type { Changes } from './overlay'
import { type StateInput, stateOf } from './state'

/** What an extrinsic would do. */
export interface DryRun {
  /** The extrinsic's own. A `'failed'` one is included and charged, and an `'invalid'` one is neither. */
  outcome: 'success' | 'failed' | 'invalid'
  error?: ExplainedError
  /** In the chain's own token, with the tip. */
  fee?: bigint
  /** What was paid in another asset instead. */
  assetFee?: Outcome['assetFee']
  events: EventRecord[]
  /** A call inside may fail although the extrinsic succeeds. */
  calls: NestedCall[]
  changes: Changes
}

/** The block that a dry run follows, and for a request, how it will be signed. */
export interface DryRunOptions {
  header: HeaderInput
  state: StateInput
  /** sr25519 unless told, or the first that the chain takes. */
  scheme?: SchemeName
  /** For ecdsa and ethereum, where a runtime recovers the key from the signature. */
  publicKey?: BytesLike
}

/** The state, as `initialize_block` would leave it. That function itself needs digests that cannot be made up. */
function nextBlock(runtime: Runtime, header: HeaderInput, state: State): State {
  const bytes = encodeHeader(header)
  // A chain's own header type also starts with a hash and the number.
  const number = locating(
    () =>
      contextOf(runtime).codec<bigint>({ kind: 'compact', bits: 64 }).decodePrefix(bytes.subarray(32)).value,
    'header',
  )
  const hash = hashHeader(runtime, bytes)
  const overlay = new Overlay(state)
  const names =
    contextOf(runtime)
      .index.pallet('System')
      .storage?.entries.map(({ name }) => name) ?? []
  const put = (name: string, value: unknown, ...keys: unknown[]): void => {
    const entry = names.includes(name) && runtime.storage('System', name)
    if (entry) overlay.main.set(entry.key(...keys), value === null ? null : entry.value.encode(value))
  }
  put('BlockHash', hash, number)
  put('ParentHash', hash)
  put('Number', number + 1n)
  put('ExecutionPhase', { type: 'ApplyExtrinsic', value: 0 })
  put('InherentsApplied', true)
  for (const name of ['Events', 'EventCount', 'BlockWeight', 'AllExtrinsicsLen', 'BlockSize']) put(name, null)
  overlay.main.set(EXTRINSIC_INDEX_KEY, new Uint8Array(4))
  return {
    get: (key) => overlay.main.get(toHex(key)),
    nextKey(key) {
      const next = overlay.main.nextKey(toHex(key))
      return next ? toBytes(next) : null
    },
    child: state.child?.bind(state),
  }
}

function standInFor(runtime: Runtime, request: SigningRequest | string, options: DryRunOptions): StandIn {
  const { accountId } = openRequest(contextOf(runtime), request)
  const given = options.publicKey === undefined ? undefined : toBytes(options.publicKey)
  const isSecp = given && given.length !== 32
  const schemes = schemesFor(runtime, request)
  const scheme = checkScheme(
    options.scheme ?? schemes.find((each) => !isSecp || SIGNATURE_LENGTHS[each] === 65) ?? 'sr25519',
  )
  const message = signingBytes(runtime, request)
  if (scheme !== 'ecdsa' && scheme !== 'ethereum') return { scheme, publicKey: accountId, message }
  if (!given)
    fail(
      'missing-input',
      `A runtime recovers an ${scheme} key from its signature, so a dry run needs the signer's publicKey`,
    )
  const publicKey = keyOfAccount(scheme, given, accountId)
  if (!publicKey)
    fail('invalid-argument', `The publicKey is not that of the request's signer, as an ${scheme} key`)
  return { scheme, publicKey, message }
}

const isRequest = (input: unknown): input is SigningRequest | string =>
  typeof input === 'string' ? input.trimStart().startsWith('{') : isRecord(input) && !('hex' in input)

type Subject = SigningRequest | SignedExtrinsic | BytesLike

/** With `checksMessage` off, a run goes on past a state that lacks the hashes that are signed. */
export async function applyTo(
  code: Code,
  subject: Subject,
  options: DryRunOptions,
  checksMessage = true,
): Promise<DryRun> {
  checkKeys(options as unknown, ['header', 'state', 'scheme', 'publicKey'], 'option', 'invalid-argument')
  const { machine, runtime: load } = loadedOf(code)
  const runtime = await load()
  const state = nextBlock(runtime, options.header, stateOf(options.state))
  const standIn = isRequest(subject) ? standInFor(runtime, subject, options) : undefined
  const extrinsic = standIn
    ? placeholderExtrinsic(runtime, subject as SigningRequest, { scheme: standIn.scheme })
    : toBytes(isRecord(subject) ? (subject.hex as Hex) : (subject as BytesLike)).slice()
  // The runtime would only panic on what does not decode.
  const decoded = decodeExtrinsic(runtime, extrinsic)
  const watch = feeWatch(runtime, decoded)
  const { result, changes } = await machine.call({
    name: 'BlockBuilder_apply_extrinsic',
    args: extrinsic,
    state,
    standIn: standIn && (checksMessage ? standIn : { ...standIn, message: undefined }),
    hasher: chainHash(contextOf(runtime)),
    onWrite: watch?.onWrite,
  })
  if (result[0] !== 0)
    return {
      outcome: 'invalid',
      error: validityError(runtime, result.subarray(1)),
      events: [],
      calls: nestedCalls(runtime, decoded),
      changes: new Map(),
    }

  const records = changes.get(runtime.storage('System', 'Events').key())
  const [applied] = decodeBlock(runtime, { extrinsics: [extrinsic], events: records ?? '0x00' }).extrinsics
  const { error, assetFee, events = [] } = applied
  const fee = applied.fee ?? (assetFee ? undefined : await watch?.fee(machine, state, extrinsic, events))
  return {
    outcome: result[1] === 0 ? 'success' : 'failed',
    ...(error && { error }),
    ...(fee !== undefined && { fee }),
    ...(assetFee && { assetFee }),
    events,
    calls: nestedCalls(runtime, applied),
    changes,
  }
}

/**
 * Runs a request before it is signed, or a signed extrinsic, on the state of a header's block. It runs whatever it is
 * given, and so proves nothing by itself: see `checkEvidence`.
 *
 * @example (await dryRun(code, request, { header, state: readProof(header.stateRoot, proof) })).outcome
 */
export const dryRun = (code: Code, requestOrExtrinsic: Subject, options: DryRunOptions): Promise<DryRun> =>
  applyTo(code, requestOrExtrinsic, options)
