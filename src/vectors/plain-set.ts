import { encodeMetadata } from '../metadata/metadata-codec'
import { type FieldEntry, PRIMITIVES, type TypeDef, type TypeEntry } from '../metadata/types'

/** One of each SCALE construct: as Rust would declare it, and as metadata. New types go at the end. */
export function plainSet(): { types: string[]; metadata: Uint8Array } {
  const types: string[] = []
  const entries: TypeEntry[] = []
  const id = (name: string): number => types.indexOf(name)
  const add = (name: string, def: TypeDef, path: string[] = []): void => {
    entries.push({ id: types.push(name) - 1, path, params: [], def, docs: [] })
  }
  const field = (type: number, name?: string): FieldEntry => ({ name, type, docs: [] })
  const variants = (...list: [name: string, index: number, ...fields: FieldEntry[]][]): TypeDef => ({
    type: 'Variant',
    value: list.map(([name, index, ...fields]) => ({ name, index, fields, docs: [] })),
  })
  const tuple = (...items: string[]): void =>
    add(`(${items.join(', ')})`, { type: 'Tuple', value: items.map(id) })
  const sequence = (item: string): void => add(`Vec<${item}>`, { type: 'Sequence', value: id(item) })

  for (const type of PRIMITIVES) add(type, { type: 'Primitive', value: { type } })
  tuple()
  for (const inner of ['u8', 'u16', 'u32', 'u64', 'u128', '()'])
    add(`Compact<${inner}>`, { type: 'Compact', value: id(inner) })
  tuple('u8', 'bool', 'str')
  tuple('u16', 'bool')
  for (const item of ['u8', 'u16', 'bool', 'str', '()', 'Vec<u8>', '(u16, bool)']) sequence(item)
  for (const [item, length] of [
    ['u8', 0],
    ['u8', 1],
    ['u8', 32],
    ['u16', 3],
  ] as const)
    add(`[${item}; ${length}]`, { type: 'Array', value: { type: id(item), length } })
  for (const inner of ['u8', 'bool', 'Vec<u8>', '()', 'Option<u8>'])
    add(`Option<${inner}>`, variants(['None', 0], ['Some', 1, field(id(inner))]), ['Option'])
  add('Result<u32, str>', variants(['Ok', 0, field(id('u32'))], ['Err', 1, field(id('str'))]), ['Result'])
  for (const item of ['u16', 'str'])
    add(`BTreeSet<${item}>`, { type: 'Composite', value: [field(id(`Vec<${item}>`))] }, ['BTreeSet'])
  add('BTreeMap<u16, bool>', { type: 'Composite', value: [field(id('Vec<(u16, bool)>'))] }, ['BTreeMap'])
  for (const order of ['Lsb0', 'Msb0']) {
    add(order, { type: 'Composite', value: [] }, ['bitvec', 'order', order])
    for (const store of ['u8', 'u16', 'u32', 'u64'])
      add(`BitVec<${store}, ${order}>`, {
        type: 'BitSequence',
        value: { store: id(store), order: id(order) },
      })
  }
  add(
    'struct Pair { amount: Compact<u64>, note: Option<u8> }',
    { type: 'Composite', value: [field(id('Compact<u64>'), 'amount'), field(id('Option<u8>'), 'note')] },
    ['Pair'],
  )
  add(
    'enum Sparse { A = 3, B(u16) = 0, C { on: bool } = 255 }',
    variants(['A', 3], ['B', 0, field(id('u16'))], ['C', 255, field(id('bool'), 'on')]),
    ['Sparse'],
  )
  add(
    'enum List { Nil, Cons(u8, Box<List>) }',
    variants(['Nil', 0], ['Cons', 1, field(id('u8')), field(types.length)]),
    ['List'],
  )

  const extrinsic = { type: id('()'), version: 4, extensions: [] }
  return {
    types,
    metadata: encodeMetadata({ version: 14, types: entries, pallets: [], extrinsic, runtimeType: id('()') }),
  }
}
