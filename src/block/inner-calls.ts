import { callTypes, isOpaqueField, partsOf } from './call-types'

// The calls among a call's arguments, found by their type, so that pallets unknown to us work too.

import { isBytes } from '../core/bytes'
import { getField } from '../core/checks'
import { tolerating } from '../core/errors'
import { memoize } from '../core/memo'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { resolveShape, type Shape } from '../scale/shape'

type Finder = (call: Untyped, opensBytes: boolean) => Untyped[]

/** Gives the calls directly inside a call, in the order of their bytes. `opensBytes` takes in encoded ones. */
export const innerCallFinder: (context: Context) => Finder = /* @__PURE__ */ memoize(
  (context: Context): Finder => {
    const calls = resolveShape(context.callShape())
    const { isCall, isEncodedCall } = callTypes(context)
    const codec = context.codec(context.callShape())

    const canHoldCall = memoize((root: Shape): boolean => {
      const reached = new Set([root])
      for (const shape of reached) {
        if (
          isCall(shape) ||
          isEncodedCall(shape) ||
          (shape.kind === 'struct' && shape.fields.some(isOpaqueField))
        )
          return true
        for (const part of partsOf(shape)) reached.add(part)
      }
      return false
    })

    return (call, opensBytes) => {
      const found: Untyped[] = []
      const open = (bytes: unknown): void => {
        // The pallets differ on bytes after the call. It is listed either way, as it may run.
        const inner =
          opensBytes && isBytes(bytes) && tolerating(undefined, () => codec.decodePrefix(bytes).value)
        if (inner) found.push(inner)
      }
      const visit = (shape: Shape | undefined, value: Untyped): void => {
        if (!shape || value === undefined || value === null || !canHoldCall(shape)) return
        if (isCall(shape)) found.push(value)
        else if (isEncodedCall(shape)) open(value.type === 'Inline' ? value.value : value)
        else if (shape.kind === 'lazy') visit(shape.get(), value)
        else visitParts(resolveShape(shape), value)
      }
      const visitParts = (shape: Shape, value: Untyped): void => {
        if (shape.kind === 'enum')
          visit(shape.variants.find(({ name }) => name === value.type)?.shape, value.value)
        else if (shape.kind === 'struct')
          for (const field of shape.fields) {
            if (isOpaqueField(field) && !canHoldCall(field.shape)) open(getField(value, field.name))
            else visit(field.shape, getField(value, field.name))
          }
        else if (shape.kind === 'tuple') for (const [i, item] of shape.items.entries()) visit(item, value[i])
        else if ('item' in shape) for (const item of value) visit(shape.item, item)
        else visit(partsOf(shape)[0], value)
      }
      visitParts(calls, call)
      return found
    }
  },
)
