import { tolerating } from '../../core/errors'
import { toHex } from '../../core/hex'
import { fromUtf8, utf8 } from '../../core/text'
import { STORAGE_HASHERS } from '../../hash/hashers'
import { twox128 } from '../../hash/twox'
import type { Untyped } from '../../metadata/chain-types'
import type { Runtime } from '../../metadata/runtime'
import { contextOf } from '../../metadata/runtime'
import { keyPartsOf } from '../../metadata/storage'
import type { PalletEntry, StorageItem } from '../../metadata/types'
import type { Codec } from '../../scale/codec'
import { toJson } from '../../scale/json'
import type { Field, Shape } from '../../scale/shape'
import { structOf } from '../../scale/shape'
import { refuse } from '../failure'
import { storageOf } from '../lookup'
import { report } from '../output'
import type { ShowOptions } from '../show'
import { show } from '../show'

const STORAGE_VERSION = ':__STORAGE_VERSION__:'
const CHILD_TRIE = ':child_storage:default:'

/** The keys that Substrate keeps outside any pallet. */
const WELL_KNOWN = new Map([
  [':code', "the runtime's WASM"],
  [':heappages', "the size of the runtime's heap"],
  [':extrinsic_index', 'the index of the extrinsic that is running'],
  [':intrablock_entropy', 'entropy within a block'],
  [':transaction_level:', 'the depth of storage transactions'],
  [':grandpa_authorities', "GRANDPA's authorities"],
])

const hashOf = (name: string): string => toHex(twox128(utf8(name))).slice(2)
const hashShape = (length: number): Shape => ({ kind: 'fixedBytes', length })

function showName(options: ShowOptions, json: object, line: string): void {
  report(
    options,
    () => json,
    () => [line],
  )
}

function showEntryKey(
  options: ShowOptions,
  runtime: Runtime,
  pallet: PalletEntry,
  item: StorageItem,
  bytes: Uint8Array,
): void {
  const context = contextOf(runtime)
  const { title, entry, keys } = storageOf(runtime, pallet, item.name)
  const parts = keyPartsOf(context, item).map(({ hasher }) => ({ hasher, ...STORAGE_HASHERS[hasher] }))
  const fields = parts.map(
    ({ hasher, length, keepsKey }, i): Field => ({
      name: `key ${i + 1}`,
      shape: structOf({
        ...(length && { [`${hasher} hash`]: hashShape(length) }),
        ...(keepsKey && { value: keys[i].shape }),
      }),
    }),
  )
  const head = structOf({ 'pallet hash': hashShape(16), 'entry hash': hashShape(16) }).fields
  const codecOf = (count: number): Codec<Untyped> =>
    context.codec({ kind: 'struct', fields: [...head, ...fields.slice(0, count)] })
  const fills = (count: number): boolean => tolerating(false, () => Boolean(codecOf(count).decode(bytes)))
  // A prefix, from which iteration starts, has only the first parts.
  const count = fills(parts.length) ? -1 : parts.findIndex((_, i) => fills(i))
  const isPrefix = count >= 0
  const firstKeys = (): unknown[] => {
    const value = codecOf(count).decode(bytes)
    return parts.slice(0, count).map(({ hasher, hash, length, keepsKey }, i) => {
      const { [`${hasher} hash`]: given, value: key } = value[fields[i].name]
      if (keepsKey && length && toHex(hash(keys[i].encode(key))) !== given)
        refuse(`The hash does not match key ${i + 1}, which follows it`)
      return keepsKey ? key : { hash: given }
    })
  }
  const decodeKeys = (): unknown[] => (isPrefix ? firstKeys() : entry.decodeKey(bytes))
  show(options, runtime, codecOf(isPrefix ? count : parts.length), bytes, {
    title: [isPrefix ? `${title}: a prefix with ${count} of its ${parts.length} key parts` : title],
    check: decodeKeys,
    json: () => ({
      pallet: pallet.name,
      name: item.name,
      keys: decodeKeys().map((key, i) => (parts[i].keepsKey ? toJson(keys[i], key) : key)),
      ...(isPrefix && { prefix: true }),
    }),
  })
}

function showOuterKey(options: ShowOptions, bytes: Uint8Array): void {
  const name = fromUtf8(bytes) ?? ''
  const meaning = WELL_KNOWN.get(name)
  if (meaning) showName(options, { name }, `${name}, the key of ${meaning}`)
  else if (toHex(bytes).startsWith(toHex(utf8(CHILD_TRIE)))) {
    const child = toHex(bytes.subarray(CHILD_TRIE.length))
    showName(options, { name: CHILD_TRIE, child }, `${CHILD_TRIE}, the root of the child trie ${child}`)
  } else if (/^:[ -~]{1,64}$/.test(name)) showName(options, { name }, `${name}, a key outside any pallet`)
  else refuse('The key belongs to no storage entry of this metadata')
}

export function showKey(options: ShowOptions, runtime: Runtime, bytes: Uint8Array): void {
  const [first, second] = [0, 16].map((at) => toHex(bytes.subarray(at, at + 16)).slice(2))
  const pallets = contextOf(runtime).index.allPallets()
  // Instances of a pallet may share a prefix, and a storage version lies under the pallet's own name.
  const owners = pallets.filter(({ name, storage }) =>
    [name, storage?.prefix ?? name].some((each) => hashOf(each) === first),
  )
  for (const pallet of owners) {
    const item = pallet.storage?.entries.find(({ name }) => hashOf(name) === second)
    if (!item) continue
    showEntryKey(options, runtime, pallet, item, bytes)
    return
  }
  const pallet = owners[0]?.name
  if (pallet === undefined) showOuterKey(options, bytes)
  else if (bytes.length === 16)
    showName(options, { pallet, prefix: true }, `${pallet}: the prefix of all its storage`)
  else if (bytes.length === 32 && second === hashOf(STORAGE_VERSION))
    showName(
      options,
      { pallet, name: STORAGE_VERSION, keys: [] },
      `${pallet}.${STORAGE_VERSION}, the pallet's storage version`,
    )
  else refuse(`The key is under ${pallet}, but belongs to no storage entry of this metadata`)
}
