import { type Command, Option } from 'commander'
import { toHex } from '../../core/hex'
import { readPreamble } from '../../extrinsic/codec'
import { hashExtrinsic } from '../../extrinsic/hash'
import { GENERAL_V5, SIGNED_V4 } from '../../extrinsic/layout'
import { decodePayload, payloadShape } from '../../extrinsic/payload'
import { STORAGE_HASHERS } from '../../hash/hashers'
import { docLines } from '../../metadata/items'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { keyPartsOf } from '../../metadata/storage'
import type { Codec } from '../../scale/codec'
import { type Json, toJson } from '../../scale/json'
import { type Field, type Shape, structOf } from '../../scale/shape'
import { traceDecode } from '../../scale/trace'
import { bytesOf, parseHexOrNull, textOf } from '../arguments'
import { action, type CommonOptions, define, listOption, runtimeOf } from '../command'
import { refuse } from '../failure'
import { findStorage, findType, storageOf } from '../lookup'
import { jsonText, type Line, report, tell } from '../output'
import { byteLines, treeLines } from '../render'
import { showBlock, showEvents } from './decode-block'

type Options = CommonOptions & { bytes?: boolean; extrinsicVersion?: string }

interface Extras {
  /** Decodes again, for checks and messages beyond the codec's own. */
  check?: () => unknown
  title?: Line[]
  json?: (value: Json) => unknown
}

function show(
  options: Options,
  runtime: Runtime,
  codec: Codec<unknown>,
  bytes: Uint8Array,
  extras: Extras = {},
): void {
  const { root, error } = traceDecode(codec, bytes)
  if (error && options.bytes) {
    const rest = bytes.subarray(error.offset ?? 0)
    tell([
      ...byteLines(root, bytes),
      `Stopped at byte ${error.offset ?? 0} of ${bytes.length}, before ${toHex(rest.subarray(0, 32))}${rest.length > 32 ? '…' : ''}`,
    ])
  }
  extras.check?.()
  if (error) throw error
  const json = (): unknown => {
    if (options.bytes) return root
    const value = toJson(codec, codec.decode(bytes))
    return extras.json ? extras.json(value) : value
  }
  report(options, json, () => [
    ...(extras.title ?? []),
    ...(options.bytes ? byteLines(root, bytes) : treeLines(root, runtime)),
  ])
}

function showKey(options: Options, runtime: Runtime, bytes: Uint8Array): void {
  const context = contextOf(runtime)
  const head = toHex(bytes.subarray(0, 32))
  for (const pallet of context.index.allPallets()) {
    const item = pallet.storage?.entries.find(
      ({ name }) => runtime.storage(pallet.name, name).prefix() === head,
    )
    if (!item) continue
    const { title, entry, keys } = storageOf(runtime, pallet, item.name)
    const hash = (length: number): Shape => ({ kind: 'fixedBytes', length })
    const parts = keyPartsOf(context, item).map(({ hasher }) => ({ hasher, ...STORAGE_HASHERS[hasher] }))
    const fields = parts.map(
      ({ hasher, length, keepsKey }, i): Field => ({
        name: `key ${i + 1}`,
        shape: structOf({
          ...(length && { [`${hasher} hash`]: hash(length) }),
          ...(keepsKey && { value: keys[i].shape }),
        }),
      }),
    )
    const shape: Shape = {
      kind: 'struct',
      fields: [...structOf({ 'pallet hash': hash(16), 'entry hash': hash(16) }).fields, ...fields],
    }
    const json = (): unknown => ({
      pallet: pallet.name,
      name: item.name,
      keys: entry.decodeKey(bytes).map((key, i) => (parts[i].keepsKey ? toJson(keys[i], key) : key)),
    })
    show(options, runtime, context.codec(shape), bytes, {
      title: [title],
      check: () => entry.decodeKey(bytes),
      json,
    })
    return
  }
  refuse('The key belongs to no storage entry of this metadata')
}

function showError(options: Options, runtime: Runtime, bytes: Uint8Array): void {
  const codec = runtime.type('sp_runtime::DispatchError')
  if (options.bytes) {
    show(options, runtime, codec, bytes)
    return
  }
  const explained = runtime.explainError(bytes)
  const { pallet, name, value, docs = [] } = explained
  const data = value === undefined ? '' : ` ${jsonText(value, 0).trim()}`
  report(
    options,
    () => explained,
    () => [`${pallet ? `${pallet}.` : ''}${name}${data}`, ...docLines(docs)],
  )
}

