import { attachSignature, signingBytes } from '../../extrinsic/air-gap'
import type { SignedExtrinsic } from '../../extrinsic/draft'
import { prepareExtrinsic, type SigningRequest } from '../../extrinsic/request'
import type { KeyPair } from '../../keys/key-pair'
import { contextOf, type Runtime } from '../../metadata/runtime'
import type { Typing } from '../../metadata/typed-json'
import type { Review } from '../../review/review'
import type { ReviewWarning } from '../../review/warnings'
import { accountOf } from '../accounts'
import { reviewOf, typingOf } from '../chain'
import { type CommonOptions, runtimeOf } from '../command'
import { type EvidenceFlags, openForReview, refuseFailing } from '../evidence'
import { about, misuse, refuse } from '../failure'
import { checkOutput, nameOf, type OutputOptions, readText, writeOutput } from '../files'
import { encodeCall } from '../lookup'
import { jsonText, showProgress, tell } from '../output'
import { confirm } from '../prompt'
import { reviewLines } from '../review'
import { keyOf, type SecretOptions, signerKeyOf } from '../secrets'
import { hasParams, type ParamOptions, paramsOf } from '../tx-options'

type Options = CommonOptions &
  SecretOptions &
  OutputOptions &
  EvidenceFlags &
  ParamOptions & { yes?: boolean; batch?: string; from?: string }

export function writeSigned(
  options: CommonOptions & OutputOptions,
  signed: readonly SignedExtrinsic[],
): void {
  writeOutput(options, signed.map((each) => (options.json ? jsonText(each, 0) : `${each.hex}\n`)).join(''))
  if (signed.length === 1 && !options.json) tell([`Hash ${signed[0].hash}`])
}

function readCalls(typing: Typing, path: string): Uint8Array[] {
  const calls = readText(path)
    .split(/\r\n?|\n/)
    .flatMap((line, i) =>
      line.trim() ? [about(`${nameOf(path)}, line ${i + 1}`, () => encodeCall(typing, line.trim()))] : [],
    )
  return calls.length ? calls : refuse(`${nameOf(path)} holds no call`)
}

const keyFor = (runtime: Runtime, options: Options, address: string | undefined): Promise<KeyPair> =>
  address === undefined ? keyOf(options) : signerKeyOf(options, address, contextOf(runtime).addressPrefix())

interface Job {
  runtime: Runtime
  requests: SigningRequest[]
  review: Review
  /** A batch has no signer but its key, which is so opened before the review. */
  pair?: KeyPair
}

async function requestJob(options: Options, file: string): Promise<Job> {
  const { runtime, request, review } = await openForReview(options, file)
  return { runtime, requests: [request], review: review() }
}

async function batchJob(options: Options, path: string): Promise<Job> {
  if (options.evidence !== undefined || options.code !== undefined || options.allowFailure)
    misuse('Evidence goes with a request, not with --batch')
  const runtime = runtimeOf(options)
  const params = paramsOf(runtime, options)
  const warnings: ReviewWarning[] = []
  const calls = readCalls(
    typingOf(runtime, options, (warning) => warnings.push(warning)),
    path,
  )
  const pair = await keyFor(
    runtime,
    options,
    options.from && accountOf(options, options.from, { signs: true }),
  )
  const nonceOf = (i: number): bigint | undefined =>
    params.nonce === undefined ? undefined : BigInt(params.nonce) + BigInt(i)
  const requests = calls.map((call, i) =>
    prepareExtrinsic(runtime, call, pair.accountId, { ...params, nonce: nonceOf(i) }),
  )
  const review = reviewOf(runtime, options, requests)
  return { runtime, requests, pair, review: { ...review, warnings: [...warnings, ...review.warnings] } }
}

export async function sign(options: Options, file?: string): Promise<void> {
  if ((file === undefined) === (options.batch === undefined))
    misuse('Give either a request file or --batch FILE')
  if (file !== undefined && (hasParams(options) || options.from))
    misuse('A request holds its own signer and parameters: those options go with --batch')
  checkOutput(options)
  const job = await (file === undefined
    ? batchJob(options, options.batch as string)
    : requestJob(options, file))
  const { runtime, requests, review } = job
  if (review.refusal) refuse(`${review.refusal}. Nothing was signed`)
  tell(reviewLines(review, process.stderr))
  refuseFailing(options, review)
  if (!options.yes)
    await confirm(
      requests.length === 1 ? 'Sign this transaction?' : `Sign these ${requests.length} transactions?`,
    )
  const pair = job.pair ?? (await keyFor(runtime, options, requests[0].address))
  const signed = requests.map((request, i) => {
    const extrinsic = attachSignature(runtime, request, {
      scheme: pair.scheme,
      signature: pair.sign(signingBytes(runtime, request)),
    })
    if (job.pair) showProgress(i + 1, requests.length)
    return extrinsic
  })
  writeSigned(options, signed)
}
