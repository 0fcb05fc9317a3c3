import { type Command, Option } from 'commander'
import { decodeText } from '../../core/text'
import { genesisOfSpec } from '../../executor/genesis'
import { blake2b256 } from '../../hash/blake2'
import { keccak256 } from '../../hash/keccak'
import { chainHash } from '../../metadata/chain-hash'
import type { Runtime } from '../../metadata/runtime'
import { contextOf } from '../../metadata/runtime'
import { chainOfGenesis } from '../../review/chain'
import type { Hasher } from '../../trie/node'
import { type Source, sourceOf } from '../code'
import { action, type CommonOptions, define } from '../command'
import { refuse } from '../failure'
import { report, table, tell } from '../output'

function codeOf(options: CommonOptions, file: string | undefined): Required<Source> {
  const source = sourceOf(file ?? options.metadata)
  return source.code
    ? { ...source, code: source.code }
    : refuse("This needs a runtime's WASM or a raw chain spec, not metadata")
}

function version(options: CommonOptions, file?: string): void {
  const { hash, version: own } = codeOf(options, file).code
  report(
    options,
    () => ({ ...own, codeHash: hash }),
    () =>
      table([
        ['Spec', `${own.specName} ${own.specVersion}`],
        ['Implementation', `${own.implName} ${own.implVersion}`],
        ['Transaction version', own.transactionVersion ?? 'none'],
        ['State version', own.stateVersion],
        ['Code hash', hash],
      ]),
  )
}

function genesis(options: CommonOptions & { hasher?: string }, file?: string): void {
  const { bytes, code, runtime } = codeOf(options, file)
  const text = decodeText(bytes) ?? ''
  if (!text.trimStart().startsWith('{')) refuse('A genesis hash needs a raw chain spec, not only the code')
  const hasher = options.hasher === 'keccak' ? keccak256 : options.hasher ? blake2b256 : hasherShown(runtime)
  const result = genesisOfSpec(text, code.version.stateVersion, hasher)
  const name = chainOfGenesis(result.genesisHash)?.name
  report(
    options,
    () => ({ ...result, name }),
    () => [result.genesisHash],
  )
  if (name && !options.json) tell([`That is ${name}`])
}

/** A chain's first runtime may be older than any metadata that we read, and none before v16 names its hasher. */
function hasherShown(runtime: () => Runtime): Hasher {
  let loaded: Runtime
  try {
    loaded = runtime()
  } catch {
    return blake2b256
  }
  return chainHash(contextOf(loaded))
}

export function addRuntime(program: Command): void {
  const example = 'runtime version runtime.compact.compressed.wasm'
  const runtime = define(program, 'runtime', "read a runtime's WASM or a raw chain spec", example)
  define(runtime, 'version [file]', "print the code's version and its hash", example).action(action(version))
  define(runtime, 'genesis [file]', "print a raw chain spec's genesis hash", 'runtime genesis chainspec.json')
    .addOption(
      new Option(
        '--hasher <name>',
        "the chain's (default: the one that its metadata names, else blake2)",
      ).choices(['blake2', 'keccak']),
    )
    .action(action(genesis))
}
