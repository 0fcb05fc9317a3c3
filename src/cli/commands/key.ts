import { type Command, Option } from 'commander'
import { formatAccount } from '../../address/account'
import { checkPrefix } from '../../address/ss58'
import { tolerating } from '../../core/errors'
import { toHex } from '../../core/hex'
import { utf8 } from '../../core/text'
import { decodePayload, mismatchWarning } from '../../extrinsic/payload'
import type { KeyPair } from '../../keys/key-pair'
import { batchAccounts, exportKeystore, unlockedKeystore } from '../../keys/keystore'
import { signMessage, verifyMessage } from '../../keys/message'
import { generateMnemonic } from '../../keys/mnemonic'
import { SCHEMES } from '../../keys/schemes'
import { type OtherAccount, otherAccounts } from '../../keys/secret-text'
import { accountOf } from '../accounts'
import { bytesOf } from '../arguments'
import {
  accountLengthOf,
  action,
  type CommonOptions,
  define,
  networkOption,
  prefixOf,
  runtimeOf,
  withOutput,
} from '../command'
import { about, misuse, refuse } from '../failure'
import { checkOutput, type OutputOptions, readBytes, readText, writeOutput } from '../files'
import { newPassword, openKeystore } from '../keystores'
import { heading, jsonText, report, table, tell, warn } from '../output'
import {
  keyOf,
  openSecret,
  type SecretOptions,
  schemeOf,
  schemeOption,
  USUAL_SCHEME,
  withKeystoreOptions,
  withSecret,
} from '../secrets'
import { wordlistFor } from '../wordlists'

type Options = CommonOptions &
  SecretOptions &
  OutputOptions & { words: string; name?: string; hex?: boolean; wrap: boolean }

const flagsOf = ({ scheme, wallet, path }: Omit<OtherAccount, 'accountId'>): string =>
  wallet ? `--wallet ${wallet}${path ? ` --path "${path}"` : ''}` : `--scheme ${scheme}`

function showKey(
  options: Options,
  pair: KeyPair,
  prefix: number,
  { phrase, others = [] }: { phrase?: string; others?: OtherAccount[] } = {},
): void {
  const facts = {
    scheme: pair.scheme,
    publicKey: toHex(pair.publicKey),
    accountId: toHex(pair.accountId),
    address: formatAccount(pair.accountId, prefix),
  }
  const rows = [
    ['Scheme', facts.scheme],
    ['Public key', facts.publicKey],
    ['Account id', facts.accountId],
    ['Address', facts.address],
  ]
  if (options.metadata && !options.network && pair.accountId.length > accountLengthOf(options))
    warn("This chain's accounts have 20 bytes, so this key has none there. Give --scheme ethereum")
  const otherWallets = others.map(({ accountId, ...other }) => ({
    ...other,
    address: formatAccount(accountId, prefix),
  }))
  const otherRows = otherWallets.map((other) => [other.name, other.address, flagsOf(other)])
  report(
    options,
    () => ({ phrase, ...facts, ...(others.length > 0 && { otherWallets }) }),
    () => [
      ...table(phrase ? [['Secret phrase', phrase], ...rows] : rows),
      ...(others.length ? ['', heading('The same phrase in other wallets'), ...table(otherRows, '  ')] : []),
    ],
  )
}

async function inspect(options: Options): Promise<void> {
  const { pair, uri } = await openSecret(options)
  const others = uri === undefined ? [] : otherAccounts(uri, pair, { wordlist: wordlistFor(uri) })
  // An SS58 address with the prefix of a chain of 20-byte accounts is no account anywhere.
  const longest = options.metadata && !options.network ? accountLengthOf(options) : 32
  showKey(options, pair, prefixOf(options), {
    others: others.filter(({ accountId }) => accountId.length <= longest),
  })
}

const writesFile = ({ out }: OutputOptions): boolean => out !== undefined && out !== '-'

function generate(options: Options): void {
  const prefix = checkPrefix(prefixOf(options))
  const phrase = generateMnemonic(Number(options.words) as 12)
  const pair = SCHEMES[schemeOf(options)].fromUri(phrase)
  if (writesFile(options)) writeOutput(options, `${phrase}\n`, { secret: true })
  else tell(['Write the phrase down and keep it secret: whoever has it has the account.'])
  showKey(options, pair, prefix, writesFile(options) ? {} : { phrase })
}

async function exportKey(options: Options): Promise<void> {
  checkOutput(options)
  const ss58Prefix = checkPrefix(prefixOf(options))
  // Here the password file is the new keystore's too.
  const { pair } = await openSecret(options, { writesKeystore: true })
  const password = await newPassword(options)
  const keystore = await exportKeystore(pair, password, { ss58Prefix, meta: { name: options.name } })
  writeOutput(options, jsonText(keystore), { secret: true })
}

