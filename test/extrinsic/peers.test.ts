import { inspect } from 'node:util'
import { merkleizeMetadata } from '@polkadot-api/merkleize-metadata'
import { getTxCreator, getVerifyMultiSignatureTxCreator } from '@polkadot-api/raw-tx-creator'
import { of } from 'rxjs'
import * as lib from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { seededChoices } from '../../src/vectors/random'
import { generateValue } from '../../src/vectors/values'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import {
  ALICE,
  assetHubV15,
  BLOCK_HASH,
  BOB,
  def,
  editedMetadata,
  errorOf,
  GENESIS,
  polkadotV14,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'
import { registryOf } from '../support/polkadot-js'

const { loadRuntime, toBytes, toHex } = lib
const alice = lib.sr25519.fromUri('//Alice')
const edAlice = lib.ed25519.fromUri('//Alice')

/** An immortal transaction with nonce 5 and tip 9, whose extensions polkadot-api fills by itself. */
function viaPolkadotApi(creator, metadata, call, genesisHash = GENESIS, { extensions = [], nonce = 5 } = {}) {
  const block = { hash: genesisHash, number: 0, parent: genesisHash }
  const context = {
    metadata: toHex(metadata),
    token: null,
    bestBlockHeight: 0,
    bestBlockHash: genesisHash,
    genesisHash,
  }
  const bindings = {
    hasher: (bytes) => of(blake2b256(bytes)),
    blocks: of({ type: 'finalized', finalized: block, tips: [block] }),
  }
  const payload = { version: 1, signer: null, callData: toHex(call), extensions, txExtVersion: null, context }
  return creator(payload, { nonce, tip: 9n, mortality: { mortal: false } }, bindings, false)
}
const params = { genesisHash: GENESIS, nonce: 5, tip: 9, mortality: 'immortal' }

it("a key pair plugs into polkadot-api's signer factory", async () => {
  const chain = await startChain([ALICE])
  const call = chain.runtime.call('Balances', 'transfer').encode({ dest: BOB, value: 10n ** 12n })
  const creator = getTxCreator(alice.publicKey, 'Sr25519', alice.sign)
  expect(
    await chain.apply(await viaPolkadotApi(creator, chain.metadata, call, chain.genesisHash, { nonce: 0 })),
  ).toBe(SUCCESS)
})

describe('v5 through VerifyMultiSignature', () => {
  const withExtension = (version, position, swapped = false) =>
    editedMetadata(substrateV16, ({ types, extrinsic }, addType) => {
      const account = types.find(({ path }) => path.at(-1) === 'AccountId32').id
      const variants = [['Disabled'], ['Signed', ['signature', extrinsic.signature], ['account', account]]]
      const type = addType(def.variant(...(swapped ? variants.reverse() : variants)))
      const added =
        extrinsic.extensions.push({
          identifier: 'VerifyMultiSignature',
          type,
          implicit: addType(def.tuple()),
        }) - 1
      extrinsic.extensionVersions[version] = {
        version,
        indices: extrinsic.extensionVersions[0].indices.toSpliced(position, 0, added),
      }
    })

  it.each([
    [0, 0],
    [1, 0],
    [1, 6],
  ])("equals polkadot-api's in extension version %i at position %i", async (version, position) => {
    const metadata = withExtension(version, position)
    const runtime = loadRuntime(metadata)
    const { hex } = await lib.signExtrinsic(runtime, '0x0000086869', edAlice, { ...params, version: 5 })
    const creator = getVerifyMultiSignatureTxCreator(edAlice.publicKey, 'Ed25519', edAlice.sign)
    const extensions = version ? [] : [{ id: 'VerifyMultiSignature', extra: '0x00', additionalSigned: '0x' }]
    expect(hex).toBe(await viaPolkadotApi(creator, metadata, '0x0000086869', GENESIS, { extensions }))
    expect(lib.decodeExtrinsic(runtime, hex)).toMatchObject({ kind: 'general', extensionVersion: version })
    expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).toBe(true)
    expect(lib.verifyExtrinsic(runtime, `${hex.slice(0, -2)}00`, { genesisHash: GENESIS })).toBe(false)
    const request = JSON.stringify(
      lib.prepareExtrinsic(runtime, '0x0000086869', edAlice.accountId, { ...params, version: 5 }),
    )
    expect(
      lib.attachSignature(runtime, request, {
        scheme: 'ed25519',
        signature: edAlice.sign(lib.signingBytes(runtime, request)),
      }).hex,
    ).toBe(hex)
  })

  it('picks variants by name, and is off in v4', async () => {
    const runtime = loadRuntime(withExtension(0, 0, true))
    for (const [version, type] of [
      [5, 'Signed'],
      [4, 'Disabled'],
    ]) {
      const { hex } = await lib.signExtrinsic(runtime, '0x0000086869', alice, { ...params, version })
      expect(lib.decodeExtrinsic(runtime, hex).extensions.VerifyMultiSignature.type).toBe(type)
      expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).toBe(true)
    }
  })
})

