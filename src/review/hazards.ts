import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { amountText, type Token } from './amounts'
import { existentialDeposit } from './pallets'

// The calls that deserve a second look. They go by name, in any pallet, so that a chain's own are caught too.

import { accountOf } from '../block/origin'
import type { SeenCall } from './walk'
import { counted, type ReviewWarning } from './warnings'

type Hazard = [call: RegExp, does: string, applies?: (args: Untyped, origin: SeenCall['origin']) => boolean]

const paysElsewhere = (args: Untyped, origin: SeenCall['origin']): boolean =>
  args?.payee?.type === 'Account' && args.payee.value !== origin

const namesController = (args: Untyped, origin: SeenCall['origin']): boolean =>
  args?.controller !== undefined && (origin === undefined || accountOf(args.controller) !== origin)

const HAZARDS: readonly Hazard[] = [
  [/\.(transfer|sweep|contribute)_all(_|$)/, 'sends everything in the account'],
  [
    /\.(add_proxy|add_authorized_alias|authorize|add_(public_)?key_to_msa)$/,
    'lets another account act as this one',
  ],
  [/\.(kill_pure|kill_anonymous)$/, 'locks the funds of a pure proxy for ever'],
  [/\.remove_proxies$/, "removes every proxy, which locks a pure proxy's funds for ever"],
  [
    /\.(create_recovery|set_recovered|vouch_recovery|set_friend_groups|approve_attempt)$/,
    'lets others take over an account',
  ],
  [
    /\.((schedule_)?swap_(cold|hot)key\w*|(announce|schedule)_coldkey_swap)$/,
    'moves everything to another key',
  ],
  [/\.(transfer_ownership|set_team|update_roles)$/, 'hands over an asset, a collection or a pool'],
  [
    /\.(transfer_maintainer|set_dapp_owner|set_owner|force_collection_owner|force_asset_status)$/,
    'names a new owner',
  ],
  [/\.transfer_stake$/, 'gives stake to another account'],
  [/\.approve_transfer$/, 'gives the right to take assets later'],
  [/\.set_controller$|^Staking\.bond$/, "hands over control of the account's stake", namesController],
  [/^Staking\.(bond|set_payee)$/, 'sends the rewards to the account that it names', paysElsewhere],
  [
    /\.(update_reward_address|change_association_with_relay_keys)$/,
    'sends the rewards to the account that it names',
  ],
  [
    /\.(set_code(_without_checks)?|\w+_authorized_upgrade|\w*authorize_upgrade\w*|\w*set_current_code\w*|\w*schedule_code_upgrade)$|^EthereumSystem\w*\.upgrade$/,
    'replaces the code of a chain or a contract',
  ],
  [/\.(set_storage|kill_storage|kill_prefix)$/, "changes the chain's state directly"],
  [/^Sudo\.(set|remove)_key$/, 'hands over control of the whole chain'],
  [
    /^Sudo\.|\.(sudo(_as|_unchecked_weight)?|with_weight|dispatch_as\w*|force_transact_as)$/,
    'acts with the rights of root or of another account',
  ],
  [
    /\.(force_(vested_)?transfer|(force_)?set_balance\w*|update_balance)$/,
    "changes another account's balance by force",
  ],
  [/^(Balances|\w*Assets)\.burn$|\.(burn|recycle)_alpha$/, 'destroys tokens'],
]

/** These take a call for another chain as plain bytes. */
const REMOTE_CALL = /\.transact_through_/

/** These take a call of this chain that is packed or encrypted. */
const SEALED_CALL = /\.(decompress_call|(submit|store)_encrypted)$/

interface Finding {
  code: ReviewWarning['code']
  title: string
  does: string
}

/** Who gains by a call, and for a proxy with which rights. */
function particulars({ name, args, origin }: SeenCall): string {
  const controller = namesController(args, origin) ? args.controller : undefined
  const account = accountOf(
    controller ??
      args?.dest ??
      args?.delegate ??
      args?.owner ??
      args?.new ??
      args?.new_coldkey ??
      args?.destination_coldkey ??
      args?.payee?.value,
  )
  const rights = name === 'add_proxy' && args?.proxy_type?.type
  return [
    account && `${/^transfer_all|^force_\w*transfer/.test(name) ? ' to' : ':'} ${account}`,
    rights && `, as a proxy of type ${rights}`,
  ]
    .filter(Boolean)
    .join('')
}

function findings(call: SeenCall): Finding[] {
  const { title, args, unread } = call
  const found: Finding[] = []
  const hazard = HAZARDS.find(
    ([name, , applies]) => name.test(title) && applies?.(args, call.origin) !== false,
  )
  if (hazard) {
    found.push({ code: 'hands-over', title, does: hazard[1] + particulars(call) })
  }
  if (unread === 'transact' || REMOTE_CALL.test(title))
    found.push({
      code: 'unreadable-call',
      title: 'unreadable Transact',
      does: 'holds an XCM Transact whose call cannot be read here. It may do anything',
    })
  else if (unread || SEALED_CALL.test(title))
    found.push({
      code: 'unreadable-call',
      title: 'unreadable call',
      does: 'holds a call that cannot be read',
    })
  if (call.name === 'approve_as_multi')
    found.push({
      code: 'unreadable-call',
      title: 'call given by hash',
      does: 'approves a call by its hash alone. Check the hash against the call',
    })
  if (call.namesZeroAccount)
    found.push({
      code: 'zero-account',
      title: 'zero account',
      does: 'names the zero account. What is sent there is lost',
    })
  return found
}

/** One warning for each finding, however often it comes. */
export function callWarnings(calls: readonly SeenCall[]): ReviewWarning[] {
  const groups = new Map<string, { finding: Finding; first: SeenCall; count: number }>()
  for (const call of calls)
    for (const finding of findings(call)) {
      const key = `${call.title} ${finding.does}`
      const group = groups.get(key) ?? { finding, first: call, count: 0 }
      groups.set(key, { ...group, count: group.count + 1 })
    }
  return [...groups.values()].map(({ finding: { code, title, does }, first, count }) => {
    const at = first.position.length ? `at ${first.position.map((i) => `[${i}]`).join('')}` : ''
    const where = count > 1 ? [counted(count, 'time'), at && `first ${at}`].filter(Boolean).join(', ') : at
    return { code, title, message: `${first.title}${where && ` (${where})`} ${does}.` }
  })
}

/** A fee is a small part of a token, and of the order of the existential deposit. */
export function tipWarning(
  context: Context,
  tip: bigint,
  sent: bigint,
  token: Token | undefined,
): ReviewWarning[] {
  const deposit = existentialDeposit(context)
  const reason =
    sent > 0n && tip * 10n > sent
      ? 'more than a tenth of what is sent'
      : (token ? tip >= 10n ** BigInt(token.decimals) : deposit && tip > 100n * deposit) &&
        'far above a usual fee'
  return reason
    ? [
        {
          code: 'large-tip',
          title: 'large tip',
          message: `The tip of ${amountText(tip, token)} is ${reason}.`,
        },
      ]
    : []
}
