import type { Runtime, SignedExtrinsic, SigningRequest } from '../index'
import type { Token } from '../review/amounts'

/** A reviewed request, for a phone or a Ledger to sign. */
export interface DeviceProps {
  runtime: Runtime
  /** As a `Chain`'s. */
  hashedRuntime(): Runtime
  request: SigningRequest
  token?: Token
  onSigned(signed: SignedExtrinsic): void
}

/** Only a proof needs v15, which an old runtime lacks. */
export const runtimeForDevice = ({ runtime, hashedRuntime, request }: DeviceProps): Runtime =>
  request.metadataHash ? hashedRuntime() : runtime
