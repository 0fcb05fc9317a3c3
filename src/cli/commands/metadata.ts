import { type Command, Option } from 'commander'
import { toHex } from '../../core/hex'
import { metadataDigest } from '../../extrinsic/rfc78/metadata-hash'
import { decodeMetadata } from '../../metadata/metadata-codec'
import { contextOf } from '../../metadata/runtime'
import { schemaOf } from '../../metadata/schema'
import { trimMetadata } from '../../metadata/trim'
import { toJson } from '../../scale/json'
import { plainCodec } from '../../vectors/values'
import { integerOf } from '../arguments'
import { type ChainOptions, chainOf, givenToken, withChain } from '../chain'
import { sourceOf } from '../code'
import { action, type CommonOptions, define, listOption, runtimeOf, withOutput } from '../command'
import { misuse } from '../failure'
import { type OutputOptions, writeOutput } from '../files'
import { palletNames } from '../lookup'
import { jsonText, report, warn } from '../output'

type Options = CommonOptions &
  ChainOptions &
  OutputOptions & {
    to?: string
    specName?: string
    specVersion?: string
    ss58Prefix?: string
  }

function metadataJson(bytes: Uint8Array): string {
  const { version, ...body } = decodeMetadata(bytes)
  return jsonText({ version, ...(toJson(plainCodec(schemaOf(version).root), body) as object) })
}

function convert(options: Options, file?: string): void {
  const form = options.to ?? (options.json ? 'json' : misuse('Give --to binary, hex or json'))
  const { bytes } = contextOf(runtimeOf(options, file)).index
  writeOutput(
    options,
    form === 'binary' ? bytes : form === 'hex' ? `${toHex(bytes)}\n` : metadataJson(bytes),
    { converts: true },
  )
}

function trim(options: Options & { pallet: string[] }, file?: string): void {
  const runtime = runtimeOf(options, file)
  const bytes = trimMetadata(runtime, palletNames([runtime], options.pallet) as string[])
  writeOutput(options, options.to === 'hex' ? `${toHex(bytes)}\n` : bytes, { converts: true })
  warn(
    "Trimmed metadata signs the same bytes, but its RFC-78 digest is not the chain's: take that from the whole file",
  )
}

function digest(options: Options, file?: string): void {
  const { specName, specVersion, ss58Prefix } = options
  const runtime = sourceOf(file ?? options.metadata).hashedRuntime()
  const token =
    givenToken(options) ??
    chainOf(runtime, options).token ??
    misuse('The digest covers the token: give --chain, or --decimals and --symbol')
  const hex = metadataDigest(runtime, {
    ...token,
    specName,
    specVersion: specVersion === undefined ? undefined : integerOf('--spec-version', specVersion),
    ss58Prefix: ss58Prefix === undefined ? undefined : integerOf('--ss58-prefix', ss58Prefix),
  })
  report(
    options,
    () => ({ digest: hex }),
    () => [hex],
  )
}

export function addMetadata(program: Command): void {
  const example = 'metadata convert reply.json --to binary --out polkadot.scale'
  const metadata = define(program, 'metadata', 'convert, trim and hash metadata files', example)

  withOutput(define(metadata, 'convert [file]', 'write metadata as binary, hex or JSON', example))
    .addOption(
      new Option('--to <form>', 'JSON is for reading: the commands take the other two').choices([
        'binary',
        'hex',
        'json',
      ]),
    )
    .action(action(convert))

  withOutput(
    define(
      metadata,
      'trim [file]',
      'keep only some pallets and drop docs, for a small signer',
      'metadata trim polkadot.scale --pallet Balances,Utility --out small.scale',
    ),
  )
    .addOption(listOption('-p, --pallet <names>', 'the pallets to keep beside System').makeOptionMandatory())
    .addOption(new Option('--to <form>', 'the form to write').choices(['binary', 'hex']).default('binary'))
    .action(action(trim))

  withChain(
    define(
      metadata,
      'digest [file]',
      "print the RFC-78 digest of v15 metadata, or of a runtime's code",
      'metadata digest polkadot.scale --decimals 10 --symbol DOT',
    ),
  )
    .option('--spec-name <name>', "instead of the metadata's")
    .option('--spec-version <number>', "instead of the metadata's")
    .option('--ss58-prefix <number>', "instead of the metadata's")
    .action(action(digest))
}
