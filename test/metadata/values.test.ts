import { decodeMetadata, fromJson, loadRuntime, toBytes, toHex, toJson } from 'subscale'
import * as s from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { ALICE, def, errorOf, polkadotV15, runtimeOf } from '../support/fixtures'

const polkadot = loadRuntime(polkadotV15)
const ALICE_HEX = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d'
const ALICE_DOT = '15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5'
const ALITH = '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac'

const U8 = 0
const U32 = 1
const U64 = 2
const COMPACT = 3
const BYTES20 = 4
const WORDS = 5
const PERBILL = 6
const UNIT = 7
const option = (type) => [def.variant(['None'], ['Some', type]), 'Option']
const base = [
  ...['u8', 'u32', 'u64'].map(def.primitive),
  def.compact(U32),
  def.array(U8, 20),
  def.array(U64, 4),
  [def.composite(U32), 'sp_arithmetic::per_things::Perbill'],
  def.tuple(),
]
const NEXT = base.length
/** The codec of the last of `types`. */
const typeOf = (...types) => runtimeOf([...base, ...types]).type(NEXT + types.length - 1)

describe('types by path and structure', () => {
  it.each([
    ['Compact<Perbill>', [def.compact(PERBILL)], 50000000, '0x02c2eb0b'],
    ['a compact named wrapper', [def.composite(['n', U64]), def.compact(NEXT)], 1n, '0x04'],
    [
      'WrapperKeepOpaque',
      [[def.composite(COMPACT, U32), 'misc::WrapperKeepOpaque']],
      Uint8Array.of(255, 255),
      '0x08ffff',
    ],
    ['WrapperOpaque', [[def.composite(COMPACT, U32), 'misc::WrapperOpaque']], 1, '0x1001000000'],
    ['Vote', [[def.composite(U8), 'pallet_democracy::vote::Vote']], { aye: true, conviction: 3 }, '0x83'],
    ["another pallet's Vote", [[def.composite(U8), 'pallet_other::Vote']], 0x8f, '0x8f'],
    [
      'Range',
      [[def.composite(['start', U32], ['end', U32]), 'Range']],
      { start: 1, end: 5 },
      '0x0100000005000000',
    ],
    ['U256 as words', [[def.composite(WORDS), 'primitive_types::U256']], 258n, `0x0201${'00'.repeat(30)}`],
    ['U256 as a primitive', [def.primitive('u256')], 258n, `0x0201${'00'.repeat(30)}`],
    ['AccountId20', [[def.composite(BYTES20), 'account::AccountId20']], ALITH, ALITH.toLowerCase()],
    ['a false AccountId32', [[def.composite(U8), 'sp_core::crypto::AccountId32']], 7, '0x07'],
    [
      'a false Era',
      [[def.variant(['Immortal']), 'sp_runtime::generic::era::Era']],
      { type: 'Immortal' },
      '0x00',
    ],
    ['[u8; 1]', [def.array(U8, 1)], '0x07', '0x07'],
    ['one named field', [def.composite(['only', U8])], { only: 7 }, '0x07'],
    [
      'an option of a wrapped option',
      [option(U8), def.composite(NEXT), option(NEXT + 1)],
      { type: 'Some', value: undefined },
      '0x0100',
    ],
    ['an option of Compact<()>', [def.compact(UNIT), option(NEXT)], { type: 'Some', value: null }, '0x01'],
    ['an option of itself', [option(NEXT)], { type: 'Some', value: { type: 'None' } }, '0x0100'],
    ['BTreeSet<u8>', [def.sequence(U8), [def.composite(NEXT), 'BTreeSet']], [1, 2], '0x080102'],
    [
      'BTreeMap',
      [def.tuple(U8, UNIT), def.sequence(NEXT), [def.composite(NEXT + 1), 'BTreeMap']],
      [[1, null]],
      '0x0401',
    ],
  ])('%s', (_, types, value, hex) => {
    const codec = typeOf(...types)
    expect(toHex(codec.encode(value))).toBe(hex)
    expect(codec.decode(hex)).toStrictEqual(value)
    expect(fromJson(codec, JSON.parse(JSON.stringify(toJson(codec, value))))).toStrictEqual(value)
  })

  it.each([
    [[def.composite(U8), 'pallet_democracy::vote::Vote'], '0x07', { aye: true, conviction: 7 }],
    [[def.composite(U32), 'NonZeroU32'], '0x00000000', 0],
    [[def.composite(U64, U32), 'Duration'], '0x000000000000000000ca9a3b', [0n, 10 ** 9]],
  ])('refuses what Rust refuses %#', (type, hex, value) => {
    expect(errorOf(() => typeOf(type).decode(hex)).code).toBe('invalid-bytes')
    expect(errorOf(() => typeOf(type).encode(value)).code).toBe('invalid-value')
  })

  it('checks the case of an H160, which decodes in lower case', () => {
    const codec = typeOf([def.composite(BYTES20), 'primitive_types::H160'])
    expect(codec.decode(codec.encode(ALITH))).toBe(ALITH.toLowerCase())
    expect(errorOf(() => codec.encode(ALITH.replace('FF', 'Ff'))).message).toMatch(/EIP-55/)
  })

  it('checks the case of a 20-byte address only where it is mixed', () => {
    const codec = typeOf([def.composite(BYTES20), 'AccountId20'])
    expect(codec.encode(`0x${ALITH.slice(2).toUpperCase()}`)).toEqual(toBytes(ALITH))
    expect(errorOf(() => codec.encode(ALITH.replace('FF', 'Ff'))).message).toMatch(/EIP-55/)
    expect(errorOf(() => codec.encode(ALICE)).message).toMatch(/20 bytes, got 32/)
  })
})

