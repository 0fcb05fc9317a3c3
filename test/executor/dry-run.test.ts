import {
  ecdsa,
  ed25519,
  loadRuntime,
  metadataDigest,
  placeholderExtrinsic,
  prepareExtrinsic,
  signExtrinsic,
  toBytes,
  toHex,
} from 'subscale'
import { dryRun, loadCode } from 'subscale/executor'
import { keccak256 } from 'subscale/hash'
import { beforeAll, describe, expect, it } from 'vitest'
import { callOf } from '../support/fixtures'
import { FUNDS, hexChanges, oracle, runtimeNames, SUITE_RUNTIME, worldOf } from '../support/worlds'

const transferOf = ({ bob }, value = FUNDS / 10n) =>
  callOf('Balances', 'transfer_keep_alive', { dest: bob.accountId, value })
const freeAfter = ({ runtime }, { changes }, { accountId }) => {
  const entry = runtime.storage('System', 'Account')
  return entry.decode(changes.get(entry.key(accountId))).data.free
}
/** Of the runtimes that were built with a metadata hash. */
const TOKENS = { statemint: [10, 'DOT'] }

describe.each(runtimeNames())('%s', (name) => {
  let world: Awaited<ReturnType<typeof worldOf>>
  beforeAll(async () => {
    world = await worldOf(name)
  })

  /** The prediction for a request, once it has been held to the signed extrinsic's run on both hosts. */
  async function predict(call, more = {}) {
    const { code, runtime, alice, header, state, nextState, wasm } = world
    const params = { ...world.params, ...more }
    const request = prepareExtrinsic(runtime, call, alice.accountId, params)
    const predicted = await dryRun(code, request, { header, state, publicKey: alice.publicKey })
    const { hex } = await signExtrinsic(runtime, call, alice, params)
    const [ours, theirs] = [
      await code.call('BlockBuilder_apply_extrinsic', hex, nextState),
      await oracle(wasm, nextState, 'BlockBuilder_apply_extrinsic', hex),
    ]
    expect({ result: toHex(ours.result), changes: hexChanges(ours.changes) }).toEqual(theirs)
    const signed = await dryRun(code, hex, { header, state })
    if (signed.outcome !== 'invalid') expect(hexChanges(signed.changes)).toEqual(theirs.changes)
    expect({ ...predicted, changes: predicted.changes.size }).toEqual({
      ...signed,
      changes: signed.changes.size,
    })
    return predicted
  }

  it('a transfer, whose fee is what the balance loses', async () => {
    const run = await predict(transferOf(world), { tip: 7 })
    // Mythos filters transfers out.
    const isFiltered = run.error?.name === 'CallFiltered'
    expect(run.outcome).toBe(isFiltered ? 'failed' : 'success')
    expect(run.fee).toBeGreaterThan(7n)
    expect(freeAfter(world, run, world.alice)).toBe(FUNDS - run.fee - (isFiltered ? 0n : FUNDS / 10n))
  })

  it('a failing call', async () => {
    const run = await predict(callOf('System', 'set_heap_pages', { pages: 1 }))
    expect(run).toMatchObject({
      outcome: 'failed',
      error: { name: 'BadOrigin' },
      calls: [{ success: false }],
    })
    expect(freeAfter(world, run, world.alice)).toBe(FUNDS - run.fee)
  })

  it.each(['batch', 'batch_all'])('a %s that stops, and gets part of its fee back', async (kind) => {
    const remark = callOf('System', 'remark_with_event', { remark: '0x01' })
    const run = await predict(
      callOf('Utility', kind, { calls: [remark, transferOf(world, 2n * FUNDS), transferOf(world)] }),
    )
    if (run.outcome === 'success')
      expect(run.calls.map(({ success }) => success)).toEqual([true, true, false, undefined])
    else expect(run.error.name).toBeTruthy()
    expect(freeAfter(world, run, world.alice)).toBe(FUNDS - run.fee)
  })

  it('what the chain would not include', async () => {
    expect(await predict(transferOf(world), { nonce: 1 })).toMatchObject({
      outcome: 'invalid',
      error: { name: 'Future' },
    })
    expect((await predict(transferOf(world), { genesisHash: new Uint8Array(32) })).error.name).toBe(
      'BadProof',
    )
  })

  it.skipIf(name === SUITE_RUNTIME)('v5 and the metadata hash, where it has them', async ({ skip }) => {
    const { runtime, code, params, alice } = world
    const remark = callOf('System', 'remark', { remark: '0x' })
    const token = TOKENS[runtime.specName]
    const metadataHash =
      token &&
      metadataDigest(loadRuntime(await code.metadata(15)), { decimals: token[0], tokenSymbol: token[1] })
    const offered = [{ version: 5 }, metadataHash && { metadataHash }].filter((more) => {
      try {
        return more && prepareExtrinsic(runtime, remark, alice.accountId, { ...params, ...more })
      } catch {
        return false
      }
    })
    if (!offered.length) skip()
    for (const more of offered) expect((await predict(remark, more)).outcome).toBe('success')
  })
})

