// Finds the calls that wrap another, under whatever name a chain gives their pallet.

import { contextOf, type Runtime } from '../metadata/runtime'
import { resolveShape, type Shape } from '../scale/shape'
import { refuse } from './failure'

/** A call's arguments by name. Empty where the pallet has no such call. */
export function argumentsOf(runtime: Runtime, pallet: string, call: string): Map<string, Shape> {
  const context = contextOf(runtime)
  const { calls } = context.index.pallet(pallet)
  const variant = calls && context.enumShape(calls.type).variants.find(({ name }) => name === call)
  const shape = variant?.shape && resolveShape(variant.shape)
  return new Map(shape?.kind === 'struct' ? shape.fields.map(({ name, shape }) => [name, shape]) : [])
}

/** The pallet of the usual name, or else the only one whose `call` has `argument`. */
export function wrappingPallet(runtime: Runtime, usual: string, call: string, argument: string): string {
  const has = (pallet: string): boolean => argumentsOf(runtime, pallet, call).has(argument)
  const { palletNames } = contextOf(runtime).index
  if (palletNames.includes(usual) && has(usual)) return usual
  const found = palletNames.filter(has)
  if (found.length > 1)
    refuse(`This chain has several ${usual} pallets (${found.join(', ')}), so use "subscale encode call"`)
  return found[0] ?? refuse(`This chain has no ${usual} pallet`)
}