describe("as polkadot-js's signer", () => {
  const runtime = loadRuntime(assetHubV15)
  const registry = registryOf(assetHubV15)
  const address = lib.formatAccount(edAlice.accountId, 0)
  const signer = lib.polkadotJsSigner(runtime, edAlice)
  const payloadOf = (fields) =>
    registry
      .createType('SignerPayload', {
        address,
        method: registry.createType('Call', '0x0000086869'),
        era: registry.createType('ExtrinsicEra', { period: 64, current: 1000 }),
        blockNumber: 1000,
        blockHash: BLOCK_HASH,
        genesisHash: GENESIS,
        nonce: 258,
        tip: 1000,
        runtimeVersion: { specVersion: runtime.specVersion, transactionVersion: runtime.transactionVersion },
        signedExtensions: registry.signedExtensions,
        version: 4,
        withSignedTransaction: true,
        ...fields,
      })
      .toPayload()

  it.each([
    {},
    { era: '0x00', blockHash: GENESIS, tip: 0 },
    { mode: 1, metadataHash: BLOCK_HASH },
    { assetId: { parents: 0, interior: { X2: [{ PalletInstance: 50 }, { GeneralIndex: 1984 }] } } },
  ])('signs what polkadot-js would, for %j', async (fields) => {
    const payload = payloadOf(fields)
    const { signature, signedTransaction } = await signer.signPayload(payload)
    const bytes = registry.createType('ExtrinsicPayload', payload, { version: 4 }).toU8a({ method: true })
    expect(signature).toBe(`0x00${toHex(edAlice.sign(bytes)).slice(2)}`)
    const theirs = registry
      .createType('Extrinsic', { method: payload.method }, { version: 4 })
      .addSignature(address, signature, payload)
    expect(signedTransaction).toBe(theirs.toHex())
  })

  it.each([
    { address: BOB },
    { specVersion: '0x00000001' },
    { mode: 1 },
    { era: '0x00' },
    { blockNumber: '0x03e9' },
    { era: '0x8c38', blockNumber: '0x2710' },
    { appId: 7 },
    { version: 5 },
  ])('refuses %j', async (change) => {
    await expect(signer.signPayload({ ...payloadOf({}), ...change })).rejects.toBeInstanceOf(
      lib.SubscaleError,
    )
  })

  it('reads an asset with and without its Option byte', async () => {
    const sign = async (assetId) =>
      (await signer.signPayload({ ...payloadOf({}), assetId })).signedTransaction
    expect(await sign('0x0100')).toBe(await sign('0x010100'))
    expect(
      lib.decodeExtrinsic(runtime, await sign('0x0100')).extensions.ChargeAssetTxPayment.asset_id,
    ).toEqual({ parents: 1, interior: { type: 'Here' } })
    await expect(sign('0xffff')).rejects.toThrow(/assetId/)
  })

  it('signs raw data only inside the wrapper', async () => {
    const { signature } = await signer.signRaw({ address, data: '0x6869', type: 'bytes' })
    expect(signature).toBe(toHex(edAlice.sign(new TextEncoder().encode('<Bytes>hi</Bytes>'))))
    await expect(signer.signRaw({ address, data: {} })).rejects.toThrow(/Expected bytes/)
    await expect(signer.signRaw({ address, data: '0x6869', type: 'payload' })).rejects.toThrow(/signPayload/)
  })
})

