import { sameBytes } from '../core/bytes'
import { locating, tolerating } from '../core/errors'
import { type Extension, extensionSets } from '../extrinsic/layout'
import type { Context } from '../metadata/context'
import { outerEnumIds } from '../metadata/outer-enums'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { keyPartsOf, valueTypeOf } from '../metadata/storage'
import type { MethodEntry, PalletEntry, PalletEnum, StorageItem } from '../metadata/types'
import { toJson } from '../scale/json'
import { minSize, resolveShape, type Shape, UNIT } from '../scale/shape'
import { type Difference, diffShapes } from './shape-diff'

/** One difference between two runtimes. `breaking` says that old bytes would fail or mean something else. */
export interface Change extends Difference {
  area:
    | 'extension'
    | 'extrinsic'
    | 'pallet'
    | 'call'
    | 'storage'
    | 'event'
    | 'error'
    | 'constant'
    | 'view'
    | 'api'
  /** Absent for what belongs to no pallet. */
  pallet?: string
}

/** Something before and after the upgrade. */
type Both<T> = readonly [T, T]

const changed = (path: string, breaking: boolean, [before, after]: Both<unknown>, what = ''): Difference[] =>
  before === after ? [] : [{ path, change: 'changed', detail: `${what}${before} to ${after}`, breaking }]

/** Pairs items by name. `matters` says whether gaining or losing one changes what bytes mean. */
function diffNamed<T extends { name: string }>(
  prefix: string,
  [before, after]: Both<readonly T[]>,
  compare: (path: string, items: Both<T>) => Difference[],
  matters: (item: T, change: 'added' | 'removed') => boolean = (_, change) => change === 'removed',
): Difference[] {
  const lone = (item: T, change: 'added' | 'removed'): Difference => ({
    path: prefix + item.name,
    change,
    breaking: matters(item, change),
  })
  return [
    ...before.flatMap((item) => {
      const next = after.find(({ name }) => name === item.name)
      return next ? compare(prefix + item.name, [item, next]) : [lone(item, 'removed')]
    }),
    ...after
      .filter((item) => !before.some(({ name }) => name === item.name))
      .map((item) => lone(item, 'added')),
  ]
}

class Differ {
  private readonly contexts: Both<Context>
  private readonly opaque: Set<Shape>

  constructor(contexts: Both<Context>) {
    this.contexts = contexts
    // A nested call or event would repeat every other pallet's changes.
    this.opaque = new Set(
      contexts.flatMap((context) =>
        tolerating([], () => outerEnumIds(context).map((id) => resolveShape(context.registry.shape(id)))),
      ),
    )
  }

  all(): Change[] {
    const label = (area: Change['area'], differences: Difference[], pallet?: string): Change[] =>
      differences.map((difference) => ({ area, ...(pallet !== undefined && { pallet }), ...difference }))
    const [before, after] = this.each((context) => context.index.allPallets())
    const hasBytes = (pallet: PalletEntry): boolean => Boolean(pallet.calls ?? pallet.event ?? pallet.error)
    const palletChanges = diffNamed('', [before, after], (path, [a, b]) =>
      a.index === b.index
        ? []
        : [{ path, change: 'reindexed', detail: `${a.index} to ${b.index}`, breaking: hasBytes(a) }],
    )
    const [oldApis, newApis] = this.each((context) => context.index.section('apis'))
    return [
      ...label('extension', this.extensions()),
      ...label('extrinsic', this.signerTypes()),
      ...palletChanges.flatMap((difference) => label('pallet', [difference], difference.path)),
      ...before.flatMap((pallet) => {
        const next = after.find(({ name }) => name === pallet.name)
        return next
          ? Object.entries(this.pallet([pallet, next])).flatMap(([area, found]) =>
              label(area as Change['area'], found, pallet.name),
            )
          : []
      }),
      // Metadata that is too old to describe APIs says nothing about them.
      ...label(
        'api',
        oldApis && newApis
          ? diffNamed('', [oldApis, newApis], (path, [a, b]) => this.methods(path, [a.methods, b.methods]))
          : [],
      ),
    ]
  }

  private each<T>(get: (context: Context, side: number) => T): Both<T> {
    return [get(this.contexts[0], 0), get(this.contexts[1], 1)]
  }

  private types(path: string, get: (context: Context, side: number) => number | Shape): Difference[] {
    const shapes = this.each((context, side) => {
      const type = get(context, side)
      return typeof type === 'number' ? context.registry.shape(type) : type
    })
    return diffShapes(path, ...shapes, this.opaque)
  }

