// Values in the forms that people have.
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import {
  ALICE,
  assetHubV15,
  BOB,
  callOf,
  def,
  editedMetadata,
  errorOf,
  GENESIS,
  polkadotV15,
} from '../support/fixtures'
import { registryOf } from '../support/polkadot-js'
import { chainOf } from './support'

const { toHex } = lib
const REMARK = '0x0000086869'
const polkadot = lib.loadRuntime(polkadotV15)
const hub = lib.loadRuntime(assetHubV15)
const cli = commandIn({ 'hub.hex': assetHubV15 })
const encoded = (name, args) => cli.ok(['encode', 'call', name, JSON.stringify(args)])

describe('a call inside a call', () => {
  const batch = polkadot.call('Utility', 'batch')

  it('is taken as hex or bytes, on both back ends and in the JSON form', () => {
    for (let i = 0; i < 100; i++)
      expect(toHex(batch.encode({ calls: [i % 2 ? REMARK : lib.toBytes(REMARK)] }))).toBe(
        '0x1a00040000086869',
      )
    expect(lib.fromJson(batch, { calls: [REMARK] })).toEqual(batch.decode('0x1a00040000086869'))
    expect(lib.toJson(batch, { calls: [REMARK] })).toEqual({
      calls: [callOf('System', 'remark', { remark: '0x6869' })],
    })
  })

  it('is checked', () => {
    expect(errorOf(() => batch.encode({ calls: [REMARK, `${REMARK}00`] }))).toMatchObject({
      code: 'trailing-bytes',
      path: ['calls', 1],
    })
    expect(errorOf(() => batch.encode({ calls: ['0x00000868'] })).path).toEqual([
      'calls',
      0,
      'System',
      'remark',
      'remark',
    ])
  })

  it('counts towards the depth of the call around it', () => {
    const nested = (depth) => `0x${'1a0004'.repeat(depth)}${REMARK.slice(2)}`
    const around = (depth) => () =>
      polkadot.calls.encode(callOf('Utility', 'batch', { calls: [nested(depth)] }))
    expect(toHex(around(255)())).toBe(nested(256))
    expect(errorOf(around(256)).code).toBe('limit-exceeded')
  })

  it('is taken by the command in every spelling', () => {
    const link = `https://polkadot.js.org/apps/?rpc=wss%3A%2F%2Fexample.org#/extrinsics/decode/${REMARK}`
    const named = { call: 'system.remark', args: { remark: '6869' } }
    const spellings = [
      REMARK,
      REMARK.slice(2),
      link,
      named,
      { call: REMARK },
      { System: { remark: { remark: '0x6869' } } },
    ]
    expect(encoded('Utility.batch', { calls: spellings })).toBe(`0x1a0018${REMARK.slice(2).repeat(6)}`)
    expect(cli.ok(['encode', 'call', link])).toBe(REMARK)
    expect(cli.ok(['decode', 'call', link])).toMatch(/System.remark/)
    const submit = (Inline) => ({
      proposal_origin: { system: 'Root' },
      proposal: { Inline },
      enactment_moment: { After: 1 },
    })
    expect(encoded('Referenda.submit', submit(named))).toBe(
      registryOf(polkadotV15)
        .createType('Call', { callIndex: [21, 0], args: submit(REMARK) })
        .toHex(),
    )
  })
})

it("the command takes polkadot-js's spelling of enums", () => {
  const registry = registryOf(polkadotV15)
  for (const [name, callIndex, args] of [
    ['Balances.transfer_keep_alive', [5, 3], { dest: { Id: BOB }, value: 7 }],
    ['Staking.bond', [7, 0], { value: 7, payee: 'Staked' }],
    ['Staking.bond', [7, 0], { value: 7, payee: { account: BOB } }],
    ['Staking.bond', [7, 0], { value: 7, payee: { stash: null } }],
  ])
    expect(encoded(name, args)).toBe(registry.createType('Call', { callIndex, args }).toHex())
  expect(cli.failing(['encode', 'call', 'Staking.bond', '{"value":7,"payee":"Stakd"}'])).toMatch(
    /Did you mean "Staked"/,
  )
})

