// Keystores in the command, and where their passwords come from.

import { SubscaleError } from '../core/errors'
import { addressBytes } from '../keys/batch'
import type { KeyPair } from '../keys/key-pair'
import { batchAccounts, importKeystore, keystoreInBatch } from '../keys/keystore'
import { hasInvisible } from '../keys/secret-warnings'
import { accountOf } from './accounts'
import { about, refuse } from './failure'
import { readText } from './files'
import { warn } from './output'
import { ask } from './prompt'

export interface KeystoreOptions {
  passwordFile?: string
  accountPasswordFile?: string
  address?: string
}

const SOURCES = {
  passwordFile: { flag: '--password-file', variable: 'SUBSCALE_PASSWORD' },
  accountPasswordFile: { flag: '--account-password-file', variable: 'SUBSCALE_ACCOUNT_PASSWORD' },
}
type Source = keyof typeof SOURCES

const secretFiles = new Map<string, string>()

/** Editors end a file with line breaks, and those are never part of a secret. Standard input can be read but once. */
export function readSecretFile(path: string, flag: string): string {
  const key = `${flag} ${path}`
  const text = secretFiles.get(key) ?? readText(path, `the file given to ${flag}`)
  secretFiles.set(key, text)
  return text.replace(/^[\r\n]+|[\r\n]+$/g, '')
}

function storedPassword(options: KeystoreOptions, source: Source): string | undefined {
  const { flag, variable } = SOURCES[source]
  const path = options[source]
  return path === undefined ? process.env[variable] || undefined : readSecretFile(path, flag)
}

function askPassword(question: string, source: Source): Promise<string> {
  const { flag, variable } = SOURCES[source]
  return ask(question, { hidden: true, otherwise: `give ${flag} FILE, or set ${variable}` })
}

const filledLines = (text: string): string[] => text.split(/[\r\n]+/).filter((line) => line.trim())

export async function newPassword(options: KeystoreOptions): Promise<string> {
  const stored = storedPassword(options, 'passwordFile')
  const [password = '', second] =
    stored === undefined
      ? [await askPassword('New keystore password: ', 'passwordFile')]
      : filledLines(stored)
  if (second !== undefined) refuse('The password has a second line, which no wallet could be given. Keep one')
  if (stored === undefined && password !== (await askPassword('Once more: ', 'passwordFile')))
    refuse('The two passwords differ')
  if (password !== password.trim() || hasInvisible(password))
    warn('The password has a space at one end or an invisible character, which is part of it')
  return password
}

/** Its first line, and then the whole text: some keystores were written with every line of their file. */
const readingsOf = (text: string): string[] => [...new Set([filledLines(text)[0] ?? text, text])]

/** Tries the passwords at hand before `more`, so that only a well-formed, encrypted keystore is worth a prompt. */
async function unlock<T>(
  open: (password?: string) => Promise<T>,
  atHand: (string | undefined)[],
  more: () => Promise<string>,
): Promise<[opened: T, password?: string]> {
  let failure: unknown
  for (const passwords of [async () => atHand, async () => readingsOf(await more())])
    for (const password of await passwords())
      try {
        return [await open(password), password]
      } catch (error) {
        if (!(error instanceof SubscaleError) || error.code !== 'wrong-password') throw error
        failure = error
      }
  throw failure
}

/** `signer` chooses the account of a batch where `--address` does not. */
export async function openKeystore(
  text: string,
  options: KeystoreOptions,
  signer?: Uint8Array,
): Promise<KeyPair> {
  const given = options.address
  const address =
    given === undefined ? undefined : about('--address', () => addressBytes(accountOf({}, given)))
  const from = (source: Source, question: string) => async () =>
    storedPassword(options, source) ?? askPassword(question, source)
  const filePassword = from('passwordFile', 'Keystore password: ')
  if (!batchAccounts(text))
    return (
      await unlock((password) => importKeystore(text, password, { address }), [undefined], filePassword)
    )[0]
  const [inner, outerPassword] = await unlock(
    (password) => keystoreInBatch(text, password, address ?? signer),
    [undefined],
    filePassword,
  )
  const [pair] = await unlock(
    (password) => importKeystore(inner, password),
    [outerPassword],
    from('accountPasswordFile', "The account's own password: "),
  )
  return pair
}
