import { errorName, errorsOf } from '../block/event-errors'
import { checkKeys } from '../core/checks'
import { fail, locating, printable } from '../core/errors'
import type { Hex } from '../core/hex'
import type { Code } from '../executor/code'
import { type DryRun, dryRun } from '../executor/dry-run'
import { checkEvidence, type Evidence, type EvidenceOptions, type Proved } from '../executor/evidence'
import { parseRequest, type SigningRequest } from '../extrinsic/request'
import type { Context } from '../metadata/context'
import { docLines } from '../metadata/items'
import { contextOf } from '../metadata/runtime'
import { amountText } from './amounts'
import { chainOfGenesis } from './chain'
import { counted, type ReviewWarning } from './warnings'

// A review with what the chain's own runtime does with the request.

import type { EventRecord } from '../block/events'
import type { Runtime } from '../metadata/runtime'
import { type BalanceChange, balanceChanges, changeText } from './balances'
import { type Review, type ReviewOptions, reviewRequest, rowsOf } from './review'
import { ReviewWalk } from './walk'

/** What a request did in a dry run on proved state. */
export interface Prediction {
  outcome: DryRun['outcome']
  /** Also where only a call inside it fails. Such a request is signed only when that is asked for. */
  wouldFail: boolean
  /** By name, the extrinsic's own last. */
  errors: string[]
  /** In the smallest unit, as decimal text. */
  fee?: string
  balances: BalanceChange[]
  blockNumber: number
  codeHash: Hex
}

/** The options of `reviewEvidence`. Without `genesisHash`, the request must be for a known chain. */
export interface EvidenceReviewOptions extends ReviewOptions, Pick<EvidenceOptions, 'code' | 'guard'> {}

/** The others are listed above the last screen. */
const SUMMARY_BALANCES = 3

const eventName = ({ event }: EventRecord): string => `${event.type}.${event.value.type}`

export function errorsOfRun(context: Context, { outcome, error, events }: DryRun): string[] {
  if (outcome === 'invalid') return error ? [errorName(error)] : []
  return events.flatMap((record) => {
    // A contract that reverts gives no dispatch error, and its extrinsic succeeds.
    const exit = record.event.value.value?.exit_reason?.type
    if (exit && exit !== 'Succeed') return `${eventName(record)}: ${exit}`
    if (/^EVM\.(Executed|Created)Failed$/i.test(eventName(record))) return eventName(record)
    // Older runtimes report a local XCM that failed only so.
    const attempt = record.event.value.type === 'Attempted' && record.event.value.value
    const ending = (attempt?.outcome ?? attempt)?.type
    return ending && ending !== 'Complete'
      ? `${eventName(record)}: ${ending}`
      : errorsOf(context, record).map(errorName)
  })
}

function outcomeText(run: DryRun, { wouldFail, errors }: Prediction): string {
  const names = [...new Set(errors)].join(', ') || 'no error is named'
  if (run.outcome === 'invalid') return `INVALID, the chain would not include it: ${names}`
  if (run.outcome === 'failed') return `FAILS, and is charged: ${names}`
  if (wouldFail) return `succeeds, but a call in it FAILS: ${names}`
  const waiting = run.calls.filter(({ success }) => success === undefined).length
  return waiting ? `succeeds, without a result yet for ${counted(waiting, 'inner call')}` : 'succeeds'
}