it('session keys are taken as author_rotateKeys gives them', () => {
  const keys = toHex(Uint8Array.from({ length: 193 }, (_, i) => i))
  const setKeys = polkadot.call('Session', 'set_keys')
  expect(toHex(setKeys.encode({ keys, proof: '0x' }))).toBe(`0x0900${keys.slice(2)}00`)
  expect(encoded('Session.set_keys', { keys, proof: '0x' })).toBe(`0x0900${keys.slice(2)}00`)
  expect(errorOf(() => setKeys.encode({ keys: keys.slice(0, -2), proof: '0x' })).path).toEqual([
    'keys',
    'beefy',
  ])
})

it('an address is taken for an account in XCM, which still decodes as hex', () => {
  const id = toHex(lib.decodeAddress(BOB).accountId)
  for (const path of [
    'xcm::v3::junction::Junction',
    'staging_xcm::v4::junction::Junction',
    'staging_xcm::v5::junction::Junction',
  ]) {
    const junction = hub.type(path)
    const bytes = junction.encode({ type: 'AccountId32', value: { id: BOB } })
    expect([toHex(bytes), junction.decode(bytes).value.id]).toEqual([`0x0100${id.slice(2)}`, id])
    expect(
      errorOf(() => junction.encode({ type: 'AccountId32', value: { id: BOB.replace('F', 'G') } })).code,
    ).toBe('invalid-address')
  }
  expect(cli.ok(['encode', 'type', 'Junction', `{"AccountId32":{"id":"${BOB}"}}`, '-m', 'hub.hex'])).toBe(
    `0x0100${id.slice(2)}`,
  )
})

it('values that follow each other are decoded one by one', () => {
  const message = { type: 'V4', value: [{ type: 'ClearOrigin' }] }
  expect(JSON.parse(cli.ok('decode type VersionedXcm 0x04040a -m hub.hex --json'))).toEqual(message)
  expect(
    JSON.parse(cli.ok('decode type VersionedXcm 0x0004040a04040a --skip 1 --repeat -m hub.hex --json')),
  ).toEqual([message, message])
  expect(cli.failing('decode type VersionedXcm 0x04040a0404 --repeat -m hub.hex')).toMatch(/\[1\]\.V4/)
  expect(cli.failing('decode type Option 0x0101 -m hub.hex')).toMatch(
    /several types, which read this differently/,
  )
})

it("the command takes Sidecar's metadata", () => {
  cli.write('sidecar.json', Buffer.from(`\ufeff{\r\n  "metadata": "${polkadotV15}"\r\n}`, 'utf16le'))
  expect(cli.ok(`decode call ${REMARK} -m sidecar.json`)).toMatch(/System.remark/)
})

