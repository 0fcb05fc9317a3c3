import { Keyring } from '@polkadot/keyring'
import * as pjs from '@polkadot/util-crypto'
import fc from 'fast-check'
import * as lib from 'subscale'
import { beforeAll, describe, expect, it } from 'vitest'
import { DEV_PHRASE, readMnemonic, seedFromMnemonic } from '../../src/keys/mnemonic'
import { corpusJson, describeCorpus } from '../support/corpus'
import { ALICE, errorOf } from '../support/fixtures'

const { ecdsa, ed25519, ethereum, formatAccount, sr25519, toBytes, toHex } = lib
const text = (string) => new TextEncoder().encode(string)
const uriFor = (scheme) =>
  scheme === 'ethereum' ? `${DEV_PHRASE}/m/44'/60'/0'/0/3` : `${DEV_PHRASE}//Alice//7///pw`
const ALL = ['sr25519', 'ed25519', 'ecdsa', 'ethereum']

beforeAll(() => pjs.cryptoWaitReady())

it.each(['ed25519', 'ecdsa', 'ethereum'])('%s keys and signatures equal polkadot-js', (scheme) => {
  const pair = lib[scheme].fromUri(uriFor(scheme))
  const theirs = new Keyring({ type: scheme }).addFromUri(uriFor(scheme))
  expect(formatAccount(pair.accountId, 42)).toBe(theirs.address)
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(511), (message, bit) => {
      const signature = pair.sign(message)
      expect(signature).toEqual(theirs.sign(message))
      for (const signer of [pair.publicKey, pair.accountId, theirs.address])
        expect(lib[scheme].verify(message, signature, signer)).toBe(true)
      signature[bit >> 3] ^= 1 << (bit & 7)
      for (const bad of [signature, signature.slice(1), new Uint8Array(signature.length)])
        expect(lib[scheme].verify(message, bad, pair.accountId)).toBe(false)
    }),
    { numRuns: 20 },
  )
})

it('derives the known accounts', () => {
  expect(formatAccount(ecdsa.fromUri('//Alice').accountId, 42)).toBe(
    '5C7C2Z5sWbytvHpuLTvzKunnnRwQxft1jiqrLD5rhucQ5S9X',
  )
  for (const uri of [
    DEV_PHRASE,
    `${DEV_PHRASE.toUpperCase()}\n`,
    `${DEV_PHRASE}/m/44'/60'/0'/0/0`,
    "/m/44'/60'/0'/0/0",
  ])
    expect(formatAccount(ethereum.fromUri(uri).accountId, 0)).toBe(
      '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac',
    )
  expect(ethereum.fromUri(`${DEV_PHRASE}///pw`).accountId).not.toEqual(ethereum.fromUri(DEV_PHRASE).accountId)
})

it.each(ALL)('%s refuses what is no secret', (scheme) => {
  for (const uri of ['hunter2', 'bottom drive obey', '', `0x${'11'.repeat(32)}///pw`])
    expect(errorOf(() => lib[scheme].fromUri(uri)).code).toBe('invalid-secret')
  expect(errorOf(() => lib[scheme].fromSeed(new Uint8Array(31))).code).toBe('invalid-secret')
})

it('refuses derivations that a scheme lacks', () => {
  for (const scheme of [ed25519, ecdsa])
    expect(errorOf(() => scheme.fromUri('//Alice/soft')).message).toMatch(/no soft derivation/)
  for (const uri of ['//Alice', "/m/2147483648'", `0x${'11'.repeat(32)}/m/0`])
    expect(errorOf(() => ethereum.fromUri(uri)).code).toBe('invalid-secret')
  expect(errorOf(() => ecdsa.fromSeed(new Uint8Array(32))).code).toBe('invalid-secret')
})

it('takes a recovery id from 27, and follows ZIP-215', () => {
  const pair = ecdsa.fromUri('//Alice')
  const signature = pair.sign('0x01')
  expect(
    [27, 2, 1].map((added) =>
      ecdsa.verify('0x01', signature.with(64, signature[64] + added), pair.accountId),
    ),
  ).toEqual([true, false, false])
  // The identity, with y written as p + 1: RFC 8032 refuses it, and ZIP-215 does not.
  const identity = `ee${'ff'.repeat(30)}7f`
  expect(ed25519.verify('0x01', `0x${identity}${'00'.repeat(32)}`, `0x${identity}`)).toBe(true)
})

it('derives soft children from a public key', () => {
  expect(lib.derivePublicKey(ALICE, '/a/1')).toEqual(sr25519.fromUri('//Alice/a/1').publicKey)
  expect(errorOf(() => lib.derivePublicKey(ALICE, '//a')).message).toMatch(/needs the secret/)
})

