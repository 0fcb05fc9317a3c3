// Real runtimes on a made-up state, with chopsticks-executor as their oracle.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { run_task } from '@acala-network/chopsticks-executor'
import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import { accountRules, encodeHeader, ethereum, hashHeader, loadRuntime, sr25519, toHex } from 'subscale'
import { loadCode } from 'subscale/executor'
import { extrinsicsRoot } from 'subscale/trie'
import { it } from 'vitest'
import { readCodeInput } from '../../src/executor/code-input'
import { wholeTrie } from './trie'

const folder = process.env.SUBSCALE_RUNTIMES ?? ''
export const SUITE_RUNTIME = "the suite's runtime"
export const GENESIS = `0x${'42'.repeat(32)}`
export const FUNDS = 10n ** 22n

/** The suite's own runtime, and each file in `SUBSCALE_RUNTIMES`. */
export function runtimeNames() {
  if (existsSync(folder)) return [SUITE_RUNTIME, ...readdirSync(folder).sort()]
  it.skip('newer runtimes (skipped: SUBSCALE_RUNTIMES is not set)')
  return [SUITE_RUNTIME]
}

export const runtimeFile = (name) =>
  name === SUITE_RUNTIME ? Buffer.from(chainSpec) : readFileSync(join(folder, name))

/** Block 100 of a chain on which Alice has funds. */
export async function worldOf(name = SUITE_RUNTIME, { version = 1 } = {}) {
  const file = runtimeFile(name)
  const code = await loadCode(file)
  const runtime = loadRuntime(await code.metadata())
  const [alice, bob] = [0, 1].map((i) =>
    accountRules(runtime).chain.length === 20
      ? ethereum.fromSeed(new Uint8Array(32).fill(i + 1))
      : sr25519.fromUri(['//Alice', '//Bob'][i]),
  )
  const wasm = toHex(readCodeInput(file))
  const genesis = file[0] === 0x7b && JSON.parse(file.toString()).genesis?.raw.top
  const state = new Map(Object.entries(genesis || { '0x3a636f6465': wasm }))
  const put = (pallet, item, keys, value, target = state) => {
    const entry = runtime.storage(pallet, item)
    target.set(entry.key(...keys), toHex(entry.value.encode(value)))
  }
  const info = runtime.storage('System', 'Account').decode(null)
  put('System', 'Account', [alice.accountId], { ...info, providers: 1, data: { ...info.data, free: FUNDS } })
  put('Balances', 'TotalIssuance', [], 10n * FUNDS)
  put('System', 'BlockHash', [0], GENESIS)

  /** The header of the state as it now is, and the parameters of a transaction born there. */
  function seal() {
    const trie = wholeTrie(state, version)
    const header = toHex(
      encodeHeader({
        parentHash: GENESIS,
        number: 100,
        stateRoot: trie.root,
        extrinsicsRoot: extrinsicsRoot([]),
        digest: [],
      }),
    )
    const mortality = { period: 64, blockNumber: 100, blockHash: hashHeader(runtime, header) }
    return { header, prove: trie.prove, params: { genesisHash: GENESIS, nonce: 0, mortality } }
  }
  const sealed = seal()

  /** The state in which the first extrinsic of block 101 runs. */
  const nextState = new Map(state)
  put('System', 'BlockHash', [100], sealed.params.mortality.blockHash, nextState)
  put('System', 'Number', [], 101, nextState)
  put('System', 'ExecutionPhase', [], { type: 'ApplyExtrinsic', value: 0 }, nextState)
  try {
    put('System', 'InherentsApplied', [], true, nextState)
  } catch (error) {
    if (error.code !== 'not-found') throw error
  }
  for (const item of ['Events', 'EventCount', 'BlockWeight'])
    nextState.delete(runtime.storage('System', item).key())

  return { code, runtime, wasm, alice, bob, state, nextState, put, seal, ...sealed }
}

/** chopsticks-executor's answer, in the form of `code.call`'s. */
export async function oracle(wasm, state, name, args) {
  const task = {
    id: 0,
    wasm,
    calls: [[name, [args]]],
    mockSignatureHost: 0,
    allowUnresolvedImports: true,
    runtimeLogLevel: 0,
    storageProofSize: 2n ** 64n - 1n,
  }
  const response = await run_task(task, {
    getStorage: async (key) => state.get(key),
    getNextKey: async (prefix, key) =>
      [...state.keys()].sort().find((next) => next > key && next.startsWith(prefix)),
  })
  if (!response.Call) throw new Error(`${name} failed: ${JSON.stringify(response)}`)
  return {
    result: response.Call.result,
    changes: new Map(response.Call.storageDiff.map(([key, value]) => [key, value ?? null])),
  }
}

export const hexChanges = (changes) =>
  new Map([...changes].map(([key, value]) => [key, value && toHex(value)]))
