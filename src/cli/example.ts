import { type Json, toJson } from '../scale/json'
import { resolveShape, type Shape } from '../scale/shape'
import { isInhabited } from '../vectors/inhabited'
import { generateValue, plainCodec } from '../vectors/values'

/** Below this depth an example is the simplest value, with empty lists. */
const SHOWN_DEPTH = 3

function sketch(type: Shape, depth: number): unknown {
  const shape = resolveShape(type)
  if (depth < SHOWN_DEPTH) {
    if (shape.kind === 'framed') return sketch(shape.inner, depth)
    if (shape.kind === 'struct')
      return Object.fromEntries(shape.fields.map((field) => [field.name, sketch(field.shape, depth + 1)]))
    if (shape.kind === 'tuple') return shape.items.map((item) => sketch(item, depth + 1))
    if (shape.kind !== 'array' && 'item' in shape && isInhabited(shape.item))
      return [sketch(shape.item, depth + 1)]
  }
  const json = toJson(
    plainCodec(shape),
    generateValue(shape, () => 0, 0),
  )
  const tagged = json as { type: string; value: Json }
  return shape.kind === 'enum' && shape.shorthand === 'Id' && tagged.type === 'Id' ? tagged.value : json
}

/** JSON of the right form with zeros for values, or `undefined` for a type that has no value. */
export const exampleOf = (shape: Shape): unknown => (isInhabited(shape) ? sketch(shape, 0) : undefined)
