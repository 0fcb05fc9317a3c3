import { toHex } from '../bytes.js'
import { events } from '../libraries/polkadot-api/codecs.js'
import { load } from '../libraries/polkadot-api/load.js'
import { polkadotAddress } from './addresses.js'
import { seededRandom } from './random.js'

const variant = (type, value) => ({ type, value })
const times = (length, make) => Array.from({ length }, make)

/** The events of 20 made-up blocks of 100 transfers. No account takes part in two transfers. */
export function transferBlocks(metadata) {
  const { encode } = events(load(metadata))
  const random = seededRandom('transfers')
  function transfer(_, index) {
    const [from, to] = times(2, () => polkadotAddress(random.bytes(32)))
    const amount = BigInt(random.below(2 ** 30)) * 1000n
    const fee = BigInt(150_000_000 + random.below(10_000_000))
    const weight = { ref_time: 270_000_000n, proof_size: 3593n }
    return [
      ['Balances', 'Withdraw', { who: from, amount: fee }],
      ['Balances', 'Endowed', { account: to, free_balance: amount }],
      ['Balances', 'Transfer', { from, to, amount }],
      ['TransactionPayment', 'TransactionFeePaid', { who: from, actual_fee: fee, tip: 0n }],
      [
        'System',
        'ExtrinsicSuccess',
        { dispatch_info: { weight, class: variant('Normal'), pays_fee: variant('Yes') } },
      ],
    ].map(([pallet, name, fields]) => ({
      phase: variant('ApplyExtrinsic', index),
      event: variant(pallet, variant(name, fields)),
      topics: [],
    }))
  }
  return times(20, () => toHex(encode(times(100, transfer).flat())))
}
