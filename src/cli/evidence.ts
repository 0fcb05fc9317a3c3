import { parseRequest, type SigningRequest } from '../extrinsic/request'
import { reviewEvidence } from '../review/prediction'
import { parseJson } from './arguments'
import { type ChainOptions, genesisOf, givenToken, reviewOf } from './chain'
import { guard } from './code'
import { about, misuse } from './failure'
import { nameOf, readBytes, readText } from './files'
import { readRequest } from './request'

// A request and its review, by given metadata or by evidence.

import type { Command } from 'commander'
import type { Runtime } from '../metadata/runtime'
import type { Review } from '../review/review'
import { type CommonOptions, runtimeOf } from './command'

export interface EvidenceFlags {
  evidence?: string
  code?: string
}

export const withEvidence = (command: Command): Command =>
  command
    .option(
      '--evidence <file>',
      "check it, and run the request on the chain's own runtime. It takes the place of --metadata",
    )
    .option('--code <file>', "the runtime's code, where the evidence leaves it out")

interface Opened {
  runtime: Runtime
  request: SigningRequest
  review(): Review
}

export async function openForReview(
  options: CommonOptions & ChainOptions & EvidenceFlags,
  file: string,
): Promise<Opened> {
  if (options.evidence === undefined) {
    if (options.code !== undefined) misuse('--code goes with --evidence')
    const runtime = runtimeOf(options)
    const request = readRequest(runtime, file)
    return { runtime, request, review: () => reviewOf(runtime, options, [request]) }
  }
  const path = file.replace(/^@/, '')
  const text = readText(path)
  const request = about(nameOf(path), () => parseRequest(parseJson(text)))
  const { review, runtime } = await reviewEvidence(readText(options.evidence), request, {
    genesisHash: genesisOf(options),
    token: givenToken(options),
    code: options.code === undefined ? undefined : readBytes(options.code),
    guard,
  })
  return { runtime, request, review: () => review }
}
