export * from './address'
export * from './codegen'
export * from './extrinsic'
export * from './keys'
export * from './metadata'
export {
  type BytesLike,
  type Codec,
  type ErrorCode,
  fromJson,
  type Hex,
  type Json,
  SubscaleError,
  toBytes,
  toHex,
  toJson,
} from './scale'
export * from './vectors'
