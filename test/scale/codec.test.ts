import { runInNewContext } from 'node:vm'
import * as papi from '@polkadot-api/substrate-bindings'
import fc from 'fast-check'
import * as s from 'subscale/scale'
import { describe, expect, it, vi } from 'vitest'
import { decodeOnBoth, encodeOnBoth, REFUSED } from '../support/back-ends'
import { errorOf } from '../support/fixtures'

const nested = s.option(s.option(s.u8))
const shape = s.enumeration({ Stop: null, Move: s.u16, Say: { index: 9, value: s.str } })
const point = s.struct({ x: s.u8, label: s.option(s.str) })

describe('known encodings', () => {
  it.each([
    ['u128 past 2^53', s.u128, 9007199254740993n, '0x01000000000020000000000000000000'],
    ['u256', s.u256, 2n ** 255n + 1n, `0x01${'00'.repeat(30)}80`],
    ['i8', s.i8, -128, '0x80'],
    ['i32', s.i32, -2, '0xfeffffff'],
    ['i128', s.i128, -1n, `0x${'ff'.repeat(16)}`],
    ['compact 2^30', s.compact(s.u32), 2 ** 30, '0x0300000040'],
    ['compact u128', s.compact(s.u128), 2n ** 128n - 1n, `0x33${'ff'.repeat(16)}`],
    ['compact unit', s.compact(s.unit), null, '0x'],
    ['char', s.char, '😀', '0x00f60100'],
    ['a str that looks like hex', s.str, '0x1234', '0x18307831323334'],
    ['a str with a BOM', s.str, '\ufeffa', '0x10efbbbf61'],
    ['bytes', s.bytes, Uint8Array.of(0x12, 0x34), '0x081234'],
    ['Some of no bytes', s.option(s.bytes), new Uint8Array(), '0x0100'],
    ['Some(false)', s.option(s.bool), false, '0x0100'],
    ['None', nested, { type: 'None' }, '0x00'],
    ['Some(None)', nested, { type: 'Some', value: undefined }, '0x0100'],
    ['Some(Some(7))', nested, { type: 'Some', value: 7 }, '0x010107'],
    ['Some(())', s.option(s.unit), { type: 'Some', value: null }, '0x01'],
    ['Err', s.result(s.unit, s.u8), { type: 'Err', value: 3 }, '0x0103'],
    ['an explicit index', shape, { type: 'Say', value: 'a' }, '0x090461'],
    ['no fields', shape, { type: 'Stop' }, '0x00'],
    ['Lsb0', s.bits(8, 'lsb'), [1, 1, 0], '0x0c03'],
    ['Msb0', s.bits(8, 'msb'), [1, 1, 0], '0x0cc0'],
    ['Lsb0 in u32', s.bits(32, 'lsb'), [1, 1, 0], '0x0c03000000'],
    ['Msb0 in u16', s.bits(16, 'msb'), [1, 0, 0, 0, 0, 0, 0, 0, 0, 1], '0x284080'],
    ['Msb0 in u64', s.bits(64, 'msb'), [1], '0x040000000000000080'],
    ['an opaque u32', s.opaque(s.u32), 1, '0x1001000000'],
    ['a long opaque value', s.opaque(s.fixedBytes(64)), `0x${'07'.repeat(64)}`, `0x0101${'07'.repeat(64)}`],
    ['a mortal era', s.era, { type: 'Mortal', value: { period: 64, phase: 42 } }, '0xa502'],
  ])('%s', (_, codec, value, hex) => {
    const bytes = s.toBytes(hex)
    expect(encodeOnBoth(codec.shape, value)).toEqual({
      closures: { result: bytes },
      compiled: { result: bytes },
    })
    expect(decodeOnBoth(codec.shape, bytes)).toStrictEqual({
      closures: { result: value },
      compiled: { result: value },
    })
  })

  it("integers equal polkadot-api's", () =>
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 256 }), fc.bigInt(0n, 2n ** 256n - 1n), (bits, wide) => {
        const value = wide >> BigInt(bits)
        expect(s.compact(s.u256).encode(value)).toEqual(papi.compact.enc(value))
        expect(s.compact(s.u256).decode(papi.compact.enc(value))).toBe(value)
        for (const name of ['u64', 'u128', 'u256', 'i64', 'i128', 'i256']) {
          const fitted = (name[0] === 'u' ? BigInt.asUintN : BigInt.asIntN)(Number(name.slice(1)), value)
          expect(s[name].encode(fitted)).toEqual(papi[name].enc(fitted))
        }
      }),
      { numRuns: 1000 },
    ))

  it('decodes a Vec<bool> of 65,537 elements', () => {
    expect(s.sequence(s.bool).decode(`0x06000400${'01'.repeat(65537)}`)).toHaveLength(65537)
  })
})

