import type { ByteArray } from '../core/bytes'
import { isBytes } from '../core/bytes'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { once } from '../core/memo'
import { createCodec } from '../scale/codec'
import { type Shape, sequenceOf, structOf } from '../scale/shape'
import { chainHash } from './chain-hash'
import { type AnyRuntime, contextOf } from './runtime'

/** One log of a header. `engine` is four bytes, such as those of `BABE`. */
export type DigestItem<Data = ByteArray> =
  | { type: 'PreRuntime' | 'Consensus' | 'Seal'; value: [engine: Hex, data: Data] }
  | { type: 'Other'; value: Data }
  | { type: 'RuntimeEnvironmentUpdated' }

/** Substrate's standard block header. */
export interface Header<Data = ByteArray> {
  parentHash: Hex
  number: number
  stateRoot: Hex
  extrinsicsRoot: Hex
  digest: DigestItem<Data>[]
}

const headerCodec = /* @__PURE__ */ once(() => {
  const hash: Shape = { kind: 'fixedBytes', length: 32 }
  const data: Shape = { kind: 'bytes' }
  const message: Shape = { kind: 'tuple', items: [{ kind: 'fixedBytes', length: 4 }, data] }
  const digest = sequenceOf({
    kind: 'enum',
    variants: [
      { name: 'Other', index: 0, shape: data },
      { name: 'Consensus', index: 4, shape: message },
      { name: 'Seal', index: 5, shape: message },
      { name: 'PreRuntime', index: 6, shape: message },
      { name: 'RuntimeEnvironmentUpdated', index: 8 },
    ],
  })
  const shape = structOf({
    parentHash: hash,
    number: { kind: 'compact', bits: 32 },
    stateRoot: hash,
    extrinsicsRoot: hash,
    digest,
  })
  // No runtime's `compile` option reaches this codec, so it must never try `eval`.
  return createCodec<Header, Header<BytesLike>>(shape, { compile: false })
})

/** Decodes Substrate's standard block header. */
export const decodeHeader = (bytes: BytesLike): Header => headerCodec().decode(bytes)

/** The bytes of a standard block header, whose hash is the block hash. */
export const encodeHeader = (header: Header<BytesLike>): ByteArray => headerCodec().encode(header)

/** The block hash, by the chain's hasher. Bytes are hashed as they are, so a chain's own header type works too. */
export function hashHeader(runtime: AnyRuntime, header: Header<BytesLike> | BytesLike): Hex {
  const bytes = typeof header === 'string' || isBytes(header) ? toBytes(header) : encodeHeader(header)
  return toHex(chainHash(contextOf(runtime))(bytes))
}
