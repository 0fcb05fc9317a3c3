import { formatAccount, toAccountId } from '../../address/account'
import { sameBytes } from '../../core/bytes'
import { attachSignature, signingBytes } from '../../extrinsic/air-gap'
import type { SignedExtrinsic } from '../../extrinsic/draft'
import { prepareExtrinsic, type SigningRequest } from '../../extrinsic/request'
import type { KeyPair } from '../../keys/key-pair'
import { contextOf, type Runtime } from '../../metadata/runtime'
import type { Typing } from '../../metadata/typed-json'
import type { ReviewWarning } from '../../review/warnings'
import { accountOf } from '../arguments'
import { reviewOf, typingOf } from '../chain'
import { type CommonOptions, runtimeOf } from '../command'
import { about, misuse, refuse } from '../failure'
import { checkOutput, nameOf, type OutputOptions, readText, writeOutput } from '../files'
import { encodeCall } from '../lookup'
import { jsonText, showProgress, tell } from '../output'
import { ask } from '../prompt'
import { readRequest } from '../request'
import { reviewLines } from '../review'
import { keyOf, type SecretOptions } from '../secrets'
import { hasParams, type ParamOptions, paramsOf } from '../tx-options'

type Options = CommonOptions &
  SecretOptions &
  OutputOptions &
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

async function keyFor(runtime: Runtime, options: Options, address: string | undefined): Promise<KeyPair> {
  const context = contextOf(runtime)
  const account = address === undefined ? undefined : toAccountId(address)
  const pair = await keyOf(options, account)
  if (account && !sameBytes(pair.accountId, account))
    refuse(
      `This ${pair.scheme} key is of ${formatAccount(pair.accountId, context.addressPrefix())}, but the signer must be ${address}`,
    )
  return pair
}

async function confirm(count: number): Promise<void> {
  const question = count === 1 ? 'Sign this transaction? [y/N] ' : `Sign these ${count} transactions? [y/N] `
  const answer = await ask(question, { hidden: false, otherwise: 'give --yes to sign without being asked' })
  if (!/^y(es)?$/i.test(answer.trim())) refuse('Nothing was signed')
}

async function batchRequests(
  runtime: Runtime,
  options: Options,
  path: string,
): Promise<{ requests: SigningRequest[]; pair: KeyPair; warnings: ReviewWarning[] }> {
  const params = paramsOf(runtime, options)
  const warnings: ReviewWarning[] = []
  const calls = readCalls(
    typingOf(runtime, options, (warning) => warnings.push(warning)),
    path,
  )
  const pair = await keyFor(runtime, options, options.from && accountOf(options.from))
  const nonceOf = (i: number): bigint | undefined =>
    params.nonce === undefined ? undefined : BigInt(params.nonce) + BigInt(i)
  return {
    pair,
    warnings,
    requests: calls.map((call, i) =>
      prepareExtrinsic(runtime, call, pair.accountId, { ...params, nonce: nonceOf(i) }),
    ),
  }
}

export async function sign(options: Options, file?: string): Promise<void> {
  if ((file === undefined) === (options.batch === undefined))
    misuse('Give either a request file or --batch FILE')
  if (file !== undefined && (hasParams(options) || options.from))
    misuse('A request holds its own signer and parameters: those options go with --batch')
  checkOutput(options)
  const runtime = runtimeOf(options)
  const batch = options.batch === undefined ? undefined : await batchRequests(runtime, options, options.batch)
  const requests = batch?.requests ?? [readRequest(runtime, file as string)]

  const review = reviewOf(runtime, options, requests)
  if (review.refusal) refuse(`${review.refusal}. Nothing was signed`)
  tell(reviewLines({ ...review, warnings: [...(batch?.warnings ?? []), ...review.warnings] }, process.stderr))
  if (!options.yes) await confirm(requests.length)
  const pair = batch?.pair ?? (await keyFor(runtime, options, requests[0].address))
  const signed = requests.map((request, i) => {
    const extrinsic = attachSignature(runtime, request, {
      scheme: pair.scheme,
      signature: pair.sign(signingBytes(runtime, request)),
    })
    if (batch) showProgress(i + 1, requests.length)
    return extrinsic
  })
  writeSigned(options, signed)
}
