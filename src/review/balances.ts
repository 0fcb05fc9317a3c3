import { printable } from '../core/errors'
import type { Untyped } from '../metadata/chain-types'
import { contextOf } from '../metadata/runtime'
import { keyPartsOf, valueTypeOf } from '../metadata/storage'
import { resolveShape, type Shape } from '../scale/shape'
import type { State } from '../trie/proof'
import { amountText, type Token } from './amounts'
import { inline } from './review'
import type { ReviewWalk } from './walk'

// The balances that a dry run changed.

import type { Changes } from '../executor/overlay'
import type { Runtime } from '../metadata/runtime'

/** A change in the smallest unit, as decimal text with its sign. */
export interface BalanceChange {
  account: string
  /** Absent for the native token. Otherwise the pallet, and the asset's id. */
  asset?: string
  free: string
  reserved: string
}

/** Where pallets keep balances: `Assets` and its instances, and ORML's `Tokens`. */
const ACCOUNT_MAP = /^Accounts?$/

/** Other maps have that name too, such as the owners of NFTs. A runtime writes those unread, so no proof has them. */
function holdsBalance(type: Shape): boolean {
  const shape = resolveShape(type)
  return (
    shape.kind === 'struct' &&
    shape.fields.some(({ name }) => name === 'data' || name === 'free' || name === 'balance')
  )
}

function amountsOf(record: Untyped): [free: bigint, reserved: bigint] | undefined {
  const data = record?.data ?? record
  const free = record === undefined ? 0n : (data?.free ?? data?.balance)
  return typeof free === 'bigint'
    ? [free, typeof data?.reserved === 'bigint' ? data.reserved : 0n]
    : undefined
}

export function balanceChanges(
  runtime: Runtime,
  state: State,
  changes: Changes,
  walk: ReviewWalk,
): BalanceChange[] {
  const context = contextOf(runtime)
  return context.index.allPallets().flatMap(({ name: pallet, storage }) =>
    (storage?.entries ?? [])
      .filter(
        (item) => ACCOUNT_MAP.test(item.name) && holdsBalance(context.registry.shape(valueTypeOf(item))),
      )
      .flatMap((item) => {
        const entry = runtime.storage(pallet, item.name)
        const prefix = entry.prefix()
        return [...changes].flatMap(([key, bytes]): BalanceChange[] => {
          if (!key.startsWith(prefix)) return []
          const after = amountsOf(entry.decode(bytes))
          const shapes = keyPartsOf(context, item).map(({ type }) => context.registry.shape(type))
          const at = shapes.findIndex((shape) => resolveShape(shape).kind === 'account')
          const before = after && at >= 0 && amountsOf(entry.decode(state.get(key)))
          if (!before || (after[0] === before[0] && after[1] === before[1])) return []
          const keys = entry.decodeKey(key)
          const ids = keys.flatMap((id, i) =>
            i === at ? [] : id?.hash ? id.hash : inline(walk.field('', shapes[i], id)),
          )
          return [
            {
              account: keys[at].hash ? `the account with the hash ${keys[at].hash}` : keys[at],
              ...(pallet !== 'System' && { asset: printable([pallet, ...ids].join(' ')) }),
              free: String(after[0] - before[0]),
              reserved: String(after[1] - before[1]),
            },
          ]
        })
      }),
  )
}

export function changeText({ asset, free, reserved }: BalanceChange, token: Token | undefined): string {
  const signed = (amount: string): string =>
    `${amount.startsWith('-') ? '' : '+'}${amountText(BigInt(amount), asset ? undefined : token)}`
  const parts = [free !== '0' && signed(free), reserved !== '0' && `${signed(reserved)} reserved`]
  return `${parts.filter(Boolean).join(', ')}${asset ? ` of ${asset}` : ''}`
}
