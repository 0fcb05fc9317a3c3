// Finds calls, storage entries and types by the names that people type.

import { checkKeys, isRecord } from '../core/checks'
import { contextOf, type Runtime } from '../metadata/runtime'
import { findSpelt, fromTypedJson } from '../metadata/spelling'
import type { StorageEntry } from '../metadata/storage'
import { keyPartsOf } from '../metadata/storage'
import { typeName } from '../metadata/type-names'
import type { PalletEntry } from '../metadata/types'
import type { Codec } from '../scale/codec'
import { jsonOf, parseHex, parseJson, splitName, textOf } from './arguments'
import { misuse, refuse } from './failure'

const findPallet = (runtime: Runtime, name: string): PalletEntry =>
  contextOf(runtime).index.pallet((palletNames([runtime], [name]) as string[])[0])

function encodeNamedCall(runtime: Runtime, qualified: string, args: unknown): Uint8Array {
  const [palletName, name] = splitName(qualified, 'Balances.transfer_keep_alive')
  const pallet = findPallet(runtime, palletName)
  const calls = pallet.calls ? contextOf(runtime).enumShape(pallet.calls.type).variants : []
  const codec = runtime.call(pallet.name, findSpelt(calls, `${pallet.name} call`, name).name)
  // Without arguments, the error should name the first one that is missing.
  return codec.encode(fromTypedJson(codec, args ?? {}))
}

/** A call given as a name and its arguments, as hex, as its JSON form, or as `{ call, args }`. */
export function encodeCall(runtime: Runtime, text: string, args?: unknown): Uint8Array {
  if (/^\w+(\.|::)\w+$/.test(text)) return encodeNamedCall(runtime, text, args)
  if (args !== undefined) misuse('Arguments go with the name of a call, such as Balances.transfer_keep_alive')
  if (!text.startsWith('{')) {
    if (!/^["']?(0x|[\da-f\s]+["']?$)/i.test(text))
      refuse('Expected a call: a name such as Balances.transfer_keep_alive, hex, or JSON')
    const bytes = parseHex(text)
    runtime.calls.decode(bytes)
    return bytes
  }
  const json = parseJson(text)
  if (!isRecord(json) || typeof json.call !== 'string')
    return runtime.calls.encode(fromTypedJson(runtime.calls, json))
  checkKeys(json, ['call', 'args'])
  return encodeCall(runtime, json.call, json.args)
}

/** The call that a command's one or two arguments give. */
export function callOf(runtime: Runtime, call: string, args: string | undefined): Uint8Array {
  if (args !== undefined && /^\w+$/.test(call))
    misuse('Name a call with a dot, as in Balances.transfer_keep_alive')
  return encodeCall(runtime, textOf(call), args === undefined ? undefined : jsonOf(args))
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

/** A type id, by number, by a name as `inspect` shows it, or by path. */
export function findType(runtime: Runtime, name: string): number {
  const { index, registry } = contextOf(runtime)
  if (/^\d+$/.test(name)) return registry.find(Number(name))
  const compact = (text: string): string => text.replace(/\s/g, '')
  const named = index.typeStarts.flatMap((_, id) =>
    compact(typeName(index, id)) === compact(name) ? id : [],
  )
  if (named.length > 1 && /[<([]/.test(name))
    refuse(`Several types are called ${name}. Give one id: ${named.join(', ')}`)
  return named.length === 1 ? named[0] : registry.find(name)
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
