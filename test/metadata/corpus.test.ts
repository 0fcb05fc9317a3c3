import { deepStrictEqual } from 'node:assert'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { contextOf } from '../../src/metadata/runtime'
import { isInhabited } from '../../src/vectors/inhabited'
import { seededChoices } from '../../src/vectors/random'
import { generateValue } from '../../src/vectors/values'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import { peerOf } from '../support/polkadot-api'

const { loadRuntime, toHex } = lib

describeCorpus('corpus metadata', () => {
  it.each(corpusFiles('metadata'))('%s', (file) => {
    const bytes = corpusBytes(`metadata/${file}`)
    const metadata = lib.decodeMetadata(bytes)
    deepStrictEqual(lib.encodeMetadata(metadata), bytes)

    const runtime = loadRuntime(bytes)
    expect(`${runtime.specName}-${runtime.specVersion}-v${runtime.metadataVersion}.scale`).toBe(file)
    expect(lib.describeRuntime(runtime).problems).toEqual([])
    for (const { name, constants, storage } of metadata.pallets) {
      for (const { name: constant, type, value } of constants)
        deepStrictEqual(runtime.type(type).encode(runtime.constant(name, constant)), value)
      for (const item of storage?.entries ?? []) {
        const entry = runtime.storage(name, item.name)
        if (item.modifier.type === 'Default')
          deepStrictEqual(entry.value.encode(entry.decode(null)), item.default)
        else expect(entry.decode(null)).toBeUndefined()
      }
    }

    const choose = seededChoices(file)
    for (const { id } of metadata.types) {
      const codec = runtime.type(id)
      if (!isInhabited(codec.shape)) {
        // An enum without variants, or something that holds one.
        expect(() => codec.decode(new Uint8Array(256))).toThrow(/Known: none/)
        continue
      }
      for (let i = 0; i < 3; i++) {
        const value = generateValue(codec.shape, choose)
        deepStrictEqual(codec.decode(codec.encode(value)), value)
        deepStrictEqual(lib.fromJson(codec, JSON.parse(JSON.stringify(lib.toJson(codec, value)))), value)
      }
    }
  })
})

describeCorpus('corpus chain data', () => {
  it.each(corpusFiles('chain-data'))('%s', (file) => {
    const data = corpusJson(`chain-data/${file}`)
    const bytes = corpusBytes(`metadata/${data.metadata}`)
    const runtime = loadRuntime(bytes)
    const peer = peerOf(bytes)
    const check = (codec, hex, value = codec.decode(hex), id = codec.shape.id) => {
      deepStrictEqual(toHex(codec.encode(value)), hex)
      peer.expectSameValue(id, hex, value)
    }
    const checkTail = (hex, codec, value) => {
      const tail = toHex(codec.encode(value))
      expect(hex.endsWith(tail.slice(2))).toBe(true)
      check(codec, tail, value)
      return hex.slice(0, hex.length - tail.length + 2)
    }

    for (const hex of data.calls ?? []) check(runtime.calls, hex)
    for (const hex of [...(data.events ?? []), ...(data.rebuiltEvents ?? [])]) check(runtime.events, hex)
    for (const hex of data.extrinsics ?? []) {
      const extrinsic = lib.decodeExtrinsic(runtime, hex)
      deepStrictEqual(toHex(lib.encodeExtrinsic(runtime, extrinsic)), hex)
      let rest = checkTail(hex, runtime.calls, extrinsic.call)
      if (extrinsic.kind !== 'signed') continue
      for (const { identifier, value } of lib.describeRuntime(runtime).extensions.reverse())
        rest = checkTail(rest, runtime.type(value.id), extrinsic.extensions[identifier])
      for (const part of ['signature', 'address'])
        rest = checkTail(rest, runtime.type(contextOf(runtime).extrinsicType(part)), extrinsic[part])
    }

    const entries = new Map(
      lib
        .describeRuntime(runtime)
        .pallets.flatMap((pallet) =>
          pallet.storage.map(({ name, value }) => ({ ...runtime.storage(pallet.name, name), id: value.id })),
        )
        .map((entry) => [entry.prefix(), entry]),
    )
    for (const { key, value } of data.storage ?? []) {
      const entry = entries.get(key.slice(0, 66))
      const parts = entry.decodeKey(key)
      if (!parts.some((part) => part?.hash)) expect(entry.key(...parts)).toBe(key)
      check(entry.value, value, entry.decode(value), entry.id)
    }

    for (const { header, hash, number, parentHash, extrinsicsRoot } of data.blocks?.filter(
      (block) => block.header,
    ) ?? []) {
      const decoded = lib.decodeHeader(header)
      expect(decoded).toMatchObject({ number, parentHash, extrinsicsRoot })
      expect(toHex(lib.encodeHeader(decoded))).toBe(header)
      expect([lib.hashHeader(runtime, decoded), lib.hashHeader(runtime, header)]).toEqual([hash, hash])
    }
  })
})
