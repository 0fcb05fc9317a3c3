import { loadRuntime, prepareExtrinsic } from 'subscale'
import { reviewRequest } from 'subscale/review'
import { BLOCK_HASH, callOf, GENESIS, polkadotV15 } from '../support/fixtures'

export const DOT = { decimals: 10, tokenSymbol: 'DOT' }
export const KUSAMA = '0xb0a8d493285c2df73290dfb7e61f870f17b41801197a149ca93654499ea3dafe'
export const ASSET_HUB = '0x68d56f15f85d3136970ec16946040bc1752654e906147f7e43e9d539d7c3de2f'
export const ALICE = '15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5'
export const BOB = '14E5nqKAp3oAJcmzgZhUD2RcptBeUBScxKHgJKU4HPNcKVf3'
export const CHARLIE = '14Gjs1TD93gnwEBfDMHoCgsuf1s2TVKUP6Z1qKmAZnZ8cW5q'
export const polkadot = loadRuntime(polkadotV15)

const PARAMS = {
  genesisHash: GENESIS,
  nonce: 0,
  mortality: { period: 64, blockNumber: 100, blockHash: BLOCK_HASH },
}

export const requestOf = (call, params = {}, runtime = polkadot, signer = ALICE) =>
  prepareExtrinsic(runtime, call, signer, { ...PARAMS, ...params })

export const reviewOf = (call, params = {}, runtime = polkadot, options = undefined) =>
  reviewRequest(runtime, requestOf(call, params, runtime), options)

export const rowOf = (review, label) => review.summary.find((row) => row.label === label)?.text
export const codesOf = (review) => review.warnings.map(({ code }) => code)

const flatten = (field) => [field, ...(field.children ?? []).flatMap(flatten)]
export const fieldsOf = (review) => review.trees.flatMap(({ fields }) => fields.flatMap(flatten))
export const fieldOf = (review, key) => fieldsOf(review).find((field) => field.key === key)

export const transfer = (dest, dots) =>
  callOf('Balances', 'transfer_keep_alive', { dest, value: BigInt(dots) * 10n ** 10n })
export const batch = (...calls) => callOf('Utility', 'batch_all', { calls })
export const transferAll = callOf('Balances', 'transfer_all', { dest: CHARLIE, keep_alive: false })

const v4 = (value) => ({ type: 'V4', value })
const x1 = (junction) => v4({ parents: 0, interior: { type: 'X1', value: [junction] } })
export const teleport = (id, amount, parents = 0) =>
  callOf('XcmPallet', 'limited_teleport_assets', {
    dest: x1({ type: 'Parachain', value: 1000 }),
    beneficiary: x1({ type: 'AccountId32', value: { network: undefined, id } }),
    assets: v4([{ id: { parents, interior: { type: 'Here' } }, fun: { type: 'Fungible', value: amount } }]),
    fee_asset_item: 0,
    weight_limit: { type: 'Unlimited' },
  })

export const transacts = (encoded) =>
  v4([
    {
      type: 'Transact',
      value: {
        origin_kind: { type: 'Native' },
        require_weight_at_most: { ref_time: 1, proof_size: 1 },
        call: { encoded },
      },
    },
  ])
export const xcmSend = (message) =>
  callOf('XcmPallet', 'send', { dest: x1({ type: 'Parachain', value: 1000 }), message })

/** Requests that once looked ordinary, each with what has to be said of it. */
export const DANGEROUS = {
  'ten times too much': { request: requestOf(transfer(BOB, 10)), says: /10 DOT to 1 recipient/ },
  'the wrong network': {
    request: requestOf(transfer(BOB, 1), { genesisHash: KUSAMA }),
    says: /genesis hash is Kusama's, but the metadata is Polkadot's/,
  },
  'an XCM recipient': { request: requestOf(teleport(CHARLIE, 10n ** 10n)), says: new RegExp(CHARLIE) },
  'a buried transfer_all': {
    request: requestOf(
      batch(...Array.from({ length: 61 }, (_, i) => (i === 7 ? transferAll : transfer(BOB, 1)))),
    ),
    says: /at least 60 DOT, and .*Balances\.transfer_all \(at \[7\]\) sends everything/s,
  },
}
