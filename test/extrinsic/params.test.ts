import * as lib from 'subscale'
import { blake2b256, keccak256 } from 'subscale/hash'
import { era } from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { eraOf } from '../../src/extrinsic/mortality'
import { corpusBytes, describeCorpus } from '../support/corpus'
import {
  ALICE,
  assetHubV15,
  BLOCK_HASH,
  def,
  editedMetadata,
  errorOf,
  GENESIS,
  polkadotV14,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'

const { loadRuntime, toHex } = lib
const polkadot = loadRuntime(polkadotV15)
const alice = lib.sr25519.fromUri('//Alice')
const REMARK = '0x0000086869'
const base = { genesisHash: GENESIS, nonce: 0, mortality: 'immortal' }

const bytesFor = (runtime, params, call = REMARK) =>
  toHex(
    lib.signingBytes(
      runtime,
      JSON.stringify(lib.prepareExtrinsic(runtime, call, ALICE, { ...base, ...params })),
    ),
  )

describe('payloads', () => {
  it('of a remark on Polkadot', () => {
    const payload = `0x0000086869 00000000 80841e00 1a000000 ${GENESIS.slice(2).repeat(2)} 00`.replaceAll(
      ' ',
      '',
    )
    expect(bytesFor(polkadot, {})).toBe(payload)
    expect(lib.decodePayload(polkadot, payload)).toMatchObject({
      call: { type: 'System' },
      extensions: { CheckNonce: 0 },
      implicits: { CheckSpecVersion: 2000000, CheckGenesis: GENESIS },
    })
    expect(errorOf(() => lib.decodePayload(polkadot, `0x14${payload.slice(2)}`)).message).toMatch(
      /length prefix/,
    )
    expect(errorOf(() => lib.decodePayload(polkadot, GENESIS)).message).toMatch(/hash of a long one/)
  })

  it('are hashed only above 256 bytes', () => {
    const tail = bytesFor(polkadot, {}).slice(REMARK.length)
    const [short, long] = [175, 176].map((length) =>
      toHex(polkadot.call('System', 'remark').encode({ remark: new Uint8Array(length) })),
    )
    expect(lib.toBytes(short + tail)).toHaveLength(256)
    expect(bytesFor(polkadot, {}, short)).toBe(short + tail)
    expect(bytesFor(polkadot, {}, long)).toBe(toHex(blake2b256(long + tail)))
  })
})

describe('extrinsic forms', () => {
  it.each([
    ['0x18040000086869', 4],
    ['0x18050000086869', 5],
  ])('%s is a bare remark', (hex, version) => {
    const extrinsic = lib.decodeExtrinsic(polkadot, hex)
    expect(extrinsic).toStrictEqual({ version, kind: 'bare', call: polkadot.calls.decode(REMARK) })
    expect(
      [extrinsic, { ...extrinsic, call: REMARK }].map((each) => toHex(lib.encodeExtrinsic(polkadot, each))),
    ).toEqual([hex, hex])
  })

  it('a general one round-trips', () => {
    const hex = '0x2c4500001400000000086869'
    const extrinsic = lib.decodeExtrinsic(polkadot, hex)
    expect(extrinsic).toMatchObject({
      version: 5,
      kind: 'general',
      extensionVersion: 0,
      extensions: { CheckNonce: 5 },
    })
    expect(toHex(lib.encodeExtrinsic(polkadot, extrinsic))).toBe(hex)
  })

  it.each([
    ['0x18850000086869', /got 0x85/],
    ['0x18440000086869', /got 0x44/],
    ['0x040000086869', /declares 1 bytes, but 5/],
    ['0x1c04000008686900', /left over/],
    ['0x2c4501001400000000086869', /Only metadata v16 describes extension version 1/],
  ])('refuses %s', (hex, message) =>
    expect(errorOf(() => lib.decodeExtrinsic(polkadot, hex)).message).toMatch(message),
  )

  it('drops no part when encoding', () => {
    for (const extra of [{ address: ALICE }, { extensionVersion: 0 }, { kind: 'signed', version: 5 }])
      errorOf(() => lib.encodeExtrinsic(polkadot, { version: 4, kind: 'bare', call: REMARK, ...extra }))
  })
})

describe('mortality', () => {
  it.each([
    [64, 42, '0xa502', 64, 42],
    [600, 1000, '0x893e', 1024, 1000],
    [8192, 10001, '0x8c38', 8192, 10000],
  ])('period %i at block %i is %s', (asked, block, hex, realPeriod, birth) => {
    const { period, phase, birthBlock } = eraOf(asked, block)
    expect([toHex(era.encode({ type: 'Mortal', value: { period, phase } })), period, birthBlock]).toEqual([
      hex,
      realPeriod,
      birth,
    ])
  })

  const keeping = (count) =>
    loadRuntime(
      editedMetadata(polkadotV15, ({ pallets }) => {
        pallets[0].constants.find(({ name }) => name === 'BlockHashCount').value = new Uint8Array(
          Uint32Array.of(count).buffer,
        )
      }),
    )

  it('gives the first and last valid block', () => {
    expect(lib.lifetimeOf(polkadot, { period: 50, blockNumber: 100 })).toMatchObject({
      period: 64,
      firstValidBlock: 101,
      lastValidBlock: 163,
    })
    expect(lib.lifetimeOf(keeping(2400), { period: 2400, blockNumber: 100 })).toMatchObject({
      period: 4096,
      lastValidBlock: 2501,
    })
  })

  it('refuses a block that is not the birth block', () => {
    const mortality = { period: 8192, blockNumber: 10001, blockHash: BLOCK_HASH }
    expect(errorOf(() => bytesFor(keeping(65536), { mortality })).message).toMatch(/birth block, 10000/)
  })

  it.each([
    [{ period: 64 }, /blockNumber/],
    [{ period: 64, blockNumber: 1 }, /blockHash/],
    [{ period: 4097, blockNumber: 0, blockHash: BLOCK_HASH }, /BlockHashCount/],
    [{ period: 0, blockNumber: 0, blockHash: BLOCK_HASH }, /period/],
    [{ period: 64, blockNumber: 0, blockHash: '0x01' }, /32 bytes/],
    [64, /immortal/],
    [undefined, /mortality is required/],
  ])('refuses %j', (mortality, message) =>
    expect(errorOf(() => bytesFor(polkadot, { mortality })).message).toMatch(message),
  )
})

describe('extensions', () => {
  it('pays a fee in another asset', () => {
    const feeAsset = {
      parents: 0,
      interior: {
        type: 'X2',
        value: [
          { type: 'PalletInstance', value: 50 },
          { type: 'GeneralIndex', value: 1984 },
        ],
      },
    }
    expect(bytesFor(loadRuntime(assetHubV15), { feeAsset })).toMatch(
      new RegExp(`^${REMARK}0000${'00010002043205011f'}00`),
    )
  })

  it.each([
    [{ nonce: undefined }, /nonce is required/],
    [{ genesisHash: undefined }, /genesisHash is required/],
    [{ nonce: 2 ** 32 }, /CheckNonce/],
    [{ feeAsset: 0 }, /no extension that takes the parameter feeAsset/],
    [{ tipp: 1 }, /Did you mean "tip"/],
    [{ extensions: { CheckNonse: { value: 1 } } }, /Did you mean "CheckNonce"/],
    [{ extensions: { CheckNonce: { value: 1 } } }, /contradicts the parameter nonce/],
    [{ extensions: { CheckWeight: { value: 1 } } }, /Expected no value/],
    [{ version: 5 }, /signature extension/],
    [{ extensionVersion: 1 }, /v4/],
  ])('refuses %j', (params, message) =>
    expect(errorOf(() => bytesFor(polkadot, params)).message).toMatch(message),
  )

  it('takes the metadata hash only where the chain does', () => {
    expect(bytesFor(polkadot, { metadataHash: BLOCK_HASH })).toMatch(
      new RegExp(`^${REMARK}00000001.*01${BLOCK_HASH.slice(2)}$`),
    )
    const without = loadRuntime(editedMetadata(polkadotV14, ({ extrinsic }) => extrinsic.extensions.pop()))
    expect(errorOf(() => bytesFor(without, { metadataHash: BLOCK_HASH })).message).toMatch(
      /parameter metadataHash/,
    )
  })

  it("fills and verifies a chain's own extension", async () => {
    const runtime = loadRuntime(
      editedMetadata(polkadotV15, ({ extrinsic }, addType) => {
        const wide = addType(def.primitive('u64'))
        extrinsic.extensions.push({ identifier: 'Own', type: wide, implicit: wide })
      }),
    )
    expect(errorOf(() => bytesFor(runtime, { extensions: { Own: { value: 1 } } })).message).toMatch(
      /extensions.Own.implicit/,
    )
    const extensions = { Own: { value: 1n, implicit: 2n ** 60n } }
    expect(bytesFor(runtime, { extensions })).toMatch(/0000000000000010$/)
    const { hex } = await lib.signExtrinsic(runtime, REMARK, alice, { ...base, extensions })
    expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS, extensions })).toBe(true)
    expect(errorOf(() => lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).message).toMatch(/Own/)
  })

  it('uses version 0 for v4, among several', () => {
    const several = editedMetadata(substrateV16, ({ extrinsic }) =>
      extrinsic.extensionVersions.unshift({ version: 1, indices: [1] }),
    )
    expect(bytesFor(loadRuntime(several), {})).toBe(bytesFor(loadRuntime(substrateV16), {}))
  })
})

