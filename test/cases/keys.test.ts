import {
  blake2AsU8a,
  ed25519PairFromSeed,
  hdLedger,
  jsonEncrypt,
  mnemonicToEntropy,
  mnemonicToMiniSecret,
  sr25519PairFromSeed,
} from '@polkadot/util-crypto'
import { entropyToMnemonic } from '@scure/bip39'
import { wordlist as french } from '@scure/bip39/wordlists/french.js'
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { warningsFor } from '../../src/keys/secret-warnings'
import { commandIn } from '../support/cli'
import { GENESIS } from '../support/fixtures'
import { batchOf, DEV, FRENCH, LEDGER, peerPair, TRUST } from '../support/key-files'

const { ed25519, formatAccount, fromWallet, importKeystore, importSecretKey, sr25519, toBytes, toHex } = lib
const ALICE = '5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY'
const DEV_ROOT = '5DfhGyQdFobKM8NsWvEeAKk5EQQgYe9AydgJ7rMB6E1EqRzV'
const PATH = "m/44'/354'/0'/0'/0'"
const SLOW = 120_000

const cli = commandIn()
const inspect = (input, flags = '') =>
  cli.run(`key inspect --secret-file - --json ${flags}`.trim(), { input, env: { SUBSCALE_METADATA: '' } })
function addressOf(input, flags?) {
  const { stdout, stderr, status } = inspect(input, flags)
  expect(status, stderr).toBe(0)
  return JSON.parse(stdout).address
}

describe('a signature over the hash of a message', () => {
  const text = (length) => Buffer.from('a'.repeat(length))
  const wrapped = (length) => Buffer.from(`<Bytes>${text(length)}</Bytes>`)

  it.each(['sr25519', 'ed25519', 'ecdsa', 'ethereum'])(
    'is valid in %s only when wrapped and long',
    (scheme) => {
      const pair = lib[scheme].fromUri(DEV)
      const check = (message, signed) =>
        lib.verifyMessage(message, pair.sign(blake2AsU8a(signed)), pair.accountId)
      for (const message of [text(242), wrapped(242)])
        expect(check(message, wrapped(242))).toEqual({ scheme, wrapped: true })
      expect(check(text(241), wrapped(241))).toBeUndefined()
      for (const bare of [text(300), Buffer.from(`\x19Ethereum Signed Message:\n${text(300)}`)])
        expect(check(bare, bare)).toBeUndefined()
    },
  )

  it('is valid in the command', () => {
    const pair = peerPair('//Alice', 'ed25519')
    const signature = toHex(pair.sign(blake2AsU8a(wrapped(300))))
    expect(cli.ok(`key verify ${text(300)} --signature ${signature} --address ${pair.address}`)).toMatch(
      /^Valid ed25519/,
    )
  })
})

describe("other wallets' keys", () => {
  it.each([
    ['ledger', LEDGER],
    ['trust', TRUST],
  ])('of %s', (wallet, address) => {
    expect(formatAccount(fromWallet(DEV, { wallet }).accountId, 0)).toBe(address)
    expect(addressOf(DEV, `--wallet ${wallet} -n 0`)).toBe(address)
    expect(addressOf(`${DEV}/${PATH}`, `--wallet ${wallet} -n 0`)).toBe(address)
  })

  it("follow polkadot-js's Ledger derivation with a path and a password", () => {
    const phrase = `${'abandon '.repeat(23)}art`
    const path = "m/44'/434'/7'/0'/2147483647'"
    const { publicKey } = hdLedger(`${phrase} secret`, path)
    expect(fromWallet(phrase, { wallet: 'ledger', path, password: 'secret' }).publicKey).toEqual(publicKey)
    expect(addressOf(`${phrase}///secret`, `--wallet ledger --path ${path}`)).toBe(
      formatAccount(publicKey, 42),
    )
  })

  it('refuse what would give another key', () => {
    for (const path of ["m/44'/354'/0", 'm', "m/2147483648'"])
      expect(() => fromWallet(DEV, { wallet: 'trust', path })).toThrow(/hardened/)
    expect(() => fromWallet(DEV, { wallet: 'leger' })).toThrow(/"ledger"/)
    expect(() => fromWallet(`${DEV}//0`, { wallet: 'ledger' })).toThrow(/phrase alone/)
    expect(inspect(DEV, `--path ${PATH}`).status).toBe(2)
    expect(inspect(DEV, '--wallet trust --scheme sr25519').stderr).toMatch(/is ed25519/)
  })

  it('are named where their path is taken for junctions', () => {
    expect(inspect(`${DEV}/${PATH}`).stderr).toMatch(/warning.*Ledger.*Trust Wallet/)
    expect(() => ed25519.fromUri(`${DEV}/${PATH}`)).toThrow(/Ledger or Trust Wallet phrase use fromWallet/)
    expect(warningsFor(`${DEV}/m/44'/60'/0'/0/1`, 'ethereum')).toEqual([])
  })

  it('are shown beside a bare phrase', () => {
    const { otherWallets } = JSON.parse(inspect(DEV, '-n 0').stdout)
    expect(otherWallets.map(({ address }) => address)).toEqual(
      expect.arrayContaining([LEDGER, TRUST, '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac']),
    )
    expect(cli.ok('key inspect --secret-file -', { input: DEV })).toMatch(`${TRUST}  --wallet trust`)
    expect(JSON.parse(inspect(`${DEV}//0`).stdout)).not.toHaveProperty('otherWallets')
  })
})

