import { blake2AsHex, ethereumEncode } from '@polkadot/util-crypto'
import {
  decodeBlock,
  decodedToJson,
  decodeExtrinsic,
  decodeHeader,
  encodeExtrinsic,
  encodeHeader,
  fromJson,
  hashExtrinsic,
  hashHeader,
  loadRuntime,
  nestedCalls,
  toBytes,
  toHex,
  toJson,
} from 'subscale'
import { keccak256 } from 'subscale/hash'
import { describe, expect, it } from 'vitest'
import { exampleOf } from '../../src/cli/example'
import { readPreamble } from '../../src/extrinsic/codec'
import { contextOf } from '../../src/metadata/runtime'
import {
  bare,
  failed,
  NODE_HEADER,
  NODE_HEADER_HASH,
  recordsOf,
  signed,
  succeeded,
  transfer,
  transferred,
} from '../support/blocks'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import { ALICE, assetHubV15, callOf, errorOf, substrateV16 } from '../support/fixtures'

const runtime = loadRuntime(substrateV16)
const extrinsics = [bare(runtime, callOf('Timestamp', 'set', { now: 1 })), await signed(runtime, transfer)]
const withEvents = (...records) =>
  decodeBlock(runtime, { extrinsics, events: runtime.events.encode(records.flat()) })

describe('headers', () => {
  const bytes = encodeHeader(NODE_HEADER)
  it.each([NODE_HEADER, bytes, toHex(bytes), decodeHeader(bytes)])('form %# has the same hash', (header) => {
    expect(hashHeader(runtime, header)).toBe(NODE_HEADER_HASH)
    expect(decodeBlock(runtime, { header, extrinsics: [] })).toMatchObject({
      hash: NODE_HEADER_HASH,
      header: { number: 16, digest: [{ type: 'PreRuntime' }] },
    })
  })

  it("a chain's own type gives only its hash, and never from JSON, where its other fields would be lost", () => {
    const own = `${toHex(bytes)}0102`
    expect(decodeBlock(runtime, { header: own, extrinsics: [] })).toStrictEqual({
      hash: blake2AsHex(own),
      extrinsics: [],
      events: [],
    })
    expect(errorOf(() => hashHeader(runtime, { ...NODE_HEADER, extension: {} })).message).toContain(
      'extension',
    )
  })

  it('names what is wrong', () => {
    const messageOf = (header) => errorOf(() => decodeBlock(runtime, { header, extrinsics: [] })).message
    expect(messageOf({ ...NODE_HEADER, digest: { logs: ['0x07'] } })).toContain('header.digest.logs[0]')
    expect(messageOf({ ...NODE_HEADER, number: '0x100000000' })).toContain('header.number')
    expect(messageOf(NODE_HEADER_HASH)).toContain('got 32 bytes')
  })
})

it('joins extrinsics to their events, results and fees', () => {
  const paid = callOf('TransactionPayment', 'TransactionFeePaid', { who: ALICE, actual_fee: 9, tip: 2 })
  const block = withEvents(
    recordsOf(0, succeeded),
    recordsOf(1, paid, failed({ type: 'Module', value: { index: 0, error: '0x05000000' } })),
    recordsOf(undefined, transferred(1)),
  )
  expect(block).toMatchObject({
    extrinsics: [
      { index: 0, kind: 'bare', success: true, events: [{ index: 0 }] },
      {
        index: 1,
        hash: blake2AsHex(extrinsics[1]),
        signer: ALICE,
        success: false,
        error: { pallet: 'System', name: 'CallFiltered' },
        fee: 9n,
        events: [{ index: 1 }, { index: 2 }],
      },
    ],
    events: [{ index: 3 }],
  })
  expect(Object.keys(block.extrinsics[0])).toEqual([
    'version',
    'kind',
    'call',
    'index',
    'hash',
    'events',
    'success',
  ])
})

it('an error that the metadata lacks keeps its raw form', () => {
  const value = { index: 254, error: '0x05000000' }
  expect(withEvents(recordsOf(0, failed({ type: 'Module', value }))).extrinsics[0].error).toEqual({
    name: 'Module',
    value,
  })
})

