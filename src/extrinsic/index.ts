export {
  attachSignature,
  type DecodedRequest,
  decodeRequest,
  placeholderExtrinsic,
  signingBytes,
  signingPayload,
} from './air-gap'
export {
  type DecodedExtrinsic,
  decodeExtrinsic,
  type Extrinsic,
  encodeExtrinsic,
  traceExtrinsic,
} from './codec'
export type { Diagnosis, SignatureMistake } from './diagnosis'
export type { SignedExtrinsic } from './draft'
export type { ExtensionInputs, SigningParams } from './extensions'
export { hashExtrinsic } from './hash'
export { type Lifetime, lifetimeOf, type Mortality } from './mortality'
export { decodePayload, type Payload } from './payload'
export { type PolkadotJsSigner, polkadotJsSigner, type SignerPayload } from './polkadot-js'
export { prepareExtrinsic, type SigningRequest } from './request'
export { type ChainInfo, metadataDigest, metadataProof, type ProofSubject } from './rfc78/metadata-hash'
export { signExtrinsic } from './sign'
export { diagnoseExtrinsic, type VerificationInputs, verifyExtrinsic } from './verify'
