// Each fast path against the plain routine that it stands in front of.
import { blake2b } from '@noble/hashes/blake2.js'
import { base58 } from '@scure/base'
import fc from 'fast-check'
import { blake2b128, blake2b256, blake2b512 } from 'subscale/hash'
import * as s from 'subscale/scale'
import { afterEach, expect, it, vi } from 'vitest'
import { decodeBase58, encodeBase58 } from '../../src/address/base58'
import { lazyKernel } from '../../src/core/kernel'
import blake2bCode from '../../src/hash/blake2b.generated'
import hexCode from '../../src/scale/leaves/hex.generated'
import { chooseBytes, seededChoices } from '../../src/vectors/random'

const nodeHex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`

afterEach(() => vi.unstubAllGlobals())

it('the kernels start, unless WebAssembly is missing', () => {
  for (const code of [blake2bCode, hexCode]) expect(lazyKernel(code)()).toHaveProperty('run')
  vi.stubGlobal('WebAssembly', undefined)
  expect(lazyKernel(hexCode)()).toBe(false)
})

it("BLAKE2b equals noble's at every length around one block", () => {
  const choose = seededChoices('blake2b')
  for (let length = 140; length >= 0; length--) {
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
