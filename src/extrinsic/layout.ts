// What the metadata says an extrinsic is made of.

import { fail } from '../core/errors'
import { memoize } from '../core/memo'
import type { Context } from '../metadata/context'
import { refuseMetadata } from '../metadata/input'
import { shapeOf } from '../scale/codec'
import { type Shape, UNIT } from '../scale/shape'

export const SIGNED_V4 = 0x84
export const GENERAL_V5 = 0x45
/** The extension that carries the signature of a v5 extrinsic. */
export const SIGNATURE_EXTENSION = 'VerifyMultiSignature'

export interface Extension {
  identifier: string
  /** The identifier, with `#2` and so on where a chain repeats it. */
  key: string
  value: Shape
  implicit: Shape
}

/** The extensions of each extension version. Before v16 there is only version 0. */
export const extensionSets: (context: Context) => Map<number, Extension[]> = /* @__PURE__ */ memoize(
  ({ index, registry }: Context) => {
    const { extensions, extensionVersions } = index.section('extrinsic')
    const versions = extensionVersions ?? [{ version: 0, indices: extensions.map((_, i) => i) }]
    const setOf = (indices: number[]): Extension[] => {
      const keys = new Set<string>()
      const counts = new Map<string, number>()
      return indices.map((i) => {
        const { identifier, type, implicit } =
          extensions[i] ?? refuseMetadata(`The metadata refers to extension ${i}, which it does not define`)
        let key: string
        do {
          const count = (counts.get(identifier) ?? 0) + 1
          counts.set(identifier, count)
          key = count > 1 ? `${identifier}#${count}` : identifier
        } while (keys.has(key))
        keys.add(key)
        return { identifier, key, value: registry.shape(type), implicit: registry.shape(implicit) }
      })
    }
    return new Map(versions.map(({ version, indices }) => [version, setOf(indices)]))
  },
)

export function extensionsOf(context: Context, extensionVersion: number): Extension[] {
  const sets = extensionSets(context)
  return (
    sets.get(extensionVersion) ??
    fail(
      'unsupported',
      context.index.version < 16
        ? `Only metadata v16 describes extension version ${extensionVersion}`
        : `The chain has no extension version ${extensionVersion}. It has: ${[...sets.keys()].join(', ')}`,
    )
  )
}

/** One part of every extension, as a struct with a field for each. */
export function extensionsShape(extensions: readonly Extension[], part: 'value' | 'implicit'): Shape {
  const fields = extensions.map((extension) => ({ name: extension.key, shape: extension[part] }))
  return fields.length ? { kind: 'struct', fields } : UNIT
}

export function partShape(context: Context, part: 'address' | 'signature'): Shape {
  const { registry, options } = context
  const given = options[`${part}Type`]
  if (typeof given === 'object') return shapeOf(given)
  const id = given === undefined ? context.extrinsicType(part) : registry.find(given)
  if (id === undefined)
    fail(
      'missing-input',
      `The metadata does not show the ${part} type of an extrinsic: give loadRuntime the option ${part}Type`,
    )
  return registry.shape(id)
}