function withPrediction(review: Review, proved: Proved, run: DryRun): Review {
  const { runtime, state, code, blockNumber } = proved
  const context = contextOf(runtime)
  const { token } = review.chain
  const walk = new ReviewWalk(context, { token, warnings: [] }, undefined)
  const errors = errorsOfRun(context, run).map(printable)
  const all = balanceChanges(runtime, state, run.changes, walk)
  const isOwn = ({ account }: BalanceChange): boolean => account === review.signer
  const balances = [...all.filter(isOwn), ...all.filter((change) => !isOwn(change))]
  const prediction: Prediction = {
    outcome: run.outcome,
    wouldFail:
      run.outcome !== 'success' || errors.length > 0 || run.calls.some(({ success }) => success === false),
    errors,
    ...(run.fee !== undefined && { fee: String(run.fee) }),
    balances,
    blockNumber,
    codeHash: code.hash,
  }

  const events = run.events.map((record, i) => {
    const id = context.index.pallet(record.event.type).event?.type as number
    const field = walk.field(i, context.registry.shape(id), record.event.value)
    return { ...field, variants: [printable(record.event.type), ...field.variants] }
  })
  const changes = balances.map((change) => ({
    key: change.account,
    variants: [],
    text: changeText(change, token),
  }))
  const hidden = balances.length > SUMMARY_BALANCES ? balances.length - SUMMARY_BALANCES + 1 : 0
  const fee = run.assetFee
    ? `${amountText(run.assetFee.amount, undefined)} of the fee asset`
    : run.outcome !== 'invalid' &&
      (run.fee === undefined ? 'not reported: see the balances' : amountText(run.fee, token))
  const cause = run.error?.docs && docLines(run.error.docs)[0]
  const sendsXcm =
    run.events.some((record) => /\.(Sent|\w*MessageSent|Transferred\w*Assets)$/.test(eventName(record))) ||
    review.calls.some(({ name }) => /xcm|xtokens/i.test(name))
  const warnings: (ReviewWarning | false)[] = [
    sendsXcm && {
      code: 'xcm-not-run',
      title: 'XCM not run',
      message: 'What its XCM does on another chain was not run.',
    },
    prediction.wouldFail && {
      code: 'would-fail',
      title: 'would fail',
      message: printable(`It would fail: ${errors.at(-1) ?? 'in an inner call'}. ${cause || ''}`.trimEnd()),
    },
  ]
  return {
    ...review,
    trees: [
      ...review.trees,
      ...[
        { title: 'Events it would cause', fields: events },
        { title: 'Balances that would change', fields: changes },
      ].filter(({ fields }) => fields.length),
    ],
    details: [
      ...review.details,
      ...rowsOf([
        ['Code hash', code.hash],
        [
          'Proved',
          `The code, with its metadata, and all state that was read are those of block ${blockNumber}, whose hash is signed. If that block is false, the chain refuses the transaction.`,
        ],
        [
          'Not proved',
          'That the state is still the same when it is included. Time stood still, no hook ran, and nothing ran on another chain.',
        ],
      ]),
    ],
    summary: [
      ...review.summary,
      ...rowsOf([
        ['Outcome', `${outcomeText(run, prediction)} (proved for block ${blockNumber})`],
        ['Fee', fee],
        ...balances
          .slice(0, balances.length - hidden)
          .map((change): [string, string] => [
            'Balance',
            `${changeText(change, token)} for ${isOwn(change) ? 'the signer' : change.account}`,
          ]),
        ['Balance', hidden > 0 && `${hidden} more, listed above`],
      ]),
    ],
    warnings: [...review.warnings, ...warnings.flatMap((warning) => warning || [])],
    prediction,
  }
}

/**
 * Checks evidence, runs the request on it, and reviews the request by the proved code's own metadata. Sign with the
 * `runtime` that it gives.
 */
export async function reviewEvidence(
  evidence: Evidence | string,
  request: SigningRequest | string,
  options: EvidenceReviewOptions = {},
): Promise<{ review: Review; runtime: Runtime; code: Code }> {
  checkKeys(options as unknown, ['token', 'genesisHash', 'code', 'guard'], 'option', 'invalid-argument')
  const { token, code, guard } = options
  const genesisHash =
    options.genesisHash ??
    chainOfGenesis(String(parseRequest(request).genesisHash))?.genesisHash ??
    fail(
      'missing-input',
      "The request's chain is not a known one. To check evidence, give genesisHash, from a source that you trust",
    )
  const proved = await checkEvidence(evidence, request, { genesisHash, code, guard })
  const { runtime, header, state, publicKey } = proved
  const review = reviewRequest(runtime, request, { token, genesisHash })
  const run = await dryRun(proved.code, request, { header, state, publicKey })
  return { review: locating(() => withPrediction(review, proved, run)), runtime, code: proved.code }
}
