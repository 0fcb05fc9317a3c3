import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { chainHash } from '../metadata/chain-hash'
import { type AnyRuntime, contextOf } from '../metadata/runtime'

/** The hash of an extrinsic with its length prefix, by the chain's hasher. The bytes are not decoded. */
export function hashExtrinsic(runtime: AnyRuntime, extrinsic: BytesLike): Hex {
  return toHex(chainHash(contextOf(runtime))(toBytes(extrinsic)))
}
