// The compiled back end: one generated function for each composite type, made when a value of that type
// first appears. It explains nothing. On any failure the codec runs the closures, which do.

import { checkNoFields, getField, isRecord } from '../core/checks'
import { SubscaleError } from '../core/errors'
import { memoize, once } from '../core/memo'
import type { Cursor } from './cursor'
import { countEmptyMembers, decoderOf } from './decoder'
import { encoderOf, toItems, toTagged } from './encoder'
import { leafOf } from './leaves/leaf-of'
import { listOf, newArray, type Reader } from './reader'
import { type CompositeShape, membersOf, minSize, resolveShape, type Shape } from './shape'
import type { Writer } from './writer'

/**
 * `depth` is how many more composites may nest. That is stricter than `maxDepth`, which counts each
 * type alone, so the closures have the last word on deep values.
 */
export type Compiled<C extends Cursor> = (cursor: C, depth: number, value?: unknown) => unknown

/** What a body generator uses to name things outside its function. */
interface Scope {
  /** A variable that holds `value`. */
  bind(value: unknown): string
  /** An expression that reads a member or, given the expression of its value, writes it. */
  member(shape: Shape, value?: string): string
}

/** The only way in which a name from metadata enters generated code. */
const literal = (name: string): string => JSON.stringify(name)

export const canCompile: () => boolean = /* @__PURE__ */ once(() => {
  try {
    return new Function('return true')() as boolean
  } catch {
    return false
  }
})

function compiler<C extends Cursor>(
  closureOf: (shape: Shape) => (cursor: C, value?: unknown) => unknown,
  bodyOf: (shape: CompositeShape, scope: Scope) => string | undefined,
): (shape: Shape) => Compiled<C> {
  const generate = (shape: CompositeShape): Compiled<C> | undefined => {
    const bound: unknown[] = []
    let declarations = ''
    const bind = (value: unknown): string => {
      const index = bound.push(value) - 1
      declarations += `const k${index}=bound[${index}];`
      return `k${index}`
    }
    const member = (type: Shape, value?: string): string => {
      const argument = value ? `,${value}` : ''
      if (leafOf(resolveShape(type))) return `${bind(closureOf(type))}(c${argument})`
      const link = bind(() => compile(type))
      declarations += `let f${link};`
      return `(f${link}??=${link}())(c,d${argument})`
    }
    const body = bodyOf(shape, { bind, member })
    if (!body) return undefined
    return new Function('bound', `"use strict";${declarations}return(c,d,v)=>{if(--d<0)throw 0;${body}}`)(
      bound,
    )
  }
  const compile: (shape: Shape) => Compiled<C> = memoize((shape: Shape): Compiled<C> => {
    const resolved = resolveShape(shape)
    if (resolved !== shape) return compile(resolved)
    try {
      const generated = !leafOf(resolved) && generate(resolved as CompositeShape)
      if (generated) return generated
    } catch (error) {
      // A broken member need not stop the values that do not reach it.
      // Nor need a type with more members than a function may have arguments.
      if (!(error instanceof SubscaleError || error instanceof SyntaxError)) throw error
    }
    const closure = closureOf(shape)
    return (cursor, depth, value) => {
      cursor.maxDepth = depth - 1
      return closure(cursor, value)
    }
  })
  return compile
}

function countEmpty(members: readonly Shape[]): string {
  const empty = countEmptyMembers(members)
  return empty ? `c.countEmpty(${empty});` : ''
}

/**
 * Stands in for an object literal. Once V8 has seen a caller keep what a literal made, it makes all later ones in the
 * old generation, which is several times slower for good. It keeps no such record for a constructor.
 */
function constructorOf(names: readonly string[]): unknown {
  const stores = names.map((name, i) => `this[${literal(name)}]=a${i}`)
  const made = new Function(...names.map((_, i) => `a${i}`), stores.join(';'))
  made.prototype = Object.prototype
  return made
}

const variantConstructors = /* @__PURE__ */ once(() => [['type'], ['type', 'value']].map(constructorOf))

