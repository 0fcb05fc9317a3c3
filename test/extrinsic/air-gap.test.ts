import { readFileSync } from 'node:fs'
import { secp256k1 } from '@noble/curves/secp256k1.js'
import * as lib from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import {
  ALICE,
  BLOCK_HASH,
  BOB,
  callOf,
  errorOf,
  GENESIS,
  polkadotV14,
  polkadotV15,
} from '../support/fixtures'

const { loadRuntime, toBytes, toHex } = lib
const polkadot = loadRuntime(polkadotV15)
const alice = lib.sr25519.fromUri('//Alice')
const mortality = { period: 64, blockNumber: 100, blockHash: BLOCK_HASH }
const remark = (length) => callOf('System', 'remark', { remark: new Uint8Array(length) })
const prepare = (call = remark(2), params = {}) =>
  lib.prepareExtrinsic(polkadot, call, ALICE, { genesisHash: GENESIS, nonce: 3, mortality, ...params })

it.each(['sr25519', 'ed25519', 'ecdsa'])('a real runtime executes requests signed in %s', async (scheme) => {
  const pair = lib[scheme].fromUri('//Signer')
  const chain = await startChain([pair.accountId])
  const { genesisHash } = chain
  for (const [nonce, call] of [
    callOf('Balances', 'transfer', { dest: BOB, value: 10n ** 12n }),
    remark(500),
  ].entries()) {
    const params = {
      genesisHash,
      nonce,
      tip: 7n,
      mortality: { period: 64, blockNumber: 0, blockHash: genesisHash },
    }
    const text = JSON.stringify(lib.prepareExtrinsic(chain.runtime, call, pair.accountId, params))
    const signature = pair.sign(lib.signingBytes(loadRuntime(chain.metadata), text))
    expect(
      await chain.apply(lib.attachSignature(chain.runtime, JSON.parse(text), { scheme, signature }).hex),
    ).toBe(SUCCESS)
  }
  expect(chain.read('System', 'Account', BOB).data.free).toBe(10n ** 12n)
})

describe('a request', () => {
  it('shows all that will be signed', () => {
    expect(lib.decodeRequest(polkadot, prepare(remark(2), { tip: 2n ** 70n }))).toMatchObject({
      address: lib.formatAccount(ALICE, 0),
      call: remark(2),
      extensions: { CheckNonce: 3, ChargeTransactionPayment: 2n ** 70n },
      implicits: { CheckGenesis: GENESIS, CheckMortality: BLOCK_HASH },
      lifetime: { firstValidBlock: 101, lastValidBlock: 163 },
    })
  })

  it.each([
    [{ specName: 'kusama' }, 'wrong-runtime'],
    [{ specVersion: 1 }, 'wrong-runtime'],
    [{ transactionVersion: 1 }, 'wrong-runtime'],
    [{ specVersion: undefined }, 'invalid-argument'],
    [{ format: 2 }, 'unsupported'],
    [{ extensions: { CheckSpecVersion: { implicit: 1 } } }, 'invalid-argument'],
    [{ extensions: { ChargeTransactionPayment: { value: '9' } } }, 'invalid-argument'],
    [
      {
        mortality: undefined,
        extensions: { CheckMortality: { value: { type: 'Immortal' }, implicit: GENESIS } },
      },
      'missing-input',
    ],
    [{ payload: '0x00' }, 'invalid-argument'],
    [{ call: '0x000008686900' }, 'trailing-bytes'],
    [{ nonce: '1.5' }, 'invalid-value'],
    [{ mortality: undefined }, 'missing-input'],
    [{ address: `0x${'11'.repeat(20)}` }, 'invalid-address'],
  ])('is refused with %j', (change, code) => {
    expect(errorOf(() => lib.signingBytes(polkadot, { ...prepare(), ...change })).code).toBe(code)
  })

  it('gives a device the payload before hashing', () => {
    const request = prepare(remark(300))
    expect(blake2b256(lib.signingPayload(polkadot, request))).toEqual(lib.signingBytes(polkadot, request))
  })

  it("attaches an HSM's high s as the low one", () => {
    const pair = lib.ecdsa.fromUri('//Alice')
    const request = { ...prepare(), address: lib.formatAccount(pair.accountId, 0) }
    const low = pair.sign(lib.signingBytes(polkadot, request))
    const s = secp256k1.Point.Fn.neg(BigInt(toHex(low.slice(32, 64))))
    const high = Uint8Array.of(...low.slice(0, 32), ...secp256k1.Point.Fn.toBytes(s), 27 + (low[64] ^ 1))
    const attach = (signature) => lib.attachSignature(polkadot, request, { scheme: 'ecdsa', signature })
    expect(attach(high)).toEqual(attach(low))
  })

  it('refuses a metadata hash without its mode, and repeats no misplaced secret', async () => {
    const params = {
      genesisHash: GENESIS,
      nonce: 0,
      mortality,
      extensions: { CheckMetadataHash: { implicit: GENESIS } },
    }
    await expect(lib.signExtrinsic(polkadot, remark(2), alice, params)).rejects.toThrow(/exactly when/)
    await expect(lib.signExtrinsic(polkadot, remark(2), alice, 'hunter2')).rejects.toThrow(/got a string$/)
  })

  it('works with an async signer', async () => {
    const device = { ...alice, sign: async (bytes) => toHex(alice.sign(bytes)) }
    const { hex } = await lib.signExtrinsic(polkadot, remark(2), device, {
      genesisHash: GENESIS,
      nonce: 0,
      mortality,
    })
    expect(lib.verifyExtrinsic(polkadot, hex, { genesisHash: GENESIS, blockHash: BLOCK_HASH })).toBe(true)
  })
})

