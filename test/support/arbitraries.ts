import fc from 'fast-check'
import * as s from 'subscale/scale'

const leaves = [
  ...[s.u8, s.u16, s.u32, s.u64, s.u128, s.u256].flatMap((int) => [int, s.compact(int)]),
  ...[s.i8, s.i16, s.i32, s.i64, s.i128, s.i256, s.bool, s.char, s.str, s.bytes, s.unit, s.era],
  ...[0, 1, 20, 32, 33, 64, 65].map(s.fixedBytes),
  ...[8, 16, 32, 64].flatMap((store) => [s.bits(store, 'lsb'), s.bits(store, 'msb')]),
]

const name = fc.constantFrom(
  'a',
  'b',
  'type',
  'value',
  '__proto__',
  'constructor',
  'toString',
  '"]);throw 1//',
  '\\',
  '\u2028',
  '',
)
const named = (member) =>
  fc.uniqueArray(fc.tuple(name, member), { selector: ([key]) => key, minLength: 1, maxLength: 4 })

function recursive(item) {
  const list = s.enumeration({
    Nil: null,
    Cons: s.tuple(
      item,
      s.lazy(() => list),
    ),
  })
  return list
}

/** Codecs of random shapes, with awkward names. */
export const anyCodec = fc.letrec((tie) => {
  const codec = tie('codec')
  return {
    codec: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.constantFrom(...leaves),
      ...[s.option, s.sequence, s.set, s.opaque, recursive].map((wrap) => codec.map(wrap)),
      fc
        .tuple(codec, codec)
        .chain((pair) => fc.constantFrom(s.result, s.map, s.tuple).map((join) => join(...pair))),
      fc.tuple(codec, fc.nat(3)).map(([item, length]) => s.array(item, length)),
      named(codec).map((fields) => s.struct(Object.fromEntries(fields))),
      named(fc.option(codec, { nil: undefined })).map((variants) =>
        s.enumeration(
          Object.fromEntries(variants.map(([key, value], i) => [key, { index: 255 - i * 85, value }])),
        ),
      ),
    ),
  }
}).codec

/** A function that damages bytes in one place. */
export const anyDamage = fc
  .tuple(fc.constantFrom('set', 'insert', 'cut'), fc.nat(), fc.oneof(fc.nat(3), fc.nat(255)))
  .map(([kind, place, byte]) => (bytes) => {
    const list = [...bytes]
    const at = place % (list.length + 1)
    if (kind === 'cut') list.length = at
    else list.splice(at, kind === 'set' ? 1 : 0, byte)
    return Uint8Array.from(list)
  })

const strays = [
  undefined,
  null,
  {},
  [],
  -1,
  1.5,
  256,
  2n ** 256n,
  7n,
  '0x00',
  'text',
  true,
  new Map(),
  new Uint8Array(1),
]

function spoil(value, [step, ...rest], stray) {
  if (step === undefined || typeof value !== 'object' || value === null || value instanceof Uint8Array)
    return stray
  const entries = Object.entries(value)
  const at = step % (entries.length + 1)
  if (at === entries.length) entries.push([Array.isArray(value) ? at : 'extra', stray])
  else if (step % 5 === 0) entries.splice(at, 1)
  else entries[at][1] = spoil(entries[at][1], rest, stray)
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

/** A function that replaces, adds or drops something inside a value. */
export const anySpoiling = fc.tuple(fc.array(fc.nat(), { maxLength: 6 }), fc.constantFrom(...strays)).map(
  ([steps, stray]) =>
    (value) =>
      spoil(value, steps, stray),
)
