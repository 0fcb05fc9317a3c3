import type { Typing } from '../metadata/typed-json'

// Finds calls, storage entries and types by the names that people type.

import { checkKeys, isRecord } from '../core/checks'
import { tolerating } from '../core/errors'
import { withoutSpace } from '../core/text'
import { decodeGivenCall } from '../extrinsic/codec'
import { contextOf, type Runtime } from '../metadata/runtime'
import { findSpelt } from '../metadata/spelling'
import type { StorageEntry } from '../metadata/storage'
import { keyPartsOf } from '../metadata/storage'
import { typeName } from '../metadata/type-names'
import { CALL_NAME, encodeNamedCall, fromTypedJson } from '../metadata/typed-json'
import type { PalletEntry } from '../metadata/types'
import type { Codec } from '../scale/codec'
import { jsonOf, parseHex, parseJson, splitName, textOf } from './arguments'
import { misuse, refuse } from './failure'

const findPallet = (runtime: Runtime, name: string): PalletEntry =>
  contextOf(runtime).index.pallet((palletNames([runtime], [name]) as string[])[0])

/** A call given as a name and its arguments, as hex, as its JSON form, or as `{ call, args }`. */
export function encodeCall(typing: Typing, text: string, args?: unknown): Uint8Array {
  const { runtime } = typing
  if (CALL_NAME.test(text) && !/\.(json|hex|txt)$/.test(text)) return encodeNamedCall(typing, text, args)
  if (args !== undefined) misuse('Arguments go with the name of a call, such as Balances.transfer_keep_alive')
  const json = text.startsWith('{') ? parseJson(text) : undefined
  if (isRecord(json) && typeof json.call === 'string') {
    checkKeys(json, ['call', 'args'])
    return encodeCall(typing, json.call, json.args)
  }
  if (isRecord(json) && !('result' in json || 'hex' in json || 'error' in json))
    return runtime.calls.encode(fromTypedJson(typing, runtime.calls, json))
  if (/^[a-z]\w*$/i.test(text) && /[^\da-f]/i.test(text))
    refuse('Expected a call: a name such as Balances.transfer_keep_alive, hex, or JSON')
  const bytes = parseHex(text)
  decodeGivenCall(runtime, bytes)
  return bytes
}

/** The call that a command's one or two arguments give. */
export function callOf(typing: Typing, call: string, args: string | undefined): Uint8Array {
  if (args !== undefined && /^\w+$/.test(call))
    misuse('Name a call with a dot, as in Balances.transfer_keep_alive')
  return encodeCall(typing, textOf(call), args === undefined ? undefined : jsonOf(args))
}

export interface FoundStorage {
  title: string
  entry: StorageEntry
  keys: Codec<unknown>[]
}

export function storageOf(runtime: Runtime, pallet: PalletEntry, name: string): FoundStorage {
  const item = findSpelt(pallet.storage?.entries ?? [], `${pallet.name} storage entry`, name)
  return {
    title: `${pallet.name}.${item.name}`,
    entry: runtime.storage(pallet.name, item.name),
    keys: keyPartsOf(contextOf(runtime), item).map(({ type }) => runtime.type(type)),
  }
}

export function findStorage(runtime: Runtime, qualified: string): FoundStorage {
  const [pallet, name] = splitName(qualified, 'System.Account')
  return storageOf(runtime, findPallet(runtime, pallet), name)
}

/** The ids that a number, a name as `inspect` shows it, or a path or its end may mean. */
function findTypes(runtime: Runtime, name: string): number[] {
  const { index, registry } = contextOf(runtime)
  if (/^\d+$/.test(name)) return [registry.find(Number(name))]
  const where = (test: (id: number) => boolean): number[] => [...index.typeStarts.keys()].filter(test)
  const named = where((id) => withoutSpace(typeName(index, id)) === withoutSpace(name))
  if (named.length === 1 || (named.length && /[<([]/.test(name))) return named
  const whole = where((id) => index.path(id).join('::') === name)
  const ids = whole.length ? whole : where((id) => index.path(id).join('::').endsWith(`::${name}`))
  return ids.length && name ? ids : [registry.find(name)]
}

function refuseSeveral(runtime: Runtime, name: string, ids: number[], why = ''): never {
  const { index } = contextOf(runtime)
  const listed = ids.slice(0, 20).map((id) => `${id} (${index.path(id).join('::') || typeName(index, id)})`)
  return refuse(
    `The name ${name} names several types${why}. Give one id: ${listed.join(', ')}${ids.length > 20 ? ', …' : ''}`,
  )
}

export function findType(runtime: Runtime, name: string): number {
  const ids = findTypes(runtime, name)
  return ids.length === 1 ? ids[0] : refuseSeveral(runtime, name, ids)
}

/** The type of that name for one input. Of several, those that take the input must all make the same of it. */
export function findTypeFor(
  runtime: Runtime,
  name: string,
  use: (codec: Codec<unknown>) => string,
): Codec<unknown> {
  const ids = findTypes(runtime, name)
  const results = ids.length > 1 ? ids.map((id) => tolerating(undefined, () => use(runtime.type(id)))) : []
  const fitting = ids.filter((_, i) => results[i] !== undefined)
  if (new Set(results.filter((result) => result !== undefined)).size > 1)
    refuseSeveral(runtime, name, fitting, ', which read this differently')
  return runtime.type(fitting[0] ?? ids[0])
}

/** The metadata's spelling of pallets that any of `runtimes` has. */
export function palletNames(
  runtimes: readonly Runtime[],
  typed: readonly string[] | undefined,
): string[] | undefined {
  const known = [...new Set(runtimes.flatMap((runtime) => contextOf(runtime).index.palletNames))].map(
    (name) => ({ name }),
  )
  return typed?.map((name) => findSpelt(known, 'pallet', name).name)
}
