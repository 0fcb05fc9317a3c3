/** A value whose type only the metadata knows. `subscale types` generates exact ones. */
// biome-ignore lint/suspicious/noExplicitAny: untyped use has to compile without casts
export type Untyped = any

interface CodecTypes {
  value: Untyped
  input: Untyped
}

export interface StorageTypes extends CodecTypes {
  keys: Untyped[]
  decodedKeys: Untyped[]
  /** What `decode` gives, with `undefined` where the entry has no default. */
  result: Untyped
}

export interface MethodTypes {
  args: CodecTypes
  result: CodecTypes
}

export interface ExtrinsicTypes {
  address: Untyped
  signature: Untyped
  /** Of a v4 extrinsic. */
  extensions: Untyped
  /** Of a v5 one, in any extension version. */
  generalExtensions: Untyped
}

type Grouped<T> = Record<string, Record<string, T>>

/** The types of one chain, as `loadRuntime<Chain>` takes them. */
export interface ChainTypes {
  call: CodecTypes
  events: CodecTypes
  /** Absent from declarations that an earlier release generated. */
  extrinsic?: ExtrinsicTypes
  calls: Grouped<CodecTypes>
  storage: Grouped<StorageTypes>
  constants: Grouped<Untyped>
  apis: Grouped<MethodTypes>
  views: Grouped<MethodTypes>
}
