import { tolerating } from '../core/errors'
import { leafOf } from '../scale/leaves/leaf-of'
import { type EnumShape, membersOf, type ResolvedShape, resolveShape, type Shape, UNIT } from '../scale/shape'

export interface Difference {
  /** Names from the item inwards, joined by dots. `[]` stands for any element. */
  path: string
  change: 'added' | 'removed' | 'reindexed' | 'renamed' | 'changed'
  detail?: string
  /** Whether bytes that were valid before would now fail or mean something else. */
  breaking: boolean
}

type Members = Extract<Shape, { kind: 'struct' | 'tuple' }>

const hasMembers = (shape: ResolvedShape): shape is Members =>
  shape.kind === 'struct' || shape.kind === 'tuple'
const namesOf = (shape: Members): string[] =>
  shape.kind === 'struct' ? shape.fields.map(({ name }) => name) : shape.items.map((_, i) => String(i))

export function summary(shape: ResolvedShape): string {
  switch (shape.kind) {
    case 'int':
      return `${shape.nonZero ? 'non-zero ' : ''}${shape.signed ? 'i' : 'u'}${shape.bits}`
    case 'compact':
      return `Compact<u${shape.bits}>`
    case 'fixedBytes':
      return `[u8; ${shape.length}]`
    case 'account':
      return `AccountId${shape.length}`
    case 'array':
      return `array of ${shape.length}`
    case 'bits':
      return `BitVec<u${shape.store}, ${shape.order}>`
    case 'struct':
    case 'tuple':
      return `${shape.kind} (${namesOf(shape).join(', ')})`
    default:
      return shape.kind === 'unit' ? '()' : shape.kind
  }
}

/** Whether all old bytes keep their meaning under another kind of value. */
function isCompatible(before: ResolvedShape, after: ResolvedShape): boolean {
  const wire = (shape: ResolvedShape): string =>
    shape.kind === 'account'
      ? `[u8; ${shape.length}]`
      : shape.kind === 'set' || shape.kind === 'map'
        ? 'sequence'
        : summary(shape)
  const widened = before.kind === 'compact' && after.kind === 'compact' && after.bits > before.bits
  return widened || wire(before) === wire(after) || (before.kind === 'str' && after.kind === 'bytes')
}

/** Compares two types by structure alone. Types in `opaque` count as equal, being compared elsewhere. */
export function diffShapes(
  path: string,
  oldType: Shape,
  newType: Shape,
  opaque: ReadonlySet<Shape>,
): Difference[] {
  const found: Difference[] = []
  const compared = new Map<Shape, Set<Shape>>()
  const note = (at: string, change: Difference['change'], breaking: boolean, detail?: string): void => {
    found.push({ path: at, change, ...(detail && { detail }), breaking })
  }

  function compareMembers(at: string, before: Members, after: Members): void {
    const [oldNames, newNames] = [namesOf(before), namesOf(after)]
    const [oldMembers, newMembers] = [membersOf(before), membersOf(after)]
    const inPlace =
      oldNames.length === newNames.length &&
      oldNames.every((name, i) => name === newNames[i] || !newNames.includes(name))
    for (const [i, name] of oldNames.entries()) {
      const position = inPlace ? i : newNames.indexOf(name)
      if (position < 0) {
        note(`${at}.${name}`, 'removed', true)
        continue
      }
      if (newNames[position] !== name) note(`${at}.${name}`, 'renamed', false, `to ${newNames[position]}`)
      if (oldNames.length === newNames.length && position !== i)
        note(`${at}.${name}`, 'reindexed', true, `position ${i} to ${position}`)
      compare(`${at}.${name}`, oldMembers[i], newMembers[position])
    }
    if (!inPlace)
      for (const name of newNames) if (!oldNames.includes(name)) note(`${at}.${name}`, 'added', true)
  }

  function compareVariants(at: string, before: EnumShape, after: EnumShape): void {
    for (const { name, index, shape = UNIT } of before.variants) {
      // Each call or event is an item of its own.
      if (at === path) compared.clear()
      const next = after.variants.find((variant) => variant.name === name)
      const heir = after.variants.find((variant) => variant.index === index)
      if (!next) note(`${at}.${name}`, 'removed', true, heir && `its index ${index} is now ${heir.name}`)
      else {
        if (next !== heir) note(`${at}.${name}`, 'reindexed', true, `${index} to ${next.index}`)
        compare(`${at}.${name}`, shape, next.shape ?? UNIT)
      }
    }
    for (const { name } of after.variants)
      if (!before.variants.some((variant) => variant.name === name)) note(`${at}.${name}`, 'added', false)
  }

  function compareResolved(at: string, before: ResolvedShape, after: ResolvedShape): void {
    const asMembers = (shape: ResolvedShape): ResolvedShape =>
      shape.kind === 'unit' ? { kind: 'tuple', items: [] } : shape
    const [left, right] = [asMembers(before), asMembers(after)]
    const only = (shape: ResolvedShape): Shape | undefined =>
      hasMembers(shape) && membersOf(shape).length === 1 ? membersOf(shape)[0] : undefined
    const detail = `${summary(before)} to ${summary(after)}`
    if (hasMembers(left) && hasMembers(right)) compareMembers(at, left, right)
    else if (before.kind === 'enum' && after.kind === 'enum') compareVariants(at, before, after)
    else if (only(before) || only(after)) {
      // A wrapper takes no bytes.
      note(at, 'changed', false, detail)
      compare(at, only(before) ?? before, only(after) ?? after)
    } else {
      const compatible = isCompatible(before, after)
      if (summary(before) !== summary(after)) note(at, 'changed', !compatible, detail)
      if ('item' in before && 'item' in after) compare(`${at}[]`, before.item, after.item)
      else if (before.kind === 'option' && after.kind === 'option') compare(at, before.some, after.some)
      else if (before.kind === 'framed' && after.kind === 'framed') compare(at, before.inner, after.inner)
    }
  }

  function compare(at: string, oldShape: Shape, newShape: Shape): void {
    const [before, after] = [resolveShape(oldShape), resolveShape(newShape)]
    if (opaque.has(before) && opaque.has(after)) return
    // Within one item, a composite that recurs is reported where it first appears.
    if (!leafOf(before) || !leafOf(after)) {
      const partners = compared.get(before) ?? new Set()
      if (partners.has(after)) return
      compared.set(before, partners.add(after))
    }
    compareResolved(at, before, after)
  }

  tolerating(
    undefined,
    () => compare(path, oldType, newType),
    ({ message }) => note(path, 'changed', true, `it cannot be compared: ${message}`),
  )
  return found
}