it('refuses a scheme that the chain does not accept, before asking the signer', async () => {
  const signer = { ...lib.ethereum.fromUri("/m/44'/60'/0'/0/0"), sign: () => expect.unreachable() }
  await expect(lib.signExtrinsic(polkadot, REMARK, signer, base)).rejects.toThrow(
    /not accept ethereum.*ed25519, sr25519, ecdsa/,
  )
})

it("hashes with the caller's hasher", async () => {
  const { hex, hash } = await lib.signExtrinsic(
    loadRuntime(polkadotV15, { hasher: keccak256 }),
    REMARK,
    alice,
    base,
  )
  expect(hash).toBe(toHex(keccak256(hex)))
})

describeCorpus('unusual chains', () => {
  const load = (name) => loadRuntime(corpusBytes(`metadata/${name}.scale`))

  it('Avail needs its app id', () => {
    const avail = load('avail-46-v15')
    expect(errorOf(() => bytesFor(avail, {})).message).toMatch(/CheckAppId/)
    expect(bytesFor(avail, { extensions: { CheckAppId: { value: 1 } } })).toMatch(
      new RegExp(`^${REMARK}00000004`),
    )
  })

  it('Nexus hashes with Keccak', async () => {
    const { hex, hash } = await lib.signExtrinsic(load('nexus-5800-v16'), REMARK, alice, base)
    expect(hash).toBe(toHex(keccak256(hex)))
  })

  it('Moonbeam takes only ethereum keys', async () => {
    await expect(
      lib.signExtrinsic(load('moonbeam-4001-v15'), REMARK, lib.ecdsa.fromUri('//Alice'), base),
    ).rejects.toThrow(/It accepts: ethereum/)
  })
})
