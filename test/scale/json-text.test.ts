import { fromJson, loadRuntime, toJson } from 'subscale'
import * as s from 'subscale/scale'
import { decodeToJsonText } from 'subscale/scale'
import { expect, it } from 'vitest'
import { outcomeOf } from '../support/back-ends'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import { def, runtimeOf } from '../support/fixtures'

const plain = (codec, bytes) => JSON.stringify(toJson(codec, codec.decode(bytes)))

it('writes integers at every change of width', () => {
  const edges = Array.from({ length: 39 }, (_, power) => [
    10n ** BigInt(power),
    2n ** BigInt(20 + power),
  ]).flat()
  const values = edges.flatMap((edge) => [edge - 1n, edge, edge + 1n, -edge])
  const codec = s.sequence(s.i128)
  expect(decodeToJsonText(codec, codec.encode(values))).toBe(JSON.stringify(values.map(String)))
  expect(decodeToJsonText(s.u32, '0xffffffff')).toBe('4294967295')
})

it('orders names that are numbers as an object does', () => {
  const codec = runtimeOf([def.primitive('u8'), def.composite(['b', 0], ['1', 0], ['0', 0])]).type(1)
  expect(decodeToJsonText(codec, '0x010203')).toBe('{"0":3,"1":2,"b":1}')
})

it('writes a text far larger than its buffer', () => {
  const codec = s.sequence(s.tuple(s.str, s.bytes, s.bits()))
  const bytes = codec.encode(Array(3000).fill(['é"\n😀', new Uint8Array(333).fill(7), Array(77).fill(1)]))
  expect(decodeToJsonText(codec, bytes)).toBe(plain(codec, bytes))
})

it('has the limits of decoding, and the JSON form those of encoding', () => {
  const list = s.enumeration({ Nil: null, Cons: s.lazy(() => list) })
  for (const maxDepth of [0, 3, 256, 300]) {
    const codec = s.createCodec(list.shape, { maxDepth })
    for (const depth of [maxDepth, maxDepth + 1]) {
      const bytes = `0x${'01'.repeat(depth)}00`
      const value = s.createCodec(list.shape, { maxDepth: 400 }).decode(bytes)
      expect(outcomeOf(() => decodeToJsonText(codec, bytes))).toEqual(outcomeOf(() => plain(codec, bytes)))
      for (const convert of [toJson, fromJson])
        expect(outcomeOf(() => convert(codec, value)).error?.code).toBe(
          depth > maxDepth ? 'limit-exceeded' : undefined,
        )
    }
  }
  expect(() => decodeToJsonText(s.sequence(s.unit), '0x02000001')).toThrow(/zero-sized/)
})

describeCorpus('real events as JSON text', () => {
  it.each(corpusFiles('chain-data'))('%s', (file) => {
    const runtime = loadRuntime(corpusBytes(`metadata/${file.replace('.json', '.scale')}`))
    const { events = [], rebuiltEvents = [] } = corpusJson(`chain-data/${file}`)
    const values = ['0x00', ...events, ...rebuiltEvents]
    expect(values.map((hex) => decodeToJsonText(runtime.events, hex))).toEqual(
      values.map((hex) => plain(runtime.events, hex)),
    )
  })
})
