import { concat, sameBytes } from '../core/bytes'
import { checkKeys, isRecord } from '../core/checks'
import { type ErrorCode, expected, fail, locating, SubscaleError, tolerating } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { signingPayload } from '../extrinsic/air-gap'
import { parseRequest, type SigningRequest } from '../extrinsic/request'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import { encodeHeader } from '../metadata/header'
import type { Hasher } from '../trie/node'
import { IncompleteProof, readProof, type State } from '../trie/proof'
import { type CodeInput, readCodeInput } from './code-input'
import { CODE_KEY } from './keys'

// Evidence: the code and the state that a request would meet, proved against the block that it signs.
//
// A mortal transaction signs its birth block's hash. So either that header is true, and with it all that is proved
// under it, or the chain refuses the transaction. But forged code brings forged metadata, which decides what is
// signed, so the payload's end is checked in its raw bytes.

import type { Runtime } from '../metadata/runtime'
import { Reader } from '../scale/reader'
import { type Code, type CodeOptions, loadCode, loadedOf } from './code'

/** The file that crosses the air gap beside a request. It is plain JSON. */
export interface Evidence {
  format: 1
  kind: 'evidence'
  /** The encoded header of the request's birth block. */
  header: Hex
  /** The nodes of read proofs under its state root. */
  proof: Hex[]
  /** Absent where it is kept apart, or where the proof holds it. */
  code?: Hex
  /** The signer's, where a dry run needs it. */
  publicKey?: Hex
}

/** The options of `checkEvidence`. */
export interface EvidenceOptions extends Pick<CodeOptions, 'guard'> {
  /** Must come from the offline side itself, never from the request. */
  genesisHash: BytesLike
  /** The code, where the evidence does not hold it. */
  code?: CodeInput
}

/** What evidence has proved. `header`, `state` and `publicKey` are as `dryRun` takes them. */
export interface Proved {
  code: Code
  runtime: Runtime
  header: Hex
  state: State
  publicKey?: Hex
  blockNumber: number
  blockHash: Hex
}

const refuse = (reason: string): never => fail('bad-evidence', reason)

function fromText(input: unknown, what: string): unknown {
  try {
    return typeof input === 'string' ? JSON.parse(input.trim()) : input
  } catch {
    return fail('invalid-argument', `The ${what} is not valid JSON: it may be damaged or cut off`)
  }
}

function parseEvidence(input: unknown): Evidence {
  const evidence = fromText(input, 'evidence')
  if (!isRecord(evidence) || evidence.kind !== 'evidence')
    expected('evidence, with "kind": "evidence"', evidence, 'invalid-argument')
  if (evidence.format !== 1) expected('evidence of format 1', evidence.format, 'unsupported')
  checkKeys(
    evidence,
    ['format', 'kind', 'header', 'proof', 'code', 'publicKey'],
    'evidence field',
    'invalid-argument',
  )
  if (!Array.isArray(evidence.proof))
    expected("a list for the evidence's proof", evidence.proof, 'invalid-argument')
  return evidence as unknown as Evidence
}

/** What every header starts with, and the hash by which it is `blockHash`. */
export function openHeader(
  header: Uint8Array,
  blockHash: BytesLike,
): { number: number; stateRoot: Uint8Array; hasher: Hasher } {
  const hasher = [blake2b256, keccak256].find((hash) => sameBytes(hash(header), toBytes(blockHash)))
  if (!hasher) return refuse("The evidence's header is not that of the block which the request signs")
  const r = new Reader(header)
  return locating(() => {
    r.take(32)
    return { number: r.compact(), stateRoot: header.subarray(r.take(32), r.at), hasher }
  }, 'header')
}

export function birthOf({ mortality }: SigningRequest): { blockNumber: number; blockHash: Hex } {
  return isRecord(mortality) && typeof mortality.blockHash === 'string'
    ? mortality
    : refuse('The request is immortal. It signs no block, so no evidence can be checked against it')
}

