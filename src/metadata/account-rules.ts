// What a chain's metadata says about the accounts that are derived on it.

import { isRecord } from '../core/checks'
import { tolerating } from '../core/errors'
import { type ResolvedShape, resolveShape, type Shape, type Variant } from '../scale/shape'
import type { Context } from './context'
import { type AnyRuntime, contextOf } from './runtime'

/** What derived accounts depend on. A field is `undefined` where the metadata does not settle it. */
export interface AccountRules {
  /** For `locationAccount`: the length of accounts, the kind of chain and its own XCM network. */
  chain: { length?: 20 | 32; on?: 'relay' | 'parachain'; network?: unknown }
  /** For `pureProxyAccount`. */
  blockNumberBits?: 32 | 64
  /** The index of each proxy type that `Proxy.create_pure` takes. */
  proxyTypes?: Record<string, number>
  /** For `mapAccount`. Only pallet-revive implies its rule. */
  mapping?: 'revive'
}

/** An argument of the first of these calls of the Proxy pallet that the chain has. */
function proxyArgument(context: Context, names: string[], argument: string): ResolvedShape | undefined {
  const calls = context.index.findPallet('Proxy')?.calls
  const call = calls && context.enumShape(calls.type).variants.find(({ name }) => names.includes(name))
  const args = call?.shape && resolveShape(call.shape)
  const field = args?.kind === 'struct' ? args.fields.find(({ name }) => name === argument) : undefined
  return field && resolveShape(field.shape)
}

/** A chain can have several types named `ProxyType`, as Asset Hub also has its relay chain's. */
export function proxyTypesOf(runtime: AnyRuntime): readonly Variant[] | undefined {
  const shape = proxyArgument(contextOf(runtime), ['create_pure', 'anonymous'], 'proxy_type')
  return shape?.kind === 'enum' ? shape.variants : undefined
}

function blockNumberBits(runtime: AnyRuntime): 32 | 64 | undefined {
  // The pallet may count another chain's blocks, so its own type comes first.
  const shape =
    proxyArgument(contextOf(runtime), ['kill_pure', 'kill_anonymous'], 'height') ??
    tolerating(undefined, () => resolveShape(runtime.storage('System', 'Number').value.shape as Shape))
  const bits = shape?.kind === 'compact' || shape?.kind === 'int' ? shape.bits : undefined
  return bits === 32 || bits === 64 ? bits : undefined
}

function accountLength(context: Context): 20 | 32 | undefined {
  const id = context.extrinsicType('address')
  if (id === undefined) return undefined
  const address = resolveShape(context.registry.shape(id))
  const inner = address.kind === 'enum' ? address.variants.find(({ name }) => name === 'Id')?.shape : address
  const outer = inner && resolveShape(inner)
  const shape =
    outer?.kind === 'struct' && outer.fields.length === 1 ? resolveShape(outer.fields[0].shape) : outer
  const length = shape?.kind === 'account' || shape?.kind === 'fixedBytes' ? shape.length : undefined
  return length === 20 || length === 32 ? length : undefined
}

function ownNetwork(context: Context): unknown {
  const pallet = ['PolkadotXcm', 'XcmPallet'].find((name) => context.index.findPallet(name))
  const interior = pallet && tolerating(undefined, () => context.constant(pallet, 'UniversalLocation'))
  const first: unknown = isRecord(interior) ? [interior.value].flat()[0] : undefined
  return isRecord(first) && first.type === 'GlobalConsensus' ? first.value : undefined
}

/** Reads from the metadata what `pureProxyAccount`, `sovereignAccount`, `locationAccount` and `mapAccount` need. */
export function accountRules(runtime: AnyRuntime): AccountRules {
  const context = contextOf(runtime)
  const has = (pallet: string): boolean => context.index.findPallet(pallet) !== undefined
  const length = tolerating(undefined, () => accountLength(context))
  const proxyTypes = proxyTypesOf(runtime)
  // Early versions of pallet-revive, which kept this entry, cut accounts short instead of hashing them.
  const isEarly = tolerating(false, () => Boolean(runtime.storage('Revive', 'AddressSuffix')))
  return {
    chain: {
      length,
      on: has('ParachainSystem') || has('ParachainInfo') ? 'parachain' : has('Paras') ? 'relay' : undefined,
      network: ownNetwork(context),
    },
    blockNumberBits: blockNumberBits(runtime),
    proxyTypes: proxyTypes && Object.fromEntries(proxyTypes.map(({ name, index }) => [name, index])),
    mapping: has('Revive') && length !== 20 && !isEarly ? 'revive' : undefined,
  }
}
