import { basename } from 'node:path'
import { type Command, Option } from 'commander'
import { formatAccount, toAccountId } from '../address/account'
import { sameBytes } from '../core/bytes'
import type { KeyPair, SchemeName } from '../keys/key-pair'
import { SCHEME_NAMES } from '../keys/schemes'
import { SECRET_FORMS, type SecretForm } from '../keys/secret-key'
import { isKeystoreText, keyOfSecret, readSecretText } from '../keys/secret-text'
import { warningsFor } from '../keys/secret-warnings'
import { POLKADOT_PATH, WALLET_NAMES, type WalletName } from '../keys/wallets'
import { accountLengthOf, type CommonOptions } from './command'
import { misuse, refuse } from './failure'
import { readText } from './files'
import { type KeystoreOptions, openKeystore, readSecretFile } from './keystores'
import { warn } from './output'
import { ask } from './prompt'
import { wordlistFor } from './wordlists'

export interface SecretOptions extends CommonOptions, KeystoreOptions {
  uri?: string
  secretFile?: string
  keystore?: string
  scheme?: SchemeName
  wallet?: WalletName
  path?: string
  secretForm?: SecretForm
}

export const USUAL_SCHEME = "the key scheme (default: sr25519, or ethereum with such a chain's metadata)"

export const schemeOption = (description: string): Option =>
  new Option('-s, --scheme <scheme>', description).choices(SCHEME_NAMES)

export const withKeystoreOptions = (command: Command): Command =>
  command
    .option(
      '--password-file <file>',
      "the keystore's password (else SUBSCALE_PASSWORD, else a hidden prompt)",
    )
    .option('--address <address>', 'the account to take from a batch export')
    .option(
      '--account-password-file <file>',
      "that account's own password, if it differs (else SUBSCALE_ACCOUNT_PASSWORD, else a hidden prompt)",
    )

export function withSecret(command: Command, scheme = USUAL_SCHEME): Command {
  command
    .addOption(
      new Option(
        '--secret-file <file>',
        "a phrase, seed or secret URI, or a node's or subkey's key file (else SUBSCALE_SECRET, else a hidden prompt)",
      ).conflicts(['keystore', 'uri']),
    )
    .addOption(new Option('--keystore <file>', 'a polkadot-js keystore or batch export').conflicts('uri'))
  return withKeystoreOptions(command)
    .option('--uri <uri>', 'a development key such as //Alice, which anyone has')
    .addOption(schemeOption(scheme))
    .addOption(
      new Option('--wallet <wallet>', "derive the phrase's key as this wallet does").choices(WALLET_NAMES),
    )
    .option('--path <path>', `the wallet's path (default: ${POLKADOT_PATH})`)
    .addOption(
      new Option('--secret-form <form>', 'who wrote a 64-byte sr25519 secret, where both fit').choices(
        SECRET_FORMS,
      ),
    )
}

async function secretTextOf({ uri, secretFile }: SecretOptions): Promise<string> {
  if (uri !== undefined && (!uri.startsWith('/') || uri.includes('///')))
    misuse(
      '--uri takes only a development key such as //Alice, since others can read a command line. Give a real secret by --secret-file, --keystore, SUBSCALE_SECRET or the prompt',
    )
  if (secretFile !== undefined) return readSecretFile(secretFile, '--secret-file').replace(/[\r\n]\s*$/, '')
  const otherwise = 'give --secret-file FILE or --keystore FILE, or set SUBSCALE_SECRET'
  return (
    uri ??
    (process.env.SUBSCALE_SECRET || ask('Secret phrase, seed or URI (hidden): ', { hidden: true, otherwise }))
  )
}

export const schemeOf = (options: SecretOptions): SchemeName =>
  options.scheme ?? (accountLengthOf(options) === 20 ? 'ethereum' : 'sr25519')

async function keystoreKey(text: string, options: SecretOptions, account?: Uint8Array): Promise<KeyPair> {
  if (options.wallet || options.secretForm)
    misuse('A keystore holds a finished key, so it takes no --wallet or --secret-form')
  const pair = await openKeystore(text, options, account)
  if (options.scheme && options.scheme !== pair.scheme)
    refuse(`The keystore holds an ${pair.scheme} key, not ${options.scheme}`)
  return pair
}

/**
 * The key that the options name, and its URI where it has one. With `account` and no `--scheme`, it is of the
 * scheme that gives that account. `writesKeystore` says that `--password-file` has a use without a keystore.
 */
export async function openSecret(
  options: SecretOptions,
  { account, writesKeystore }: { account?: Uint8Array; writesKeystore?: boolean } = {},
): Promise<{ pair: KeyPair; uri?: string }> {
  const { keystore, secretFile, wallet, path } = options
  if (path !== undefined && !wallet)
    misuse(
      "--path goes with --wallet. Any other path follows the phrase, as in PHRASE/m/44'/60'/0'/0/1 for ethereum",
    )
  if (keystore !== undefined)
    return { pair: await keystoreKey(readText(keystore, 'the keystore file'), options, account) }
  if (secretFile !== undefined) {
    const text = readSecretFile(secretFile, '--secret-file')
    if (isKeystoreText(text)) return { pair: await keystoreKey(text, options, account) }
  }
  if (options.passwordFile !== undefined && !writesKeystore)
    misuse("--password-file goes with a keystore. A phrase's own password follows it as ///password")
  if (options.address !== undefined || options.accountPasswordFile !== undefined)
    misuse('--address and --account-password-file go with a keystore')
  const text = await secretTextOf(options)
  if (isKeystoreText(text)) refuse('The secret looks like a keystore: give it by --keystore')
  if (text.startsWith('Secret phrase'))
    refuse('The secret is all that `key generate` printed. Keep the phrase alone, as its --out does')
  const secret = readSecretText(text, basename(secretFile ?? ''))
  const scheme = schemeOf(options)
  for (const warning of warningsFor(secret.uri, wallet ? undefined : scheme)) warn(warning)
  const pair = keyOfSecret(secret, {
    scheme,
    isSchemeGiven: options.scheme !== undefined,
    wallet,
    path,
    form: options.secretForm,
    account,
    wordlist: wordlistFor(secret.uri),
  })
  return { pair, uri: secret.uri }
}

export const keyOf = async (options: SecretOptions, account?: Uint8Array): Promise<KeyPair> =>
  (await openSecret(options, { account })).pair

/** The key that the options name, which must be that of `address`. */
export async function signerKeyOf(options: SecretOptions, address: string, prefix: number): Promise<KeyPair> {
  const account = toAccountId(address)
  const pair = await keyOf(options, account)
  if (!sameBytes(pair.accountId, account))
    refuse(
      `This ${pair.scheme} key is of ${formatAccount(pair.accountId, prefix)}, but the signer must be ${address}`,
    )
  return pair
}