describe('a secret with something extra', () => {
  it.each([
    ['//stash # validator', /comment/],
    ['//stash#1', /comment/],
    ['///stash # validator', /comment/],
    ['// stash', /space/],
    ['//stash ', /ends in a space/],
    ['//stash"', /quote/],
    ['\n//stash', /more than one line/],
    ...[...'\u200b\u200e\u2060\ufeff\u00ad\u00a0\ufe0f\u3164\t\0'].map((char) => [
      `//stash${char}`,
      /invisible/,
    ]),
  ])('%j gets a warning that does not quote it', (extra, warning) => {
    const said = warningsFor(DEV + extra, 'sr25519').join()
    expect(said).toMatch(warning)
    expect(said).not.toMatch(/stash|validator|bottom/)
  })

  it('keeps its key in the command, which is silent on a clean one', () => {
    for (const uri of [`${DEV}//stash # validator`, `${DEV}//stash\u200b`]) {
      const { stdout, stderr } = inspect(`${uri}\n`)
      expect([JSON.parse(stdout).address, stderr]).toEqual([
        peerPair(uri).address,
        expect.stringMatching(/^warning/),
      ])
    }
    for (const clean of [`${DEV}//stash/0///two words\r\n \n`, DEV.replaceAll(' ', '\n')])
      expect(inspect(clean)).toMatchObject({ status: 0, stderr: '' })
  })
})

describe('a password file', () => {
  it(
    'loses its blank lines, and may not have a second',
    async () => {
      cli.write('blank.txt', '\nhunter2\r\n \n')
      cli.write('note.txt', 'hunter2\nmy note\n')
      const pair = peerPair('//Bob')
      const json = JSON.parse(cli.ok('key export --uri //Bob --password-file blank.txt'))
      expect((await importKeystore(json, 'hunter2')).publicKey).toEqual(pair.publicKey)
      expect(cli.failing('key export --uri //Bob --password-file note.txt')).toMatch(/second line/)
    },
    SLOW,
  )

  it.each(['hunter2\n ', 'hunter2\nmy note'])(
    '%j opens a keystore that was written with all of it',
    (password) => {
      cli.write('old.txt', `${password}\n`)
      cli.write('old.json', JSON.stringify(peerPair('//Alice').toJson(password)))
      expect(cli.ok('key import old.json --password-file old.txt -n 42')).toContain(ALICE)
    },
    SLOW,
  )
})

