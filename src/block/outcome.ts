// What the events of an extrinsic say about it as a whole. Old runtimes give their fields no names.

import { tolerating } from '../core/errors'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { type ExplainedError, explainError } from '../metadata/dispatch-error'
import type { EventRecord } from './events'

export interface Outcome {
  /** The extrinsic's own result. Calls inside it may have failed all the same: see `nestedCalls`. */
  success?: boolean
  error?: ExplainedError
  /** What was paid in the chain's own token, with the tip. */
  fee?: bigint
  /** What was paid in another asset instead. */
  assetFee?: { asset: Untyped; amount: bigint }
}

/** An error that the metadata does not name is still a failure, and keeps its raw form. */
export function nameError(context: Context, error: Untyped): ExplainedError {
  const raw = { name: error?.type, ...(error?.value !== undefined && { value: error.value }) }
  return tolerating(raw, () => explainError(context, error))
}

export const endsExtrinsic = ({ event }: EventRecord): boolean =>
  event.type === 'System' &&
  (event.value.type === 'ExtrinsicSuccess' || event.value.type === 'ExtrinsicFailed')

export function outcomeOf(context: Context, records: readonly EventRecord[]): Outcome {
  const outcome: Outcome = {}
  let payment: Untyped
  for (const record of records) {
    const event = record.event.value
    if (endsExtrinsic(record)) {
      outcome.success = event.type === 'ExtrinsicSuccess'
      if (!outcome.success)
        outcome.error = nameError(context, event.value?.dispatch_error ?? event.value?.[0])
      // The extrinsic's own fee is settled after its call, so it is the last.
    } else if (event?.type === 'TransactionFeePaid' || event?.type === 'AssetTxFeePaid') payment = event
  }
  const amount = payment?.value?.actual_fee ?? payment?.value?.[1]
  if (typeof amount !== 'bigint' && typeof amount !== 'number') return outcome
  // Where the asset is an `Option`, `None` is the chain's own token.
  const asset = payment.type === 'AssetTxFeePaid' ? (payment.value.asset_id ?? payment.value[3]) : undefined
  if (asset === undefined) outcome.fee = BigInt(amount)
  else outcome.assetFee = { asset, amount: BigInt(amount) }
  return outcome
}
