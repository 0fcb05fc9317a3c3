import fc from 'fast-check'
import { decodeExtrinsic, encodeExtrinsic, loadRuntime, signExtrinsic, sr25519, toHex } from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { beforeAll, describe, expect, it } from 'vitest'
import { BAD_PROOF, SUCCESS, startChain } from '../../examples/support/chain.js'
import { corpusBytes, corpusJson, describeCorpus } from '../support/corpus'
import {
  assetHubV15,
  BLOCK_HASH,
  BOB,
  callOf,
  GENESIS,
  polkadotV14,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'
import { registryOf } from '../support/polkadot-js'

const alice = sr25519.fromUri('//Alice')

describe('a real runtime', () => {
  let chain
  beforeAll(async () => {
    chain = await startChain([alice.accountId])
    await chain.startBlock(2, BLOCK_HASH)
  })
  const submit = async (call, params) => {
    const { nonce } = chain.read('System', 'Account', alice.accountId)
    const defaults = { genesisHash: chain.genesisHash, nonce, mortality: 'immortal' }
    return chain.apply((await signExtrinsic(chain.runtime, call, alice, { ...defaults, ...params })).hex)
  }
  const transfer = callOf('Balances', 'transfer_keep_alive', { dest: BOB, value: 10n ** 12n })
  const balance = () => chain.read('System', 'Account', BOB).data.free

  it.each([
    ['immortal', 'immortal'],
    ['mortal', { period: 64, blockNumber: 1, blockHash: BLOCK_HASH }],
  ])('executes a transfer that is %s', async (_, mortality) => {
    const before = balance()
    expect(await submit(transfer, { mortality, tip: 5 })).toBe(SUCCESS)
    expect(balance()).toBe(before + 10n ** 12n)
  })

  it.each([175, 176, 177, 178, 179, 180, 1000])(
    'executes a remark of %i bytes, around the hashed length',
    async (length) => {
      expect(await submit(callOf('System', 'remark', { remark: new Uint8Array(length) }))).toBe(SUCCESS)
    },
  )

  it('answers BadProof to a wrong genesis hash', async () => {
    expect(await submit(transfer, { genesisHash: GENESIS })).toBe(BAD_PROOF)
  })
})

it.each([
  ['Polkadot v14', polkadotV14],
  ['Polkadot v15', polkadotV15],
  ['Asset Hub v15', assetHubV15],
  ['the Substrate node v16', substrateV16],
])("payloads and extrinsics equal polkadot-js's on %s", async (_, metadata) => {
  const runtime = loadRuntime(metadata)
  const registry = registryOf(metadata)
  const inputs = fc.record({
    remark: fc.uint8Array({ maxLength: 300, size: 'max' }),
    nonce: fc.nat(2 ** 32 - 1),
    tip: fc.bigInt(0n, 2n ** 128n - 1n),
    period: fc.option(fc.integer({ min: 4, max: 2400 })),
    blockNumber: fc.nat(),
  })
  const property = fc.asyncProperty(inputs, async ({ remark, nonce, tip, period, blockNumber }) => {
    const call = runtime.call('System', 'remark').encode({ remark })
    const signature = new Uint8Array(64).fill(7)
    const signed = []
    const signer = { ...alice, sign: (bytes) => signed.push(toHex(bytes)) && signature }
    const mortality = period ? { period, blockNumber, blockHash: BLOCK_HASH } : 'immortal'
    const ours = await signExtrinsic(runtime, call, signer, { genesisHash: GENESIS, nonce, tip, mortality })

    const fields = {
      method: toHex(call),
      era: registry.createType('ExtrinsicEra', period ? { period, current: blockNumber } : '0x00').toHex(),
      blockHash: period ? BLOCK_HASH : GENESIS,
      genesisHash: GENESIS,
      nonce,
      tip,
      specVersion: runtime.specVersion,
      transactionVersion: runtime.transactionVersion,
    }
    const payload = registry.createType('ExtrinsicPayload', fields, { version: 4 }).toU8a({ method: true })
    expect(signed).toEqual([toHex(payload.length > 256 ? blake2b256(payload) : payload)])
    const theirs = registry.createType('Extrinsic', registry.createType('Call', call), { version: 4 })
    theirs.addSignature(toHex(alice.accountId), `0x01${toHex(signature).slice(2)}`, fields)
    expect(ours).toEqual({ hex: theirs.toHex(), hash: theirs.hash.toHex() })
    expect(toHex(encodeExtrinsic(runtime, decodeExtrinsic(runtime, ours.hex)))).toBe(ours.hex)
  })
  await fc.assert(property, { numRuns: 50 })
})

describeCorpus('Polkadot 9431', () => {
  it.each([true, false])('re-encodes all events and extrinsics with compile: %s', (compile) => {
    const runtime = loadRuntime(corpusBytes('metadata/polkadot-9431-v14.scale'), { compile })
    const { events, extrinsics } = corpusJson('chain-data/polkadot-9431-v14.json')
    for (const hex of events) expect(toHex(runtime.events.encode(runtime.events.decode(hex)))).toBe(hex)
    for (const hex of extrinsics)
      expect(toHex(encodeExtrinsic(runtime, decodeExtrinsic(runtime, hex)))).toBe(hex)
  })
})
