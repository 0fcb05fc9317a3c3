import { formatAccount, toAccountId } from '../address/account'
import { checkKeys, getField, isRecord } from '../core/checks'
import { locating } from '../core/errors'
import type { BytesLike, Hex } from '../core/hex'
import { decodeRequest } from '../extrinsic/air-gap'
import { type Extension, extensionsOf, partShape } from '../extrinsic/layout'
import type { Lifetime } from '../extrinsic/mortality'
import { decodePayload, mismatchWarning, type Payload } from '../extrinsic/payload'
import { openRequest, type SigningRequest } from '../extrinsic/request'
import { accountForm } from '../extrinsic/signer-form'
import { feeAssetShape } from '../extrinsic/well-known'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { minSize, type Shape } from '../scale/shape'

// What is to be signed, decoded from the very bytes, whether it came as a request or as a wallet's payload.

import { type Role, roleOf } from '../extrinsic/well-known'
import type { Untyped } from '../metadata/chain-types'

/** What a wallet asks to have signed: the raw payload of a v4 transaction. */
export interface WalletRequest {
  signer: BytesLike
  payload: BytesLike
}

export interface Subject {
  signer: string
  /** The signer as it was written. */
  typedSigner?: string
  call: Untyped
  version: 4 | 5
  extensionVersion: number
  genesisHash?: Hex
  nonce?: string
  tip: bigint
  feeAsset?: { shape: Shape; value: unknown }
  /** Absent for an immortal transaction. */
  period?: number
  lifetime?: Lifetime
  birthHash?: Hex
  metadataHash?: Hex
  /** The data of extensions that the fields above do not tell in full, since a chain's own may move money too. */
  others: { title: string; shape: Shape; value: unknown }[]
  refusal?: string
}

type Facts = Partial<Subject>
type Reader = (value: Untyped, extension: Extension) => Facts | undefined

const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint'
const isHash = (value: unknown): value is Hex => typeof value === 'string' && value.startsWith('0x')
const hasOnly = (value: unknown, keys: string): boolean =>
  isRecord(value) && Object.keys(value).join() === keys

function readPayment(value: Untyped, extension: Extension): Facts | undefined {
  if (isInteger(value)) return { tip: BigInt(value) }
  const shape = feeAssetShape(extension)
  if (!isInteger(value?.tip) || !(shape || hasOnly(value, 'tip'))) return undefined
  return {
    tip: BigInt(value.tip),
    ...(shape && value.asset_id !== undefined && { feeAsset: { shape, value: value.asset_id } }),
  }
}

/** Each gives `undefined` for data of a form that it does not know, which is then shown field by field. */
const READERS: Partial<Record<`${Role} ${'value' | 'implicit'}`, Reader>> = {
  'specVersion implicit': (value) => (isInteger(value) ? {} : undefined),
  'transactionVersion implicit': (value) => (isInteger(value) ? {} : undefined),
  'genesis implicit': (value) => (isHash(value) ? { genesisHash: value } : undefined),
  'nonce value': (value) => (isInteger(value) ? { nonce: String(value) } : undefined),
  'mortality value': (era) =>
    era?.type === 'Immortal' || era?.type === 'Mortal' ? { period: era.value?.period } : undefined,
  'mortality implicit': (value) => (isHash(value) ? { birthHash: value } : undefined),
  'payment value': readPayment,
  'metadataHash value': (value) => (hasOnly(value, 'mode') ? {} : undefined),
  'metadataHash implicit': (value) =>
    value === undefined || isHash(value) ? { metadataHash: value } : undefined,
}

function readExtensions(extensions: readonly Extension[], payload: Payload): Pick<Subject, 'tip' | 'others'> {
  const facts: Pick<Subject, 'tip' | 'others'> = { tip: 0n, others: [] }
  const read = new Set<string>()
  for (const extension of extensions)
    for (const part of ['value', 'implicit'] as const) {
      const shape = extension[part]
      if (minSize(shape) === 0) continue
      const value = getField((part === 'value' ? payload.extensions : payload.implicits) ?? {}, extension.key)
      const slot = `${roleOf(extension) as Role} ${part}` as const
      // A repeated extension must not replace what the first one said.
      const known = read.has(slot) ? undefined : READERS[slot]?.(value, extension)
      read.add(slot)
      if (known) Object.assign(facts, known)
      else
        facts.others.push({ title: `${extension.key}${part === 'value' ? '' : ' (implicit)'}`, shape, value })
    }
  return facts
}

function walletSubject(runtime: AnyRuntime, input: WalletRequest): Subject {
  checkKeys(input as unknown, ['kind', 'signer', 'payload'], 'field', 'invalid-argument')
  const context = contextOf(runtime)
  const payload = decodePayload(runtime, input.payload)
  const { length } = accountForm(partShape(context, 'address'))
  return {
    signer: formatAccount(
      locating(() => toAccountId(input.signer, length), 'signer'),
      context.addressPrefix(),
    ),
    call: payload.call,
    version: 4,
    extensionVersion: 0,
    ...readExtensions(extensionsOf(context, 0), payload),
    ...(payload.mismatch && { refusal: mismatchWarning(payload.mismatch) }),
  }
}

export function subjectOf(runtime: AnyRuntime, input: SigningRequest | string | WalletRequest): Subject {
  if (isRecord(input) && 'payload' in input) return walletSubject(runtime, input as WalletRequest)
  const { request, draft } = openRequest(contextOf(runtime), input as SigningRequest)
  const decoded = decodeRequest(runtime, request)
  // In v5 the signature's own extension is filled by signing.
  const extensions = draft.extensions.filter(
    (extension) => draft.version === 4 || roleOf(extension) !== 'signature',
  )
  return {
    signer: decoded.address,
    typedSigner: request.address,
    call: decoded.call,
    version: draft.version,
    extensionVersion: draft.extensionVersion,
    lifetime: decoded.lifetime,
    ...readExtensions(extensions, decoded),
  }
}
