import { inspect } from 'node:util'
import * as rust from '@polkadot/wasm-crypto'
import * as scure from '@scure/sr25519'
import fc from 'fast-check'
import { encodeAddress, generateMnemonic, sr25519, toHex } from 'subscale'
import { beforeAll, describe, expect, it } from 'vitest'
import { secretOf } from '../../src/keys/key-pair'
import { DEV_PHRASE } from '../../src/keys/mnemonic'
import { sr25519FromSecret } from '../../src/keys/sr25519'
import { ALICE, errorOf } from '../support/fixtures'

const bytes32 = fc.uint8Array({ minLength: 32, maxLength: 32 })
const messages = fc.uint8Array({ maxLength: 600, size: 'max' })
const addressOf = (uri) => encodeAddress(sr25519.fromUri(uri).accountId, 42)

beforeAll(() => rust.waitReady())

it('signs as @scure/sr25519 does, given the same randomness', () =>
  fc.assert(
    fc.property(bytes32, messages, bytes32, (seed, message, random) => {
      const pair = sr25519FromSecret(secretOf(sr25519.fromSeed(seed)), () => random)
      expect(pair.sign(message)).toEqual(scure.sign(scure.secretFromSeed(seed), message, random))
    }),
  ))

it("agrees with Rust's schnorrkel in both directions", () =>
  fc.assert(
    fc.property(bytes32, messages, fc.nat(511), (seed, message, bit) => {
      const pair = sr25519.fromSeed(seed)
      const theirs = rust.sr25519KeypairFromSeed(seed)
      expect(rust.sr25519Verify(pair.sign(message), message, pair.publicKey)).toBe(true)
      const signature = rust.sr25519Sign(theirs.slice(64), theirs.slice(0, 64), message)
      expect(sr25519.verify(message, signature, pair.publicKey)).toBe(true)
      signature[bit >> 3] ^= 1 << (bit & 7)
      expect(sr25519.verify(message, signature, pair.publicKey)).toBe(false)
    }),
  ))

it("derives as Rust's schnorrkel does", () =>
  fc.assert(
    fc.property(bytes32, fc.array(fc.tuple(fc.boolean(), fc.nat(255)), { maxLength: 4 }), (seed, steps) => {
      let theirs = rust.sr25519KeypairFromSeed(seed)
      for (const [hard, index] of steps) {
        const chainCode = Uint8Array.from({ length: 32 }, (_, i) => (i ? 0 : index))
        theirs = (hard ? rust.sr25519DeriveKeypairHard : rust.sr25519DeriveKeypairSoft)(theirs, chainCode)
      }
      const pair = sr25519.fromUri(
        toHex(seed) + steps.map(([hard, index]) => `${hard ? '//' : '/'}${index}`).join(''),
      )
      expect(pair.publicKey).toEqual(theirs.slice(64))
      expect(rust.sr25519Verify(pair.sign(seed), seed, pair.publicKey)).toBe(true)
    }),
    { numRuns: 40 },
  ))

it('uses fresh randomness, and answers false for malformed signatures', () => {
  const pair = sr25519.fromUri('//Alice')
  const signature = pair.sign('0x01')
  expect(pair.sign('0x01')).not.toEqual(signature)
  expect(sr25519.verify('0x01', signature, ALICE)).toBe(true)
  for (const bad of [
    signature.slice(1),
    signature.with(63, signature[63] & 127),
    new Uint8Array(64).fill(255),
    '0xzz',
  ])
    expect(sr25519.verify('0x01', bad, ALICE)).toBe(false)
})

describe('secret URIs', () => {
  it.each([
    ['//Alice', ALICE],
    ['//007', '5GHJzqvG6tXnngCpG7B12qjUvbo5e4e9z8Xjidk3CQZHxTPZ'],
    ['//+7', '5GHJzqvG6tXnngCpG7B12qjUvbo5e4e9z8Xjidk3CQZHxTPZ'],
    ['//4294967296', '5HVoVRsnV4o7JMWpqDRZxxw7pHHsW9byegaYj9ebnk21HtCG'],
    ['//0x1234', '5DqRiB7pu1bhbxL4UrYc9M8kiUB3iyZxQRrWp4QuWbe7dqeK'],
    [`${DEV_PHRASE}///pw`, '5HVquMWVR2cemSfuHeWupmEEgiTDjdNpCrPk4iKeBmL9qnKD'],
  ])('%s', (uri, address) => expect(addressOf(uri)).toBe(address))

  it('reads a phrase in any case and spacing', () => {
    for (const phrase of [DEV_PHRASE.toUpperCase(), DEV_PHRASE.replaceAll(' ', '  '), `${DEV_PHRASE}\n`])
      expect(addressOf(phrase)).toBe(addressOf(DEV_PHRASE))
  })

  it.each([
    'hunter2',
    'bottom drive obey',
    '',
    ' //Alice',
    '//Alice\n',
    '//Alice/',
    `0x${'11'.repeat(32)}///pw`,
    `0x${'11'.repeat(31)}`,
    DEV_PHRASE.replace('walk', 'hunter2'),
    DEV_PHRASE.replace('walk', 'bottom'),
  ])('refuses %j without repeating it', (uri) => {
    const error = errorOf(() => sr25519.fromUri(uri))
    expect(error.code).toBe('invalid-secret')
    expect(error.message).not.toMatch(/hunter2|bottom|1111|Alice/)
  })

  it('makes phrases that Rust reads to the same key', () => {
    for (const words of [12, 15, 18, 21, 24]) {
      const phrase = generateMnemonic(words)
      expect(phrase.split(' ')).toHaveLength(words)
      expect(sr25519.fromUri(`${phrase}///é/x`).publicKey).toEqual(
        sr25519.fromSeed(rust.bip39ToMiniSecret(phrase, 'é/x')).publicKey,
      )
    }
  })
})

it('shows only public parts of a pair', () => {
  const pair = sr25519.fromUri('//Alice')
  expect(Reflect.ownKeys(pair)).toEqual(['scheme', 'publicKey', 'accountId', 'sign'])
  expect(inspect(pair, { depth: null }).match(/Uint8Array/g)).toHaveLength(2)
})