it('a fee in another asset is no `fee`', async () => {
  const hub = loadRuntime(assetHubV15)
  const asset = { parents: 0, interior: { type: 'Here' } }
  const paid = callOf('AssetTxPayment', 'AssetTxFeePaid', {
    who: ALICE,
    actual_fee: 9,
    tip: 0,
    asset_id: asset,
  })
  const [extrinsic] = decodeBlock(hub, {
    extrinsics: [await signed(hub, transfer)],
    events: hub.events.encode(recordsOf(0, paid)),
  }).extrinsics
  expect([extrinsic.fee, extrinsic.assetFee]).toEqual([undefined, { asset, amount: 9n }])
})

it("refuses another block's events, but not those of a migration after the last inherent", () => {
  expect(errorOf(() => withEvents(recordsOf(2, succeeded))).message).toContain(
    'extrinsic 2, but the block has only 2',
  )
  expect(errorOf(() => withEvents(recordsOf(3, transferred(1)))).code).toBe('invalid-value')
  expect(withEvents(recordsOf(2, transferred(1))).events).toHaveLength(1)
})

it("takes a node's block as it is, and no misspelt field", () => {
  const block = { header: NODE_HEADER, extrinsics: extrinsics.map(toHex) }
  const decoded = decodeBlock(runtime, block)
  expect(decodeBlock(runtime, { block, justifications: null, events: null })).toEqual(decoded)
  expect(decoded.extrinsics[1]).not.toHaveProperty('success')
  expect(errorOf(() => decodeBlock(runtime, { ...block, event: '0x00' })).message).toContain('"events"')
})

it('names an undecodable extrinsic, or reports it in its place', () => {
  const block = {
    extrinsics: [extrinsics[0], '0x0c04fe00', extrinsics[1]],
    events: runtime.events.encode(recordsOf(1, succeeded)),
  }
  expect(errorOf(() => decodeBlock(runtime, block)).message).toContain('at extrinsics[1].call')
  const [, kept, last] = decodeBlock(runtime, block, { keepUndecodable: true }).extrinsics
  expect(decodedToJson(kept)).toMatchObject({
    kind: 'undecodable',
    index: 1,
    hash: blake2AsHex('0x0c04fe00'),
    bytes: '0x0c04fe00',
    decodeError: { code: 'invalid-bytes' },
    success: true,
  })
  expect([nestedCalls(runtime, kept), last.signer]).toEqual([[], ALICE])
})

it('an address that needs a look-up gives no signer', () => {
  const indexed = encodeExtrinsic(runtime, {
    ...decodeExtrinsic(runtime, extrinsics[1]),
    address: { type: 'Index', value: 1 },
  })
  expect(decodeBlock(runtime, { extrinsics: [indexed] }).extrinsics[0]).not.toHaveProperty('signer')
})

