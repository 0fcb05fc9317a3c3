import { sourceOf } from './code'
import { refuse } from './failure'

// What the commands share: their help, their common options, and the runtime that those name.

import { type Command, Option } from 'commander'
import { GENERIC_PREFIX } from '../address/ss58'
import { unknownName } from '../core/checks'
import { tolerating } from '../core/errors'
import { partShape } from '../extrinsic/layout'
import { accountForm } from '../extrinsic/signer-form'
import { contextOf, type Runtime } from '../metadata/runtime'
import { KNOWN_CHAINS } from '../review/known-chains'
import { integerOf } from './arguments'

export interface CommonOptions {
  metadata?: string
  json?: boolean
  network?: string
}

/** Adds a subcommand. Every one has examples, given without the leading `subscale`. */
export function define(
  parent: Command,
  usage: string,
  description: string,
  ...examples: [string, ...string[]]
): Command {
  return parent.command(usage).description(description).addHelpText('after', examplesText(examples))
}

export const examplesText = (examples: readonly string[]): string =>
  `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  subscale ${example}`).join('\n')}`

export const withOutput = (command: Command): Command =>
  command
    .option('-o, --out <file>', 'write to this file instead of standard output')
    .option('--force', 'replace the file if it exists')

export const networkOption = (): Option =>
  new Option(
    '-n, --network <name or prefix>',
    "a known chain such as polkadot, substrate or an SS58 prefix (default: the metadata's, else substrate)",
  )

/** An action that gets its arguments, then its own options merged with the global ones. */
export function action<A extends unknown[], O>(
  run: (options: O & CommonOptions, ...args: A) => void | Promise<void>,
) {
  return (...all: unknown[]): void | Promise<void> =>
    run((all.at(-1) as Command).optsWithGlobals(), ...(all.slice(0, -2) as A))
}

export const runtimeOf = (options: CommonOptions, file = options.metadata): Runtime =>
  sourceOf(file).runtime()

export function prefixOf(options: CommonOptions): number {
  const { network, metadata } = options
  if (network === undefined) return metadata ? contextOf(runtimeOf(options)).addressPrefix() : GENERIC_PREFIX
  if (/^-?\d/.test(network)) return integerOf('--network', network)
  const name = network.toLowerCase()
  if (name === 'substrate') return GENERIC_PREFIX
  const known = KNOWN_CHAINS.find(({ id }) => id === name)
  if (known?.prefixes.length === 0)
    refuse(
      `--network: ${known.name} has accounts of 20 bytes, which have no SS58 prefix. Give its --metadata instead, or for a key --scheme ethereum`,
    )
  return (
    known?.prefixes[0] ??
    unknownName('not-found', 'network', network, ['substrate', ...KNOWN_CHAINS.map(({ id }) => id)])
  )
}

/** An option that may be repeated, and takes names separated by commas. */
export const listOption = (flags: string, description: string): Option =>
  new Option(flags, `${description}, separated by commas`).argParser((text, before: string[] = []) => [
    ...before,
    ...text.split(',').map((name) => name.trim()),
  ])

/** 20 where the metadata is of an Ethereum-style chain. */
export function accountLengthOf(options: CommonOptions): 20 | 32 {
  if (!options.metadata) return 32
  const context = contextOf(runtimeOf(options))
  return tolerating(32, () => accountForm(partShape(context, 'address')).length) as 20 | 32
}
