// Random calls inside calls, run on a real runtime. Each transfer pays an account of its own, whose balance
// then shows whether it ran and stayed.
import {
  decodeBlock,
  derivativeAccount,
  formatAccount,
  multisigAccount,
  nestedCalls,
  signExtrinsic,
  sr25519,
  toHex,
} from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { expect } from 'vitest'
import { callOf } from './fixtures'

export const alice = sr25519.fromUri('//Alice')
const AMOUNT = 10n ** 12n

export function nestingsOn(chain) {
  const { runtime, genesisHash } = chain
  const text = (id) => formatAccount(id, runtime.ss58Prefix)
  const argsOf = (pallet, name) => runtime.call(pallet, name).shape.inner.fields.map((field) => field.name)
  const write = (pallet, name, keys, value) => {
    const entry = runtime.storage(pallet, name)
    chain.storage.set(entry.key(...keys), toHex(entry.value.encode(value)))
  }
  let count = 0
  const fresh = () => text(blake2b256(new TextEncoder().encode(String(count++))))
  const funded = (account) => {
    const info = chain.read('System', 'Account', account)
    write('System', 'Account', [account], { ...info, providers: 1, data: { ...info.data, free: 10n ** 17n } })
    return text(account)
  }

  // Each takes the origin, and gives a call.
  const transfer = (value) => () => callOf('Balances', 'transfer_keep_alive', { dest: fresh(), value })
  const batch =
    (name) =>
    (...items) =>
    (origin) =>
      callOf('Utility', name, { calls: items.map((item) => item(origin)) })
  const multisig = (isApproved) => (inner) => (origin) => {
    const other = fresh()
    const account = funded(multisigAccount([origin, other], 2))
    const call = inner(account)
    const bytes = runtime.calls.encode(call)
    const when = { height: 1, index: 0 }
    if (isApproved)
      write('Multisig', 'Multisigs', [account, blake2b256(bytes)], {
        when,
        deposit: 0,
        depositor: other,
        approvals: [other],
      })
    const isOld = argsOf('Multisig', 'as_multi').includes('store_call')
    return callOf('Multisig', 'as_multi', {
      threshold: 2,
      other_signatories: [other],
      maybe_timepoint: isApproved ? when : undefined,
      ...(isOld
        ? { call: bytes, store_call: false, max_weight: 10n ** 11n }
        : { call, max_weight: { ref_time: 10n ** 11n, proof_size: 500_000 } }),
    })
  }
  const proxy = (isAllowed) => (inner) => (origin) => {
    const real = funded(fresh())
    if (isAllowed)
      write('Proxy', 'Proxies', [real], [[{ delegate: origin, proxy_type: { type: 'Any' }, delay: 0 }], 0])
    return callOf('Proxy', 'proxy', { real, call: inner(real) })
  }
  const make = {
    good: transfer(AMOUNT),
    bad: transfer(10n ** 19n),
    batch: batch('batch'),
    batchAll: batch('batch_all'),
    forceBatch: batch('force_batch'),
    proxy: proxy(true),
    noProxy: proxy(false),
    executed: multisig(true),
    approved: multisig(false),
    derivative: (inner) => (origin) =>
      callOf('Utility', 'as_derivative', { index: 7, call: inner(funded(derivativeAccount(origin, 7))) }),
    soleSigner: (inner) => (origin) => {
      const other = fresh()
      return callOf('Multisig', 'as_multi_threshold_1', {
        other_signatories: [other],
        call: inner(funded(multisigAccount([origin, other], 1))),
      })
    },
  }

  /** Runs a nesting as Alice, and holds each transfer's origin and result to the chain's state. */
  async function run(nesting) {
    const signer = funded(alice.accountId)
    const { nonce } = chain.read('System', 'Account', signer)
    const { hex } = await signExtrinsic(runtime, nesting(signer), alice, {
      genesisHash,
      nonce,
      mortality: 'immortal',
    })
    // The block starts over, so that it never fills up.
    for (const name of ['Events', 'EventCount', 'BlockWeight'])
      chain.storage.delete(runtime.storage('System', name).key())
    write('System', 'ExecutionPhase', [], { type: 'ApplyExtrinsic', value: 0 })
    expect(await chain.apply(hex)).toMatch(/^0x00/)
    const events = chain.storage.get(runtime.storage('System', 'Events').key())
    const [extrinsic] = decodeBlock(runtime, { extrinsics: [hex], events }).extrinsics
    const calls = nestedCalls(runtime, extrinsic)
    const transfers = extrinsic.events
      .filter(({ event }) => event.value.type === 'Transfer')
      .map(({ event }) => Object.values(event.value.value))
    for (const { call, origin, success } of calls.filter(({ call }) => call.type === 'Balances')) {
      const dest = call.value.value.dest.value
      expect(success === true).toBe(chain.read('System', 'Account', dest).data.free === AMOUNT)
      if (success) expect(transfers).toContainEqual([origin, dest, AMOUNT])
      if (success === false) expect(call.value.value.value).not.toBe(AMOUNT)
    }
    return { extrinsic, calls }
  }
  return { make, run }
}
