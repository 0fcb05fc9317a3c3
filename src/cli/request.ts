import { tolerating } from '../core/errors'
import { openRequest, prepareExtrinsic, type SigningRequest } from '../extrinsic/request'
import { contextOf, type Runtime } from '../metadata/runtime'
import { formatWarning } from '../review/chain'
import { accountOf } from './accounts'
import { parseJson } from './arguments'
import { chainOf, reviewOf } from './chain'
import { about } from './failure'
import { nameOf, type OutputOptions, readText, writeOutput } from './files'
import { summaryLines } from './review'
import { type ParamOptions, paramsOf, withParams } from './tx-options'

// Signing requests as files.

import type { Command } from 'commander'
import { type CommonOptions, withOutput } from './command'
import { jsonText, tell, warn } from './output'

export type RequestOptions = CommonOptions & OutputOptions & ParamOptions & { from: string }

/** The options of a command that makes a request. */
export const withRequest = (command: Command): Command =>
  withOutput(withParams(command)).requiredOption('--from <address>', 'the account that will sign')

export function readRequest(runtime: Runtime, file: string): SigningRequest {
  const path = file.replace(/^@/, '')
  const text = readText(path)
  return about(nameOf(path), () => openRequest(contextOf(runtime), parseJson(text) as SigningRequest).request)
}

/** Writes the request for a call, and tells what its signer will see last. */
export function writeRequest(
  runtime: Runtime,
  options: RequestOptions,
  call: Uint8Array,
  signer = accountOf(options, options.from, { signs: true }),
): void {
  const request = prepareExtrinsic(runtime, call, signer, paramsOf(runtime, options))
  const foreign = formatWarning(contextOf(runtime), signer, chainOf(runtime, options).known)
  if (foreign) warn(foreign.message)
  // A call that is too large to review may still be signed elsewhere.
  const review = tolerating(
    undefined,
    () => reviewOf(runtime, options, [request]),
    ({ message }) => warn(message),
  )
  if (review) tell(summaryLines(review, process.stderr))
  writeOutput(options, jsonText(request))
}
