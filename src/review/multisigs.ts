import { toAccountId } from '../address/account'
import { multisigAccount } from '../address/derived'
import { accountWriter } from '../block/origin'
import { isBytes } from '../core/bytes'
import { tolerating } from '../core/errors'
import { type Hex, toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import type { ReviewWarning } from './warnings'

// What a multisig call does not spell out: the account that it acts for, and the hash that others approve.

import type { SeenCall } from './walk'

/** One multisig call of a transaction. */
export interface ReviewMultisig {
  /** Absent where the account that approves is not known, or the pallet would refuse the signatories. */
  account?: string
  threshold: number
  signatories: number
  callHash: Hex
}

const isMultisigCall = ({ args }: SeenCall): boolean =>
  Array.isArray(args?.other_signatories) && (args.call !== undefined || args.call_hash !== undefined)

function innerHash(context: Context, { call, call_hash: hash }: Untyped): Hex {
  // The pallet hashes by BLAKE2b, whatever the chain's own hasher.
  return toHex(hash ?? blake2b256(isBytes(call) ? call : context.codec(context.callShape()).encode(call)))
}

function faultOf({ args, origin }: SeenCall): string | undefined {
  const ids: string[] = args.other_signatories.map((account: string) => toHex(toAccountId(account)))
  if (ids.some((id, i) => i > 0 && id <= ids[i - 1])) return 'its signatories are out of order or repeated'
  if (typeof origin === 'string' && ids.includes(toHex(toAccountId(origin))))
    return 'the account that approves is among the other signatories'
  if (args.threshold < 2) return 'its threshold is below 2'
  return args.threshold > ids.length + 1 ? 'its threshold is above the number of signatories' : undefined
}

/** Also adds both facts to each call's own fields. */
export function reviewMultisigs(
  context: Context,
  calls: readonly SeenCall[],
): { multisigs: ReviewMultisig[]; warnings: ReviewWarning[] } {
  const faults = new Set<string>()
  const multisigs = calls.filter(isMultisigCall).map((call) => {
    const { args, origin, field } = call
    const { other_signatories: others, threshold = 1 } = args
    const id =
      typeof origin === 'string' &&
      tolerating(undefined, () => multisigAccount([origin, ...others], threshold))
    const account = id ? accountWriter(context)(id) : undefined
    const callHash = innerHash(context, args)
    const fault = tolerating(undefined, () => faultOf(call))
    if (fault) faults.add(`${call.title} cannot go through: ${fault}.`)
    field.children?.push(
      { key: '(multisig account)', variants: [], text: account ?? 'not known' },
      ...(args.call_hash ? [] : [{ key: '(call hash)', variants: [], text: callHash }]),
    )
    return { ...(account && { account }), threshold, signatories: others.length + 1, callHash }
  })
  return {
    multisigs,
    warnings: [...faults].map((message) => ({ code: 'multisig', title: 'bad multisig', message })),
  }
}
