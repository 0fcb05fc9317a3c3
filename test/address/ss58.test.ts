import * as pjs from '@polkadot/util-crypto'
import fc from 'fast-check'
import { decodeAddress, encodeAddress, toHex } from 'subscale'
import { blake2b128, blake2b256, blake2b512, twox64, twox128, twox256 } from 'subscale/hash'
import { expect, it } from 'vitest'
import { ALICE, errorOf } from '../support/fixtures'

const { accountId } = decodeAddress(ALICE)

it("hashes equal polkadot-js's", () =>
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), (data) => {
      expect([twox64, twox128, twox256].map((hash) => toHex(hash(data)))).toEqual(
        [64, 128, 256].map((bits) => pjs.xxhashAsHex(data, bits)),
      )
      expect([blake2b128, blake2b256, blake2b512].map((hash) => toHex(hash(data)))).toEqual(
        [128, 256, 512].map((bits) => pjs.blake2AsHex(data, bits)),
      )
    }),
    { numRuns: 500 },
  ))

it("addresses equal polkadot-js's", () => {
  const prefixes = fc.oneof(fc.nat(63), fc.nat(16383)).filter((prefix) => prefix !== 46 && prefix !== 47)
  fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 32, maxLength: 33 }),
      fc.oneof(fc.constant(0), fc.nat(33)),
      prefixes,
      (id, zeros, prefix) => {
        id.fill(0, 0, zeros)
        const address = encodeAddress(id, prefix)
        expect(address).toBe(pjs.encodeAddress(id, prefix))
        expect(decodeAddress(address)).toEqual({ accountId: id, prefix })
      },
    ),
    {
      numRuns: 2000,
      examples: [
        [new Uint8Array(32), 0, 0],
        [new Uint8Array(33).fill(255), 0, 16383],
      ],
    },
  )
})

it.each([
  [63, '7NPoMQbiA6trJKkjB35uk96MeJD4PGWkLQLH7k7hXEkZpiba'],
  [64, 'cEaNSpz4PxFcZ7nT1VEKrKewH67rfx6MfcM6yKojyyPz7qaqp'],
])('writes and reads prefix %i', (prefix, address) => {
  expect(encodeAddress(accountId, prefix)).toBe(address)
  expect(decodeAddress(address)).toEqual({ accountId, prefix })
})

it.each([16384, -1, 46, 47, 1.5, undefined])('refuses prefix %s', (prefix) => {
  expect(errorOf(() => encodeAddress(accountId, prefix)).code).toBe('invalid-address')
})

it.each([
  ['17z', /length/],
  ['', /length/],
  [`1${ALICE}`, /checksum/],
  [ALICE.repeat(2), /length/],
  [ALICE.replace('G', 'H'), /checksum/],
  [ALICE.replace('G', '0'), /character 2/],
  [`${ALICE} `, /character 49/],
])('refuses the address "%s"', (address, message) => {
  expect(errorOf(() => decodeAddress(address)).message).toMatch(message)
})