describe('maps and sets', () => {
  it.each([
    ['integers', s.set(s.u16), [256, 1], '0x0801000001'],
    ['strings', s.set(s.str), new Set(['b', 'aa']), '0x080861610462'],
    ['a prefix first', s.set(s.bytes), ['0x0100', '0x01'], '0x080401080100'],
    ['by code point', s.set(s.str), ['😀', '\uffff'], '0x080cefbfbf10f09f9880'],
    ['signed integers', s.set(s.i8), [1, -1], '0x08ff01'],
    [
      'tuples',
      s.set(s.tuple(s.str, s.bool)),
      [
        ['ab', false],
        ['a', true],
        ['a', false],
      ],
      '0x0c04610004610108616200',
    ],
    ['a wrapper', s.set(s.struct({ id: s.u16 })), [{ id: 256 }, { id: 1 }], '0x0801000001'],
    [
      'a Map',
      s.map(s.u8, s.bool),
      new Map([
        [2, true],
        [1, false],
      ]),
      '0x0801000201',
    ],
    ['enums as given', s.set(shape), [{ type: 'Move', value: 1 }, { type: 'Stop' }], '0x0801010000'],
  ])('orders %s', (_, codec, value, hex) => expect(s.toHex(codec.encode(value))).toBe(hex))

  it('refuses a duplicate key, however it is spelt', () => {
    expect(errorOf(() => s.set(s.u64).encode([1, 2, 1n])).path).toEqual([2])
    expect(
      errorOf(() =>
        s.map(shape, s.u8).encode([
          [{ type: 'Stop' }, 1],
          [{ type: 'Stop' }, 2],
        ]),
      ).message,
    ).toMatch(/Duplicate/)
  })

  it('decodes what stands on the wire', () => {
    expect(s.set(s.u8).decode('0x0c020102')).toEqual([2, 1, 2])
    expect(s.toHex(s.bits().encode(s.bits().decode('0x0cfb')))).toBe('0x0c03')
  })
})

