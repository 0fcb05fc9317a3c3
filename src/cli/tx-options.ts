import { type Command, Option } from 'commander'
import type { SigningParams } from '../extrinsic/extensions'
import { paramsFromJson } from '../extrinsic/request'
import type { Role } from '../extrinsic/well-known'
import { roleOf } from '../extrinsic/well-known'
import { contextOf, type Runtime } from '../metadata/runtime'
import { bigIntegerOf, integerOf, jsonOf, looseJsonOf, optionalBytes } from './arguments'
import { amountOf, type ChainOptions, genesisOf, withChain } from './chain'
import { about, misuse } from './failure'

const MORTAL_FLAGS = ['period', 'blockNumber', 'blockHash'] as const
const FLAGS = [
  ...MORTAL_FLAGS,
  'genesisHash',
  'nonce',
  'tip',
  'feeAsset',
  'metadataHash',
  'extensions',
  'extrinsicVersion',
  'extensionVersion',
] as const
const DEFAULT_PERIOD = '64'

export type ParamOptions = Partial<Record<(typeof FLAGS)[number], string>> &
  ChainOptions & { immortal?: boolean }

/** A genesis hash also goes with a request, as a check on it. */
export const hasParams = (options: ParamOptions): boolean =>
  Boolean(options.immortal) || FLAGS.some((flag) => flag !== 'genesisHash' && options[flag] !== undefined)

/** The options for what is signed but is not in the extrinsic. */
export function withImplicits(command: Command): Command {
  return withChain(command)
    .option('--genesis-hash <hex>', "the hash of the chain's block 0")
    .option('--block-hash <hex>', "the hash of the era's birth block")
    .option('--metadata-hash <hex>', 'the RFC-78 digest, for the chain to check')
    .option('--extensions <json>', `a chain's own extensions: {"CheckAppId":{"value":1}}`)
}

export function withParams(command: Command): Command {
  return withImplicits(command)
    .option('--block-number <number>', 'the number of that recent block')
    .option('--period <blocks>', `how long the transaction stays valid (default: ${DEFAULT_PERIOD})`)
    .addOption(
      new Option('--immortal', 'valid for ever, in place of a block and a period').conflicts([
        ...MORTAL_FLAGS,
      ]),
    )
    .option('--nonce <number>', "the account's next nonce")
    .option('--tip <amount>', 'such as "0.01 DOT", or a whole number of the smallest unit')
    .option('--fee-asset <json>', 'the asset that pays the fee')
    .addOption(
      new Option('--extrinsic-version <version>', '5 signs a general extrinsic (default: 4)').choices([
        '4',
        '5',
      ]),
    )
    .option('--extension-version <number>', 'for version 5')
}

function mortalityOf({ immortal, period, blockNumber, blockHash }: ParamOptions): unknown {
  if (immortal) return 'immortal'
  if (period === undefined && blockNumber === undefined && blockHash === undefined) return undefined
  if (blockNumber === undefined || blockHash === undefined)
    misuse('A mortal transaction needs both --block-number and --block-hash')
  return {
    period: integerOf('--period', period ?? DEFAULT_PERIOD),
    blockNumber: integerOf('--block-number', blockNumber),
    blockHash: optionalBytes('--block-hash', blockHash),
  }
}

/** Names the flags that this chain needs, where the library would name its parameters. */
function requireFlags(runtime: Runtime, given: Record<string, unknown>): void {
  const { extensions } = contextOf(runtime).index.section('extrinsic')
  const has = (role: Role): boolean => extensions.some((extension) => roleOf(extension) === role)
  const missing = [
    has('genesis') && given.genesisHash === undefined && '--genesis-hash (or --chain)',
    has('nonce') && given.nonce === undefined && '--nonce',
    has('mortality') && given.mortality === undefined && '--block-number with --block-hash (or --immortal)',
  ].filter(Boolean)
  if (missing.length) misuse(`This chain needs ${missing.join(', ')}`)
}

export function paramsOf(runtime: Runtime, options: ParamOptions): SigningParams {
  const read = <T>(
    flag: string,
    text: string | undefined,
    parse: (flag: string, text: string) => T,
  ): T | undefined => (text === undefined ? undefined : parse(flag, text))
  const json = {
    genesisHash: genesisOf(options),
    metadataHash: optionalBytes('--metadata-hash', options.metadataHash),
    mortality: mortalityOf(options),
    nonce: read('--nonce', options.nonce, bigIntegerOf),
    tip: read('--tip', options.tip, (flag, text) => amountOf(runtime, options, flag, text)),
    version: read('--extrinsic-version', options.extrinsicVersion, integerOf),
    extensionVersion: read('--extension-version', options.extensionVersion, integerOf),
    feeAsset: read('--fee-asset', options.feeAsset, (flag, text) => about(flag, () => looseJsonOf(text))),
    extensions: read('--extensions', options.extensions, (flag, text) => about(flag, () => jsonOf(text))),
  }
  requireFlags(runtime, json)
  return paramsFromJson(contextOf(runtime), json)
}