function decodeBody(shape: CompositeShape, { bind, member }: Scope): string | undefined {
  switch (shape.kind) {
    case 'struct': {
      const names = shape.fields.map((field) => field.name)
      // Assigning to such a name would change the prototype, or fail where that is frozen.
      if (names.some((name) => name in Object.prototype)) return undefined
      const members = membersOf(shape)
      return `${countEmpty(members)}return new ${bind(constructorOf(names))}(${members.map((type) => member(type))})`
    }
    case 'tuple':
      return `${countEmpty(shape.items)}return ${bind(listOf)}(${shape.items.map((item) => member(item))})`
    case 'enum': {
      const [Bare, Full] = variantConstructors().map(bind)
      const cases = shape.variants.map(
        ({ index, name, shape: fields }) =>
          `case ${Number(index)}:return new ${fields ? Full : Bare}(${literal(name)},${fields ? member(fields) : ''});`,
      )
      return `switch(c.byte()){${cases.join('')}}throw 0`
    }
    case 'option':
      return `if(c.flag(""))return ${member(shape.some)}`
    case 'framed':
      return shape.prefix
        ? `c.constant(${bind(shape.prefix)});return ${member(shape.inner)}`
        : `const e=c.enter(),x=${member(shape.inner)};c.leave(e);return x`
    default: {
      const count = shape.kind === 'array' ? Number(shape.length) : 'c.compact()'
      return `const n=c.expectElements(${count},${minSize(shape.item)}),a=n?${bind(newArray)}(n):${bind(listOf)}();
        for(let i=0;i<n;i++)a[i]=${member(shape.item)};return a`
    }
  }
}

function encodeBody(shape: CompositeShape, { bind, member }: Scope): string | undefined {
  // Checks are spelt out in each function, so that the engine specialises them for that one type.
  const onlyKeys = (names: readonly string[]): string =>
    `for(const k in v)if(${names.map((name) => `k!==${literal(name)}&&`).join('')}true)throw 0;`
  const notRecord = (): string => `typeof v!=="object"||v?.constructor!==Object&&!${bind(isRecord)}(v)`
  switch (shape.kind) {
    case 'struct': {
      const writes = shape.fields.map(({ name, shape: type }) =>
        member(
          type,
          name in Object.prototype ? `${bind(getField)}(v,${literal(name)})` : `v[${literal(name)}]`,
        ),
      )
      return `if(${notRecord()})throw 0;${onlyKeys(shape.fields.map((field) => field.name))}
        ${countEmpty(membersOf(shape))}${writes.join(';')}`
    }
    case 'tuple':
      return `if(!Array.isArray(v)||v.length!==${shape.items.length})throw 0;
        ${countEmpty(shape.items)}${shape.items.map((item, i) => member(item, `v[${i}]`)).join(';')}`
    case 'enum': {
      const noFields = `${bind(checkNoFields)}(v.value)`
      const cases = shape.variants.map(
        ({ index, name, shape: fields }) =>
          `case ${literal(name)}:c.byte(${Number(index)});${fields ? member(fields, 'v.value') : noFields};return;`,
      )
      return `if(${notRecord()})v=${bind(toTagged)}(v,${bind(shape.shorthand)});${onlyKeys(['type', 'value'])}
        switch(v.type){${cases.join('')}}throw 0`
    }
    case 'option':
      return `if(v===undefined||v===null)c.byte(0);else{c.byte(1);${member(shape.some, 'v')}}`
    case 'framed':
      return shape.prefix
        ? `c.raw(${bind(shape.prefix)},${shape.prefix.length});${member(shape.inner, 'v')}`
        : `const s=c.at;${member(shape.inner, 'v')};c.prefixLength(s)`
    case 'sequence':
    case 'array':
      return `const n=${bind(toItems)}(${bind(shape)},v).length;${shape.kind === 'array' ? '' : 'c.compact(n);'}
        ${minSize(shape.item) ? '' : 'c.countEmpty(n);'}for(let i=0;i<n;i++)${member(shape.item, 'v[i]')}`
    default:
      // Maps and sets spend their time on sorting, which the closures do.
      return undefined
  }
}

export const compiledDecoderOf: (shape: Shape) => Compiled<Reader> = /* @__PURE__ */ compiler(
  decoderOf,
  decodeBody,
)
export const compiledEncoderOf: (shape: Shape) => Compiled<Writer> = /* @__PURE__ */ compiler(
  encoderOf,
  encodeBody,
)