describe('refusals', () => {
  it.each([
    [s.str, '0x0482', 'invalid-bytes', 1],
    [s.bool, '0x02', 'invalid-bytes', 0],
    [s.compact(s.u32), '0x0100', 'invalid-bytes', 0],
    [s.compact(s.u32), '0x02000000', 'invalid-bytes', 0],
    [s.compact(s.u32), '0x070000000001', 'invalid-bytes', 0],
    [s.compact(s.u8), '0x0104', 'invalid-bytes', 0],
    [s.compact(s.u64), '0x03ffffff3f', 'invalid-bytes', 0],
    [s.compact(s.u64), '0x07ffffffff00', 'invalid-bytes', 0],
    [s.compact(s.u64), `0x17${'ff'.repeat(9)}`, 'invalid-bytes', 0],
    [s.u8, '0x0102', 'trailing-bytes', 1],
    [s.u32, '0x0102', 'unexpected-end', 0],
    [s.option(s.u8), '0x0201', 'invalid-bytes', 0],
    [s.char, '0x00d80000', 'invalid-bytes', 0],
    [s.char, '0x00001100', 'invalid-bytes', 0],
    [shape, '0x02', 'invalid-bytes', 0],
    [s.era, '0x1000', 'invalid-bytes', 0],
    [s.era, '0x4100', 'invalid-bytes', 0],
    [s.opaque(s.u8), '0x080102', 'trailing-bytes', 2],
    [s.tuple(s.opaque(s.u16), s.u8), '0x040102', 'unexpected-end', 1],
    [s.sequence(s.u64), '0xfeffffff', 'unexpected-end', 4],
  ])('bytes %#', (codec, hex, code, offset) => {
    expect(errorOf(() => codec.decode(hex))).toMatchObject({ code, offset })
    expect(decodeOnBoth(codec.shape, s.toBytes(hex)).compiled).toBe(REFUSED)
  })

  it.each([
    [s.u8, 256, /u8 \(0 to 255\), got 256/],
    [s.u128, -1, /got -1/],
    [s.u128, 2 ** 53, /safe-integer/],
    [s.u32, '1', /got "1"/],
    [s.u32, 1.5, /got 1.5/],
    [s.compact(s.u16), 65536, /65535/],
    [s.fixedBytes(4), '0x0102', /4 bytes, got 2/],
    [s.bytes, 'hello', /does not start with 0x/],
    [s.bytes, '0x123', /odd/],
    [s.bytes, '0x1g', /position 3/],
    [s.bytes, '0x1\u0131', /position 3/],
    [s.bytes, [1, 2], /an array of 2/],
    [s.str, '\ud800', /surrogate/],
    [s.char, 'ab', /one character/],
    [s.bool, 1, /true or false/],
    [s.bits(), [true], /0 or 1/],
    [s.unit, 0, /no value/],
    [s.array(s.u8, 2), [1], /array of 2/],
    [point, {}, /Missing field "x"/],
    [point, { x: 1, lable: 'a' }, /Did you mean "label"/],
    [s.struct({ a: s.option(s.u8) }), new Map(), /an object with/],
    [shape, { type: 'move', value: 1 }, /Did you mean "Move"/],
    [shape, { type: 'Stop', value: 1 }, /no value/],
    [shape, { type: 'Stop', valeu: 1 }, /Did you mean "value"/],
    [s.era, { type: 'Mortal', value: { period: 8192, phase: 1 } }, /multiple of 2/],
  ])('value %#', (codec, value, message) => {
    expect(errorOf(() => codec.encode(value)).message).toMatch(message)
    expect(encodeOnBoth(codec.shape, value).compiled).toBe(REFUSED)
  })

  it('gives the path, cold and hot', () => {
    const codec = s.struct({ items: s.sequence(s.result(point, s.u8)) })
    for (let i = 0; i < 200; i++) {
      codec.decode(codec.encode({ items: [] }))
      expect(errorOf(() => codec.decode('0x08010100010200')).path).toEqual(['items', 1, 'Ok', 'label'])
      const { message } = errorOf(() => codec.encode({ items: [{ type: 'Ok', value: { x: 256 } }] }))
      expect(message).toBe('Expected u8 (0 to 255), got 256 (at items[0].Ok.x)')
    }
  })

  it('refuses combinators that would move or lose bytes', () => {
    errorOf(() => s.struct({ b: s.u8, 0: s.u8 }))
    errorOf(() => s.enumeration({ A: null, B: { index: 0 } }))
    errorOf(() => s.compact(s.i32))
    for (const variant of ['x', { value: s.u8 }, { index: 1, vale: s.u8 }])
      errorOf(() => s.enumeration({ A: variant }))
    for (const combinator of [
      s.option,
      s.sequence,
      s.struct,
      s.tuple,
      s.lazy,
      s.createCodec,
      s.toJson,
      s.fromJson,
      s.traceDecode,
      s.fixedBytes,
    ])
      for (const argument of [undefined, null, 'u8', [s.u8]])
        expect(errorOf(() => combinator(argument, '0x')).code).toBe('invalid-argument')
    errorOf(() => s.array(s.u8, -1))
  })
})

describe('buffers', () => {
  it('never gives a view of the input, or of anything shared', () => {
    const input = Buffer.from('080102', 'hex')
    const value = s.bytes.decode(input)
    input.fill(0)
    expect(value).toStrictEqual(Uint8Array.of(1, 2))
    expect(s.u8.encode(1).buffer.byteLength).toBe(1)
  })

  it('takes bytes from another realm', () => {
    expect(s.u16.decode(runInNewContext('Uint8Array.of(1, 1)'))).toBe(257)
  })

  it('survives a getter that encodes', () => {
    const value = {
      a: 1,
      get b() {
        return s.u32.encode(2 ** 32 - 1).length
      },
    }
    expect(s.toHex(s.struct({ a: s.u8, b: s.u8 }).encode(value))).toBe('0x0104')
  })

  it('decodes a prefix', () => {
    expect(s.compact(s.u32).decodePrefix('0x1501ffff')).toEqual({ value: 69, length: 2 })
  })
})

it('compiles a hot codec unasked, and never under compile: false', () => {
  const generated = vi.spyOn(globalThis, 'Function')
  const heat = (options) => {
    const codec = s.createCodec(s.struct({ a: s.u8 }).shape, options)
    for (let i = 0; i < 200; i++) codec.decode(codec.encode({ a: i }))
  }
  heat({ compile: false })
  expect(generated).not.toHaveBeenCalled()
  heat({})
  expect(generated.mock.calls.filter(([parameter]) => parameter === 'bound')).toHaveLength(2)
  generated.mockRestore()
})
