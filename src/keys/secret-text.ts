// A secret as people hand it to the command or the page: typed, or in the file of another tool.

import { sameBytes } from '../core/bytes'
import { isRecord } from '../core/checks'
import { fail, tolerating } from '../core/errors'
import { isHex, toBytes } from '../core/hex'
import type { KeyPair, SchemeName } from './key-pair'
import type { PhraseOptions } from './mnemonic'
import { SCHEME_NAMES, SCHEMES } from './schemes'
import { isSecretKey, onlyReading, readingsOf, type SecretForm } from './secret-key'
import { isHexSeed, splitUri } from './uri'
import { fromWallet, type WalletName } from './wallets'

export interface Secret {
  uri: string
  /** Where the file names its key, which then settles the scheme. */
  publicKey?: Uint8Array
}

export interface KeyChoice extends PhraseOptions {
  scheme: SchemeName
  /** Whether the user named the scheme, so that no other may stand in. */
  isSchemeGiven?: boolean
  wallet?: WalletName
  path?: string
  form?: SecretForm
  /** The account that is looked for, which chooses among the keys that a secret can be. */
  account?: Uint8Array
}

export const isKeystoreText = (text: string): boolean => /^\s*\{/.test(text) && text.includes('"encoded"')

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim())
  } catch {
    // The parser's own message would quote the secret.
    return fail('invalid-secret', 'The secret starts with a quote or a brace, but is not valid JSON')
  }
}

function subkeySecret(json: unknown): Secret {
  const { secretSeed, secretKeyUri, secretPhrase, publicKey } = isRecord(json) ? json : ({} as never)
  // A key under a soft junction has no seed.
  const uri = [secretSeed, secretKeyUri, secretPhrase].find(
    (each) => typeof each === 'string' && each !== 'n/a',
  )
  if (typeof uri !== 'string')
    fail('invalid-secret', 'The secret is JSON, but lacks the "secretSeed" that subkey writes')
  return {
    uri,
    publicKey: typeof publicKey === 'string' && isHex(publicKey) ? toBytes(publicKey) : undefined,
  }
}

/** A node's keystore file holds a JSON string, and is named by four bytes of key type and then the public key. */
function nodeSecret(text: string, fileName: string): Secret {
  const named = /^[\da-f]{8}((?:[\da-f]{2}){32,33})$/.exec(fileName)
  return { uri: parseJson(text) as string, publicKey: named ? toBytes(`0x${named[1]}`) : undefined }
}

export function readSecretText(text: string, fileName = ''): Secret {
  if (isKeystoreText(text)) fail('invalid-secret', 'The secret looks like a keystore: open it as one')
  const first = text.trimStart()[0]
  const secret: Secret =
    first === '"' ? nodeSecret(text, fileName) : first === '{' ? subkeySecret(parseJson(text)) : { uri: text }
  return { ...secret, uri: secret.uri.replace(/^\s*((?:[\da-f]{64}){1,2})\b/i, '0x$1') }
}

function walletKey(uri: string, wallet: WalletName, choice: KeyChoice): KeyPair {
  const { root, path, password } = splitUri(uri)
  if (choice.isSchemeGiven && choice.scheme !== 'ed25519')
    fail('invalid-argument', `That wallet's key is ed25519, not ${choice.scheme}`)
  if (path && choice.path !== undefined)
    fail('invalid-argument', 'The secret has a path of its own: give only one')
  return fromWallet(root, { wallet, path: path || choice.path, password, wordlist: choice.wordlist })
}

function longKey(hex: string, { scheme, isSchemeGiven, form, account }: KeyChoice): KeyPair {
  const pairs = readingsOf(hex, form)
  if (isSchemeGiven && pairs[0].scheme !== scheme)
    fail('invalid-secret', `The 64 bytes are an ${pairs[0].scheme} key, not ${scheme}`)
  return pairs.find((pair) => account && sameBytes(pair.accountId, account)) ?? onlyReading(pairs)
}

export function keyOfSecret({ uri, publicKey }: Secret, choice: KeyChoice): KeyPair {
  const { scheme, wallet, account, wordlist } = choice
  if (!wallet && isSecretKey(uri.trim())) return longKey(uri.trim(), choice)
  if (choice.form) fail('invalid-argument', 'A form is named only for a secret of 64 bytes')
  if (wallet) return walletKey(uri, wallet, choice)
  const first = SCHEMES[scheme].fromUri(uri, { wordlist })
  const fits = (pair: KeyPair): boolean =>
    publicKey ? sameBytes(pair.publicKey, publicKey) : !account || sameBytes(pair.accountId, account)
  if (fits(first)) return first
  const others = choice.isSchemeGiven ? [] : SCHEME_NAMES.filter((name) => name !== scheme)
  for (const name of others) {
    // Not every scheme takes every path.
    const pair = tolerating(undefined, () => SCHEMES[name].fromUri(uri, { wordlist }))
    if (pair && fits(pair)) return pair
  }
  if (publicKey)
    fail(
      'invalid-secret',
      `The secret does not give the public key that its file names, in ${others.length ? 'any scheme' : scheme}. It may lack its ///password`,
    )
  return first
}

const OTHER_WALLETS: [name: string, choice: KeyChoice][] = [
  ['polkadot-js, subkey and most wallets', { scheme: 'sr25519' }],
  ['The same, set to ed25519', { scheme: 'ed25519' }],
  ['The same, set to ecdsa', { scheme: 'ecdsa' }],
  ['Ledger', { scheme: 'ed25519', wallet: 'ledger' }],
  ["Ledger's old Kusama app", { scheme: 'ed25519', wallet: 'ledger', path: "m/44'/434'/0'/0'/0'" }],
  ['Trust Wallet', { scheme: 'ed25519', wallet: 'trust' }],
  ['MetaMask', { scheme: 'ethereum' }],
]

export interface OtherAccount extends Pick<KeyChoice, 'scheme' | 'wallet' | 'path'> {
  name: string
  accountId: Uint8Array
}

/** The accounts besides `shown` that a phrase gives in other wallets. Any other secret gives none. */
export function otherAccounts(uri: string, shown: KeyPair, { wordlist }: PhraseOptions = {}): OtherAccount[] {
  const { root, path } = splitUri(uri)
  if (path || isHexSeed(root)) return []
  return OTHER_WALLETS.map(([name, choice]) => ({
    name,
    ...choice,
    accountId: keyOfSecret({ uri }, { ...choice, wordlist }).accountId,
  })).filter(({ accountId }) => !sameBytes(accountId, shown.accountId))
}
