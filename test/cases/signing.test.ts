import { linkSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { keccak_256 } from '@noble/hashes/sha3.js'
import * as lib from 'subscale'
import { toBytes, toHex } from 'subscale'
import { bytes, option, u32, u128 } from 'subscale/scale'
import { describe, expect, it, onTestFinished } from 'vitest'
import { connect } from '../../examples/rpc-client.js'
import { BAD_PROOF } from '../../examples/support/chain.js'
import { commandIn } from '../support/cli'
import { corpusBytes, describeCorpus } from '../support/corpus'
import {
  ALICE,
  BLOCK_HASH,
  BOB,
  callOf,
  def,
  editedMetadata,
  GENESIS,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'
import { online, serve, startNode } from '../support/node'
import { registryOf } from '../support/polkadot-js'
import { chainOf } from './support'

const REMARK = '0x0000086869'
const params = { genesisHash: GENESIS, nonce: 0, mortality: 'immortal' }
const polkadot = lib.loadRuntime(polkadotV15)
const keyOf = (scheme) => lib[scheme].fromSeed(BLOCK_HASH)
const requestOf = (runtime, pair, more?) =>
  lib.prepareExtrinsic(
    runtime,
    runtime.call('System', 'remark').encode({ remark: '0x6869' }),
    pair.accountId,
    { ...params, ...more },
  )

function formsOf(scheme, raw) {
  const tag = { ed25519: 0, sr25519: 1 }[scheme] ?? 2
  if (raw.length === 64) return [[tag, ...raw]]
  const low = secp256k1.Signature.fromBytes(raw.subarray(0, 64))
  const high = new secp256k1.Signature(low.r, secp256k1.Point.Fn.ORDER - low.s)
  return [low, high]
    .flatMap((pair) => [
      pair.toBytes(),
      pair.toBytes('der'),
      ...[0, 1, 27, 28].map((id) => [...pair.toBytes(), id]),
    ])
    .flatMap((form) => [form, [tag, ...form]])
}

async function checkScheme(runtime, scheme, more?) {
  const pair = keyOf(scheme)
  const request = requestOf(runtime, pair, more)
  const raw = pair.sign(lib.signingBytes(runtime, request))
  const signWith = (signature) =>
    lib.signExtrinsic(runtime, request.call, { ...pair, sign: () => signature }, { ...params, ...more })
  const signed = await signWith(raw)
  for (const form of formsOf(scheme, raw))
    expect(lib.attachSignature(runtime, request, { scheme, signature: Uint8Array.from(form) })).toEqual(
      signed,
    )
  if (raw.length === 65) expect(await signWith(raw.with(64, raw[64] + 27))).toEqual(signed)

  const mark = Buffer.from('Subscale placeholder, not signed'.repeat(2).padEnd(raw.length, '\0'))
  const placeholder = lib.placeholderExtrinsic(runtime, request, { scheme })
  expect(toHex(placeholder)).toBe(signed.hex.replace(toHex(raw).slice(2), mark.toString('hex')))
  expect(() => lib.verifyExtrinsic(runtime, placeholder, {})).toThrow(/placeholder/)
  expect(lib.diagnoseExtrinsic(runtime, placeholder, {})).toMatchObject({
    valid: false,
    mistake: 'placeholder',
  })
  expect(() => lib.attachSignature(runtime, request, { scheme, signature: mark })).toThrow(/placeholder/)
}

describe('signatures in every form, and placeholders', () => {
  const v5 = lib.loadRuntime(
    editedMetadata(substrateV16, ({ types, extrinsic }, addType) => {
      const account = types.find(({ path }) => path.at(-1) === 'AccountId32').id
      const type = addType(
        def.variant(['Disabled'], ['Signed', ['signature', extrinsic.signature], ['account', account]]),
      )
      const count = extrinsic.extensions.push({
        identifier: 'VerifyMultiSignature',
        type,
        implicit: addType(def.tuple()),
      })
      extrinsic.extensionVersions[0].indices.unshift(count - 1)
    }),
  )
  it.each(['sr25519', 'ed25519', 'ecdsa'])('%s, in v4 and v5', async (scheme) => {
    await checkScheme(polkadot, scheme)
    await checkScheme(v5, scheme, { version: 5 })
  })

  it('no secp256k1 key can be recovered from the mark', () => {
    expect(() => secp256k1.Point.fromBytes(Buffer.from('\x02Subscale placeholder, not signed'))).toThrow()
  })

  it("refuses another scheme's byte, and explains a mistake in DER", () => {
    const request = requestOf(polkadot, keyOf('ecdsa'))
    const attach = (scheme, signature) => () => lib.attachSignature(polkadot, request, { scheme, signature })
    expect(attach('sr25519', new Uint8Array(65))).toThrow(/marks it as ed25519/)
    const wrong = keyOf('ecdsa').sign(lib.signingBytes(polkadot, { ...request, nonce: '1' }))
    expect(attach('ecdsa', formsOf('ecdsa', wrong)[2])).toThrow(/does not verify.*No usual mistake/)
  })

  it('in the command', () => {
    const pair = keyOf('ecdsa')
    const request = requestOf(polkadot, pair)
    const raw = pair.sign(lib.signingBytes(polkadot, request))
    const cli = commandIn({ 'request.json': JSON.stringify(request), 'sig.der': formsOf('ecdsa', raw)[2] })
    const { hex } = lib.attachSignature(polkadot, request, { scheme: 'ecdsa', signature: raw })
    for (const given of ['@sig.der', toHex(raw).replace('0x', '0x02')])
      expect(cli.ok(`tx attach request.json --scheme ecdsa --signature ${given}`)).toBe(hex)
    const placeholder = cli.ok('tx placeholder request.json --scheme ecdsa')
    expect(placeholder).toHaveLength(hex.length)
    expect(cli.ok(`decode extrinsic ${placeholder}`)).toMatch(/^An extrinsic of version 4 that is not signed/)
    expect(JSON.parse(cli.ok(`decode extrinsic ${placeholder} --json`)).placeholder).toBe(true)
    expect(cli.failing(`tx verify ${placeholder} --request request.json`)).toMatch(/not signed.*placeholder/)
  })
})

it.each(['sr25519', 'ed25519', 'ecdsa'])(
  'a real runtime charges the fee that it quoted, for %s',
  async (scheme) => {
    const pair = keyOf(scheme)
    const node = await startNode([pair.accountId])
    onTestFinished(node.stop)
    const client = connect(node.url)
    const transfer = callOf('Balances', 'transfer_keep_alive', { dest: BOB, value: 10n ** 12n })
    const { runtime, genesisHash, apply, call } = node.chain
    const request = lib.prepareExtrinsic(runtime, transfer, pair.accountId, {
      ...params,
      genesisHash,
      mortality: { period: 64, blockNumber: 0, blockHash: genesisHash },
    })
    const uxt = lib.placeholderExtrinsic(runtime, request, { scheme })
    expect(await apply(toHex(uxt))).toBe(BAD_PROOF)
    // The runtime's own v14 does not describe the API. Its arguments are Polkadot's, and its answer ends in the fee.
    const { name, args } = polkadot.api('TransactionPaymentApi', 'query_info')
    const info = await call(name, toHex(args.encode({ uxt, len: uxt.length })))
    const quoted = await client.fee(transfer, pair.accountId, { scheme })
    const balance = () => node.chain.read('System', 'Account', pair.accountId).data.free
    const before = balance()
    await client.submit(transfer, pair)
    const fee = before - balance() - 10n ** 12n
    expect(fee).toBeGreaterThan(0n)
    expect([quoted, u128.decode(`0x${info.slice(-32)}`)]).toEqual([fee, fee])
  },
)

describe('no output replaces an input', () => {
  const files = {
    's.txt': '//Alice\n',
    'p.txt': 'hunter2\n',
    'args.json': '{"remark":"0x"}',
    'r.json': JSON.stringify(lib.prepareExtrinsic(polkadot, REMARK, ALICE, params)),
  }
  const cli = commandIn(files)
  symlinkSync('s.txt', join(cli.cwd, 'soft'))
  linkSync(join(cli.cwd, 's.txt'), join(cli.cwd, 'hard'))
  it.each([
    ...['s.txt', './s.txt', 'soft', 'hard', 'r.json', 'polkadot.scale'].map(
      (out) => `tx sign r.json --yes --secret-file s.txt -o ${out}`,
    ),
    'key export --secret-file soft --password-file p.txt -o s.txt',
    'key export --secret-file s.txt --password-file p.txt -o p.txt',
    `tx prepare System.remark @args.json --from ${ALICE} --genesis-hash ${GENESIS} --nonce 0 --immortal -o args.json`,
    'types -o polkadot.scale',
  ])('%s', (command) => {
    expect(cli.failing(`${command} --force`)).toMatch(/it is an input/)
    for (const [name, text] of Object.entries(files)) expect(cli.read(name)).toBe(text)
  })

  it('but metadata converts in place', () => {
    cli.ok('metadata convert --to binary -o m.scale')
    cli.ok('metadata convert m.scale --to hex -o m.scale --force')
    expect(cli.read('m.scale')).toMatch(/^0x6d657461/)
  })
})

describeCorpus('signing on other chains', () => {
  it('takes every form of an ethereum signature', () =>
    checkScheme(chainOf('moonbeam-4001-v15').runtime, 'ethereum'))

  it("says that a payload is another runtime's", () => {
    const { runtime, cli } = chainOf('polkadot-1004001-v15')
    const kusama = 'b0a8d493285c2df73290dfb7e61f870f17b41801197a149ca93654499ea3dafe'
    const payload = `0x2603040000000000164a0f001a000000${kusama}${kusama}00`
    const mismatch = { specVersion: { payload: 1002006, metadata: 1004001 } }
    expect(lib.decodePayload(runtime, payload).mismatch).toEqual(mismatch)
    expect(cli.run(`decode payload ${payload}`).stderr).toMatch(/^warning: .*specVersion 1002006/)
    expect(JSON.parse(cli.ok(`decode payload ${payload} --json`)).mismatch).toEqual(mismatch)
    expect(cli.failing(`key sign ${payload} --hex --no-wrap --uri //Alice`)).toMatch(/another runtime/)
    expect(lib.decodePayload(chainOf('kusama-1002006-v15').runtime, payload)).not.toHaveProperty('mismatch')
  })

  it("reads a dapp's asset id and era", async () => {
    const { runtime, metadata } = chainOf('statemint-9420-v14')
    const pair = keyOf('ed25519')
    const payload = {
      address: lib.formatAccount(pair.accountId, 0),
      method: REMARK,
      era: '0x8502',
      blockNumber: '0x00000000',
      blockHash: BLOCK_HASH,
      genesisHash: GENESIS,
      nonce: '0x00',
      tip: '0x00',
      specVersion: `0x${runtime.specVersion.toString(16).padStart(8, '0')}`,
      transactionVersion: `0x${runtime.transactionVersion.toString(16).padStart(8, '0')}`,
      version: 4,
      withSignedTransaction: true,
    }
    const sign = (fields, options?) =>
      lib.polkadotJsSigner(runtime, pair, options).signPayload({ ...payload, ...fields })
    const theirs = registryOf(metadata)
      .createType('ExtrinsicPayload', payload, { version: 4 })
      .toU8a({ method: true })
    for (const blockNumber of ['0x00000000', '0x00000028'])
      expect((await sign({ blockNumber })).signature).toBe(`0x00${toHex(pair.sign(theirs)).slice(2)}`)
    const assetOf = async (options?) =>
      lib.decodeExtrinsic(runtime, (await sign({ assetId: '0x000007c0' }, options)).signedTransaction)
        .extensions.ChargeAssetTxPayment.asset_id
    expect([await assetOf(), await assetOf({ bigEndianAssetId: true })]).toEqual([3221684224, 1984])
  })

  /** Offers a chain's v16 and Polkadot's v15, after each of `failures`. */
  async function nodeOf(chain, failures, more = {}) {
    const offered = { 15: toBytes(polkadotV15), 16: corpusBytes(`metadata/${chain}.scale`) }
    const node = await serve({
      ...more,
      chain_getFinalizedHead: () => BLOCK_HASH,
      chain_getBlockHash: () => GENESIS,
      chain_getHeader: () => ({ number: '0x10' }),
      system_accountNextIndex: () => 0,
      state_getRuntimeVersion: () => ({ specVersion: 5800 }),
      state_call(name, version) {
        if (more[name]) return more[name]()
        if (failures.length) throw failures.pop()
        return toHex(
          option(bytes).encode(lib.encodeMetadata(lib.decodeMetadata(offered[u32.decode(version)]))),
        )
      },
    })
    onTestFinished(node.stop)
    return node
  }
  const keccakNode = (failure) => nodeOf('nexus-5800-v16', [failure])
  const BARE = '0x18040000086869'
  const keccak = toHex(keccak_256(toBytes(BARE)))

  it('the client fetches v16 in spite of a failure', async () => {
    expect(lib.hashExtrinsic(await connect((await keccakNode({ status: 429 })).url).runtime(), BARE)).toBe(
      keccak,
    )
    const client = connect((await keccakNode(new Error('Rate limit exceeded'))).url)
    await expect(client.runtime()).rejects.toThrow(/Rate limit/)
    expect((await client.runtime()).metadataVersion).toBe(16)
  })

  it("the client signs v15's hash beside v16, and reads a fee that the metadata describes", async () => {
    let submitted: string
    const node = await nodeOf('polkadot-2003000-v16', [], {
      TransactionPaymentApi_query_info: () => `0x040800${toHex(u128.encode(1234)).slice(2)}`,
      author_submitExtrinsic(extrinsic) {
        submitted = extrinsic
        throw new Error('The pool is full')
      },
    })
    const client = connect(node.url)
    const token = { decimals: 10, tokenSymbol: 'DOT' }
    expect(await client.fee(REMARK, ALICE, { token })).toBe(1234n)
    await expect(client.submit(REMARK, keyOf('ed25519'), { token })).rejects.toThrow(/pool is full/)
    const signed = {
      genesisHash: GENESIS,
      blockHash: BLOCK_HASH,
      metadataHash: lib.metadataDigest(polkadot, token),
    }
    expect(lib.verifyExtrinsic(await client.runtime(), submitted, signed)).toBe(true)
  })

  it("so does the walk-through's command", async () => {
    const { url } = await keccakNode({ status: 429 })
    const { stdout } = await online(['metadata', '--node', url])
    const cli = commandIn({ 'metadata.hex': stdout })
    expect(cli.ok(`decode extrinsic ${BARE} --metadata metadata.hex`)).toContain(keccak)
  })
})
