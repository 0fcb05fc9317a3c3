import { concat, sameBytes } from '../core/bytes'
import { fail, located, locating, tolerating, under, within } from '../core/errors'
import { type BytesLike, type Hex, hexAt, toBytes, toHex } from '../core/hex'
import { once } from '../core/memo'
import { utf8 } from '../core/text'
import { type HasherName, STORAGE_HASHERS } from '../hash/hashers'
import { twox128 } from '../hash/twox'
import type { Codec } from '../scale/codec'
import { decoderOf } from '../scale/decoder'
import { Reader } from '../scale/reader'
import { isNullable, resolveShape, type Shape, taggedOption } from '../scale/shape'
import type { StorageTypes } from './chain-types'
import { type Context, findNamed } from './context'
import { refuseMetadata } from './input'
import type { StorageItem } from './types'

/**
 * The keys and values of one storage item.
 *
 * @example const entry = runtime.storage('System', 'Account'); entry.decode(await getStorage(entry.key(address)))
 */
export interface StorageEntry<T extends StorageTypes = StorageTypes> {
  /** The key of one value. Takes one argument for each hasher. */
  key(...keys: T['keys']): Hex
  /** The start that all keys with these first parts share, for iteration. */
  prefix(...firstKeys: Partial<T['keys']>): Hex
  /** The parts of a key. A part that its hasher does not keep comes as `{ hash }`. */
  decodeKey(key: BytesLike): T['decodedKeys']
  readonly value: Codec<T['value'], T['input']>
  /** A node's answer. `null` gives the default, or `undefined` where there is none. */
  decode(bytes: BytesLike | null | undefined): T['result']
}

export const valueTypeOf = ({ type }: StorageItem): number =>
  type.type === 'Plain' ? type.value : type.value.value

/** One hasher takes the whole key, even a tuple. Several pair with the tuple's elements. */
export function keyPartsOf(
  context: Context,
  { name, type }: StorageItem,
): { hasher: HasherName; type: number }[] {
  if (type.type === 'Plain') return []
  const { hashers, key } = type.value
  let types = [key]
  if (hashers.length !== 1) {
    const { def } = context.index.type(key)
    if (def.type !== 'Tuple' || def.value.length !== hashers.length)
      refuseMetadata(`The key of ${name} is not a tuple that fits its ${hashers.length} hashers`)
    types = def.value
  }
  return types.map((id, i) => ({ hasher: hashers[i].type, type: id }))
}

/** Without a default, `undefined` means "missing", so a stored `None` needs a form of its own. */
function valueShapeOf(context: Context, item: StorageItem): Shape {
  const shape = context.registry.shape(valueTypeOf(item))
  if (item.modifier.type === 'Default') return shape
  const tag = (type: Shape): Shape => {
    const inner = resolveShape(type)
    if (inner.kind === 'option') return taggedOption(inner.some)
    return inner.kind === 'framed' ? { ...inner, inner: tag(inner.inner) } : type
  }
  // A broken type fails when a value is used, not when a key is.
  return tolerating(shape, () => (isNullable(shape) ? tag(shape) : shape))
}

export function storageEntry(context: Context, palletName: string, name: string): StorageEntry {
  const { storage } = context.index.pallet(palletName)
  const item = findNamed(storage?.entries, `${palletName} storage entry`, name)
  const title = `${palletName}.${name}`
  const head = once(() => concat(twox128(utf8(storage?.prefix as string)), twox128(utf8(name))))
  const headHex = once(() => toHex(head()))
  const parts = once(() =>
    keyPartsOf(context, item).map(({ hasher, type }) => ({
      ...STORAGE_HASHERS[hasher],
      codec: context.codec(context.registry.shape(type)),
    })),
  )
  const value = context.codec(valueShapeOf(context, item))

  function build(keys: unknown[], whole: boolean): Hex {
    const all = parts()
    if (keys.length > all.length || (whole && keys.length < all.length))
      fail(
        'invalid-argument',
        `${title} takes ${whole ? '' : 'at most '}${all.length} key${all.length === 1 ? '' : 's'}, got ${keys.length}`,
      )
    let text = headHex()
    let i = 0
    try {
      for (; i < keys.length; i++) {
        const { codec, hash, keepsKey } = all[i]
        const bytes = codec.encode(keys[i])
        text += toHex(hash(bytes)).slice(2)
        if (keepsKey) text += toHex(bytes).slice(2)
      }
    } catch (error) {
      throw located(within(error, i))
    }
    return text
  }

  function decodeKey(key: BytesLike): unknown[] {
    const r = new Reader(toBytes(key), context.options.maxDepth)
    const { bytes } = r
    if (!sameBytes(bytes.subarray(r.take(32), 32), head()))
      r.refuse(`The key does not belong to ${title}`, 32)
    const keys = parts().map(({ codec, hash, length, keepsKey }, i) =>
      under(i, () => {
        const start = r.take(length)
        if (!keepsKey) return { hash: hexAt(bytes, start, length) }
        const part = decoderOf(codec.shape)(r)
        if (!sameBytes(hash(bytes.subarray(start + length, r.at)), bytes.subarray(start, start + length)))
          r.refuse('The hash does not match the key that follows it', r.at - start)
        return part
      }),
    )
    r.finish()
    return keys
  }

  return {
    key: (...keys) => build(keys, true),
    prefix: (...keys) => build(keys, false),
    decodeKey: (key) => locating(() => decodeKey(key)),
    value,
    decode(bytes) {
      if (bytes !== null && bytes !== undefined) return value.decode(bytes)
      return item.modifier.type === 'Default' ? value.decode(item.default) : undefined
    },
  }
}
