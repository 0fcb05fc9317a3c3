// The order of events here is that of FRAME's pallets, for the calls that the real runtime of the tests lacks.
import { createKeyDerived, createKeyMulti, encodeAddress } from '@polkadot/util-crypto'
import { decodeBlock, decodeExtrinsic, loadRuntime, nestedCalls, toHex } from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { describe, expect, it } from 'vitest'
import { BAD_ORIGIN, bare, recordsOf, signed, succeeded, transfer } from '../support/blocks'
import { ALICE, BOB, callOf, editedMetadata, errorOf, substrateV16 } from '../support/fixtures'

const runtime = loadRuntime(substrateV16)
const _ = undefined
const ROOT = { type: 'Root' }
const weight = { ref_time: 0, proof_size: 0 }
const resultOf = (isOk) => (isOk ? { type: 'Ok' } : { type: 'Err', value: BAD_ORIGIN })

const utility = (name, value?) => callOf('Utility', name, value)
const batch = (...calls) => utility('batch', { calls })
const forceBatch = (...calls) => utility('force_batch', { calls })
const proxy = (call) => callOf('Proxy', 'proxy', { real: BOB, call })
const sudo = (call) => callOf('Sudo', 'sudo', { call })
const soleSigner = (call) => callOf('Multisig', 'as_multi_threshold_1', { other_signatories: [BOB], call })
/** It runs a call that its arguments do not show. */
const close = callOf('Council', 'close', {
  proposal_hash: new Uint8Array(32),
  index: 0,
  proposal_weight_bound: weight,
  length_bound: 0,
})

const done = utility('ItemCompleted')
const itemFailed = utility('ItemFailed', { error: BAD_ORIGIN })
const completed = utility('BatchCompleted')
const withErrors = utility('BatchCompletedWithErrors')
const interrupted = (index) => utility('BatchInterrupted', { index, error: BAD_ORIGIN })
const proxied = (isOk) => callOf('Proxy', 'ProxyExecuted', { result: resultOf(isOk) })
const sudid = (isOk, name = 'Sudid') => callOf('Sudo', name, { sudo_result: resultOf(isOk) })
const executed = (multisig, call, isOk) =>
  callOf('Multisig', 'MultisigExecuted', {
    approving: ALICE,
    timepoint: { height: 1, index: 0 },
    multisig,
    call_hash: blake2b256(runtime.calls.encode(call)),
    result: resultOf(isOk),
  })

async function callsOf(call, events, on = runtime) {
  const block = {
    extrinsics: [await signed(on, call)],
    events: on.events.encode(recordsOf(0, ...events, succeeded)),
  }
  return nestedCalls(on, decodeBlock(on, block).extrinsics[0])
}
const resultsOf = async (...args) => (await callsOf(...args)).slice(1).map(({ success }) => success)

describe('results', () => {
  const ifElse = utility('if_else', { main: transfer, fallback: proxy(transfer) })
  const account = createKeyMulti([ALICE, BOB], 1)
  it.each([
    [
      'a failed force_batch item',
      forceBatch(transfer, transfer, transfer),
      [done, itemFailed, done, withErrors],
      [true, false, true],
    ],
    [
      'batches in a force_batch',
      forceBatch(batch(transfer, transfer), utility('batch_all', { calls: [transfer] }), batch()),
      [done, interrupted(1), done, itemFailed, completed, done, withErrors],
      [true, true, false, false, _, true],
    ],
    [
      'proxies in a batch',
      batch(proxy(proxy(transfer)), proxy(transfer)),
      [proxied(false), proxied(true), done, proxied(true), done, completed],
      [true, true, false, true, true],
    ],
    ['if_else, main', ifElse, [utility('IfElseMainSuccess')], [true, _, _]],
    [
      'if_else, fallback',
      ifElse,
      [proxied(false), utility('IfElseFallbackCalled', { main_error: BAD_ORIGIN })],
      [false, true, false],
    ],
    [
      'sudo of with_weight',
      sudo(utility('with_weight', { call: transfer, weight })),
      [sudid(true)],
      [true, true],
    ],
    ['a failed sudo', sudo(batch(transfer)), [sudid(false)], [false, _]],
    [
      'threshold 1 with its event',
      soleSigner(proxy(transfer)),
      [proxied(false), executed(account, proxy(transfer), true)],
      [true, false],
    ],
    ['threshold 1 without', soleSigner(proxy(transfer)), [proxied(false)], [true, false]],
    [
      "an unseen call's report",
      batch(proxy(transfer), close),
      [proxied(false), done, proxied(true), done, completed],
      [true, false, true],
    ],
    [
      "an unseen batch's reports, which must not pass for a neighbour's",
      forceBatch(transfer, close),
      [itemFailed, done, completed, done, withErrors],
      [_, true],
    ],
    [
      'an unseen batch in a batch that completed',
      batch(transfer, close),
      [done, done, completed, done, completed],
      [true, true],
    ],
    ['missing reports', batch(proxy(transfer)), [], [_, _]],
    ['an interruption past the end', batch(transfer), [interrupted(4_000_000_000)], [_]],
  ])('%s', async (_name, call, events, results) => {
    expect(await resultsOf(call, events)).toEqual(results)
  })

  it('a runtime without ItemCompleted', async () => {
    const old = loadRuntime(
      editedMetadata(substrateV16, ({ pallets, types }) => {
        const { def } = types[pallets.find(({ name }) => name === 'Utility').event.type]
        def.value = def.value.filter(({ name }) => name !== 'ItemCompleted')
      }),
    )
    const call = batch(proxy(transfer), batch(transfer, transfer), transfer, transfer)
    expect(await resultsOf(call, [proxied(false), interrupted(1), interrupted(2)], old)).toEqual([
      true,
      false,
      true,
      true,
      false,
      false,
      _,
    ])
    expect(
      await resultsOf(batch(proxy(transfer), close), [proxied(false), proxied(true), completed], old),
    ).toEqual([true, _, true])
  })
})

