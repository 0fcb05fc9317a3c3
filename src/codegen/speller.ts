import { tolerating } from '../core/errors'
import type { Context } from '../metadata/context'
import type { TypeEntry } from '../metadata/types'
import { takesBytes } from '../scale/encoder'
import {
  type EnumShape,
  isNullable,
  type LazyShape,
  type ResolvedShape,
  resolveShape,
  type Shape,
  type StructShape,
} from '../scale/shape'
import { nameTypes } from './naming'
import { block, comment, indent, literal, propertyName } from './syntax'

/** What decoding gives, or the wider type that encoding accepts. */
export type Mode = 'value' | 'input'

export const PRELUDE = {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the source of a template type
  Hex: '`0x${string}`',
  Bytes: 'Uint8Array | string',
  ByteArray: 'string extends keyof OfAnyBuffer ? Uint8Array : OfAnyBuffer',
  OfAnyBuffer: 'Uint8Array<any>',
  Integer: 'number | bigint',
  NoFields: 'null | undefined | { [name: string]: never }',
  Era: "{ type: 'Immortal' } | { type: 'Mortal'; value: { period: number; phase: number } }",
}

/** A longer unnamed type gets a name, which keeps hostile nesting from blowing up the file. */
const MAX_INLINE = 600

const element = (type: string): string => (/^[\w.]+$/.test(type) ? type : `(${type})`)

/** Spells shapes as TypeScript types, and gathers the aliases that they refer to. */
export class Speller {
  private readonly context: Context
  private readonly names: Map<number, string>
  private readonly used = new Set<number>()
  private readonly inlined = new Map<string, string>()
  private readonly underWay = new Set<string>()

  constructor(context: Context, chainName: string) {
    this.context = context
    const { index } = context
    const named = index.typeStarts.flatMap((_, id) =>
      tolerating<TypeEntry[]>([], () => (this.deservesName(index.type(id)) ? [index.type(id)] : [])),
    )
    this.names = nameTypes(context, named, [
      chainName,
      ...Object.keys(PRELUDE),
      'Uint8Array',
      'ReadonlyMap',
      'ReadonlySet',
      'Array',
      'ReadonlyArray',
    ])
  }

  /** `never` for a type that the metadata leaves broken. */
  spell(shape: Shape, mode: Mode): string {
    return tolerating('never', () =>
      shape.kind === 'lazy' && shape.id !== undefined
        ? this.reference(shape, shape.id, mode)
        : this.expand(shape, mode),
    )
  }

  /** Call this last. */
  aliases(): string[] {
    const declarations = new Map<string, string>()
    for (const id of this.used) {
      const name = this.names.get(id) as string
      const shape = this.context.registry.shape(id)
      const alias = (suffix: string, mode: Mode): string =>
        `export type ${name}${suffix} = ${tolerating('never', () => this.expand(shape, mode))}`.replace(
          '= \n',
          '=\n',
        )
      declarations.set(
        name,
        `${comment(this.context.index.type(id))}${alias('', 'value')}\n${alias('Input', 'input')}`,
      )
    }
    return [...declarations].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, declaration]) => declaration)
  }

  private deservesName({ id, path }: TypeEntry): boolean {
    const { kind } = this.context.registry.shape(id).get()
    return path.length > 0 && path.join() !== 'Result' && (kind === 'struct' || kind === 'enum')
  }

  private reference(shape: LazyShape, id: number, mode: Mode): string {
    const key = `${id} ${mode}`
    if (this.underWay.has(key)) this.names.set(id, `Unnamed_${id}_`)
    if (!this.names.has(id) && !this.inlined.has(key)) {
      this.underWay.add(key)
      try {
        this.inlined.set(key, this.expand(shape, mode))
      } finally {
        this.underWay.delete(key)
      }
      if ((this.inlined.get(key) as string).length > MAX_INLINE) this.names.set(id, `Unnamed_${id}_`)
    }
    const name = this.names.get(id)
    if (name === undefined) return this.inlined.get(key) as string
    this.used.add(id)
    if (mode === 'value') return name
    return `${name}Input${takesBytes(resolveShape(shape)) ? ' | Bytes' : ''}`
  }

  private expand(type: Shape, mode: Mode): string {
    const shape = resolveShape(type)
    const wrapped = type.kind === 'lazy' ? type.get() : undefined
    if (wrapped?.kind === 'lazy') return this.spell(wrapped, mode)
    // This refuses frames that hold only each other.
    if (shape.kind === 'framed') isNullable(shape)
    return this.structure(shape, mode)
  }

  private structure(shape: ResolvedShape, mode: Mode): string {
    const isInput = mode === 'input'
    const spell = (member: Shape): string => this.spell(member, mode)
    const readonly = isInput ? 'readonly ' : ''
    switch (shape.kind) {
      case 'unit':
        return isInput ? 'NoFields' : 'null'
      case 'bool':
        return 'boolean'
      case 'char':
      case 'str':
        return 'string'
      case 'int':
      case 'compact':
        return isInput ? 'Integer' : shape.bits > 32 ? 'bigint' : 'number'
      case 'bytes':
        return isInput ? 'Bytes' : 'ByteArray'
      case 'fixedBytes':
        return isInput ? 'Bytes' : 'Hex'
      case 'account':
        return isInput ? 'Bytes' : 'string'
      case 'bits':
        return isInput ? 'readonly number[]' : '(0 | 1)[]'
      case 'era':
        return 'Era'
      case 'vote':
        return '{ aye: boolean; conviction: number }'
      case 'option':
        return `${spell(shape.some)}${isInput ? ' | null' : ''} | undefined`
      case 'framed':
        return spell(shape.inner)
      case 'tuple':
        return `${readonly}[${shape.items.map(spell).join(', ')}]`
      case 'struct':
        return this.struct(shape, mode)
      case 'enum':
        return this.enumeration(shape, mode)
      default: {
        const list = `${readonly}${element(spell(shape.item))}[]`
        if (isInput && shape.kind === 'map')
          return `${list} | ReadonlyMap<${shape.item.items.map(spell).join(', ')}>`
        return isInput && shape.kind === 'set' ? `${list} | ReadonlySet<${spell(shape.item)}>` : list
      }
    }
  }

  private optionalMark(shape: Shape, mode: Mode): string {
    return mode === 'input' && tolerating(false, () => isNullable(shape)) ? '?' : ''
  }

  private struct({ fields }: StructShape, mode: Mode): string {
    const members = fields.map(
      (field) =>
        `${comment(field)}${propertyName(field.name)}${this.optionalMark(field.shape, mode)}: ${this.spell(field.shape, mode)}`,
    )
    return members.join('').length < 80 && !members.join('').includes('\n')
      ? `{ ${members.join('; ')} }`
      : block(members)
  }

  private enumeration({ variants, shorthand }: EnumShape, mode: Mode): string {
    const options = variants.map(({ name, shape }) => {
      const value = shape ? `; value${this.optionalMark(shape, mode)}: ${this.spell(shape, mode)}` : ''
      return `{ type: ${literal(name)}${value} }`
    })
    if (mode === 'input' && shorthand) options.push(shorthand === 'Id' ? 'Bytes' : 'null | undefined')
    if (options.join('').length < 80) return options.join(' | ') || 'never'
    return `\n${indent(options.map((option, i) => `${mode === 'value' ? comment(variants[i]) : ''}| ${option}`).join('\n'))}`
  }
}
