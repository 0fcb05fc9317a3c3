// The chain's record of a multisig call that waits for approvals, and the step that follows from it.

import { toAccountId } from '../../address/account'
import { accountWriter } from '../../block/origin'
import { type Hex, toHex } from '../../core/hex'
import { contextOf } from '../../metadata/runtime'
import { parseHexOrNull, textOf } from '../arguments'
import { refuse } from '../failure'
import type { Job } from './job'

export const STEPS = ['first', 'middle', 'last', 'cancel'] as const
export type Step = (typeof STEPS)[number]

export interface Timepoint {
  height: number | bigint
  index: number
}

export interface Pending {
  when: Timepoint
  depositor: string
  approvals: string[]
}

export const timepointText = ({ height, index }: Timepoint): string => `${height}-${index}`

export function timepointOf(argument: string): Timepoint {
  const [, height, index] =
    /^(\d{1,15})-(\d{1,9})$/.exec(textOf(argument)) ??
    refuse("Expected BLOCK-INDEX, such as 17844552-2: the first approval's block and its position there")
  return { height: Number(height), index: Number(index) }
}

export const pendingKey = ({ runtime, pallet, account, callHash }: Job): Hex =>
  toHex(runtime.storage(pallet, 'Multisigs').key(account, callHash))

/** A node's answer for `pendingKey`. It is `null` where nothing waits. */
export function pendingOf({ runtime, pallet, signatories }: Job, argument: string): Pending | null {
  const bytes = parseHexOrNull(textOf(argument))
  if (!bytes) return null
  const { when, depositor, approvals } = runtime.storage(pallet, 'Multisigs').value.decode(bytes) as Pending
  const write = (account: string): string => accountWriter(contextOf(runtime))(toAccountId(account))
  const pending = { when, depositor: write(depositor), approvals: approvals.map(write) }
  const stranger = [pending.depositor, ...pending.approvals].find((who) => !signatories.includes(who))
  if (stranger) refuse(`This is the record of another multisig: ${stranger} is no signatory of this one`)
  return pending
}

/** The step that is open to `approver`. One that was asked for must be that one. */
export function stepAfter({ threshold }: Job, approver: string, pending: Pending | null, asked?: Step): Step {
  if (!pending) {
    if (asked && asked !== 'first')
      refuse('Nothing waits on chain for this call: it has no first approval yet, has run, or was cancelled')
    return 'first'
  }
  const { depositor, approvals } = pending
  if (asked === 'cancel')
    return approver === depositor ? asked : refuse(`Only ${depositor}, who approved first, can cancel`)
  const count = `The call has ${approvals.length} of ${threshold} approvals`
  // With enough approvals of its hash, any signatory may send the call itself.
  if (approvals.length < threshold && approvals.includes(approver))
    refuse(`${approver} has approved already. ${count}`)
  const step = approvals.length + 1 >= threshold ? 'last' : 'middle'
  if (asked && asked !== step) refuse(`${count}, so the next step is ${step}, not ${asked}`)
  return step
}