describe.each(ALL)('%s with polkadot-js', (scheme) => {
  const pair = lib[scheme].fromUri(uriFor(scheme))
  const theirs = () => new Keyring({ type: scheme }).addFromUri(uriFor(scheme))

  it('signs and checks messages', async () => {
    const signature = await lib.signMessage(pair, text('hi'))
    expect(theirs().verify(text('<Bytes>hi</Bytes>'), signature, pair.publicKey)).toBe(true)
    expect(
      lib.verifyMessage(text('hi'), await lib.signMessage(pair, text('<Bytes>hi</Bytes>')), pair.accountId),
    ).toEqual({ scheme, wrapped: true })
    expect(
      lib.verifyMessage(text('hi'), theirs().sign('hi', { withType: scheme !== 'ethereum' }), pair.accountId),
    ).toEqual({ scheme, wrapped: false })
    expect(lib.verifyMessage(text('ho'), signature, pair.accountId)).toBeUndefined()
  })

  it('exchanges keystores', async () => {
    const password = scheme === 'ecdsa' ? '0x1234' : 'pässword'
    const opened = new Keyring().addFromJson(
      await lib.exportKeystore(pair, password, { meta: { name: 'Mine' } }),
    )
    opened.decodePkcs8(password)
    expect([opened.address, opened.meta.name]).toEqual([theirs().address, 'Mine'])
    expect(lib[scheme].verify('0x01', opened.sign(Uint8Array.of(1)), pair.publicKey)).toBe(true)
    const imported = await lib.importKeystore(`\ufeff${JSON.stringify(theirs().toJson(password))}`, password)
    expect(lib[scheme].verify('0x01', imported.sign('0x01'), pair.publicKey)).toBe(true)
    expect((await lib.importKeystore(theirs().toJson())).publicKey).toEqual(pair.publicKey)
  })
})

describe('a bad keystore', () => {
  let good
  beforeAll(async () => {
    good = await lib.exportKeystore(sr25519.fromUri('//Alice/soft'), 'hunter2')
  })
  const withCost = (N, p, r) => {
    const data = Buffer.from(good.encoded, 'base64')
    data.set(new Uint8Array(Uint32Array.of(N, p, r).buffer), 32)
    return { ...good, encoded: data.toString('base64') }
  }

  it.each([
    ['a wrong password', () => good, 'wrong-password', 'hunter3'],
    ['no password', () => good, 'wrong-password', ''],
    ['too much memory', () => withCost(2 ** 19, 1, 8), 'limit-exceeded'],
    ['too much memory through r', () => withCost(2, 16, 2 ** 20), 'limit-exceeded'],
    ['too many passes', () => withCost(1024, 17, 8), 'limit-exceeded'],
    ['an impossible N', () => withCost(1000, 1, 8), 'invalid-keystore'],
    ['cut data', () => ({ ...good, encoded: good.encoded.slice(0, 100) }), 'invalid-keystore'],
    ['cut text', () => JSON.stringify(good).slice(0, 99), 'invalid-keystore'],
    ['a swapped address', () => ({ ...good, address: ALICE }), 'invalid-keystore'],
    [
      'a swapped scheme',
      () => ({ ...good, encoding: { ...good.encoding, content: ['pkcs8', 'ed25519'] } }),
      'invalid-keystore',
    ],
  ])('%s', async (_, make, code, password = 'hunter2') => {
    await expect(lib.importKeystore(make(), password)).rejects.toMatchObject({
      code,
      message: expect.not.stringContaining('hunter'),
    })
  })
})

describeCorpus('published key vectors', () => {
  const vectors = corpusJson('keys.json')

  it('keys', () => {
    for (const { scheme, uri, seed, publicKey, address, ss58Prefix = 42 } of vectors.keys) {
      const pair = uri === undefined ? lib[scheme].fromSeed(seed) : lib[scheme].fromUri(uri)
      if (publicKey) expect(toHex(pair.publicKey)).toBe(publicKey)
      if (address) expect(formatAccount(pair.accountId, ss58Prefix)).toBe(address)
    }
  })

  it('mnemonics', () => {
    for (const { mnemonic, password, entropy, miniSecret } of vectors.mnemonics)
      expect([readMnemonic(mnemonic).entropy, seedFromMnemonic(mnemonic, password)].map(toHex)).toEqual([
        entropy,
        miniSecret,
      ])
  })

  it('signatures', () => {
    for (const { scheme, seed, message, signature, publicKey, address, valid } of vectors.signatures) {
      expect(lib[scheme].verify(message, signature, publicKey ?? address)).toBe(valid)
      if (seed) expect(toHex(lib[scheme].fromSeed(seed).sign(message))).toBe(signature)
    }
  })

  it('addresses', () => {
    for (const { address, publicKey, prefix } of vectors.ss58) {
      if (toBytes(publicKey).length < 32) errorOf(() => lib.decodeAddress(address))
      else
        expect([lib.encodeAddress(publicKey, prefix), lib.decodeAddress(address)]).toEqual([
          address,
          { accountId: toBytes(publicKey), prefix },
        ])
    }
    for (const { address, path, derived } of vectors.publicDerivations)
      expect(formatAccount(lib.derivePublicKey(address, path), 42)).toBe(derived)
    for (const { signatories, threshold, address } of vectors.multisig)
      expect(formatAccount(lib.multisigAccount(signatories, threshold), 42)).toBe(address)
  })

  it('keystores', async () => {
    for (const { json, password, scheme, publicKey } of vectors.keystores)
      expect(await lib.importKeystore(json, password)).toMatchObject({
        scheme,
        publicKey: toBytes(publicKey),
      })
  })
})