describe('RFC-78', () => {
  const info = { decimals: 10, tokenSymbol: 'DOT' }

  it("digests and proofs equal polkadot-api's", async () => {
    const runtime = loadRuntime(polkadotV15)
    const theirs = merkleizeMetadata(polkadotV15, info)
    expect(lib.metadataDigest(runtime, info)).toBe(toHex(theirs.digest()))
    expect(lib.metadataDigest(loadRuntime(polkadotV15, { ss58Prefix: 42 }), info)).toBe(
      toHex(theirs.digest()),
    )
    const choose = seededChoices('proofs')
    for (let i = 0; i < 60; i++) {
      const value = generateValue(runtime.calls.shape, choose)
      // polkadot-api cannot follow the bit sequences in this pallet's calls.
      if (inspect(value, { depth: null }).includes('ParaInherent')) continue
      const call = runtime.calls.encode(value)
      const { hex } = await lib.signExtrinsic(runtime, call, edAlice, params)
      expect(toHex(lib.metadataProof(runtime, { extrinsic: hex }, info))).toBe(
        toHex(theirs.getProofForExtrinsic(hex)),
      )
    }
    const request = lib.prepareExtrinsic(runtime, '0x0000086869', ALICE, {
      ...params,
      metadataHash: theirs.digest(),
    })
    const payload = lib.signingBytes(runtime, request)
    expect(lib.metadataProof(runtime, { payload }, info)).toEqual(theirs.getProofForExtrinsicPayload(payload))
    const names = (subject) =>
      Buffer.from(lib.metadataProof(runtime, subject, info))
        .toString('latin1')
        .match(/remark|Address20|Ecdsa/g)
        .sort()
    expect([names({ payload }), names({ request })]).toEqual([
      ['remark', 'remark'],
      ['Address20', 'Ecdsa', 'remark', 'remark'],
    ])
  })

  it.each([[polkadotV14], [substrateV16]])('asks for v15 %#', (metadata) => {
    expect(errorOf(() => lib.metadataDigest(loadRuntime(metadata), info)).message).toMatch(/load v15/)
  })
})

describeCorpus('real signatures and digests', () => {
  const load = (file) => loadRuntime(corpusBytes(`metadata/${file}`))

  it.each(corpusJson('rfc78.json'))(
    'the digest of $metadata as $specName',
    ({ metadata, digest, proofs = [], source, checked, ...info }) => {
      const runtime = load(metadata)
      expect(lib.metadataDigest(runtime, info)).toBe(digest)
      for (const { proof, additionalSigned, ...subject } of proofs)
        expect(toHex(lib.metadataProof(runtime, { ...subject, implicit: additionalSigned }, info))).toBe(
          proof,
        )
    },
  )

  const signed = corpusFiles('chain-data')
    .map((file) => corpusJson(`chain-data/${file}`))
    .filter((data) => data.signed)
  it.each(signed)('the signed extrinsics of $metadata', (data) => {
    const runtime = load(data.metadata)
    for (const { extrinsic, genesisHash, blockHash } of data.signed) {
      const verify = (bytes) => lib.verifyExtrinsic(runtime, bytes, { genesisHash, blockHash })
      expect(verify(extrinsic)).toBe(true)
      const bytes = toBytes(extrinsic)
      const { call, signature } = lib.decodeExtrinsic(runtime, bytes)
      const signatureAt = extrinsic.indexOf(signature.value.slice(2)) / 2 - 1
      for (const at of [
        signatureAt,
        signatureAt + 63,
        bytes.length - runtime.calls.encode(call).length,
        bytes.length - 1,
      ])
        expect(verify(bytes.with(at, bytes[at] ^ 1))).toBe(false)
    }
  })

  it.each(corpusFiles('metadata'))('a remark on %s', async (file) => {
    const runtime = load(file)
    const isEthereum = /moonbeam|mythos/.test(file)
    const pair = isEthereum ? lib.ethereum.fromUri("/m/44'/60'/0'/0/0") : edAlice
    const needsAppId = file.startsWith('avail')
    const extensions = needsAppId ? { CheckAppId: { value: 1 } } : undefined
    const call = runtime.call('System', 'remark').encode({ remark: '0x6869' })
    const { hex } = await lib.signExtrinsic(runtime, call, pair, { ...params, extensions })
    expect(lib.decodeExtrinsic(runtime, hex)).toMatchObject({
      kind: 'signed',
      call: runtime.calls.decode(call),
    })
    expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).toBe(true)

    // polkadot-api cannot find the signature type inside this chain's own extrinsic type.
    if (file.startsWith('acala-2170')) {
      const registry = registryOf(corpusBytes(`metadata/${file}`))
      const fields = {
        ...params,
        method: toHex(call),
        era: '0x00',
        blockHash: GENESIS,
        specVersion: runtime.specVersion,
        transactionVersion: runtime.transactionVersion,
      }
      const payload = registry.createType('ExtrinsicPayload', fields, { version: 4 }).toU8a({ method: true })
      expect(hex).toContain(toHex(pair.sign(payload)).slice(2))
      return
    }
    const creator = getTxCreator(pair.accountId, isEthereum ? 'Ecdsa' : 'Ed25519', pair.sign)
    const given = needsAppId ? [{ id: 'CheckAppId', extra: '0x04', additionalSigned: '0x' }] : []
    expect(
      await viaPolkadotApi(creator, corpusBytes(`metadata/${file}`), call, GENESIS, { extensions: given }),
    ).toBe(hex)
  })
})
