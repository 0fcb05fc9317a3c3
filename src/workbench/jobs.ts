// All that runs a runtime's code. Only the worker calls these, and only plain data goes in and out.

import { fail } from '../core/errors'
import type { Hex } from '../core/hex'
import { type Code, readCodeNow } from '../executor/code'
import { parseRequest, type SigningRequest } from '../extrinsic/request'
import { contextOf } from '../metadata/runtime'
import type { Token } from '../review/amounts'
import { chainOfGenesis } from '../review/chain'
import { reviewEvidence } from '../review/prediction'
import type { Review } from '../review/review'
import { type Attempt, attempt, settled } from './attempt'

export interface CodeFacts extends Pick<Code, 'hash' | 'version'> {
  metadata: Uint8Array
  /** An old runtime has none, and is of use all the same. */
  v15: Attempt<Uint8Array>
}

interface EvidenceInput {
  request: string
  evidence: string
  code?: Uint8Array
  genesisHash?: Hex
  token?: Token
}

interface Reviewed {
  request: SigningRequest
  review: Review
  /** The proved code's. */
  metadata: Uint8Array
  /** Only where a device's proof needs it, and `metadata` is of another version. */
  v15?: CodeFacts['v15']
}

async function readCode(bytes: Uint8Array): Promise<CodeFacts> {
  const { hash, version, metadata } = readCodeNow(bytes)
  return { hash, version, metadata: metadata(), v15: attempt(() => metadata(15)) }
}

async function review({ request: text, evidence, ...options }: EvidenceInput): Promise<Reviewed> {
  const request = parseRequest(text)
  if (!options.genesisHash && !chainOfGenesis(String(request.genesisHash)))
    fail(
      'missing-input',
      "The request's chain is not a known one. Give its genesis hash above, from a source that you trust",
    )
  const { review, runtime, code } = await reviewEvidence(evidence, request, options)
  const reviewed = { request, review, metadata: contextOf(runtime).index.bytes }
  if (!request.metadataHash || runtime.metadataVersion === 15) return reviewed
  return { ...reviewed, v15: await settled(code.metadata(15)) }
}

export interface Jobs {
  readCode: typeof readCode
  review: typeof review
}

export function serveJobs(): void {
  const jobs: Jobs = { readCode, review }
  self.onmessage = async ({ data: { job, input } }: MessageEvent<{ job: keyof Jobs; input: never }>) =>
    self.postMessage(await settled<unknown>(jobs[job](input)))
}
