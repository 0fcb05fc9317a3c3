import * as pjs from '@polkadot/util-crypto'
import { loadRuntime, toHex } from 'subscale'
import { describe, expect, it } from 'vitest'
import { ALICE, def, errorOf, metadataOf, polkadotV14, polkadotV15 } from '../support/fixtures'

const polkadot = loadRuntime(polkadotV15, { ss58Prefix: 42 })

const [U32, PAIR, TEXT, MIXED, OPTION] = [0, 1, 2, 3, 4]
const types = [
  def.primitive('u32'),
  def.tuple(U32, U32),
  def.primitive('str'),
  def.tuple(TEXT, U32),
  [def.variant(['None'], ['Some', U32]), 'Option'],
]

function entryOf(hashers, key, value = U32, modifier = 'Optional') {
  const type = { type: 'Map', value: { hashers: hashers.map((type) => ({ type })), key, value } }
  const entries = [{ name: 'Item', modifier: { type: modifier }, type, default: '0x00', docs: [] }]
  const pallet = { name: 'Renamed', storage: { prefix: 'Original', entries }, constants: [], index: 0 }
  return loadRuntime(metadataOf(types, [pallet])).storage('Renamed', 'Item')
}

const HEAD = pjs.xxhashAsHex('Original', 128) + pjs.xxhashAsHex('Item', 128).slice(2)

describe('storage keys', () => {
  const key = Uint8Array.of(7, 0, 0, 0)
  it.each([
    ['Blake2_128', pjs.blake2AsHex(key, 128), false],
    ['Blake2_256', pjs.blake2AsHex(key, 256), false],
    ['Blake2_128Concat', pjs.blake2AsHex(key, 128), true],
    ['Twox128', pjs.xxhashAsHex(key, 128), false],
    ['Twox256', pjs.xxhashAsHex(key, 256), false],
    ['Twox64Concat', pjs.xxhashAsHex(key, 64), true],
    ['Identity', '0x', true],
  ])('%s, under the storage prefix and not the pallet name', (hasher, hash, keepsKey) => {
    const entry = entryOf([hasher], U32)
    expect(entry.key(7)).toBe(HEAD + hash.slice(2) + (keepsKey ? '07000000' : ''))
    expect(entry.decodeKey(entry.key(7))).toEqual([keepsKey ? 7 : { hash }])
  })

  it('hashes a tuple whole under one hasher, and by parts under two', () => {
    const one = entryOf(['Twox64Concat'], PAIR)
    const two = entryOf(['Twox64Concat', 'Twox64Concat'], PAIR)
    expect(one.key([1, 2])).toBe(`${HEAD}3a18e41e874c3dcd0100000002000000`)
    expect(two.key(1, 2)).toBe(`${HEAD}5153cb1f00942ff4010000009eb2dcce60f37a2702000000`)
    expect([two.prefix(), two.prefix(1)]).toEqual([HEAD, `${HEAD}5153cb1f00942ff401000000`])
    expect(errorOf(() => two.key(1)).message).toMatch(/takes 2 keys, got 1/)
    expect(errorOf(() => one.prefix(1, 2)).message).toMatch(/at most 1 key, got 2/)
    expect(errorOf(() => two.key(1, -1)).path).toEqual([1])
  })

  it('reads back keys of variable length', () => {
    const entry = entryOf(['Blake2_128Concat', 'Identity'], MIXED)
    expect(entry.decodeKey(entry.key('x'.repeat(200), 5))).toEqual(['x'.repeat(200), 5])
    const owner = polkadot.storage('Session', 'KeyOwner')
    expect(owner.decodeKey(owner.key(['0x62616265', '0x010203']))).toEqual([
      ['0x62616265', Uint8Array.of(1, 2, 3)],
    ])
  })

  it('marks an opaque part as a hash', () => {
    const entry = polkadot.storage('CoretimeAssignmentProvider', 'CoreDescriptors')
    expect(entry.decodeKey(entry.key(7))).toEqual([{ hash: pjs.xxhashAsHex(key, 256) }])
  })

  it('refuses a foreign, damaged, short or long key', () => {
    const accounts = polkadot.storage('System', 'Account')
    const good = accounts.key(ALICE)
    expect(accounts.decodeKey(good)).toEqual([ALICE])
    expect(errorOf(() => accounts.decodeKey(HEAD)).message).toMatch(/does not belong to System.Account/)
    expect(errorOf(() => accounts.decodeKey(`${good.slice(0, -2)}00`)).message).toMatch(/hash does not match/)
    expect(errorOf(() => accounts.decodeKey(good.slice(0, -2))).code).toBe('unexpected-end')
    expect(errorOf(() => accounts.decodeKey(`${good}00`)).code).toBe('trailing-bytes')
  })
})

describe('storage values', () => {
  it('gives a fresh default, or undefined', () => {
    const accounts = polkadot.storage('System', 'Account')
    accounts.decode(null).data.free = 5n
    expect(accounts.decode(null).data.free).toBe(0n)
    expect(polkadot.storage('Staking', 'Bonded').decode(null)).toBeUndefined()
  })

  it('tells a stored None from a missing value', () => {
    const entry = entryOf(['Identity'], U32, OPTION)
    expect([null, '0x00', '0x0107000000'].map(entry.decode)).toEqual([
      undefined,
      { type: 'None' },
      { type: 'Some', value: 7 },
    ])
    expect(toHex(entry.value.encode({ type: 'Some', value: 7 }))).toBe('0x0107000000')
    expect(entryOf(['Identity'], U32, OPTION, 'Default').decode('0x0107000000')).toBe(7)
  })
})

describe('explainError', () => {
  it('names a module error, from bytes or a value', () => {
    const explained = {
      pallet: 'Balances',
      name: 'InsufficientBalance',
      docs: ['Balance too low to send value.'],
    }
    expect(polkadot.explainError('0x030502000000')).toStrictEqual(explained)
    expect(polkadot.explainError(polkadot.type('DispatchError').decode('0x030502000000'))).toStrictEqual(
      explained,
    )
    expect(
      loadRuntime(polkadotV14).explainError({ type: 'Module', value: { index: 5, error: 2 } }),
    ).toStrictEqual(explained)
  })

  it('decodes nested data', () => {
    const index = polkadot.call('NominationPools', 'claim_payout').encode()[0]
    const pools = polkadot.type('pallet_nomination_pools::pallet::Error')
    const error = toHex(pools.encode({ type: 'Defensive', value: { type: 'PoolNotFound' } })).padEnd(10, '0')
    expect(polkadot.explainError({ type: 'Module', value: { index, error } })).toMatchObject({
      pallet: 'NominationPools',
      name: 'Defensive',
      value: { type: 'PoolNotFound' },
    })
  })

  it('names other errors, and refuses unknown ones', () => {
    expect(polkadot.explainError('0x02')).toStrictEqual({ name: 'BadOrigin' })
    expect(polkadot.explainError('0x0700')).toStrictEqual({
      name: 'Token',
      value: { type: 'FundsUnavailable' },
    })
    expect(errorOf(() => polkadot.explainError({ type: 'Err' })).message).toMatch(/Unknown DispatchError/)
    expect(errorOf(() => polkadot.explainError('0x03fe00000000')).message).toMatch(/pallet 254/)
    expect(errorOf(() => polkadot.explainError('0x0305fe000000')).message).toMatch(
      /Balances has no error 254/,
    )
  })
})
