import { deepStrictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { Keyring } from '@polkadot/keyring'
import * as pjs from '@polkadot/util-crypto'
import { Ajv } from 'ajv'
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { contextOf } from '../../src/metadata/runtime'
import { isInhabited } from '../../src/vectors/inhabited'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { assetHubV15, errorOf, polkadotV14, polkadotV15, substrateV16 } from '../support/fixtures'
import { peerOf } from '../support/polkadot-api'
import { registryOf } from '../support/polkadot-js'

const { checkVectors, fromJson, generateVectors, loadRuntime, toBytes, toHex } = lib
const readJson = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'))
const fitsSchema = new Ajv({ strict: false }).compile(readJson('../../docs/vectors.schema.json'))
const ofKind = ({ vectors }, ...kinds) => vectors.filter(({ kind }) => kinds.includes(kind))

describe.each([
  ['Polkadot v14', polkadotV14],
  ['Asset Hub v15', assetHubV15],
  ['the Substrate node v16', substrateV16],
])('the vectors of %s', (_, source) => {
  const runtime = loadRuntime(source)
  const file = generateVectors(runtime, { seed: 7 })
  const peer = peerOf(contextOf(runtime).index.bytes)
  const { pallets, typeCount } = lib.describeRuntime(runtime)

  it('are plain JSON of the schema, and cover everything', () => {
    deepStrictEqual(JSON.parse(JSON.stringify(file)), file)
    expect(fitsSchema(file), JSON.stringify(fitsSchema.errors)).toBe(true)
    expect(checkVectors(file, runtime)).toEqual([])
    const covered = new Set([
      ...file.vectors.map(({ kind, pallet, name, type }) => `${kind} ${type ?? `${pallet}.${name}`}`),
      ...(file.skipped ?? []).map((line) => line.split(':')[0]),
    ])
    const lists = { call: 'calls', event: 'events', error: 'errors', storage: 'storage' }
    const wanted = pallets.flatMap((pallet) =>
      Object.entries(lists).flatMap(([kind, list]) =>
        pallet[list].map(({ name }) => `${kind} ${pallet.name}.${name}`),
      ),
    )
    for (let id = 0; id < typeCount; id++)
      wanted.push(`invalid ${id}`, ...(isInhabited(runtime.type(id).shape) ? [`value ${id}`] : []))
    expect(wanted.filter((item) => !covered.has(item))).toEqual([])
    expect((file.skipped ?? []).filter((line) => !line.includes('no value that could be generated'))).toEqual(
      [],
    )
  })

  it('decode to the same values in polkadot-api', () => {
    const { builder } = peer
    const agree = (id, hex, json, codec = runtime.type(id)) => {
      try {
        peer.expectSameValue(id, hex, fromJson(codec, json))
      } catch (cause) {
        throw new Error(`type ${id}: ${hex.slice(0, 200)} ${JSON.stringify(json).slice(0, 300)}`, { cause })
      }
    }
    for (const { type, hex, value } of ofKind(file, 'value')) agree(type, hex, value)
    for (const { kind, pallet, hex, value } of ofKind(file, 'call', 'event', 'error')) {
      const entry = peer.metadata.pallets.find(({ name }) => name === pallet)
      expect(toBytes(hex)[0]).toBe(entry.index)
      agree(entry[`${kind}s`].type, `0x${hex.slice(4)}`, value.value)
    }
    for (const { pallet, name, key, keys, hex, value } of ofKind(file, 'storage')) {
      const entry = runtime.storage(pallet, name)
      const theirs = builder.buildStorage(pallet, name)
      const described = pallets
        .find((each) => each.name === pallet)
        .storage.find((each) => each.name === name)
      agree(described.value.id, hex, value, entry.value)
      const bytes = described.keys.map(({ type }, i) =>
        runtime.type(type.id).encode(fromJson(runtime.type(type.id), keys[i])),
      )
      expect(
        theirs.keys.enc(
          ...described.keys.map(({ type }, i) => builder.buildDefinition(type.id).dec(bytes[i])),
        ),
      ).toBe(key)
    }
  })

  it('have extrinsics, keys and addresses that polkadot-js agrees with', async () => {
    await pjs.cryptoWaitReady()
    const registry = registryOf(source)
    const extrinsics = ofKind(file, 'extrinsic')
    expect(
      extrinsics.map(({ payload, signed }) => toBytes(payload).length >= 256 && toBytes(signed).length),
    ).toEqual([1, 2, 3].flatMap(() => [false, false, 256, 32]))
    for (const { hex, hash, request, signed, signature } of extrinsics) {
      const theirs = registry.createType('Extrinsic', hex)
      expect([theirs.hash.toHex(), `${theirs.nonce}`, theirs.method.toHex()]).toEqual([
        hash,
        request.nonce,
        request.call,
      ])
      expect(pjs.signatureVerify(toBytes(signed), signature, request.address).isValid).toBe(true)
    }
    for (const { prefix, address, hex } of ofKind(file, 'address'))
      expect(pjs.encodeAddress(hex, prefix)).toBe(address)
    const differing = ofKind(file, 'key').filter(({ scheme, uri, hex }) => {
      try {
        return toHex(new Keyring({ type: scheme }).createFromUri(uri).publicKey) !== hex
      } catch {
        return true
      }
    })
    // These are where polkadot-js leaves Rust's rules, as docs/keys.md lists.
    expect(
      differing.filter(
        ({ scheme, uri }) =>
          !/\/\/(\+7|0x1234|18446744073709551616)$/.test(uri) &&
          !(scheme === 'ethereum' && uri.includes('///')),
      ),
    ).toEqual([])
  })

  it('name their errors as explainError does', () => {
    const errors = ofKind(file, 'error').filter(({ dispatchError }) => dispatchError)
    expect(errors.length).toBeGreaterThan(100)
    for (const { pallet, name, dispatchError } of errors)
      expect(runtime.explainError(dispatchError)).toMatchObject({ pallet, name })
  })

  it('are refused for the reason given', () => {
    const reasons = {
      'cut-off': /left$/,
      'leftover-bytes': /left over/,
      'non-minimal-compact': /shortest/,
      'compact-too-wide': /wider/,
      'unknown-variant': /Unknown variant/,
      'bad-option': /Option/,
      'bad-bool': /bool/,
      'bad-utf8': /UTF-8/,
    }
    for (const { type, hex, reason } of ofKind(file, 'invalid'))
      expect(errorOf(() => runtime.type(type).decode(hex)).reason).toMatch(reasons[reason])
  })
})

it('a real runtime accepts the signatures of its own vectors', async () => {
  const { vectors } = generateVectors((await startChain([])).runtime, { seed: 3, kinds: ['extrinsic'] })
  const { genesisHash, mortality } = vectors[1].request
  const chain = await startChain(
    vectors.map(({ request }) => request.address),
    genesisHash,
  )
  await chain.startBlock(mortality.blockNumber + 1, mortality.blockHash)
  expect(vectors).toHaveLength(12)
  for (const { hex } of vectors) expect(await chain.apply(hex)).toBe(SUCCESS)
})

describe('seeds and filters', () => {
  const runtime = loadRuntime(polkadotV15)
  const kinds = ['storage', 'extrinsic']

  it('the same seed gives the same file in another process', () => {
    const file = JSON.parse(commandIn().ok('vectors --seed 5 --kind storage,extrinsic'))
    deepStrictEqual(file, generateVectors(runtime, { seed: 5, kinds }))
    expect(generateVectors(runtime, { seed: 6, kinds }).vectors).not.toEqual(file.vectors)
  })

  it('a filter changes no vector', () => {
    const all = generateVectors(runtime, { seed: 5, kinds }).vectors
    expect(generateVectors(runtime, { seed: 5, kinds: ['storage'], pallets: ['Balances'] }).vectors).toEqual(
      all.filter(({ pallet }) => pallet === 'Balances'),
    )
    expect(errorOf(() => generateVectors(runtime, { seed: 1.5 })).message).toMatch(/integer seed/)
  })
})

describe('checking', () => {
  it('the plain set needs no metadata', () => {
    const file = lib.generateScaleVectors({ seed: 1 })
    expect([fitsSchema(file), checkVectors(file), file.skipped]).toEqual([true, [], undefined])
    expect(file.vectors).toContainEqual({
      kind: 'value',
      type: file.types.indexOf('Compact<u32>'),
      value: 16384,
      hex: '0x02000100',
    })
    expect(new Set(ofKind(file, 'invalid').map(({ reason }) => reason)).size).toBe(8)
  })

  const sample = readJson('../samples/vectors-1.json')

  it('a stored file of format 1 still agrees', () =>
    expect(checkVectors(sample, loadRuntime(polkadotV14))).toEqual([]))

  it('lists each disagreement, of every kind', () => {
    const flip = (hex) => hex.slice(0, -1) + (hex.endsWith('0') ? '1' : '0')
    const vectors = sample.vectors.map((vector) => ({
      ...vector,
      hex: vector.kind === 'invalid' ? '0x07' : flip(vector.hex),
    }))
    const cli = commandIn({
      'polkadot.scale': polkadotV14,
      'theirs.json': JSON.stringify({ ...sample, vectors: [...vectors, ...sample.vectors, null] }),
    })
    const { status, stdout, stderr } = cli.run('vectors check theirs.json')
    expect([status, stderr]).toEqual([1, 'error: 10 of 19 vectors disagree\n'])
    expect(stdout.match(/(?<=^vectors\[)\d+/gm).map(Number)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 18])
    expect(errorOf(() => checkVectors({ ...sample, specVersion: 1 }, loadRuntime(polkadotV14))).code).toBe(
      'wrong-runtime',
    )
  })
})

describeCorpus('corpus vectors', () => {
  it.each(corpusFiles('metadata'))('%s has signed extrinsics', (name) => {
    const runtime = loadRuntime(corpusBytes(`metadata/${name}`))
    const file = generateVectors(runtime, { seed: 1, kinds: ['extrinsic'] })
    expect([file.skipped, file.vectors.slice(2, 4).map(({ payload }) => toBytes(payload).length)]).toEqual([
      undefined,
      [256, 257],
    ])
  })
})
