import type { TypeDef } from './types'

/** The ids that a definition refers to, in order. */
export function memberIds(def: TypeDef): number[] {
  switch (def.type) {
    case 'Composite':
      return def.value.map((field) => field.type)
    case 'Variant':
      return def.value.flatMap((variant) => variant.fields.map((field) => field.type))
    case 'Sequence':
    case 'Compact':
      return [def.value]
    case 'Array':
      return [def.value.type]
    case 'Tuple':
      return def.value
    case 'BitSequence':
      return [def.value.store, def.value.order]
    case 'Primitive':
      return []
  }
}
