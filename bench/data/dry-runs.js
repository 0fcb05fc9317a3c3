import assert from 'node:assert/strict'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decompress } from 'fzstd'
import { dryRun, loadCode } from '../../dist/executor.js'
import {
  encodeHeader,
  hashHeader,
  loadRuntime,
  signExtrinsic,
  sr25519,
  toBytes,
  toHex,
} from '../../dist/index.js'

const GENESIS = `0x${'42'.repeat(32)}`
const assetHub = join(process.env.SUBSCALE_RUNTIMES ?? '', 'runtime_code_10260000.json')

/** For each runtime at hand, a function that gives its compressed code as hex. */
export const runtimeCodes = {
  'Statemine 900': async () => {
    const { chainSpec } = await import('@substrate/connect-known-chains/rococo_v2_2_asset_hub')
    return JSON.parse(chainSpec).genesis.raw.top['0x3a636f6465']
  },
  ...(existsSync(assetHub) && {
    'Polkadot Asset Hub': () => JSON.parse(readFileSync(assetHub, 'utf8')).code,
  }),
}

/** A signed transfer, the state of block 100, and that state as the first extrinsic of block 101 meets it. */
export async function dryRunJob(name) {
  const wasm = toBytes(await runtimeCodes[name]()).slice()
  const code = await loadCode(wasm)
  const runtime = loadRuntime(await code.metadata())
  const [alice, bob] = ['//Alice', '//Bob'].map(sr25519.fromUri)
  const header = encodeHeader({
    parentHash: GENESIS,
    number: 100,
    stateRoot: GENESIS,
    extrinsicsRoot: GENESIS,
    digest: [],
  })
  const blockHash = hashHeader(runtime, header)
  const item = (pallet, name, value, ...keys) => {
    const entry = runtime.storage(pallet, name)
    return [entry.key(...keys), toHex(entry.value.encode(value))]
  }
  const info = runtime.storage('System', 'Account').decode(null)
  const state = new Map([
    item(
      'System',
      'Account',
      { ...info, providers: 1, data: { ...info.data, free: 10n ** 15n } },
      alice.accountId,
    ),
    item('Balances', 'TotalIssuance', 10n ** 16n),
    item('System', 'BlockHash', GENESIS, 0),
  ])
  const isOld = runtime.metadataVersion === 14
  const nextState = new Map([
    ...state,
    item('System', 'BlockHash', blockHash, 100),
    item('System', 'Number', 101),
    item('System', 'ExecutionPhase', { type: 'ApplyExtrinsic', value: 0 }),
    ...(isOld ? [] : [item('System', 'InherentsApplied', true)]),
  ])

  const call = runtime
    .call('Balances', 'transfer_keep_alive')
    .encode({ dest: bob.accountId, value: 10n ** 12n })
  const mortality = { period: 64, blockNumber: 100, blockHash }
  const { hex: extrinsic } = await signExtrinsic(runtime, call, alice, {
    genesisHash: GENESIS,
    nonce: 0,
    mortality,
  })
  const { outcome, changes } = await dryRun(code, extrinsic, { header, state })
  assert.equal(outcome, 'success')
  const eventsKey = runtime.storage('System', 'Events').key()
  return {
    wasm,
    unpacked: decompress(wasm.subarray(8)),
    metadataCall: isOld ? ['Metadata_metadata', []] : ['Metadata_metadata_at_version', ['0x10000000']],
    header,
    state,
    nextState,
    extrinsic,
    eventsKey,
    events: toHex(changes.get(eventsKey)),
  }
}
