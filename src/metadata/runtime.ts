import type { ByteArray } from '../core/bytes'
import { fail } from '../core/errors'
import { hidden } from '../core/hidden'
import type { Codec } from '../scale/codec'
import { UNIT } from '../scale/shape'
import type { ChainTypes, Untyped } from './chain-types'
import { Context, findNamed, type RuntimeOptions, type RuntimeVersion } from './context'
import { type ExplainedError, explainError } from './dispatch-error'
import { type MetadataInput, readMetadataInput } from './input'
import { type RuntimeMethod, runtimeApi, viewFunction } from './runtime-api'
import { type StorageEntry, storageEntry } from './storage'

type Name<T> = keyof T & string

/** A call without fields needs no argument for `encode`. */
type CallCodec<T, Input> = Codec<T, Input> &
  (undefined extends Input ? { encode(value?: Input): ByteArray } : unknown)

/** One runtime's metadata, ready to use. Everything in it is built on first use. */
export interface Runtime<C extends ChainTypes = ChainTypes> extends Readonly<RuntimeVersion> {
  readonly metadataVersion: 14 | 15 | 16
  /** The option of that name, else the constant `System.SS58Prefix`, else 42. */
  readonly ss58Prefix: number
  /** Any call: `{ type: pallet, value: { type: name, value: args } }`. */
  readonly calls: Codec<C['call']['value'], C['call']['input']>
  /** A whole `System.Events` value. */
  readonly events: Codec<C['events']['value'], C['events']['input']>
  /** The codec of a type id, or of a path such as `sp_runtime::DispatchError` or the end of one. */
  type(idOrPath: number | string): Codec<Untyped>
  /** The codec between one call's arguments and its bytes, the two indices included. */
  call<P extends Name<C['calls']>, N extends Name<C['calls'][P]>>(
    pallet: P,
    name: N,
  ): CallCodec<C['calls'][P][N]['value'], C['calls'][P][N]['input']>
  constant<P extends Name<C['constants']>, N extends Name<C['constants'][P]>>(
    pallet: P,
    name: N,
  ): C['constants'][P][N]
  storage<P extends Name<C['storage']>, N extends Name<C['storage'][P]>>(
    pallet: P,
    name: N,
  ): StorageEntry<C['storage'][P][N]>
  /** Names a `DispatchError`, given decoded, as bytes, or as polkadot-js's JSON. */
  explainError(dispatchError: unknown): ExplainedError
  api<T extends Name<C['apis']>, M extends Name<C['apis'][T]>>(
    trait: T,
    method: M,
  ): RuntimeMethod<C['apis'][T][M]>
  /** A view function. Its result is `{ type: 'Ok', value }` or `{ type: 'Err', value }`. */
  view<P extends Name<C['views']>, N extends Name<C['views'][P]>>(
    pallet: P,
    name: N,
  ): RuntimeMethod<C['views'][P][N]>
}

/** A runtime with or without generated types. */
export type AnyRuntime = Runtime<Untyped>

const contexts = /* @__PURE__ */ hidden<Context>()

export function contextOf(runtime: AnyRuntime): Context {
  return contexts.of(runtime) ?? fail('invalid-argument', 'Expected a runtime from loadRuntime')
}

function cached<T>(make: (group: string, name: string) => T): (group: string, name: string) => T {
  const groups = new Map<string, Map<string, T>>()
  return (group, name) => {
    let made = groups.get(group)?.get(name)
    if (!made) {
      made = make(group, name)
      groups.set(group, (groups.get(group) ?? new Map<string, T>()).set(name, made))
    }
    return made
  }
}

/**
 * Checks and indexes metadata of v14, v15 or v16.
 *
 * @example loadRuntime(await readFile('polkadot.scale')).constant('Balances', 'ExistentialDeposit')
 */
export function loadRuntime<C extends ChainTypes = ChainTypes>(
  input: MetadataInput,
  options: RuntimeOptions = {},
): Runtime<C> {
  // The copy keeps later reads safe from changes to the caller's buffer.
  const context = new Context(readMetadataInput(input).slice(), options)
  const { index, registry } = context
  const storage = cached((pallet, name) => storageEntry(context, pallet, name))
  const runtime: Runtime = {
    metadataVersion: index.version,
    get specName() {
      return context.version().specName
    },
    get specVersion() {
      return context.version().specVersion
    },
    get transactionVersion() {
      return context.version().transactionVersion
    },
    get ss58Prefix() {
      return context.ss58Prefix()
    },
    get calls() {
      return context.codec(context.callShape())
    },
    get events() {
      return storage('System', 'Events').value
    },
    type: (idOrPath) => context.codec(registry.shape(registry.find(idOrPath))),
    call: cached((palletName, name) => {
      const pallet = index.pallet(palletName)
      const call = findNamed(
        pallet.calls && context.enumShape(pallet.calls.type).variants,
        `${palletName} call`,
        name,
      )
      return context.codec({
        kind: 'framed',
        prefix: [pallet.index, call.index],
        inner: call.shape ?? UNIT,
      }) as Untyped
    }),
    constant: (pallet, name) => context.constant(pallet, name),
    storage,
    explainError: (error) => explainError(context, error),
    api: cached((trait, method) => runtimeApi(context, trait, method)),
    view: cached((pallet, name) => viewFunction(context, pallet, name)),
  }
  return contexts.attach(runtime, context) as Runtime<C>
}
