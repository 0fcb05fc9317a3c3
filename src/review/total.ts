import { accountOf } from '../block/origin'
import { amountText, type Token } from './amounts'
import { isXcmPallet } from './pallets'
import { counted, listed } from './warnings'

// What a transaction sends. A call counts as moving something unless it is known not to.

import type { Context } from '../metadata/context'
import type { SeenCall } from './walk'

/** What a transaction surely sends in the native token, and what else may move. */
export interface ReviewTotal {
  /** In the smallest unit, as decimal text. */
  amount: string
  /** Those who get `amount`, each once. */
  recipients: string[]
  /** The accounts that it comes from, where they are known. */
  senders: string[]
  /** What else may move, in words. Unless this is empty, `amount` is only a lower bound. */
  besides: string[]
}

const NATIVE_TRANSFER =
  /^(Balances\.transfer(_allow_death|_keep_alive)?|Currencies\.transfer_native_currency|Vesting\.vested_transfer)$/

/** These may lock funds or reserve a deposit, but take nothing out of the account. */
const STILL = new RegExp(
  `^(${[
    'System.remark(_with_event)?',
    'Staking.(bond|bond_extra|unbond|rebond|withdraw_unbonded|nominate|validate|chill|set_payee|set_controller|payout_stakers(_by_page)?)',
    'DappStaking.(lock|unlock|claim_unlocked|relock_unlocking|stake|unstake|claim_staker_rewards|claim_bonus_reward)',
    'ParachainStaking.(delegate(_with_auto_compound)?|delegator_bond_more|schedule_(revoke_delegation|delegator_bond_less)|(execute|cancel)_delegation_request|set_auto_compound)',
    'NominationPools.(claim_payout|unbond|withdraw_unbonded|set_claim_permission)',
    '(ConvictionVoting|Democracy).(vote|remove_vote|delegate|undelegate|unlock)',
    'Proxy.(add_proxy|remove_proxy|remove_proxies|create_pure|anonymous|announce|remove_announcement|reject_announcement)',
    'Multisig.cancel_as_multi',
    'Session.(set|purge)_keys',
    'Identity.(set|clear)_identity',
    'Vesting.vest(_other)?',
  ]
    .join('|')
    .replaceAll('.', '\\.')})$`,
)

function recipientOf({ args, field }: SeenCall): string {
  const dest = field.children?.find(({ key }) => key === 'dest' || key === 'target')
  return accountOf(args.dest ?? args.target) ?? [...(dest?.variants ?? []), dest?.text].join(' ')
}

const sum = (amounts: Iterable<bigint>): bigint => [...amounts].reduce((total, amount) => total + amount, 0n)

export function totalOf(context: Context, calls: readonly SeenCall[], token: Token | undefined): ReviewTotal {
  const sent: bigint[] = []
  const byXcm: bigint[] = []
  const recipients = new Set<string>()
  const senders = new Set<string>()
  const others = new Set<string>()
  for (const call of calls) {
    const { title, amounts, origin, args } = call
    const amount = amounts.get('value') ?? amounts.get('amount') ?? amounts.get('schedule.locked')
    if (call.runs && amount !== undefined && NATIVE_TRANSFER.test(title)) {
      sent.push(amount)
      recipients.add(recipientOf(call))
      if (typeof origin === 'string') senders.add(origin)
    } else if (call.runs && amounts.size && isXcmPallet(context, call.pallet)) {
      byXcm.push(sum(amounts.values()))
      if (args.assets.value.length > amounts.size) others.add(title)
    } else if (call.unread || call.name === 'approve_as_multi' || !(call.wrapper || STILL.test(title)))
      others.add(title)
  }
  const names = [...others]
  const shown = names.length > 3 ? [...names.slice(0, 2), counted(names.length - 2, 'other kind')] : names
  return {
    amount: String(sum(sent)),
    recipients: [...recipients],
    senders: [...senders],
    besides: [
      ...(byXcm.length ? [`${amountText(sum(byXcm), token)} by XCM, with its fees`] : []),
      ...(names.length ? [`whatever ${listed(shown)} may move`] : []),
    ],
  }
}

export function totalText({ amount, recipients, besides }: ReviewTotal, token: Token | undefined): string {
  const sure = amountText(BigInt(amount), token)
  const count = counted(recipients.length, 'recipient')
  if (!besides.length) return recipients.length ? `${sure} to ${count}` : 'nothing'
  const rest = besides.join(', and ')
  return recipients.length ? `at least ${sure}, and ${rest}. The ${sure} go to ${count}` : rest
}

/** Who gets what the total leaves out, such as another asset. */
export const otherRecipients = (calls: readonly SeenCall[]): string[] => [
  ...new Set(
    calls
      .filter(({ name, title, runs }) => runs && name.startsWith('transfer') && !NATIVE_TRANSFER.test(title))
      .flatMap(({ args }) => accountOf(args?.dest ?? args?.target) ?? []),
  ),
]
