import { tolerating } from '../core/errors'
import { memoize } from '../core/memo'
import type { Context } from '../metadata/context'

/** The crate of each pallet with calls. A chain may give a pallet any name, and a name to any pallet. */
export const cratesOf: (context: Context) => Map<string, string> = /* @__PURE__ */ memoize(
  ({ index }: Context) =>
    new Map(
      index
        .allPallets()
        .flatMap(({ name, calls }) =>
          calls && calls.type in index.typeStarts ? [[name, index.path(calls.type)[0]]] : [],
        ),
    ),
)

export const isXcmPallet = (context: Context, pallet: string): boolean =>
  cratesOf(context).get(pallet) === 'pallet_xcm'

/** An integer constant, where the chain has it. */
export function integerConstant(context: Context, pallet: string, name: string): bigint | undefined {
  const value = tolerating(undefined, () => context.constant(pallet, name))
  return typeof value === 'number' || typeof value === 'bigint' ? BigInt(value) : undefined
}

export const existentialDeposit = (context: Context): bigint | undefined =>
  integerConstant(context, 'Balances', 'ExistentialDeposit')
