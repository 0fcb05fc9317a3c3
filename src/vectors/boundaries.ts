// The values and the bad inputs at which implementations of one type tend to go wrong.
import { concat } from '../core/bytes'
import { resolveShape, type Shape } from '../scale/shape'
import type { InvalidReason } from './format'
import { isInhabited } from './inhabited'
import { type Choose, chooseBytes } from './random'
import { CHARACTERS, canonicalEntries, generateValue, integerEdges, plainCodec } from './values'

const lowest: Choose = () => 0
const highest: Choose = (bound) => bound - 1

/** With `long`, a string or byte vector also crosses the second width of its length. */
export function boundaryValues(type: Shape, choose: Choose, long: boolean): unknown[] {
  const shape = resolveShape(type)
  const lengths = long ? [0, 1, 63, 64, 16383, 16384] : [0, 1, 63, 64]
  const some = (member: Shape): unknown => generateValue(member, choose, 12)
  switch (shape.kind) {
    case 'int':
    case 'compact':
      return integerEdges(shape)
    case 'char':
      return ['\0', ...CHARACTERS, '\u{10ffff}']
    case 'str':
      return [...lengths.map((length) => 'a'.repeat(length)), CHARACTERS.join(''), '0x1234', '\ufeffa']
    case 'bytes':
      return lengths.map((length) => chooseBytes(length, choose))
    case 'bits':
      return [0, 1, shape.store - 1, shape.store, shape.store + 1].map((length) =>
        Array.from({ length }, (_, i) => (i ? choose(2) : 1)),
      )
    case 'era':
      return [
        { type: 'Immortal' },
        ...[
          [4, 0],
          [4, 3],
          [64, 42],
          [4096, 4095],
          [8192, 8190],
          [65536, 65520],
        ].map(([period, phase]) => ({ type: 'Mortal', value: { period, phase } })),
      ]
    case 'option':
      return isInhabited(shape.some)
        ? [undefined, generateValue(shape.some, lowest), some(shape.some)]
        : [undefined]
    case 'enum':
      return shape.variants
        .filter((variant) => isInhabited(variant.shape))
        .map(({ name, shape: fields }) => (fields ? { type: name, value: some(fields) } : { type: name }))
    case 'sequence':
    case 'set':
    case 'map':
      return (isInhabited(shape.item) ? [0, 1, 3] : [0]).map((length) => {
        const items = Array.from({ length }, () => some(shape.item))
        return shape.kind === 'sequence' ? items : canonicalEntries(shape, items)
      })
    default:
      return isInhabited(shape)
        ? [generateValue(shape, lowest), generateValue(shape, highest, 0), some(shape)]
        : []
  }
}

export function invalidInputs(type: Shape): [InvalidReason, Uint8Array][] {
  const shape = resolveShape(type)
  const inputs: [InvalidReason, ArrayLike<number>][] = []
  if (isInhabited(shape)) {
    const valid = plainCodec(shape).encode(generateValue(shape, lowest))
    if (valid.length) inputs.push(['cut-off', valid.subarray(0, -1)])
    inputs.push(['leftover-bytes', concat(valid, [0])])
  }
  if (['compact', 'str', 'bytes', 'bits', 'sequence', 'set', 'map'].includes(shape.kind))
    inputs.push(['non-minimal-compact', [1, 0]])
  if (shape.kind === 'compact') {
    inputs.push(['non-minimal-compact', [2, 0, 0, 0]], ['non-minimal-compact', [3, 0xff, 0xff, 0xff, 0x3f]])
    if (shape.bits < 256)
      inputs.push([
        'compact-too-wide',
        plainCodec({ kind: 'compact', bits: 256 }).encode(1n << BigInt(shape.bits)),
      ])
  }
  if (shape.kind === 'bytes' || shape.kind === 'str') inputs.push(['cut-off', [8, 0x61]])
  if (shape.kind === 'str')
    inputs.push(['bad-utf8', [4, 0x82]], ['bad-utf8', [8, 0xc0, 0x80]], ['bad-utf8', [12, 0xed, 0xa0, 0x80]])
  if (shape.kind === 'bool') inputs.push(['bad-bool', [2]])
  if (shape.kind === 'option') inputs.push(['bad-option', [2]])
  if (shape.kind === 'enum') {
    const unused = Array.from({ length: 256 }, (_, index) => index).find((index) =>
      shape.variants.every((variant) => variant.index !== index),
    )
    if (unused !== undefined) inputs.push(['unknown-variant', [unused]])
  }
  return inputs.map(([reason, bytes]) => [reason, Uint8Array.from(bytes)])
}
