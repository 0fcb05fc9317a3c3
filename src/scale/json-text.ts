// From bytes straight to JSON text. Like the compiled back end it explains nothing: on any failure the plain
// way runs, and has the last word.

import { type BytesLike, borrowBytes, giveBack } from '../core/hex'
import { memoize } from '../core/memo'
import { type Codec, partsOf, shapeOf } from './codec'
import { countEmptyMembers } from './decoder'
import { toJson } from './json'
import { COMMA, JsonWriter, type Literal, literalOf, QUOTE } from './json-writer'
import type { Leaf } from './leaves/leaf'
import { leafOf } from './leaves/leaf-of'
import { Reader } from './reader'
import {
  type CompositeShape,
  type EnumShape,
  membersOf,
  minSize,
  type ResolvedShape,
  resolveShape,
  type Shape,
} from './shape'

/** `depth` is how many more composites may nest, which is stricter than `maxDepth`. */
type Emit = (r: Reader, w: JsonWriter, depth: number) => void

const [OPEN_LIST, CLOSE_LIST, CLOSE_OBJECT] = [91, 93, 125]
/** A larger buffer is dropped after use, so that one huge value does not stay in memory. */
const MAX_SPARE_BYTES = 1 << 21

let spare: JsonWriter | undefined

function giveUp(): never {
  throw undefined
}

function wideInteger(w: JsonWriter, value: bigint): void {
  const number = Number(value)
  if (number < 0 || number > Number.MAX_SAFE_INTEGER) w.string(String(value))
  else {
    w.char(QUOTE)
    w.digits(number)
    w.char(QUOTE)
  }
}

function leafEmitter(shape: ResolvedShape, { read }: Leaf): Emit {
  switch (shape.kind) {
    case 'int':
    case 'compact':
      if (shape.bits > 32) return (r, w) => wideInteger(w, read(r) as bigint)
      return shape.kind === 'int' && shape.signed
        ? (r, w) => w.json(read(r))
        : (r, w) => w.digits(read(r) as number)
    case 'fixedBytes':
      return (r, w) => w.hex(r.bytes, r.take(shape.length), shape.length)
    case 'bytes':
      return (r, w) => {
        const length = r.compact()
        w.hex(r.bytes, r.take(length), length)
      }
    case 'account':
    case 'str':
      return (r, w) => w.string(read(r) as string)
    case 'unit':
    case 'bool': {
      const [no, yes] = (shape.kind === 'unit' ? ['null', 'null'] : ['false', 'true']).map(literalOf)
      return (r, w) => w.literal(read(r) ? yes : no)
    }
    case 'bits':
      return (r, w) => {
        const bits = read(r) as number[]
        w.char(OPEN_LIST)
        let at = w.reserve(2 * bits.length)
        for (let i = 0, { bytes } = w; i < bits.length; i++) {
          bytes[at++] = 48 + bits[i]
          bytes[at++] = COMMA
        }
        if (bits.length) w.at = at - 1
        w.char(CLOSE_LIST)
      }
    default:
      return (r, w) => w.json(read(r))
  }
}

function membersEmitter(shape: Extract<CompositeShape, { kind: 'struct' | 'tuple' }>): Emit {
  const members = membersOf(shape)
  const names = shape.kind === 'struct' ? shape.fields.map((field) => field.name) : undefined
  // An object moves names that are numbers to its front, and merges names that repeat.
  const order = names && Object.keys(Object.fromEntries(names.map((name) => [name, 0])))
  if (!members.length || names?.some((name, i) => name !== order?.[i])) return giveUp
  const heads = members.map((_, i) =>
    literalOf(names ? `${i ? ',' : '{'}${JSON.stringify(names[i])}:` : i ? ',' : '['),
  )
  const close = names ? CLOSE_OBJECT : CLOSE_LIST
  const empty = countEmptyMembers(members)
  const emits = members.map(emitterOf)
  return (r, w, depth) => {
    if (depth <= 0) giveUp()
    if (empty) r.countEmpty(empty)
    for (let i = 0; i < emits.length; i++) {
      w.literal(heads[i])
      emits[i](r, w, depth - 1)
    }
    w.char(close)
  }
}

