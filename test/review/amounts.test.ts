import { formatBalance } from '@polkadot/util'
import fc from 'fast-check'
import { formatAmount, parseAmount } from 'subscale/review'
import { expect, it } from 'vitest'
import { errorOf } from '../support/fixtures'
import { DOT } from './support'

it.each([
  [0n, '0 DOT'],
  [1n, '0.0000000001 DOT'],
  [25_000_000_000n, '2.5 DOT'],
  [10n ** 13n, '1000 DOT'],
  [2n ** 128n - 1n, '34028236692093846346337460743.1768211455 DOT'],
])('%s is %s', (value, text) => {
  expect([formatAmount(value, DOT), parseAmount(text, DOT)]).toEqual([text, value])
})

it("every amount has polkadot-js's digits, and comes back", () => {
  fc.assert(
    fc.property(fc.bigInt(1n, 2n ** 128n), fc.integer({ min: 1, max: 24 }), (value, decimals) => {
      const token = { decimals, tokenSymbol: 'UNIT' }
      const theirs = formatBalance(value, {
        decimals,
        forceUnit: '-',
        withAll: true,
        withSi: false,
        withZero: false,
      })
      expect(formatAmount(value, token)).toBe(`${theirs.replaceAll(',', '')} UNIT`)
      expect(parseAmount(formatAmount(value, token), token)).toBe(value)
    }),
    { seed: 1 },
  )
})

it.each([' 2.5 DOT ', '2.5DOT', '2.5\u00a0dot', '2.500000000000 DOT', '25000000000'])('takes %j', (text) =>
  expect(parseAmount(text, DOT)).toBe(25_000_000_000n),
)

it.each([
  ['2.5', /no unit/],
  ['2.5 KSM', /not in the chain's token, DOT/],
  ['2.5 mDOT', /not in the chain's token/],
  ['0.00000000001 DOT', /11 decimals, but DOT has only 10/],
  ['1,500 DOT', /comma/],
  ['1 500 DOT', /separators/],
  ['1.500.000 DOT', /separators/],
  ['1.23457E+11', /exponent/],
  ['1e3 DOT', /exponent/],
  ['-1 DOT', /negative/],
  ['.5 DOT', /each side/],
  ['٥ DOT', /not a number/],
  ['DOT', /not a number/],
  ['', /not a number/],
  ['1 DOT 2', /not a number/],
])('refuses %j', (text, message) => expect(errorOf(() => parseAmount(text, DOT)).message).toMatch(message))

it('refuses a bad token or value', () => {
  for (const token of [undefined, { decimals: 1.5, tokenSymbol: 'A' }, { decimals: 1, tokenSymbol: '0 DOT' }])
    expect(errorOf(() => formatAmount(1n, token)).code).toBe('invalid-argument')
  for (const value of [2.5, 2 ** 53, '', null])
    expect(errorOf(() => formatAmount(value, DOT)).code).toBe('invalid-value')
})
