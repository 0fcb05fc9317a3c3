// The order that XCM's decoder demands of a list of assets.
import { resolveShape, type Shape } from '../scale/shape'

interface Tagged {
  type: string
  value?: unknown
}

export interface Asset {
  id: unknown
  fun: Tagged
}

function firstDifference(length: number, at: (i: number) => number): number {
  for (let i = 0; i < length; i++) {
    const order = at(i)
    if (order) return order
  }
  return 0
}

/** Compares as Rust's derived `Ord` does, for the kinds of type that an asset is made of. */
function compare(type: Shape, a: unknown, b: unknown): number {
  const shape = resolveShape(type)
  const members = (shapeAt: (i: number) => Shape, [x, y] = [a, b] as ArrayLike<unknown>[]): number =>
    firstDifference(Math.min(x.length, y.length), (i) => compare(shapeAt(i), x[i], y[i])) ||
    x.length - y.length
  switch (shape.kind) {
    case 'struct':
      return members(
        (i) => shape.fields[i].shape,
        [a, b].map((each) => shape.fields.map(({ name }) => (each as Record<string, unknown>)[name])),
      )
    case 'tuple':
      return members((i) => shape.items[i])
    case 'array':
    case 'sequence':
      return members(() => shape.item)
    case 'bytes':
      return members(() => ({ kind: 'int', bits: 8, signed: false }))
    case 'option':
      return a === undefined || b === undefined
        ? Number(a !== undefined) - Number(b !== undefined)
        : compare(shape.some, a, b)
    case 'enum': {
      const [x, y] = [a, b] as Tagged[]
      const [i, j] = [x, y].map((each) => shape.variants.findIndex(({ name }) => name === each.type))
      const fields = shape.variants[i].shape
      return i - j || (fields ? compare(fields, x.value, y.value) : 0)
    }
    default:
      // Numbers, booleans, and hex of one length.
      return Number((a as number) > (b as number)) - Number((a as number) < (b as number))
  }
}

/** Leaves a list that XCM takes as it is. Any other is sorted, and keeps one asset of each id. */
export function orderedAssets(item: Shape, assets: Asset[]): Asset[] {
  const shape = resolveShape(item)
  const [id, fun] = ['id', 'fun'].map((wanted) =>
    shape.kind === 'struct' ? shape.fields.find(({ name }) => name === wanted)?.shape : undefined,
  )
  if (!id || !fun || resolveShape(fun).kind !== 'enum') return assets
  const byId = (a: Asset, b: Asset): number => compare(id, a.id, b.id)
  // Ids must rise, except that a non-fungible asset may follow any fungible one, or a lower instance of its id.
  const mayFollow = (a: Asset, b: Asset): boolean =>
    byId(a, b) < 0 ||
    (b.fun.type === 'NonFungible' &&
      (a.fun.type === 'Fungible' || (byId(a, b) === 0 && compare(fun, a.fun, b.fun) < 0)))
  if (assets.every((asset, i) => i === 0 || mayFollow(assets[i - 1], asset))) return assets
  return [...assets].sort(byId).filter((asset, i, sorted) => i === 0 || byId(sorted[i - 1], asset) < 0)
}
