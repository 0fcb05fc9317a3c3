import { type Command, Option } from 'commander'
import { isBytes } from '../../core/bytes'
import { isRecord } from '../../core/checks'
import { countBytes, tolerating } from '../../core/errors'
import { decodeGivenCall, readPreamble } from '../../extrinsic/codec'
import { hashExtrinsic } from '../../extrinsic/hash'
import { GENERAL_V5, SIGNED_V4 } from '../../extrinsic/layout'
import { decodePayload, mismatchWarning, payloadShape } from '../../extrinsic/payload'
import { PLACEHOLDER_NOTE } from '../../extrinsic/placeholder'
import { hasPlaceholder } from '../../extrinsic/verify'
import { docLines } from '../../metadata/items'
import { contextOf, type Runtime } from '../../metadata/runtime'
import type { Codec } from '../../scale/codec'
import { decodeToJsonText } from '../../scale/json-text'
import { bytesOf, integerOf, parseHex, parseHexOrNull, parseJson, textOf } from '../arguments'
import { action, define, listOption, runtimeOf } from '../command'
import { misuse, refuse } from '../failure'
import { findStorage, findTypeFor } from '../lookup'
import { jsonText, report, warn } from '../output'
import type { ShowOptions } from '../show'
import { show } from '../show'
import { showBlock, showEvents } from './decode-block'
import { showKey } from './decode-key'

type Options = ShowOptions & { extrinsicVersion?: string; skip?: string; repeat?: boolean }

/** Bytes, or the JSON of this library or of polkadot-js, alone or as the field of a result or an event. */
function errorOf(argument: string): unknown {
  const text = textOf(argument)
  if (/^"?[A-Z]\w*"?$/.test(text) && /[g-z]/i.test(text)) return text.replaceAll('"', '')
  const json = text.startsWith('{') ? parseJson(text) : undefined
  if (!isRecord(json) || 'result' in json || 'hex' in json || 'jsonrpc' in json) return parseHex(text)
  const inner = Object.entries(json).find(([key]) => /^(err|dispatch_?error)$/i.test(key))
  return inner ? inner[1] : json.type === 'Err' ? json.value : json
}

function showError(options: Options, argument: string): void {
  const runtime = runtimeOf(options)
  const error = errorOf(argument)
  if (options.bytes) {
    show(
      options,
      runtime,
      runtime.type('sp_runtime::DispatchError'),
      isBytes(error) ? error : misuse('--bytes goes with hex'),
    )
    return
  }
  const explained = runtime.explainError(error)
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
  const placeholder = hasPlaceholder(runtime, bytes)
  show(options, runtime, codec, bytes, {
    title: [
      placeholder
        ? `An extrinsic of version ${version} that is not signed. ${PLACEHOLDER_NOTE}`
        : `A ${kind} extrinsic of version ${version}, with hash ${hash}`,
    ],
    json: (body) => ({
      version,
      kind,
      ...(kind === 'general' && { extensionVersion }),
      ...(body as object),
      hash,
      ...(placeholder && { placeholder }),
    }),
  })
}

/** The codec of as many values as follow each other in `bytes`, with no count before them. */
function repeated(runtime: Runtime, codec: Codec<unknown>, bytes: Uint8Array): Codec<unknown> {
  const context = contextOf(runtime)
  let length = 0
  for (let at = 0; at < bytes.length; length++) {
    const size = tolerating(0, () => codec.decodePrefix(bytes.subarray(at)).length)
    // A value that fails is counted, so that decoding the whole explains it.
    at = size ? at + size : bytes.length
  }
  return context.codec({ kind: 'array', item: codec.shape, length })
}

function showType(options: Options, name: string, hex: string): void {
  const runtime = runtimeOf(options)
  const whole = bytesOf(hex)
  const skip = integerOf('--skip', options.skip ?? '0')
  if (skip > whole.length) refuse(`--skip: there are only ${countBytes(whole.length)}`)
  const bytes = whole.subarray(skip)
  const fitted = (codec: Codec<unknown>): Codec<unknown> =>
    options.repeat ? repeated(runtime, codec, bytes) : codec
  show(
    options,
    runtime,
    fitted(findTypeFor(runtime, name, (codec) => decodeToJsonText(fitted(codec), bytes))),
    bytes,
  )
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
    onHex((options, runtime, bytes) =>
      show(options, runtime, runtime.calls, bytes, { check: () => decodeGivenCall(runtime, bytes) }),
    ),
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
        const mismatch = tolerating(undefined, () => decodePayload(runtime, bytes, { version }).mismatch)
        show(options, runtime, context.codec(payloadShape(context, version, bytes)), bytes, {
          check: () => decodePayload(runtime, bytes, { version }),
          json: (payload) => ({ ...(payload as object), mismatch }),
        })
        if (mismatch) warn(mismatchWarning(mismatch))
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
  add(
    'error <hex>',
    'a dispatch error, as hex or JSON, with its name and docs',
    'error 0x030502000000',
  ).action(action(showError))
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
  add('type <type> <hex>', 'a value of any type, named by id, name or path', 'type Weight 0x0408')
    .option('--skip <bytes>', 'pass over this many bytes first, such as the format byte of an HRMP page')
    .option('--repeat', 'decode values that follow each other, until the bytes end')
    .action(action(showType))
}