describe('the placeholder', () => {
  it('stands for each scheme, and for nothing but a request', async () => {
    const world = await worldOf()
    const { code, runtime, state, alice } = world
    const pairs = [ed25519, ecdsa].map((scheme) => scheme.fromUri('//Alice'))
    const accounts = runtime.storage('System', 'Account')
    for (const { accountId } of pairs)
      state.set(accounts.key(accountId), state.get(accounts.key(alice.accountId)))
    const { header, params } = world.seal()
    const before = new Map(state)
    for (const pair of pairs) {
      const request = prepareExtrinsic(runtime, transferOf(world), pair.accountId, params)
      const predicted = await dryRun(code, request, {
        header,
        state,
        scheme: pair.scheme,
        publicKey: pair.publicKey,
      })
      const signed = await dryRun(code, await signExtrinsic(runtime, transferOf(world), pair, params), {
        header,
        state,
      })
      expect([predicted.outcome, predicted.fee]).toEqual(['success', signed.fee])
      const marked = placeholderExtrinsic(runtime, request, { scheme: pair.scheme })
      expect((await dryRun(code, marked, { header, state })).error.name).toBe('BadProof')
    }
    const request = JSON.stringify(prepareExtrinsic(runtime, transferOf(world), pairs[1].accountId, params))
    await expect(dryRun(code, request, { header, state, scheme: 'ecdsa' })).rejects.toThrow(
      /needs the signer's publicKey/,
    )
    await expect(
      dryRun(code, request, { header, state, publicKey: ecdsa.fromUri('//Bob').publicKey }),
    ).rejects.toThrow(/not that of the request's signer/)
    expect(state).toEqual(before)
  })
})

it("a caller's own state may answer in hex, but not later", async () => {
  const world = await worldOf()
  const { code, runtime, alice, params, header, state } = world
  const request = prepareExtrinsic(runtime, transferOf(world), alice.accountId, params)
  const runWith = (get) => dryRun(code, request, { header, state: { get, nextKey: () => null } })
  expect(await runWith((key) => state.get(key) ?? null)).toEqual(
    await dryRun(code, request, { header, state }),
  )
  await expect(runWith(async (key) => state.get(key))).rejects.toThrow(/at once, from the state's get/)
})

it("hashes the header by loadCode's hasher, which metadata before v16 does not name", async () => {
  const world = await worldOf()
  const { runtime, wasm, alice, params, header, state } = world
  const mortality = { ...params.mortality, blockHash: toHex(keccak256(toBytes(header))) }
  const request = prepareExtrinsic(runtime, transferOf(world), alice.accountId, { ...params, mortality })
  const code = await loadCode(wasm, { hasher: keccak256 })
  expect((await dryRun(code, request, { header, state })).outcome).toBe('success')
  expect((await dryRun(world.code, request, { header, state })).error.name).toBe('BadProof')
  await expect(loadCode(wasm, { hasher: 'keccak256' })).rejects.toThrow(/a function for hasher/)
})