  private extensions(): Difference[] {
    const sets = this.each((context) =>
      [...extensionSets(context)].map(([version, set]) => ({ name: `version ${version}`, set })),
    )
    const carries = (extension: Extension): boolean =>
      tolerating(true, () => minSize(extension.value) + minSize(extension.implicit) > 0)
    return diffNamed('', sets, (version, pair) => {
      const prefix = version === 'version 0' ? '' : `${version}.`
      const [before, after] = pair.map(({ set }) =>
        set.map((extension) => ({ ...extension, name: extension.key })),
      )
      const order = (list: typeof before, other: typeof before): string =>
        list
          .filter(
            (extension) =>
              carries(extension) && other.some((twin) => twin.name === extension.name && carries(twin)),
          )
          .map(({ name }) => name)
          .join(', ')
      const compare = (path: string, items: Both<Extension>): Difference[] => [
        ...this.types(path, (_, side) => items[side].value),
        ...this.types(`${path}.implicit`, (_, side) => items[side].implicit),
      ]
      return [
        ...diffNamed(prefix, [before, after], compare, carries),
        ...changed(`${prefix}order`, true, [order(before, after), order(after, before)]),
      ]
    })
  }

  private signerTypes(): Difference[] {
    return (['address', 'signature'] as const).flatMap((part) => {
      const ids = this.each((context) => context.extrinsicType(part))
      return ids.includes(undefined) ? [] : this.types(part, (_, side) => ids[side] as number)
    })
  }

  private methods(path: string, lists: Both<readonly MethodEntry[]>): Difference[] {
    return diffNamed(`${path}.`, lists, (at, methods) => [
      ...this.types(at, ({ registry }, side) => registry.fields(methods[side].inputs) ?? UNIT),
      ...this.types(`${at}.result`, (_, side) => methods[side].output),
    ])
  }

  private storage(path: string, items: Both<StorageItem>): Difference[] {
    const keys = this.each((context, side) => keyPartsOf(context, items[side]))
    const hashers = this.each((_, side) => `(${keys[side].map(({ hasher }) => hasher).join(', ')})`)
    const value = this.types(`${path}.value`, (_, side) => valueTypeOf(items[side]))
    const [before, after] = items
    const newDefault =
      value.length === 0 &&
      before.modifier.type === after.modifier.type &&
      !sameBytes(before.default, after.default)
    return [
      ...changed(path, true, hashers, 'hashers '),
      ...(keys[0].length === keys[1].length
        ? keys[0].flatMap((_, i) => this.types(`${path}.key${i + 1}`, (_, side) => keys[side][i].type))
        : []),
      ...value,
      ...changed(path, false, [before.modifier.type, after.modifier.type], 'from '),
      ...(newDefault ? [{ path, change: 'changed' as const, detail: 'its default', breaking: false }] : []),
    ]
  }

  private constant(path: string, items: Both<PalletEntry['constants'][number]>): Difference[] {
    // A constant's bytes come with its type, so none of this breaks any.
    const found = this.types(path, (_, side) => items[side].type).map((difference) => ({
      ...difference,
      breaking: false,
    }))
    if (found.length || sameBytes(items[0].value, items[1].value)) return found
    const texts = this.each((context, side) => {
      const codec = context.codec(context.registry.shape(items[side].type))
      return tolerating('?', () => JSON.stringify(toJson(codec, codec.decode(items[side].value))))
    })
    return [
      {
        path,
        change: 'changed',
        detail: texts.join('').length < 100 ? texts.join(' to ') : 'its value',
        breaking: false,
      },
    ]
  }

  private pallet(pallets: Both<PalletEntry>): Partial<Record<Change['area'], Difference[]>> {
    const [before, after] = pallets
    const { name } = before
    const variants = (get: (pallet: PalletEntry) => PalletEnum | undefined): Difference[] =>
      this.types(name, (_, side) => get(pallets[side])?.type ?? { kind: 'enum', variants: [] })
    return {
      call: variants((pallet) => pallet.calls),
      storage: [
        ...(before.storage && after.storage
          ? changed(name, true, [before.storage.prefix, after.storage.prefix], 'prefix ')
          : []),
        ...diffNamed(
          `${name}.`,
          [before.storage?.entries ?? [], after.storage?.entries ?? []],
          (path, items) => this.storage(path, items),
        ),
      ],
      event: variants((pallet) => pallet.event),
      error: variants((pallet) => pallet.error),
      constant: diffNamed(
        `${name}.`,
        [before.constants, after.constants],
        (path, items) => this.constant(path, items),
        () => false,
      ),
      view:
        before.viewFunctions && after.viewFunctions
          ? this.methods(name, [before.viewFunctions, after.viewFunctions])
          : [],
    }
  }
}

/** What an upgrade changed, judged by structure and never by type id. Extensions come first. */
export function diffRuntimes(before: AnyRuntime, after: AnyRuntime): Change[] {
  return locating(() => new Differ([contextOf(before), contextOf(after)]).all())
}
