import type { ByteArray } from '../core/bytes'
import { isBytes } from '../core/bytes'
import { checkKeys, isRecord } from '../core/checks'
import { expected, locating, under } from '../core/errors'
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

/** A header as a node's JSON has it, in replies to `chain_getHeader` and `chain_getBlock`. */
interface NodeHeader {
  parentHash: string
  number: string | number
  stateRoot: string
  extrinsicsRoot: string
  digest: { logs: readonly string[] }
}

/** A header in any form: its bytes, a `Header`, or a node's JSON. */
export type HeaderInput = BytesLike | Header<BytesLike> | NodeHeader

const codecs = /* @__PURE__ */ once(() => {
  const hash: Shape = { kind: 'fixedBytes', length: 32 }
  const data: Shape = { kind: 'bytes' }
  const message: Shape = { kind: 'tuple', items: [{ kind: 'fixedBytes', length: 4 }, data] }
  const log: Shape = {
    kind: 'enum',
    variants: [
      { name: 'Other', index: 0, shape: data },
      { name: 'Consensus', index: 4, shape: message },
      { name: 'Seal', index: 5, shape: message },
      { name: 'PreRuntime', index: 6, shape: message },
      { name: 'RuntimeEnvironmentUpdated', index: 8 },
    ],
  }
  const header = structOf({
    parentHash: hash,
    number: { kind: 'compact', bits: 32 },
    stateRoot: hash,
    extrinsicsRoot: hash,
    digest: sequenceOf(log),
  })
  // No runtime's `compile` option reaches these codecs, so they must never try `eval`.
  return {
    header: createCodec<Header, unknown>(header, { compile: false }),
    log: createCodec<DigestItem>(log, { compile: false }),
  }
})

function fromNodeForm(header: unknown): unknown {
  if (!isRecord(header) || !isRecord(header.digest)) return header
  const { number, digest } = header
  const readLogs = (): DigestItem[] => {
    checkKeys(digest, ['logs'])
    const { logs } = digest
    return under('logs', () =>
      Array.isArray(logs)
        ? Array.from(logs, (log, i) => under(i, () => codecs().log.decode(log)))
        : expected('an array of hex', logs),
    )
  }
  return {
    ...header,
    number: typeof number === 'string' && /^0x[\da-f]{1,16}$/i.test(number) ? Number(number) : number,
    digest: locating(readLogs, 'digest'),
  }
}

/** The bytes of a header, whose hash is the block hash. Bytes stay as they are. */
export function encodeHeader(header: HeaderInput): ByteArray {
  return typeof header === 'string' || isBytes(header)
    ? toBytes(header).slice()
    : codecs().header.encode(fromNodeForm(header))
}

/** Decodes Substrate's standard block header, from its bytes or a node's JSON. */
export const decodeHeader = (header: HeaderInput): Header => codecs().header.decode(encodeHeader(header))

/** The block hash, by the chain's hasher. Bytes are hashed as they are, so a chain's own header type works too. */
export function hashHeader(runtime: AnyRuntime, header: HeaderInput): Hex {
  return toHex(chainHash(contextOf(runtime))(encodeHeader(header)))
}
