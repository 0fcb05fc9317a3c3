import { type Command, Option } from 'commander'
import { sameBytes } from '../core/bytes'
import { SubscaleError } from '../core/errors'
import type { KeyPair, SchemeName } from '../keys/key-pair'
import { importKeystore } from '../keys/keystore'
import { SCHEME_NAMES, SCHEMES } from '../keys/schemes'
import { splitUri } from '../keys/uri'
import { accountLengthOf, type CommonOptions } from './command'
import { misuse, refuse } from './failure'
import { readText } from './files'
import { warn } from './output'
import { ask } from './prompt'

export interface SecretOptions extends CommonOptions {
  uri?: string
  secretFile?: string
  keystore?: string
  passwordFile?: string
  scheme?: SchemeName
}

export const USUAL_SCHEME = "the key scheme (default: sr25519, or ethereum with such a chain's metadata)"

export const schemeOption = (description: string): Option =>
  new Option('-s, --scheme <scheme>', description).choices(SCHEME_NAMES)

export const passwordOption = (): Option =>
  new Option(
    '--password-file <file>',
    "the keystore's password (else SUBSCALE_PASSWORD, else a hidden prompt)",
  )

export function withSecret(command: Command, scheme = USUAL_SCHEME): Command {
  return command
    .addOption(
      new Option(
        '--secret-file <file>',
        'a phrase, seed or secret URI (else SUBSCALE_SECRET, else a hidden prompt)',
      ).conflicts(['keystore', 'uri']),
    )
    .addOption(new Option('--keystore <file>', 'a polkadot-js keystore').conflicts('uri'))
    .addOption(passwordOption())
    .option('--uri <uri>', 'a development key such as //Alice, which anyone has')
    .addOption(schemeOption(scheme))
}

/** Editors end a file with line breaks, and those are never part of a secret. */
const readSecretFile = (path: string, flag: string): string =>
  readText(path, `the file given to ${flag}`).replace(/^[\r\n]+|[\r\n]+$/g, '')

export async function passwordOf({ passwordFile }: SecretOptions, { isNew = false } = {}): Promise<string> {
  if (passwordFile !== undefined) return readSecretFile(passwordFile, '--password-file')
  if (process.env.SUBSCALE_PASSWORD) return process.env.SUBSCALE_PASSWORD
  const options = { hidden: true, otherwise: 'give --password-file FILE, or set SUBSCALE_PASSWORD' }
  const password = await ask(isNew ? 'New keystore password: ' : 'Keystore password: ', options)
  if (isNew && password !== (await ask('Once more: ', options))) refuse('The two passwords differ')
  return password
}

export async function openKeystore(path: string, options: SecretOptions): Promise<KeyPair> {
  const text = readText(path, 'the keystore file')
  try {
    return await importKeystore(text)
  } catch (error) {
    // Only a well-formed, encrypted keystore is worth a prompt.
    if (!(error instanceof SubscaleError) || error.code !== 'wrong-password') throw error
    return importKeystore(text, await passwordOf(options))
  }
}

async function uriOf({ uri, secretFile }: SecretOptions): Promise<string> {
  if (uri !== undefined && (!uri.startsWith('/') || uri.includes('///')))
    misuse(
      '--uri takes only a development key such as //Alice, since others can read a command line. Give a real secret by --secret-file, --keystore, SUBSCALE_SECRET or the prompt',
    )
  if (secretFile !== undefined) return readSecretFile(secretFile, '--secret-file')
  const otherwise = 'give --secret-file FILE or --keystore FILE, or set SUBSCALE_SECRET'
  return (
    uri ??
    (process.env.SUBSCALE_SECRET || ask('Secret phrase, seed or URI (hidden): ', { hidden: true, otherwise }))
  )
}

function warnAbout(uri: string): void {
  const { path, password } = splitUri(uri)
  if (uri.startsWith('/') && password === undefined)
    warn('This is a development key. Anyone has it, so never send it real funds')
  if (/\s(\/|$)/.test(path) || /\s$/.test(password ?? ''))
    warn('A junction or the password ends in a space, which is part of it and changes the key')
  if (/\/(0x([\da-fA-F]{2})+|\+\d+|\d{20,})(\/|$)/.test(path))
    warn(
      "The path has a junction that polkadot-js may read differently, and derive another key from. This key follows Rust's subkey",
    )
}

export const schemeOf = (options: SecretOptions): SchemeName =>
  options.scheme ?? (accountLengthOf(options) === 20 ? 'ethereum' : 'sr25519')

/** The key that the options name. With `account` and no `--scheme`, it is of the scheme that gives that account. */
export async function keyOf(options: SecretOptions, account?: Uint8Array): Promise<KeyPair> {
  if (options.keystore === undefined && options.passwordFile !== undefined)
    misuse("--password-file goes with a keystore. A phrase's own password follows it as ///password")
  if (options.keystore !== undefined) {
    const pair = await openKeystore(options.keystore, options)
    if (options.scheme && options.scheme !== pair.scheme)
      refuse(`The keystore holds an ${pair.scheme} key, not ${options.scheme}`)
    return pair
  }
  const uri = (await uriOf(options)).replace(/^\s*([\da-f]{64})\b/i, '0x$1')
  if (uri.trimStart().startsWith('{')) refuse('The secret looks like a keystore: give it by --keystore')
  if (uri.startsWith('Secret phrase'))
    refuse('The secret is all that `key generate` printed. Keep the phrase alone, as its --out does')
  warnAbout(uri)
  const first = SCHEMES[schemeOf(options)].fromUri(uri)
  if (options.scheme || !account || sameBytes(first.accountId, account)) return first
  // The other schemes have no soft junctions.
  if (/(^|[^/])\/[^/]/.test(splitUri(uri).path)) return first
  const others = [SCHEMES.ed25519, SCHEMES.ecdsa].map((scheme) => scheme.fromUri(uri))
  return others.find((pair) => sameBytes(pair.accountId, account)) ?? first
}