/** The two hashes, and then nothing, or an `Option` of a metadata hash. */
function endsRightly(payload: Uint8Array, hashes: Uint8Array): boolean {
  const hasHashes = (tail: number): boolean =>
    payload.length >= tail + hashes.length &&
    sameBytes(payload.subarray(-tail - hashes.length, payload.length - tail), hashes)
  return hasHashes(0) || (hasHashes(1) && payload.at(-1) === 0) || (hasHashes(33) && payload.at(-33) === 1)
}

function provedCode(state: State, isGiven: boolean): Uint8Array {
  const onError = (error: SubscaleError): never =>
    refuse(
      error instanceof IncompleteProof && !error.lacksValue
        ? "The proof does not lead from the header's state root to the code: it is damaged, or of another block"
        : error instanceof IncompleteProof
          ? isGiven
            ? "The code is not the one in that block's state: it is damaged, or of another version"
            : 'The evidence does not hold the code: give it as well'
          : error.message,
    )
  return tolerating(null, () => state.get(CODE_KEY), onError) ?? refuse("That block's state has no code")
}

/**
 * Checks that evidence is true of the block that a request signs, or else that the chain will refuse the request.
 * Sign only `signingBytes(runtime, request)`, with the `runtime` given here.
 *
 * @example const { code, header, state } = await checkEvidence(evidence, request, { genesisHash })
 */
export async function checkEvidence(
  input: Evidence | string,
  requestInput: SigningRequest | string,
  options: EvidenceOptions,
): Promise<Proved> {
  checkKeys(options as unknown, ['genesisHash', 'code', 'guard'], 'option', 'invalid-argument')
  if (options.genesisHash === undefined)
    fail('missing-input', 'Checking evidence needs a genesis hash that this side knows: give genesisHash')
  const genesis = locating(() => toBytes(options.genesisHash), 'genesisHash')
  if (genesis.length !== 32) expected('a genesis hash of 32 bytes', genesis, 'invalid-argument')
  const evidence = parseEvidence(input)
  const request = parseRequest(requestInput)
  const { blockNumber, blockHash } = birthOf(request)
  if (String(request.genesisHash).toLowerCase() !== toHex(genesis))
    refuse('The request is for another chain: its genesis hash is not the one known here')

  const header = locating(() => encodeHeader(evidence.header), 'header')
  const { number, stateRoot, hasher } = openHeader(header, blockHash)
  if (number !== blockNumber)
    refuse(`The evidence is of block ${number}, but the request gives its birth block another number`)
  const codes = [evidence.code, options.code].flatMap((code) =>
    code === undefined ? [] : [readCodeInput(code)],
  )
  const state = readProof(stateRoot, [...evidence.proof, ...codes], { hasher })
  const stored = provedCode(state, codes.length > 0)
  if (!codes.every((code) => sameBytes(code, stored)))
    refuse("The code is not the one in that block's state: it is damaged, or of another version")

  // Until the payload has passed, the code may be a forger's. So may its errors, of which only the kind is told.
  let proved: { code: Code; runtime: Runtime; payload: Uint8Array }
  try {
    const code = await loadCode(stored, { guard: options.guard, hasher })
    const runtime = await loadedOf(code).runtime()
    proved = { code, runtime, payload: signingPayload(runtime, request) }
  } catch (error) {
    if (!(error instanceof SubscaleError)) throw error
    return refuse(
      UNPROVED[error.code] ?? `The request does not fit the metadata of the evidence's code (${error.code})`,
    )
  }
  const { code, runtime, payload } = proved
  if (!endsRightly(payload, concat(genesis, toBytes(blockHash))))
    refuse(
      "Under the evidence's code, the payload does not end with the genesis hash and the header's hash. The evidence may be forged",
    )
  const { publicKey } = evidence
  return {
    code,
    runtime,
    header: toHex(header),
    state,
    ...(publicKey && { publicKey }),
    blockNumber,
    blockHash: toHex(hasher(header)),
  }
}

const UNPROVED: Partial<Record<ErrorCode, string>> = {
  'wrong-runtime': "The request was made for another runtime than the evidence's",
  'invalid-code': "The evidence's code is no Substrate runtime",
  'runtime-failed': "The evidence's code failed when asked for its metadata",
  'limit-exceeded': "The evidence's code is too large, or ran for too long and was stopped",
}