it("a chain's own extensions that lack data are named in one error, with their types", () => {
  const metadata = editedMetadata(polkadotV15, ({ extrinsic }, addType) => {
    const [unit, u32] = [def.tuple(), def.primitive('u32')].map((type) => addType(type))
    const option = addType(def.variant(['None'], ['Some', u32]), ['Option'])
    extrinsic.extensions.push(
      { identifier: 'Unused', type: addType(def.composite(['maybe', option])), implicit: unit },
      { identifier: 'First', type: addType(def.composite(u32), ['Quota']), implicit: u32 },
      { identifier: 'Second', type: unit, implicit: option },
    )
  })
  const params = { genesisHash: GENESIS, nonce: 0, mortality: 'immortal' }
  expect(
    errorOf(() => lib.prepareExtrinsic(lib.loadRuntime(metadata), REMARK, ALICE, params)).message,
  ).toMatch(
    /give extensions.First.value \(Quota, type \d+\), extensions.First.implicit \(u32, .*Second.implicit \(Option, type \d+\)$/,
  )
  cli.write('own.scale', metadata)
  expect(
    cli.failing(
      `tx prepare ${REMARK} -m own.scale --from ${ALICE} --genesis-hash ${GENESIS} --nonce 0 --immortal`,
    ),
  ).toMatch(/--extensions '{"First":{"value":<Quota, .*"implicit":<u32, .*"Second":{"implicit":<Option/)
})

describeCorpus('on other chains', () => {
  it('an extrinsic as an argument has one length prefix', () => {
    const { args } = chainOf('statemint-2000007-v16').runtime.api('TransactionPaymentApi', 'query_info')
    for (const uxt of ['0x18040000086869', '0x040000086869'])
      expect(toHex(args.encode({ uxt, len: 7 }))).toBe('0x1804000008686907000000')
  })

  it.each(corpusFiles('metadata'))('%s takes calls as bytes, and extrinsics with their prefix', (file) => {
    const runtime = lib.loadRuntime(corpusBytes(`metadata/${file}`))
    const remark = runtime.call('System', 'remark').encode({ remark: new Uint8Array(60) })
    const { pallets, apis } = lib.describeRuntime(runtime)
    if (pallets.some(({ name, calls }) => name === 'Utility' && calls.length))
      expect(
        runtime
          .call('Utility', 'batch')
          .encode({ calls: [remark] })
          .subarray(3),
      ).toEqual(remark)
    // Of 65 bytes, so that its prefix starts as a bare v5 extrinsic does.
    const extrinsic = lib.encodeExtrinsic(runtime, {
      version: 4,
      kind: 'bare',
      call: runtime.call('System', 'remark').encode({ remark: new Uint8Array(61) }),
    })
    if (apis.length)
      expect(runtime.api('BlockBuilder', 'apply_extrinsic').args.encode({ extrinsic })).toEqual(extrinsic)
    expect(runtime.calls.encode(remark)).toEqual(remark)
  })

  it('an old multisig takes its opaque call by name', () => {
    const args = (call) =>
      JSON.stringify({ threshold: 2, other_signatories: [BOB], call, store_call: false, max_weight: 0 })
    const { cli } = chainOf('polkadot-9180-v14')
    expect(
      cli.ok([
        'encode',
        'call',
        'Multisig.as_multi',
        args({ call: 'System.remark', args: { remark: '0x6869' } }),
      ]),
    ).toContain('140001086869')
  })

  it('a chain whose extensions can be left unused signs without help', async () => {
    const { runtime } = chainOf('next-people-paseo-1000019-v16', 'extensions')
    const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: BOB, value: 1 })
    for (const version of [4, 5]) {
      const { hex } = await lib.signExtrinsic(runtime, call, lib.sr25519.fromUri('//Alice'), {
        genesisHash: GENESIS,
        nonce: 0,
        mortality: 'immortal',
        version,
      })
      expect(lib.decodeExtrinsic(runtime, hex).extensions).toMatchObject({
        AsPerson: undefined,
        RestrictOrigins: false,
      })
      expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).toBe(true)
    }
  })

  it("errors are explained in polkadot-js's spellings", () => {
    const { metadata, runtime, cli } = chainOf('contracts-rococo-9420-v14')
    const registry = registryOf(metadata)
    for (const hex of ['0x032802000000', '0x02', '0x0700', '0x0801']) {
      const theirs = registry.createType('SpRuntimeDispatchError', lib.toBytes(hex))
      const ours = runtime.type('DispatchError')
      for (const json of [theirs.toJSON(), theirs.toHuman(), lib.toJson(ours, ours.decode(hex))]) {
        expect(runtime.explainError(json)).toEqual(runtime.explainError(hex))
        if (hex < '0x07')
          expect(cli.ok(['decode', 'error', JSON.stringify(json)])).toBe(cli.ok(['decode', 'error', hex]))
      }
    }
    expect(cli.ok(['decode', 'error', '{"err":{"module":{"index":40,"error":"0x02000000"}}}'])).toMatch(
      /^Contracts.OutOfGas/,
    )
    expect(runtime.explainError({ Module: { index: '40', error: '2' } }).name).toBe('OutOfGas')
  })

  it('a view function that the runtime cannot run is unsupported', () => {
    expect(
      errorOf(() => chainOf('node-subtensor-424-v16').runtime.view('Proxy', 'check_permissions')).code,
    ).toBe('unsupported')
  })
})
