// What the commands share: their help, their common options, and the runtime that those name.
import { type Command, Option } from 'commander'
import { GENERIC_PREFIX } from '../address/ss58'
import { loadRuntime, type Runtime } from '../metadata/runtime'
import { unknownName } from '../scale/names'
import { integerOf } from './arguments'
import { about, misuse } from './failure'
import { readBytes } from './files'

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
    "polkadot, kusama, substrate or an SS58 prefix (default: the metadata's, else substrate)",
  )

/** An action that gets its arguments, then its own options merged with the global ones. */
export function action<A extends unknown[], O>(
  run: (options: O & CommonOptions, ...args: A) => void | Promise<void>,
) {
  return (...all: unknown[]): void | Promise<void> =>
    run((all.at(-1) as Command).optsWithGlobals(), ...(all.slice(0, -2) as A))
}

export function loadFile(path: string): Runtime {
  const bytes = readBytes(path)
  return about(path === '-' ? 'standard input' : path, () => loadRuntime(bytes))
}

export function runtimeOf(options: CommonOptions, file = options.metadata): Runtime {
  return loadFile(
    file || misuse("This needs the chain's metadata: give --metadata FILE, or set SUBSCALE_METADATA"),
  )
}

const NETWORKS = new Map([
  ['polkadot', 0],
  ['kusama', 2],
  ['substrate', GENERIC_PREFIX],
  ['westend', GENERIC_PREFIX],
])

export function prefixOf(options: CommonOptions): number {
  const { network, metadata } = options
  if (network === undefined) return metadata ? runtimeOf(options).ss58Prefix & 0x3fff : GENERIC_PREFIX
  if (/^-?\d/.test(network)) return integerOf('--network', network)
  return (
    NETWORKS.get(network.toLowerCase()) ?? unknownName('not-found', 'network', network, [...NETWORKS.keys()])
  )
}

/** An option that may be repeated, and takes names separated by commas. */
export const listOption = (flags: string, description: string): Option =>
  new Option(flags, `${description}, separated by commas`).argParser((text, before: string[] = []) => [
    ...before,
    ...text.split(',').map((name) => name.trim()),
  ])