function showExtrinsic(options: Options, runtime: Runtime, bytes: Uint8Array): void {
  const context = contextOf(runtime)
  const { byte, extensionVersion, codec } = readPreamble(context, bytes)
  const [version, kind] = [
    byte & 0x3f,
    byte === SIGNED_V4 ? 'signed' : byte === GENERAL_V5 ? 'general' : 'bare',
  ]
  const hash = hashExtrinsic(runtime, bytes)
  show(options, runtime, codec, bytes, {
    title: [`A ${kind} extrinsic of version ${version}, with hash ${hash}`],
    json: (body) => ({
      version,
      kind,
      ...(kind === 'general' && { extensionVersion }),
      ...(body as object),
      hash,
    }),
  })
}

export function addDecode(program: Command): void {
  const decode = define(
    program,
    'decode',
    'turn hex into a readable tree or JSON',
    'decode call 0x0000086869 --bytes',
  )
  const add = (usage: string, description: string, example: string): Command =>
    define(decode, usage, description, `decode ${example}`).option(
      '--bytes',
      'show which bytes belong to which field, and how far a failed decoding got',
    )
  const onHex = (
    run: (options: Options, runtime: Runtime, bytes: Uint8Array) => void,
  ): ReturnType<typeof action> =>
    action((options: Options, hex: string) => run(options, runtimeOf(options), bytesOf(hex)))

  add('call <hex>', 'a call', 'call 0x0000086869 --json').action(
    onHex((options, runtime, bytes) => show(options, runtime, runtime.calls, bytes)),
  )
  add('extrinsic <hex>', 'an extrinsic, with its length prefix', 'extrinsic 0x18040000086869').action(
    onHex(showExtrinsic),
  )
  add('payload <hex>', 'a signing payload, before any hashing', 'payload @payload.hex')
    .addOption(
      new Option('--extrinsic-version <version>', 'the version that it is for')
        .choices(['4', '5'])
        .default('4'),
    )
    .action(
      onHex((options, runtime, bytes) => {
        const context = contextOf(runtime)
        const version = Number(options.extrinsicVersion) as 4 | 5
        show(options, runtime, context.codec(payloadShape(context, version, bytes)), bytes, {
          check: () => decodePayload(runtime, bytes, { version }),
        })
      }),
    )
  add(
    'events <hex>',
    'a System.Events value, with what failed first',
    'events @reply.json --only Balances.Transfer',
  )
    .addOption(listOption('--only <names>', 'show only these: Pallet or Pallet.Event').conflicts('bytes'))
    .action(
      onHex((options, runtime, bytes) =>
        options.bytes ? show(options, runtime, runtime.events, bytes) : showEvents(options, runtime, bytes),
      ),
    )
  define(
    decode,
    'block <reply>',
    "a node's reply to chain_getBlock, with what failed first",
    'decode block @block.json --events @events.json',
    'decode block @block.json --events @events.json --only Balances.Transfer --json',
  )
    .option('--events <hex>', "the block's System.Events value, or a node's reply with it")
    .addOption(listOption('--only <names>', 'show only what has these: Pallet, Pallet.call or Pallet.Event'))
    .option('--keep-undecodable', 'report an extrinsic that does not decode in its place, and go on')
    .action(action(showBlock))
  add('error <hex>', 'a dispatch error, with its name and docs', 'error 0x030502000000').action(
    onHex(showError),
  )
  add(
    'key <hex>',
    'a storage key',
    'key 0x26aa394eea5630e07c48ae0c9558cef702a5c1b19ab7a04f536c519aca4983ac',
  ).action(onHex(showKey))
  add(
    'storage <entry> <hex>',
    'a storage value; null stands for a missing one',
    'storage System.Number 0x2a000000',
  ).action(
    action((options: Options, name: string, hex: string) => {
      const runtime = runtimeOf(options)
      const { entry } = findStorage(runtime, name)
      const bytes = parseHexOrNull(textOf(hex))
      const fallback = bytes ? undefined : entry.decode(null)
      if (!bytes && fallback === undefined)
        report(
          options,
          () => null,
          () => ['None'],
        )
      else show(options, runtime, entry.value, bytes ?? entry.value.encode(fallback))
    }),
  )
  add('type <type> <hex>', 'a value of any type, named by id, name or path', 'type Weight 0x0408').action(
    action((options: Options, type: string, hex: string) => {
      const runtime = runtimeOf(options)
      show(options, runtime, runtime.type(findType(runtime, type)), bytesOf(hex))
    }),
  )
}
