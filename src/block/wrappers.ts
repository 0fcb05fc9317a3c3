// What FRAME's pallets do with the calls that they are given: as whom they run them, and how they report it.

import { derivativeAccount, multisigAccount } from '../address/derived'
import { memoize } from '../core/memo'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { accountOf, type Origin } from './origin'

export interface Wrapper {
  /**
   * - `passes`: it fails if its call does.
   * - `reports`: it succeeds either way, with its call's result in `event`.
   * - `batch`, `ifElse`, `multisig` and `soleSigner` have events of their own.
   */
  kind: 'passes' | 'reports' | 'batch' | 'ifElse' | 'multisig' | 'soleSigner'
  event?: string
  /** The origin of its inner calls. That of a derived account is its bytes. */
  origin(args: Untyped, outer: Origin | undefined, pallet: string): Origin | Uint8Array | undefined
}

type OriginRule = Wrapper['origin']

const same: OriginRule = (_, outer) => outer
const root: OriginRule = () => ({ type: 'Root' })
const real: OriginRule = (args) => accountOf(args.real)
const ofPallet: OriginRule = (_, __, pallet) => ({ type: pallet })
const derivative: OriginRule = (args, outer) =>
  typeof outer === 'string' ? derivativeAccount(outer, args.index) : undefined
const multisig: OriginRule = ({ other_signatories: others, threshold = 1 }, outer) =>
  typeof outer === 'string' && Array.isArray(others)
    ? multisigAccount([outer, ...others], threshold)
    : undefined
const given: OriginRule = ({ as_origin: caller }) => {
  const origin = /^system$/i.test(caller?.type) ? caller.value : caller
  return origin?.type === 'Signed' ? accountOf(origin.value) : origin?.type && { type: origin.type }
}

const WRAPPERS: Record<string, Record<string, Wrapper>> = {
  utility: {
    batch: { kind: 'batch', origin: same },
    batch_all: { kind: 'batch', origin: same },
    force_batch: { kind: 'batch', origin: same },
    if_else: { kind: 'ifElse', origin: same },
    as_derivative: { kind: 'passes', origin: derivative },
    with_weight: { kind: 'passes', origin: root },
    dispatch_as: { kind: 'reports', event: 'DispatchedAs', origin: given },
    dispatch_as_fallible: { kind: 'reports', event: 'DispatchedAs', origin: given },
  },
  proxy: {
    proxy: { kind: 'reports', event: 'ProxyExecuted', origin: real },
    proxy_announced: { kind: 'reports', event: 'ProxyExecuted', origin: real },
  },
  multisig: {
    as_multi: { kind: 'multisig', origin: multisig },
    approve_as_multi: { kind: 'multisig', origin: multisig },
    as_multi_threshold_1: { kind: 'soleSigner', origin: multisig },
  },
  sudo: {
    sudo: { kind: 'reports', event: 'Sudid', origin: root },
    sudo_unchecked_weight: { kind: 'reports', event: 'Sudid', origin: root },
    sudo_as: { kind: 'reports', event: 'SudoAsDone', origin: (args) => accountOf(args.who) },
  },
  recovery: {
    as_recovered: { kind: 'passes', origin: (args) => accountOf(args.account) },
  },
  whitelist: {
    dispatch_whitelisted_call_with_preimage: {
      kind: 'reports',
      event: 'WhitelistedCallDispatched',
      origin: root,
    },
  },
  collective: {
    execute: { kind: 'reports', event: 'MemberExecuted', origin: ofPallet },
    propose: { kind: 'reports', event: 'Executed', origin: ofPallet },
  },
}

/** The wrappers of each pallet. A chain may rename a pallet, or fork its crate, so either name will do. */
export const wrappersOf: (context: Context) => Map<string, Map<string, Wrapper>> = /* @__PURE__ */ memoize(
  ({ index }: Context) => {
    const pallets = new Map<string, Map<string, Wrapper>>()
    for (const { name, calls } of index.allPallets()) {
      const crate = calls && calls.type in index.typeStarts ? index.path(calls.type)[0] : undefined
      const family = Object.keys(WRAPPERS).find(
        (known) => crate === `pallet_${known}` || name.toLowerCase() === known,
      )
      if (family) pallets.set(name, new Map(Object.entries(WRAPPERS[family])))
    }
    return pallets
  },
)

export function wrapperOf(context: Context, { type, value }: Untyped): Wrapper | undefined {
  // A proposal that needs votes is only stored.
  if (value?.type === 'propose' && !(value.value?.threshold < 2)) return undefined
  return wrappersOf(context).get(type)?.get(value?.type)
}
