import { tolerating } from '../core/errors'
import type { Field } from '../scale/shape'
import type { ChainIdentity } from './chain'
import { cratesOf, isXcmPallet } from './pallets'

// The arguments that are surely in the native token. A type named `Balance` proves nothing: assets, pool points
// and other instances of a pallet use it too. So only what is listed here gets a unit.

import { memoize } from '../core/memo'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { type Place, placesAt } from '../metadata/value-paths'

interface Rule {
  pallet: RegExp
  crate: RegExp
  /** For each call, paths into its arguments. */
  calls: Record<string, string>
}

const VOTE = 'vote.*.balance vote.*.aye vote.*.nay vote.*.abstain'
const CONTRACT = 'value storage_deposit_limit'

const RULES: readonly Rule[] = [
  {
    pallet: /^Balances$/,
    crate: /^pallet_balances$/,
    calls: {
      transfer: 'value',
      transfer_allow_death: 'value',
      transfer_keep_alive: 'value',
      force_transfer: 'value',
      burn: 'value',
      force_unreserve: 'amount',
      force_set_balance: 'new_free',
      force_adjust_total_issuance: 'delta',
      set_balance: 'new_free new_reserved',
      set_balance_deprecated: 'new_free old_reserved',
    },
  },
  {
    pallet: /^Currencies$/,
    crate: /^(module|orml|pallet)_currencies$/,
    calls: { transfer_native_currency: 'amount' },
  },
  {
    pallet: /^Vesting$/,
    crate: /^(pallet|orml)_vesting$/,
    calls: {
      vested_transfer: 'schedule.locked schedule.per_block schedule.per_period',
      force_vested_transfer: 'schedule.locked schedule.per_block',
    },
  },
  {
    pallet: /^Staking$/,
    crate: /^pallet_staking(_async)?$/,
    calls: {
      bond: 'value',
      bond_extra: 'max_additional',
      unbond: 'value',
      rebond: 'value',
      set_staking_configs: 'min_nominator_bond.Set min_validator_bond.Set',
    },
  },
  {
    pallet: /^NominationPools$/,
    crate: /^pallet_nomination_pools$/,
    calls: {
      join: 'amount',
      create: 'amount',
      create_with_pool_id: 'amount',
      bond_extra: 'extra.FreeBalance',
      bond_extra_other: 'extra.FreeBalance',
      set_configs: 'min_join_bond.Set min_create_bond.Set',
    },
  },
  {
    pallet: /^ParachainStaking$/,
    crate: /^(pallet_)?parachain_staking$/,
    calls: {
      join_candidates: 'bond',
      candidate_bond_more: 'more',
      schedule_candidate_bond_less: 'less',
      delegate: 'amount',
      delegate_with_auto_compound: 'amount',
      delegator_bond_more: 'more',
      schedule_delegator_bond_less: 'less',
    },
  },
  {
    pallet: /^DappStaking$/,
    crate: /^pallet_dapp_staking(_v3)?$/,
    calls: { lock: 'amount', unlock: 'amount', stake: 'amount', unstake: 'amount' },
  },
  {
    pallet: /^CollatorStaking$/,
    crate: /^pallet_collator_staking$/,
    calls: {
      lock: 'amount',
      unlock: 'maybe_amount',
      register_as_candidate: 'bond',
      update_candidacy_bond: 'amount',
    },
  },
  {
    pallet: /^CollatorSelection$/,
    crate: /^(pallet|module)_collator_selection$/,
    calls: { set_candidacy_bond: 'bond', update_bond: 'new_deposit', take_candidate_slot: 'deposit' },
  },
  {
    pallet: /^(ConvictionVoting|Democracy)$/,
    crate: /^pallet_(conviction_voting|democracy)$/,
    calls: { vote: VOTE, delegate: 'balance', propose: 'value' },
  },
  { pallet: /^(Phragmen)?Elections?$/, crate: /^pallet_elections_phragmen$/, calls: { vote: 'value' } },
  {
    pallet: /^Treasury$/,
    crate: /^pallet_treasury$/,
    calls: { propose_spend: 'value', spend: 'amount', spend_local: 'amount' },
  },
  {
    pallet: /^(Child)?Bounties$/,
    crate: /^pallet_(child_)?bounties$/,
    calls: {
      propose_bounty: 'value',
      add_child_bounty: 'value',
      propose_curator: 'fee',
      approve_bounty_with_curator: 'fee',
    },
  },
  { pallet: /^Tips$/, crate: /^pallet_tips$/, calls: { tip: 'tip_value', tip_new: 'tip_value' } },
  { pallet: /^Society$/, crate: /^pallet_society$/, calls: { bid: 'value', vouch: 'value tip' } },
  {
    pallet: /^Identity$/,
    crate: /^pallet_identity$/,
    calls: { request_judgement: 'max_fee', set_fee: 'fee' },
  },
  {
    pallet: /^(Crowdloan|Auctions)$/,
    crate: /^polkadot_runtime_common$/,
    calls: { contribute: 'value', create: 'cap', edit: 'cap', bid: 'amount' },
  },
  {
    pallet: /^OnDemand(AssignmentProvider)?$/,
    crate: /^polkadot_runtime_parachains$/,
    calls: { place_order_allow_death: 'max_amount', place_order_keep_alive: 'max_amount' },
  },
  {
    pallet: /^Broker$/,
    crate: /^pallet_broker$/,
    calls: { purchase: 'price_limit', purchase_credit: 'amount' },
  },
  {
    pallet: /^(Nfts|Uniques)$/,
    crate: /^pallet_(nfts|uniques)$/,
    calls: { set_price: 'price', buy_item: 'bid_price' },
  },
  {
    pallet: /^(Contracts|Revive)$/,
    crate: /^pallet_(contracts|revive)$/,
    calls: { call: CONTRACT, instantiate: CONTRACT, instantiate_with_code: CONTRACT, upload_code: CONTRACT },
  },
]

