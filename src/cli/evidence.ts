import { parseRequest, type SigningRequest } from '../extrinsic/request'
import { loadRuntime } from '../metadata/runtime'
import { reviewEvidence } from '../review/prediction'
import { parseJson } from './arguments'
import { type ChainOptions, genesisOf, givenToken, reviewOf } from './chain'
import { guard, sourceOf } from './code'
import { about, misuse, refuse } from './failure'
import { nameOf, readBytes, readText } from './files'
import { readRequest } from './request'

// A request and its review, by given metadata or by evidence.

import { type Command, Option } from 'commander'
import type { Runtime } from '../metadata/runtime'
import type { Review } from '../review/review'
import { type CommonOptions, runtimeOf } from './command'

export interface EvidenceFlags {
  evidence?: string
  code?: string
  allowFailure?: boolean
}

export const withEvidence = (command: Command): Command =>
  command
    .option(
      '--evidence <file>',
      "check it, and run the request on the chain's own runtime. It takes the place of --metadata",
    )
    .option('--code <file>', "the runtime's code, where the evidence leaves it out")

export const allowFailureOption = (): Option =>
  new Option('--allow-failure', 'go on although the evidence shows that it would fail')

/** `--yes` is never enough for what would fail. */
export function refuseFailing(options: EvidenceFlags, { prediction }: Review): void {
  if (prediction?.wouldFail && !options.allowFailure)
    refuse('Nothing was signed. To sign what would fail, give --allow-failure')
}

interface Opened {
  runtime: Runtime
  request: SigningRequest
  review(): Review
  /** Of the version that runtimes hash. */
  hashedRuntime(): Runtime | Promise<Runtime>
}

export async function openForReview(
  options: CommonOptions & ChainOptions & EvidenceFlags,
  file: string,
): Promise<Opened> {
  if (options.evidence === undefined) {
    if (options.code !== undefined || options.allowFailure)
      misuse('--code and --allow-failure go with --evidence')
    const runtime = runtimeOf(options)
    const request = readRequest(runtime, file)
    return {
      runtime,
      request,
      review: () => reviewOf(runtime, options, [request]),
      hashedRuntime: sourceOf(options.metadata).hashedRuntime,
    }
  }
  const path = file.replace(/^@/, '')
  const text = readText(path)
  const request = about(nameOf(path), () => parseRequest(parseJson(text)))
  const { review, runtime, code } = await reviewEvidence(readText(options.evidence), request, {
    genesisHash: genesisOf(options),
    token: givenToken(options),
    code: options.code === undefined ? undefined : readBytes(options.code),
    guard,
  })
  return {
    runtime,
    request,
    review: () => review,
    hashedRuntime: async () => loadRuntime(await code.metadata(15)),
  }
}