describeCorpus('real blocks', () => {
  const load = (name, options?) => loadRuntime(corpusBytes(name), options)

  it.each(corpusFiles('chain-data'))('%s', (file) => {
    const runtime = load(`metadata/${file.replace('.json', '.scale')}`)
    const data = corpusJson(`chain-data/${file}`)
    for (const hex of data.extrinsics ?? []) {
      const { version, kind, extensionVersion, ...body } = decodeExtrinsic(runtime, hex)
      expect(decodedToJson(body)).toStrictEqual(
        toJson(readPreamble(contextOf(runtime), toBytes(hex)).codec, body),
      )
    }
    for (const records of (data.events ?? []).map((hex) => runtime.events.decode(hex)))
      expect(JSON.stringify(decodedToJson(records))).toBe(JSON.stringify(toJson(runtime.events, records)))
    for (const { header, hash, number, complete, ...at } of data.blocks ?? []) {
      const events = complete
        ? (data.events?.[at.events] ?? data.rebuiltEvents?.[at.rebuiltEvents])
        : undefined
      const block = decodeBlock(runtime, {
        header,
        extrinsics: data.extrinsics.slice(...at.extrinsics),
        events,
      })
      if (header) expect([block.hash, block.header.number]).toEqual([hash, number])
      for (const extrinsic of events ? block.extrinsics : []) {
        const fields = (name) =>
          extrinsic.events
            .filter(({ event }) => event.value.type === name)
            .map(({ event }) => event.value.value)
        const calls = nestedCalls(runtime, extrinsic)
        expect(extrinsic.success).toBe(fields('ExtrinsicSuccess').length === 1)
        for (const { who, actual_fee } of fields('TransactionFeePaid'))
          expect([extrinsic.signer, extrinsic.fee]).toEqual([who, actual_fee])
        const batches = calls.filter(
          ({ call, success }) => success && call.type === 'Utility' && call.value.type.includes('batch'),
        )
        expect(batches).toHaveLength(
          ['BatchCompleted', 'BatchCompletedWithErrors', 'BatchInterrupted'].flatMap(fields).length,
        )
        for (const { call, origin, success } of calls)
          if (success && call.type === 'Balances')
            expect(fields('Transfer').map(({ from }) => from)).toContain(origin)
      }
    }
  })

  it('a Keccak chain', () => {
    expect(hashExtrinsic(load('metadata/nexus-5800-v16.scale'), '0x18040000086869')).toBe(
      toHex(keccak256(toBytes('0x18040000086869'))),
    )
  })

  it('a v5 signer, and a fee whose asset is an Option', async () => {
    const people = load('extensions/next-people-paseo-1000019-v16.scale', { ss58Prefix: 42 })
    const { codec } = readPreamble(contextOf(people), Uint8Array.of(8, 0x45, 0))
    const { extensions } = fromJson(codec, exampleOf(codec.shape))
    const signature = { type: 'Sr25519', value: new Uint8Array(64) }
    const general = {
      version: 5,
      kind: 'general',
      extensionVersion: 0,
      call: transfer,
      extensions: {
        ...extensions,
        VerifyMultiSignature: { type: 'Signed', value: { signature, account: ALICE } },
      },
    }
    const asset = { parents: 1, interior: { type: 'Here' } }
    const paid = callOf('AssetTxPayment', 'AssetTxFeePaid', {
      who: ALICE,
      actual_fee: 9,
      tip: 0,
      asset_id: asset,
    })
    const [extrinsic] = decodeBlock(people, {
      extrinsics: [encodeExtrinsic(people, general)],
      events: people.events.encode(recordsOf(0, paid)),
    }).extrinsics
    expect(extrinsic).toMatchObject({ signer: ALICE, assetFee: { asset, amount: 9n } })
    expect(nestedCalls(people, extrinsic)[0].origin).toBe(ALICE)
    const asPerson = {
      ...extrinsic,
      extensions: { ...extrinsic.extensions, AsPerson: { type: 'AsPersonalAliasWithAccount' } },
    }
    expect(nestedCalls(people, asPerson)[0]).not.toHaveProperty('origin')
  })

  it('20-byte accounts', async () => {
    const moonbeam = load('metadata/moonbeam-4001-v15.scale')
    const alith = '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac'
    const call = callOf('Utility', 'as_derivative', {
      index: 1,
      call: callOf('System', 'remark', { remark: '0x' }),
    })
    const extrinsic = {
      kind: 'signed',
      version: 4,
      address: alith,
      call: moonbeam.calls.decode(moonbeam.calls.encode(call)),
    }
    const derived = blake2AsHex(
      `${toHex(new TextEncoder().encode('modlpy/utilisuba'))}${alith.slice(2)}0100`,
    ).slice(0, 42)
    expect(nestedCalls(moonbeam, extrinsic).map(({ origin }) => origin)).toEqual([
      alith,
      ethereumEncode(derived),
    ])
  })

  it('a call in a WrapperKeepOpaque', () => {
    const old = load('metadata/polkadot-9180-v14.scale')
    const call = callOf('Multisig', 'as_multi', {
      threshold: 2,
      other_signatories: [],
      call: old.calls.encode(transfer),
      store_call: false,
      max_weight: 0,
    })
    expect(nestedCalls(old, decodeExtrinsic(old, bare(old, call)))[1].call.type).toBe('Balances')
  })
})
