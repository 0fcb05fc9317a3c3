// Each fast path against the plain routine that it stands in front of.
import { blake2b } from '@noble/hashes/blake2.js'
import { encodeAddress, ethereumEncode } from '@polkadot/util-crypto'
import { base58 } from '@scure/base'
import fc from 'fast-check'
import { blake2b128, blake2b256, blake2b512 } from 'subscale/hash'
import * as s from 'subscale/scale'
import { afterEach, expect, it, vi } from 'vitest'
import { base58ByKernel, decodeBase58, encodeBase58 } from '../../src/address/base58'
import { KERNEL_INPUT, loadKernel } from '../../src/core/kernel'
import { chooseBytes, seededChoices } from '../../src/vectors/random'
import { def, runtimeOf } from '../support/fixtures'

const nodeHex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`

afterEach(() => vi.unstubAllGlobals())

it('the kernels start, unless WebAssembly is missing', async () => {
  expect(loadKernel()).toHaveProperty('blake2b')
  vi.resetModules()
  vi.stubGlobal('WebAssembly', undefined)
  expect((await import('../../src/core/kernel')).loadKernel()).toBe(false)
})

it("BLAKE2b equals noble's at every length around a block and a piece", () => {
  const choose = seededChoices('blake2b')
  const edges = [KERNEL_INPUT, 3 * KERNEL_INPUT].flatMap((edge) =>
    [129, 128, 1, 0, -1, -128].map((step) => edge + step),
  )
  for (const length of [...edges, ...Array.from({ length: 400 }, (_, i) => 399 - i)]) {
    const data = chooseBytes(length, choose)
    expect([blake2b128(data), blake2b256(data), blake2b512(data)]).toEqual(
      [16, 32, 64].map((dkLen) => blake2b(data, { dkLen })),
    )
  }
})

it("base58 equals @scure/base's", () => {
  const edgy = fc.array(fc.oneof(fc.constantFrom(0, 255), fc.nat(255)), { maxLength: 38, size: 'max' })
  fc.assert(
    fc.property(
      edgy,
      fc.stringMatching(/^1{0,3}[1-9A-HJ-NP-Za-km-z]{0,49}$/, { size: 'max' }),
      (list, text) => {
        const bytes = Uint8Array.from([9, ...list, 9])
        expect(encodeBase58(bytes, 1, bytes.length - 1)).toBe(base58.encode(Uint8Array.from(list)))
        const short = bytes.subarray(1, Math.min(37, bytes.length - 1))
        loadKernel().input.set(bytes)
        expect(base58ByKernel(loadKernel(), 1, 1 + short.length)).toBe(base58.encode(short))
        const target = new Uint8Array(64).fill(9)
        expect(target.slice(1, decodeBase58(text, target, 1))).toEqual(base58.decode(text))
      },
    ),
    { numRuns: 5000, examples: [[new Array(38).fill(255), 'z'.repeat(52)]] },
  )
})

it("hex equals Node's in both directions", () =>
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 600, size: 'max' }),
      fc.nat(),
      fc.constantFrom('g', ' ', '\u0131', '\u0430', '\ud800'),
      (bytes, place, stray) => {
        const hex = nodeHex(bytes)
        expect(s.toHex(bytes)).toBe(hex)
        expect(nodeHex(s.toBytes(`0x${hex.slice(2).toUpperCase()}`))).toBe(hex)
        const at = 2 + (place % hex.length)
        if (at < hex.length)
          expect(() => s.toBytes(hex.slice(0, at) + stray + hex.slice(at + 1))).toThrow(`position ${at}`)
      },
    ),
    { numRuns: 500 },
  ))

it.each([true, false])('values cut from windows are the plain ones (WebAssembly: %s)', async (withKernel) => {
  vi.resetModules()
  if (!withKernel) vi.stubGlobal('WebAssembly', undefined)
  const fresh = await import('subscale/scale')
  const lengths = fc.array(
    fc.tuple(fc.constantFrom(4, 32, 33, 64, 256, 3000), fc.oneof(fc.nat(300), fc.nat(9000))),
    { minLength: 1, maxLength: 40, size: 'max' },
  )
  fc.assert(
    fc.property(lengths, (pairs) => {
      const choose = seededChoices(String(pairs))
      const parts = pairs.map((pair) => pair.map((length) => chooseBytes(length, choose)))
      const codec = fresh.tuple(
        ...pairs.map(([length]) => fresh.opaque(fresh.tuple(fresh.fixedBytes(length), fresh.bytes))),
        ...pairs.map(([length]) => fresh.fixedBytes(length)),
      )
      const input = codec.encode([...parts, ...parts.map(([fixed]) => fixed)])
      const decoded = codec.decode(input)
      input.fill(0)
      expect(decoded.slice(pairs.length)).toEqual(parts.map(([fixed]) => nodeHex(fixed)))
      parts.forEach(([fixed, data], i) => {
        expect([decoded[i][0], nodeHex(decoded[i][1])]).toEqual([nodeHex(fixed), nodeHex(data)])
        // Changing one array must not show in a later one.
        decoded[i][1].fill(0)
      })
    }),
    { numRuns: 60 },
  )
})

it('long hex is read and written across pieces, and any character that is no digit is found', () => {
  const choose = seededChoices('pieces')
  for (const length of [161, 8191, 8193, KERNEL_INPUT / 2, KERNEL_INPUT / 2 + 1, 140_000]) {
    const bytes = chooseBytes(length, choose)
    const hex = nodeHex(bytes)
    expect([
      s.toHex(bytes),
      nodeHex(s.toBytes(hex)),
      nodeHex(s.bytes.decode(nodeHex(s.bytes.encode(bytes)))),
    ]).toEqual([hex, hex, hex])
    expect(() => s.toBytes(`${hex.slice(0, -1)}\u20ac`)).toThrow(`position ${hex.length - 1}`)
  }
  for (let code = 0; code < 384; code++) {
    const hex = `0x${'0'.repeat(200 + code)}${String.fromCharCode(code)}${'0'.repeat(1 + code)}`
    if (/^0x[\da-f]*$/i.test(hex) && !hex.endsWith('\n'))
      expect(nodeHex(s.toBytes(hex))).toBe(hex.toLowerCase())
    else expect(() => s.toBytes(hex)).toThrow(`position ${202 + code}`)
  }
})

it('remembered accounts are the ones that are formatted anew', () => {
  const choose = seededChoices('accounts')
  const types = [
    def.primitive('u8'),
    def.array(0, 32),
    def.array(0, 20),
    [def.composite(1), 'AccountId32'],
    [def.composite(2), 'AccountId20'],
  ]
  for (const ss58Prefix of [0, 2, 16383])
    for (const [id, length] of [
      [3, 32],
      [4, 20],
    ]) {
      const codec = runtimeOf(types, { ss58Prefix }).type(id)
      const account = new Uint8Array(length)
      // Neighbours differ in one byte, so most of them want the same slot.
      for (let i = 0; i < 1500; i++) {
        expect(codec.decode(account)).toBe(
          length === 32 ? encodeAddress(account, ss58Prefix) : ethereumEncode(account),
        )
        account[choose(length)] = choose(2) * choose(3) * 127
      }
    }
})
