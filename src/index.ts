export * from './address'
export * from './block'
export * from './codegen'
export * from './extrinsic'
export * from './keys'
export * from './metadata'
export {
  type ByteArray,
  type BytesLike,
  type Codec,
  type Era,
  type ErrorCode,
  fromJson,
  type Hex,
  type Json,
  type Span,
  SubscaleError,
  type Trace,
  toBytes,
  toHex,
  toJson,
} from './scale'
export { decodeToJsonText } from './scale/json-text'
export * from './vectors'
