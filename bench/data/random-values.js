import { compact } from '@polkadot-api/substrate-bindings'
import { concat } from '../bytes.js'

export const times = (count, make) => Array.from({ length: count }, make)
export const sequenceOf = (items) => concat([compact.enc(items.length), ...items])

// The other variants of these are rare on a chain, or not valid with every payload.
const firstVariantOnly = ['Era', 'MultiAddress']

/** Makes the SCALE bytes of random values, for the types of a metadata's `lookup`. */
export function randomValues(lookup, random) {
  const fields = (list) => concat(list.map((field) => value(field.type)))
  const variant = (chosen) => concat([Uint8Array.of(chosen.index), fields(chosen.fields)])
  const isByte = (id) => lookup[id].def.value.tag === 'u8'
  const repeat = (id, count) => (isByte(id) ? random.bytes(count) : concat(times(count, () => value(id))))

  const makers = {
    composite: fields,
    tuple: (ids) => concat(ids.map(value)),
    array: ({ type, len }) => repeat(type, len),
    compact: () => compact.enc(random.below(2 ** 20)),
    bitSequence: () => concat([compact.enc(48), random.bytes(6)]),
    variant: (all, name) => variant(firstVariantOnly.includes(name) ? all[0] : random.pick(all)),
    sequence(id) {
      // Libraries give a digest's items rules of their own, which random bytes would break.
      const isDigest = lookup[id].path.at(-1) === 'DigestItem'
      const count = isDigest ? 0 : random.below(isByte(id) ? 300 : 8)
      return concat([compact.enc(count), repeat(id, count)])
    },
    primitive({ tag }) {
      if (tag === 'bool') return Uint8Array.of(random.below(2))
      // Balances and weights fill only the low bytes of their integers.
      const integer = new Uint8Array(Number(tag.slice(1)) / 8)
      integer.set(random.bytes(Math.min(integer.length, 6)))
      return integer
    },
  }

  function value(id) {
    const { def, path } = lookup[id]
    return makers[def.tag](def.value, path.at(-1))
  }

  return { value, variant }
}
