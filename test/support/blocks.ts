// Made-up blocks.
import { encodeExtrinsic, signExtrinsic, sr25519 } from 'subscale'
import { ALICE, BOB, callOf } from './fixtures'

const HASH = `0x${'42'.repeat(32)}`
export const NODE_HEADER = {
  parentHash: HASH,
  number: '0x10',
  stateRoot: HASH,
  extrinsicsRoot: HASH,
  digest: { logs: ['0x0661757261200100000000000000'] },
}
export const NODE_HEADER_HASH = '0x4a0e2970ffc6eb6be1c298471cde90dde7463e5e97c7fcf68731e480bacfa470'

const info = { weight: { ref_time: 0, proof_size: 0 }, class: { type: 'Normal' }, pays_fee: { type: 'Yes' } }
export const BAD_ORIGIN = { type: 'BadOrigin' }
export const succeeded = callOf('System', 'ExtrinsicSuccess', { dispatch_info: info })
export const failed = (error) =>
  callOf('System', 'ExtrinsicFailed', { dispatch_error: error, dispatch_info: info })
export const transferred = (amount) => callOf('Balances', 'Transfer', { from: ALICE, to: BOB, amount })
export const transfer = callOf('Balances', 'transfer_keep_alive', { dest: BOB, value: 5 })

/** Records of the extrinsic at `index`, or without one of the block's end. */
export const recordsOf = (index, ...events) =>
  events.map((event) => ({
    phase: index === undefined ? { type: 'Finalization' } : { type: 'ApplyExtrinsic', value: index },
    event,
    topics: [],
  }))

export const bare = (runtime, call) => encodeExtrinsic(runtime, { version: 4, kind: 'bare', call })

/** An extrinsic from Alice. */
export async function signed(runtime, call) {
  return (
    await signExtrinsic(runtime, call, sr25519.fromUri('//Alice'), {
      genesisHash: HASH,
      nonce: 0,
      mortality: 'immortal',
    })
  ).hex
}