function enumEmitter({ variants }: EnumShape): Emit {
  const cases: { head: Literal; emit: Emit | undefined }[] = []
  const caseOf = (index: number): (typeof cases)[number] => {
    const { name, shape } = variants.find((variant) => variant.index === index) ?? giveUp()
    cases[index] = {
      head: literalOf(`{"type":${JSON.stringify(name)}${shape ? ',"value":' : ''}`),
      emit: shape && emitterOf(shape),
    }
    return cases[index]
  }
  return (r, w, depth) => {
    if (depth <= 0) giveUp()
    const index = r.byte()
    const { head, emit } = cases[index] ?? caseOf(index)
    w.literal(head)
    emit?.(r, w, depth - 1)
    w.char(CLOSE_OBJECT)
  }
}

function listEmitter(item: Shape, length: number | undefined): Emit {
  let emit: Emit | undefined
  let size = 0
  return (r, w, depth) => {
    if (depth <= 0) giveUp()
    const count = length ?? r.compact()
    w.char(OPEN_LIST)
    for (let i = 0; i < count; i++) {
      if (!emit) [size, emit] = [minSize(item), emitterOf(item)]
      if (i) w.char(COMMA)
      else r.expectElements(count, size)
      emit(r, w, depth - 1)
    }
    w.char(CLOSE_LIST)
  }
}

function wrapperEmitter(shape: Extract<CompositeShape, { kind: 'option' | 'framed' }>): Emit {
  const none = literalOf('null')
  let emit: Emit | undefined
  return (r, w, depth) => {
    if (depth <= 0) giveUp()
    // As in decoding, a broken type fails even where its value is None.
    emit ??= emitterOf(shape.kind === 'option' ? shape.some : shape.inner)
    if (shape.kind === 'option') {
      if (r.flag('')) emit(r, w, depth - 1)
      else w.literal(none)
    } else if (shape.prefix) {
      r.constant(shape.prefix)
      emit(r, w, depth - 1)
    } else {
      const outerEnd = r.enter()
      emit(r, w, depth - 1)
      r.leave(outerEnd)
    }
  }
}

export const emitterOf: (shape: Shape) => Emit = /* @__PURE__ */ memoize((type: Shape): Emit => {
  const resolved = resolveShape(type)
  if (resolved !== type) return emitterOf(resolved)
  const leaf = leafOf(resolved)
  if (leaf) return leafEmitter(resolved, leaf)
  const shape = resolved as CompositeShape
  switch (shape.kind) {
    case 'struct':
    case 'tuple':
      return membersEmitter(shape)
    case 'enum':
      return enumEmitter(shape)
    case 'option':
    case 'framed':
      return wrapperEmitter(shape)
    default:
      return listEmitter(shape.item, shape.kind === 'array' ? shape.length : undefined)
  }
})

function emitText(shape: Shape, maxDepth: number, input: BytesLike): string | undefined {
  const bytes = borrowBytes(input)
  const w = spare ?? new JsonWriter()
  spare = undefined
  w.at = 0
  try {
    const r = new Reader(bytes)
    emitterOf(shape)(r, w, maxDepth)
    r.finish()
    return w.text()
  } catch {
    return undefined
  } finally {
    giveBack(bytes)
    if (w.bytes.length <= MAX_SPARE_BYTES) spare = w
  }
}

/**
 * Exactly `JSON.stringify(toJson(codec, codec.decode(bytes)))`, with the same errors, without building the value.
 *
 * @example await file.write(`${decodeToJsonText(runtime.events, hex)}\n`)
 */
export function decodeToJsonText(codec: Codec<unknown, never>, bytes: BytesLike): string {
  shapeOf(codec)
  const parts = partsOf(codec)
  return (
    (parts && emitText(parts.shape, parts.maxDepth, bytes)) ??
    JSON.stringify(toJson(codec, codec.decode(bytes)))
  )
}