describe('Polkadot', () => {
  const transfer = polkadot.call('Balances', 'transfer_keep_alive')

  it('suggests dest for dst', () => {
    expect(errorOf(() => transfer.encode({ dst: ALICE, value: 1 })).message).toMatch(
      /"dst". Did you mean "dest"/,
    )
  })

  it('gives the path of a bad value', () => {
    expect(errorOf(() => transfer.encode({ dest: ALICE, value: -1 })).path).toEqual(['value'])
    expect(
      errorOf(() => transfer.encode({ dest: { type: 'Address20', value: '0x0102' }, value: 1 })).path,
    ).toEqual(['dest', 'Address20'])
  })

  it('takes an account in every form', () => {
    for (const dest of [ALICE, ALICE_DOT, ALICE_HEX, toBytes(ALICE_HEX), { type: 'Id', value: ALICE }])
      expect(toHex(transfer.encode({ dest, value: 1 }))).toBe(`0x050300${ALICE_HEX.slice(2)}04`)
  })

  it('decodes accounts as the options say', () => {
    const read = (options) => loadRuntime(polkadotV15, options).type('AccountId32').decode(ALICE_HEX)
    expect([read(), read({ ss58Prefix: 42 }), read({ accounts: 'hex' })]).toEqual([
      ALICE_DOT,
      ALICE,
      ALICE_HEX,
    ])
    expect(errorOf(() => read({ acounts: 'hex' })).message).toMatch(/Did you mean "accounts"/)
  })

  it('writes MultiAddress::Index as its tag alone', () => {
    expect(toHex(polkadot.type('sp_runtime::multiaddress::MultiAddress').encode({ type: 'Index' }))).toBe(
      '0x01',
    )
  })

  it("refuses another call's bytes, and takes no arguments in each form", () => {
    expect(errorOf(() => transfer.decode('0x0000086869')).code).toBe('invalid-bytes')
    const chill = polkadot.call('Staking', 'chill')
    expect([undefined, null, {}].map((args) => toHex(chill.encode(args)))).toEqual([
      '0x0706',
      '0x0706',
      '0x0706',
    ])
    expect(polkadot.calls.decode('0x0706')).toStrictEqual({ type: 'Staking', value: { type: 'chill' } })
  })

  it('lists the types that share a path', () => {
    const ids = decodeMetadata(polkadotV15)
      .types.filter(({ path }) => path.join() === 'Option')
      .map(({ id }) => `${id} `)
    const { message } = errorOf(() => polkadot.type('Option'))
    expect(ids.filter((id) => message.includes(id))).toEqual(ids)
    expect(errorOf(() => polkadot.type(1e6)).code).toBe('not-found')
    expect(errorOf(() => polkadot.call('balances', 'x')).message).toMatch(/Did you mean "Balances"/)
    expect(errorOf(() => polkadot.call('Balances', 'transferKeepAlive')).message).toMatch(
      /"transfer_keep_alive"/,
    )
  })
})

describe('the JSON form', () => {
  const codec = s.struct({ wide: s.u128, small: s.u8, data: s.bytes, maybe: s.option(s.u64) })

  it('writes wide integers as strings, whatever their size and form', () => {
    expect(
      toJson(codec, { wide: 9007199254740993n, small: 1n, data: Uint8Array.of(171), maybe: 1 }),
    ).toStrictEqual({
      wide: '9007199254740993',
      small: 1,
      data: '0xab',
      maybe: '1',
    })
    expect(toJson(codec, { wide: 1, small: 1, data: '0xAB' })).toStrictEqual({
      wide: '1',
      small: 1,
      data: '0xab',
      maybe: null,
    })
  })

  it.each(['1.5', '1,000', '1e3', '', ' 1', '0x10', 1.5, 2 ** 53, '-1', null])(
    'refuses the amount %j',
    (wide) => {
      expect(errorOf(() => fromJson(codec, { wide, small: 1, data: '0x' })).path).toEqual(['wide'])
    },
  )

  it('keeps a set as it stood on the wire', () => {
    const set = s.set(s.u8)
    expect(fromJson(set, toJson(set, set.decode('0x0c020102')))).toEqual([2, 1, 2])
  })
})
