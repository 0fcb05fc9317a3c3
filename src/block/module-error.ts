import { tolerating } from '../core/errors'
import { explainError } from '../metadata/dispatch-error'
import { contextOf, type Runtime } from '../metadata/runtime'
import type { Span } from '../scale/trace'

/** `Pallet.Name`, where the span is a `DispatchError::Module` that the metadata names. */
export function moduleErrorName(runtime: Runtime, { variants, children = [] }: Span): string | undefined {
  // Every layout traces alike, since a variant's only unnamed field has no span of its own.
  if (variants[variants.length - 1] !== 'Module' || children.map(({ key }) => key).join() !== 'index,error')
    return undefined
  const [index, error] = children.map(({ value }) => value)
  return tolerating(undefined, () => {
    const { pallet, name } = explainError(contextOf(runtime), { type: 'Module', value: { index, error } })
    return `${pallet}.${name}`
  })
}