describe("other tools' secrets", () => {
  const grandpa = peerPair('//Alice', 'ed25519')

  it("a node's keystore file, whose name tells the scheme", () => {
    expect(addressOf(`"${DEV}//Alice"`)).toBe(ALICE)
    const name = `6772616e${toHex(grandpa.publicKey).slice(2)}`
    cli.write(name, `"${DEV}//Alice"`)
    expect(cli.ok(`key inspect --secret-file ${name} -n 42`)).toContain(grandpa.address)
    expect(inspect(`"${DEV}//Alice`).stderr).toMatch(/not valid JSON\n$/)
  })

  it("subkey's JSON, whose public key tells the scheme", () => {
    const secretSeed = '0xabf8e5bdbe30c65656c0a3cbd181ff8a56294a69dfedd27982aace4a76909115'
    const publicKey = toHex(grandpa.publicKey)
    expect(addressOf(JSON.stringify({ secretSeed, publicKey }, null, 2))).toBe(grandpa.address)
    expect(addressOf(JSON.stringify({ secretSeed: 'n/a', secretKeyUri: `${DEV}/a` }))).toBe(
      peerPair(`${DEV}/a`).address,
    )
    expect(inspect(JSON.stringify({ secretPhrase: DEV, publicKey })).stderr).toMatch(
      /does not give the public key/,
    )
  })

  it(
    '64 bytes, in either form',
    () => {
      const alice =
        '0x98319d4ff8a9508c4bb0cf0b5a78d760a0b2082c02775e6e82370816fedfff48925a225d97aa00682d6a59b95b18780c10d7032336e88f3442b42361f4a66011'
      expect(addressOf(alice)).toBe(ALICE)
      expect(() => importSecretKey(alice, { form: 'rust' })).toThrow(/rust form/)
      const ambiguous = []
      for (let i = 0; i < 32; i++) {
        const seed = new Uint8Array(32).fill(i)
        const { secretKey, publicKey } = sr25519PairFromSeed(seed)
        const scalar = BigInt(toHex(secretKey.slice(0, 32).reverse())) / 8n
        const rust = Uint8Array.from([
          ...toBytes(`0x${scalar.toString(16).padStart(64, '0')}`).reverse(),
          ...secretKey.slice(32),
        ])
        expect(importSecretKey(secretKey).publicKey).toEqual(publicKey)
        expect(importSecretKey(rust, scalar % 8n ? {} : { form: 'rust' }).publicKey).toEqual(publicKey)
        if (scalar % 8n === 0n) ambiguous.push([toHex(rust), formatAccount(publicKey, 42)])
        const edwards = ed25519PairFromSeed(seed)
        expect(importSecretKey(edwards.secretKey)).toMatchObject({
          scheme: 'ed25519',
          publicKey: edwards.publicKey,
        })
      }
      const [[secret, address]] = ambiguous
      expect(inspect(secret)).toMatchObject({ status: 1, stderr: expect.stringMatching(/--secret-form/) })
      expect(addressOf(secret, '--secret-form rust')).toBe(address)
    },
    SLOW,
  )

  it(
    'a batch export',
    async () => {
      const pairs = [peerPair('//Alice'), peerPair('//Bob', 'ecdsa')]
      const batch = batchOf([pairs[0].toJson('own'), pairs[1].toJson()], 'outer')
      await expect(importKeystore(batch, 'outer')).rejects.toThrow(ALICE)
      await expect(importKeystore(batch, 'outer', { address: LEDGER })).rejects.toThrow(/no such account/)
      expect((await importKeystore(batch, 'outer', { address: pairs[1].address })).publicKey).toEqual(
        pairs[1].publicKey,
      )
      cli.write('batch.json', batch)
      cli.write('own.txt', 'own\n')
      expect(JSON.parse(cli.ok('key import batch.json --json')).accounts[0]).toEqual({
        address: ALICE,
        name: 'sr25519',
      })
      const flags = `--secret-file batch.json --address ${ALICE} --account-password-file own.txt -n 42`
      expect(cli.ok(`key inspect ${flags}`, { env: { SUBSCALE_PASSWORD: 'outer' } })).toContain(ALICE)
    },
    SLOW,
  )

  it(
    "SubWallet's ed25519-tw keystore, which has the phrase's entropy after the key",
    async () => {
      const plain = Uint8Array.from([
        ...grandpa.encodePkcs8(),
        ...toBytes('0xa123032100'),
        ...mnemonicToEntropy(DEV),
      ])
      const keystore = { ...jsonEncrypt(plain, ['pkcs8', 'ed25519-tw'], 'secret'), address: grandpa.address }
      expect(await importKeystore(keystore, 'secret')).toMatchObject({
        scheme: 'ed25519',
        publicKey: grandpa.publicKey,
      })
    },
    SLOW,
  )
})

it(
  "tx sign takes a wallet's key, and the signer's account of a batch",
  () => {
    cli.write('open.json', batchOf([peerPair('//Bob').toJson(), peerPair('//Alice').toJson()], 'outer'))
    const env = { SUBSCALE_SECRET: DEV, SUBSCALE_PASSWORD: 'outer' }
    for (const [from, flags] of [
      [LEDGER, '--wallet ledger'],
      [ALICE, '--keystore open.json'],
    ]) {
      cli.ok(
        `tx prepare System.remark {"remark":"0x"} --from ${from} --genesis-hash ${GENESIS} --nonce 0 --immortal -o request.json --force`,
      )
      const hex = cli.ok(`tx sign request.json --yes ${flags}`, { env })
      expect(cli.ok(`tx verify ${hex} --request request.json`)).toBe('The signature is valid')
    }
  },
  SLOW,
)

describe('a phrase in another language', () => {
  it('takes its list as an option', () => {
    const options = { wordlist: french }
    expect(formatAccount(sr25519.fromUri(FRENCH, options).accountId, 42)).toBe(DEV_ROOT)
    expect(ed25519.fromUri(`${FRENCH}//0`, options).publicKey).toEqual(peerPair('//0', 'ed25519').publicKey)
    const phrase = lib.generateMnemonic(24, options)
    expect(sr25519.fromUri(phrase, options).publicKey).toEqual(
      sr25519PairFromSeed(mnemonicToMiniSecret(phrase, '', french)).publicKey,
    )
    expect(() => sr25519.fromUri(FRENCH)).toThrow(/English/)
    expect(() => sr25519.fromUri(FRENCH, { wordlist: 'french' })).toThrow(/2048 words/)
    expect(inspect(FRENCH.replace('humain', 'humaim')).stderr).toMatch(/Word 4 /)
  })

  it.each(
    'czech french italian japanese korean portuguese simplified-chinese spanish traditional-chinese'.split(
      ' ',
    ),
  )('is read by the command in %s', async (language) => {
    const { wordlist } = await import(`../../node_modules/@scure/bip39/wordlists/${language}.js`)
    expect(addressOf(entropyToMnemonic(mnemonicToEntropy(DEV), wordlist).normalize('NFC'))).toBe(DEV_ROOT)
  })
})