async function importKey(options: Options, file: string): Promise<void> {
  if (options.out === '-') misuse('An unlocked keystore goes only to a file')
  checkOutput(options)
  const prefix = checkPrefix(prefixOf(options))
  const text = readText(file, 'the keystore file')
  const accounts = batchAccounts(text) ?? []
  if (accounts.length > 1 && options.address === undefined && !writesFile(options)) {
    tell([
      'This is a batch export, whose list is not checked until an account is opened. Choose one with --address.',
    ])
    return report(
      options,
      () => ({ accounts }),
      () => table(accounts.map(({ address, name = '' }) => [address, name])),
    )
  }
  const pair = await openKeystore(text, options)
  if (writesFile(options)) writeOutput(options, jsonText(unlockedKeystore(pair, prefix)), { secret: true })
  showKey(options, pair, prefix)
}

/** A file's bytes count as they are, with any final newline. */
function messageOf({ hex }: Options, argument: string): Uint8Array {
  if (hex) return bytesOf(argument)
  return argument === '-'
    ? readBytes('-')
    : argument.startsWith('@')
      ? readBytes(argument.slice(1))
      : utf8(argument)
}

/** Bare bytes may be a transaction, which is never signed under another runtime's metadata. */
function refuseForeignPayload(options: Options, bytes: Uint8Array): void {
  if (!options.metadata) return
  const runtime = runtimeOf(options)
  const mismatch = tolerating(undefined, () => decodePayload(runtime, bytes).mismatch)
  if (mismatch) refuse(mismatchWarning(mismatch))
}

async function sign(options: Options, argument: string): Promise<void> {
  const message = messageOf(options, argument)
  if (!options.wrap) refuseForeignPayload(options, message)
  const pair = await keyOf(options)
  const signature = toHex(options.wrap ? await signMessage(pair, message) : pair.sign(message))
  report(
    options,
    () => ({ scheme: pair.scheme, publicKey: toHex(pair.publicKey), signature }),
    () => [signature],
  )
}

function verify(options: Options & { signature: string; address: string }, argument: string): void {
  const signature = about('--signature', () => bytesOf(options.signature))
  const result = verifyMessage(messageOf(options, argument), signature, accountOf(options, options.address))
  if (options.json || result)
    report(
      options,
      () => ({ valid: Boolean(result), ...result }),
      () => [
        `Valid ${result?.scheme} signature, ${result?.wrapped ? 'with' : 'without'} the <Bytes> wrapper`,
      ],
    )
  if (!result) refuse('The signature is not valid for that message and address')
}

export function addKey(program: Command): void {
  const key = define(program, 'key', 'make, inspect and use keys', 'key generate --out secret.txt')
  const hexOption = (): Option => new Option('--hex', 'the message is hex, not text')

  define(
    key,
    'generate',
    'make a new secret phrase',
    'key generate --scheme ed25519 --network polkadot --out secret.txt',
  )
    .addOption(schemeOption(USUAL_SCHEME))
    .addOption(
      new Option('--words <count>', 'the length of the phrase')
        .choices(['12', '15', '18', '21', '24'])
        .default('12'),
    )
    .addOption(networkOption())
    .option('-o, --out <file>', 'write the phrase to this file, with mode 600, instead of showing it')
    .option('--force', 'replace the file if it exists')
    .action(action(generate))

  withSecret(
    define(
      key,
      'inspect',
      "show a secret's public key and address",
      'key inspect --uri //Alice --network polkadot',
      'key inspect --secret-file secret.txt',
      'key inspect --secret-file secret.txt --wallet ledger',
    ),
  )
    .addOption(networkOption())
    .action(action(inspect))

  withOutput(
    withSecret(
      define(
        key,
        'export',
        'write a key as an encrypted polkadot-js keystore',
        'key export --secret-file secret.txt --name Savings --out savings.json',
      ),
    ),
  )
    .option('--name <name>', 'the name that wallets show')
    .addOption(networkOption())
    .action(action(exportKey))

  withKeystoreOptions(
    define(
      key,
      'import <keystore>',
      "open a polkadot-js keystore and show its key, or list a batch's accounts",
      'key import savings.json',
    ),
  )
    .addOption(networkOption())
    .option(
      '-o, --out <file>',
      'write an unencrypted copy, with mode 600, which --keystore opens without a password',
    )
    .option('--force', 'replace the file if it exists')
    .action(action(importKey))

  withSecret(
    define(
      key,
      'sign <message>',
      'sign a message inside <Bytes>…</Bytes>, as wallets do',
      "key sign 'I own this account' --uri //Alice",
    ),
  )
    .addOption(hexOption())
    .option('--no-wrap', 'sign the bare bytes, as subkey does. They could be a transaction')
    .action(action(sign))

  define(
    key,
    'verify <message>',
    "check a message's signature, in any scheme",
    "key verify 'I own this account' --signature @signature.hex --address ADDRESS",
  )
    .requiredOption('--signature <hex>', 'the signature')
    .requiredOption('--address <address>', "the signer's address or public key")
    .addOption(hexOption())
    .action(action(verify))
}