/** The calls of the XCM pallet whose `assets` are named as this chain sees them. */
const XCM_TRANSFER = /^(limited_)?(teleport|reserve_transfer|transfer)_assets(_using_type_and_then)?$/

/** A fork may keep a call's name and change its meaning, as `Treasury.spend` did by gaining an asset. */
function isNativeCall(fields: readonly Field[], paths: readonly string[][]): boolean {
  return fields.every(({ name, typeName = '' }) =>
    paths.some(([first]) => first === name)
      ? /Balance|ItemPrice|VestingSchedule/.test(typeName) && !/Asset/.test(typeName)
      : !/asset|currency|token/i.test(name),
  )
}

/** The paths of each call, by `Pallet.call`. */
export const nativePaths: (context: Context) => Map<string, string[][]> = /* @__PURE__ */ memoize(
  (context: Context) => {
    const found = new Map<string, string[][]>()
    for (const [pallet, crate] of cratesOf(context)) {
      const rule = RULES.find((each) => each.pallet.test(pallet) && each.crate.test(crate))
      const type = context.index.pallet(pallet).calls?.type
      if (!rule || type === undefined) continue
      for (const { name, shape } of tolerating([], () => context.enumShape(type).variants)) {
        if (!Object.hasOwn(rule.calls, name) || shape?.kind !== 'struct') continue
        const paths = rule.calls[name].split(' ').map((path) => path.split('.'))
        if (isNativeCall(shape.fields, paths)) found.set(`${pallet}.${name}`, paths)
      }
    }
    return found
  },
)

function isTokenLocation(id: Untyped, parents: number): boolean {
  const location = id?.type === 'Concrete' ? id.value : id
  return String(location?.parents) === String(parents) && location.interior?.type === 'Here'
}

/** The native amounts in one call's arguments, decoded or as JSON, leaving out those of its inner calls. */
export function nativePlaces(
  context: Context,
  chain: Pick<ChainIdentity, 'tokenParents'>,
  pallet: string,
  call: string,
  args: unknown,
): Place[] {
  const { tokenParents } = chain
  if (tokenParents === undefined || !XCM_TRANSFER.test(call) || !isXcmPallet(context, pallet))
    return (nativePaths(context).get(`${pallet}.${call}`) ?? []).flatMap((path) => placesAt(args, path))
  return placesAt(args, ['assets', '*', '*'])
    .filter(({ value }) => isTokenLocation(value?.id, tokenParents))
    .flatMap(({ path, value }) =>
      placesAt(value, ['fun', 'Fungible']).map((place) => ({ ...place, path: [...path, ...place.path] })),
    )
}