describe('stored formats', () => {
  const sample = (name) => readFileSync(new URL(`../samples/${name}`, import.meta.url), 'utf8')

  it('a request of format 1 gives the same bytes', () => {
    const runtime = loadRuntime(polkadotV14)
    const versions = Buffer.from(
      Uint32Array.of(runtime.specVersion, runtime.transactionVersion).buffer,
    ).toString('hex')
    const hashes = `${GENESIS}${BLOCK_HASH}01${'cc'.repeat(32)}`.replaceAll('0x', '')
    expect(toHex(lib.signingBytes(runtime, sample('request-1.json')))).toBe(
      `0x000008686945020c1c01${versions}${hashes}`,
    )
  })

  it('a keystore opens', async () => {
    expect((await lib.importKeystore(sample('keystore-3.json'), 'sample')).accountId).toEqual(alice.accountId)
  })
})

describe('verification', () => {
  const inputs = { genesisHash: GENESIS, blockHash: BLOCK_HASH }
  const short = toHex(lib.signingBytes(polkadot, prepare()))
  const long = toHex(polkadot.calls.encode(remark(300))) + short.slice(12)
  const wrap = (hex) => `0x3c42797465733e${hex.slice(2)}3c2f42797465733e`
  const signedOver = async (bytes, call = remark(2), params = {}, pair = alice) =>
    (
      await lib.signExtrinsic(
        polkadot,
        call,
        { ...pair, scheme: 'sr25519', sign: (right) => pair.sign(bytes ?? right) },
        { genesisHash: GENESIS, nonce: 3, mortality, ...params },
      )
    ).hex

  it.each([
    ['payload-not-hashed', long, remark(300)],
    ['payload-hashed', blake2b256(short)],
    ['length-prefix', `0x14${short.slice(2)}`],
    ['length-prefix', blake2b256(`0xc104${long.slice(2)}`), remark(300)],
    ['bytes-wrapper', wrap(short)],
    ['bytes-wrapper', wrap(toHex(blake2b256(long))), remark(300)],
    ['genesis-for-birth-hash', short.replace(BLOCK_HASH.slice(2), GENESIS.slice(2))],
    ['spec-version', short.replace('80841e00', '81841e00')],
    ['transaction-version', short.replace('1e001a', '1e0019')],
    ['unknown', '0x00'],
  ])('names the mistake %s', async (mistake, bytes, call = remark(2)) => {
    const hex = await signedOver(bytes, call)
    expect(lib.verifyExtrinsic(polkadot, hex, inputs)).toBe(false)
    const diagnosis = lib.diagnoseExtrinsic(polkadot, hex, inputs)
    expect(diagnosis).toMatchObject({ valid: false, mistake })
    const error = errorOf(() =>
      lib.attachSignature(polkadot, prepare(call), { scheme: 'sr25519', signature: alice.sign(bytes) }),
    )
    expect([error.code, error.message.endsWith(diagnosis.explanation)]).toEqual(['bad-signature', true])
  })

  it('names a signature under the wrong tag', async () => {
    const hex = await signedOver(undefined, remark(2), {}, lib.ed25519.fromUri('//Alice'))
    expect(lib.diagnoseExtrinsic(polkadot, hex, inputs).mistake).toBe('other-scheme')
  })

  it('is an error where it cannot judge', async () => {
    const hex = await signedOver(undefined, remark(2), { metadataHash: BLOCK_HASH })
    const all = { ...inputs, metadataHash: BLOCK_HASH }
    expect(lib.diagnoseExtrinsic(polkadot, hex, all)).toEqual({ valid: true })
    for (const name of Object.keys(all))
      expect(
        errorOf(() => lib.verifyExtrinsic(polkadot, hex, { ...all, [name]: undefined })).message,
      ).toContain(name)
    expect(errorOf(() => lib.verifyExtrinsic(polkadot, '0x18040000086869', all)).message).toMatch(
      /no signature/,
    )
    const byIndex = lib.encodeExtrinsic(polkadot, {
      ...lib.decodeExtrinsic(polkadot, hex),
      address: { type: 'Index' },
    })
    expect(errorOf(() => lib.verifyExtrinsic(polkadot, byIndex, all)).code).toBe('unsupported')
  })

  it('uses the original bytes of a call that is not canonical', async () => {
    const sorted = toHex(
      polkadot.call('ParaInherent', 'enter').encode({
        data: {
          bitfields: [{ payload: [1], validator_index: 0, signature: new Uint8Array(64) }],
          backed_candidates: [],
          disputes: [],
          parent_header: {
            parent_hash: GENESIS,
            number: 0,
            state_root: GENESIS,
            extrinsics_root: GENESIS,
            digest: { logs: [] },
          },
        },
      }),
    )
    const padded = toBytes(sorted).with(4, 0xff)
    expect(toHex(polkadot.calls.encode(polkadot.calls.decode(padded)))).toBe(sorted)
    expect(lib.verifyExtrinsic(polkadot, await signedOver(undefined, padded), inputs)).toBe(true)
  })
})