describe('origins', () => {
  const originOf = async (call) =>
    nestedCalls(runtime, decodeExtrinsic(runtime, await signed(runtime, call))).at(-1).origin
  const dispatchAs = (name, type, value) => utility(name, { as_origin: { type, value }, call: transfer })
  it.each([
    [transfer, ALICE],
    [proxy(batch(transfer)), BOB],
    [callOf('Proxy', 'proxy_announced', { delegate: ALICE, real: BOB, call: transfer }), BOB],
    [callOf('Proxy', 'proxy', { real: { type: 'Index', value: 1 }, call: transfer }), _],
    [proxy(utility('as_derivative', { index: 3, call: transfer })), encodeAddress(createKeyDerived(BOB, 3))],
    [soleSigner(transfer), encodeAddress(createKeyMulti([ALICE, BOB], 1))],
    [proxy(soleSigner(transfer)), _],
    [sudo(transfer), ROOT],
    [callOf('Sudo', 'sudo_unchecked_weight', { call: transfer, weight }), ROOT],
    [callOf('Sudo', 'sudo_as', { who: BOB, call: transfer }), BOB],
    [dispatchAs('dispatch_as', 'system', { type: 'Signed', value: BOB }), BOB],
    [dispatchAs('dispatch_as_fallible', 'system', ROOT), ROOT],
    [dispatchAs('dispatch_as', 'Council', { type: 'Members', value: [1, 2] }), { type: 'Council' }],
  ])('%#', async (call, origin) => {
    expect(await originOf(call)).toEqual(origin)
  })

  it('a derived account is written as the runtime writes accounts', async () => {
    const hex = loadRuntime(substrateV16, { accounts: 'hex' })
    expect((await callsOf(soleSigner(transfer), [], hex))[1].origin).toBe(
      toHex(createKeyMulti([ALICE, BOB], 1)),
    )
  })

  it("a multisig's event gives an account that the arguments do not", async () => {
    const asMulti = callOf('Multisig', 'as_multi', {
      threshold: 2,
      other_signatories: [BOB],
      call: batch(transfer),
      max_weight: weight,
    })
    const call = callOf('Proxy', 'proxy', { real: { type: 'Index', value: 1 }, call: asMulti })
    const calls = await callsOf(call, [done, completed, executed(BOB, batch(transfer), true), proxied(true)])
    expect(calls.at(-1)).toMatchObject({ origin: BOB, success: true, path: [0, 0, 0] })
  })
})

it('a call that is only stored is listed, with nothing settled', async () => {
  const holders = [
    callOf('Scheduler', 'schedule', { when: 1, priority: 0, call: transfer }),
    callOf('Council', 'propose', { threshold: 2, proposal: transfer, length_bound: 0 }),
    callOf('Democracy', 'propose', {
      proposal: { type: 'Inline', value: runtime.calls.encode(transfer) },
      value: 1,
    }),
  ]
  for (const holder of holders)
    expect((await callsOf(holder, [])).slice(1)).toStrictEqual([
      { call: runtime.calls.decode(runtime.calls.encode(transfer)), path: [0] },
    ])
})

it('calls held as bytes are opened only so deep, and not where they are none', () => {
  const inline = (value) =>
    runtime.call('Democracy', 'propose').encode({ proposal: { type: 'Inline', value }, value: 1 })
  const countIn = (call) => nestedCalls(runtime, decodeExtrinsic(runtime, bare(runtime, call))).length
  expect(countIn(inline('0xffff'))).toBe(1)
  expect(countIn(Array.from({ length: 400 }).reduce(inline, '0x000000'))).toBe(257)
})

it('refuses what is no extrinsic', () => {
  expect(errorOf(() => nestedCalls(runtime, '0x00')).code).toBe('invalid-argument')
})
