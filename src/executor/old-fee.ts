import { signerOf } from '../block/origin'
import { endsExtrinsic } from '../block/outcome'
import { concat } from '../core/bytes'
import type { Hex } from '../core/hex'
import type { Extrinsic } from '../extrinsic/codec'
import type { Context } from '../metadata/context'
import { contextOf } from '../metadata/runtime'
import type { State } from '../trie/proof'

// The fee on a runtime that is too old to report it in an event.

import type { EventRecord } from '../block/events'
import type { Runtime } from '../metadata/runtime'
import { u32, u64, u128 } from '../scale/combinators'
import type { Machine } from './machine'

const QUERY = 'TransactionPaymentApi_query_info'

interface FeeWatch {
  onWrite(key: Hex, value: Uint8Array): void
  fee(
    machine: Machine,
    state: State,
    extrinsic: Uint8Array,
    events: readonly EventRecord[],
  ): Promise<bigint | undefined>
}

function reportsFees(context: Context): boolean {
  const type = context.index.findPallet('TransactionPayment')?.event?.type
  return (
    type !== undefined && context.enumShape(type).variants.some(({ name }) => name === 'TransactionFeePaid')
  )
}

/** Such a runtime takes its own quote and the tip, and gives back what was not used as its last write to the payer. */
export function feeWatch(runtime: Runtime, decoded: Extrinsic): FeeWatch | undefined {
  const signer = signerOf(decoded)
  const payment = decoded.extensions?.ChargeTransactionPayment ?? decoded.extensions?.ChargeAssetTxPayment
  if (!signer || payment === undefined || payment.asset_id !== undefined || reportsFees(contextOf(runtime)))
    return undefined
  const accounts = runtime.storage('System', 'Account')
  const signerKey = accounts.key(signer)
  const balances: unknown[] = []
  return {
    onWrite(key, value) {
      if (key === signerKey) balances.push(accounts.decode(value).data?.free)
    },
    async fee(machine, state, extrinsic, events) {
      const [before, after] = balances.slice(-2)
      if (!machine.exports.has(QUERY) || typeof before !== 'bigint') return undefined
      const args = concat(extrinsic, u32.encode(extrinsic.length))
      const { result } = await machine.call({ name: QUERY, args, state })
      // A weight of one u64, a class, and a u128.
      if (result.length !== 25) return undefined
      const quoted = u128.decode(result.subarray(9))
      const ending = events.find(endsExtrinsic)?.event.value.value
      const used = (ending?.dispatch_info ?? ending?.[1] ?? ending)?.weight
      const gain = typeof after === 'bigint' ? after - before : 0n
      const isRefund =
        gain === quoted || (used !== u64.decode(result.subarray(0, 8)) && gain > 0n && gain < quoted)
      return quoted + BigInt(payment.tip ?? payment) - (isRefund ? gain : 0n)
    },
  }
}
