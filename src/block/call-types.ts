import { memoize } from '../core/memo'
import type { Context } from '../metadata/context'
import { type Field, resolveShape, type Shape } from '../scale/shape'

// Which types hold a call.

import { tolerating } from '../core/errors'
/** Before `WrapperKeepOpaque`, only the alias in the source tells a call's bytes from any others. */
export const isOpaqueField = ({ typeName }: Field): boolean => typeName === 'OpaqueCall'

export function partsOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'lazy':
      return tolerating([], () => [shape.get()])
    case 'struct':
      return shape.fields.map((field) => field.shape)
    case 'tuple':
      return shape.items
    case 'enum':
      return shape.variants.flatMap((variant) => variant.shape ?? [])
    case 'option':
      return [shape.some]
    case 'framed':
      return [shape.inner]
    default:
      return 'item' in shape ? [shape.item] : []
  }
}

type Test = (shape: Shape) => boolean

export const callTypes: (context: Context) => { isCall: Test; isEncodedCall: Test } = /* @__PURE__ */ memoize(
  (context: Context) => {
    const { index, registry } = context
    const calls = resolveShape(context.callShape())
    const pallets = new Set(partsOf(calls))

    // By structure, since v14 does not always say which type the call is.
    const isCall = memoize((type: Shape): boolean => {
      const shape = tolerating(undefined, () => resolveShape(type))
      const parts = shape?.kind === 'enum' ? partsOf(shape) : []
      return (
        shape === calls ||
        (parts.length > 0 && parts.length === pallets.size && parts.every((part) => pallets.has(part)))
      )
    })

    /** `WrapperKeepOpaque<Call>` is a call's bytes, and `Bounded<Call>` has them in its variant `Inline`. */
    const isEncodedCall = memoize((shape: Shape): boolean =>
      tolerating(false, () => {
        if (shape.kind !== 'lazy' || shape.id === undefined) return false
        const { path, params } = index.type(shape.id)
        const id = params[0]?.type
        return (
          /^(WrapperKeepOpaque|Bounded)$/.test(path.at(-1) ?? '') &&
          id !== undefined &&
          isCall(registry.shape(id))
        )
      }),
    )

    return { isCall, isEncodedCall }
  },
)
