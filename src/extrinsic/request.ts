// The signing request that crosses the air gap. It holds fields, never bytes to sign: the offline side
// rebuilds those, so it signs only what it can show.
import { formatAccount, toAccountId } from '../address/account'
import { checkKeys, type Fields, isRecord } from '../core/checks'
import { describe, expected, fail, locating } from '../core/errors'
import { type BytesLike, type Hex, toHex } from '../core/hex'
import type { ChainTypes } from '../metadata/chain-types'
import type { Context, RuntimeVersion } from '../metadata/context'
import { contextOf, type Runtime } from '../metadata/runtime'
import { fromJson, type Json, toJson } from '../scale/json'
import { type Shape, uint } from '../scale/shape'
import { chooseVersions, type Draft, draftExtrinsic, signerLayout } from './draft'
import { EXTENSION_PARAMS, type Part, type SigningParams } from './extensions'
import type { Extension } from './layout'
import { feeAssetShape } from './well-known'

/** What crosses the air gap: plain JSON, from which the offline side rebuilds the bytes to sign. */
export interface SigningRequest {
  format: 1
  specName: string
  specVersion: number
  transactionVersion: number
  address: string
  call: Hex
  version: 4 | 5
  extensionVersion: number
  genesisHash?: Hex
  /** Decimal. */
  nonce?: string
  mortality?: 'immortal' | { period: number; blockNumber: number; blockHash: Hex }
  /** Decimal. */
  tip?: string
  feeAsset?: Json
  metadataHash?: Hex
  extensions?: Record<string, { value?: Json; implicit?: Json }>
}

const REQUIRED_FIELDS = [
  'specName',
  'specVersion',
  'transactionVersion',
  'address',
  'call',
  'version',
  'extensionVersion',
] as const

/** Converts the parameters whose values depend on a type, to or from their JSON form. */
function convertTyped(
  context: Context,
  extensions: readonly Extension[],
  source: Fields,
  direction: typeof fromJson,
): Fields {
  const convert = (key: string, shape: Shape, value: unknown): unknown =>
    locating(() => direction(context.codec(shape), value), key)
  const converted: Fields = {}
  const types = { nonce: uint(256), tip: uint(256), feeAsset: extensions.map(feeAssetShape).find(Boolean) }
  for (const [name, shape] of Object.entries(types))
    if (source[name] !== undefined && source[name] !== null)
      converted[name] = shape ? convert(name, shape, source[name]) : source[name]
  const inputs = source.extensions
  if (inputs === undefined || inputs === null) return converted
  checkKeys(
    inputs,
    extensions.map(({ key }) => key),
    'extension',
    'invalid-argument',
  )
  converted.extensions = Object.fromEntries(
    extensions
      .filter(({ key }) => Object.hasOwn(inputs, key))
      .map((extension) => {
        const input = inputs[extension.key]
        checkKeys(input, ['value', 'implicit'], 'field', 'invalid-argument')
        return [
          extension.key,
          Object.fromEntries(
            Object.keys(input).map((part) => [
              part,
              convert(extension.key, extension[part as Part], input[part]),
            ]),
          ),
        ]
      }),
  )
  return converted
}

function signerOf(context: Context, draft: Draft, address: BytesLike): Uint8Array {
  return locating(() => toAccountId(address, signerLayout(context, draft).account.length), 'address')
}

/** Makes the request that an offline machine signs. It holds no secret, and survives `JSON.stringify`. */
export function prepareExtrinsic<C extends ChainTypes>(
  runtime: Runtime<C>,
  call: BytesLike | C['call']['input'],
  address: BytesLike,
  params: SigningParams,
): SigningRequest {
  const context = contextOf(runtime)
  const draft = draftExtrinsic(context, call, params, true)
  const { genesisHash, mortality, metadataHash } = params
  return {
    format: 1,
    ...context.version(),
    address: formatAccount(signerOf(context, draft, address), context.addressPrefix()),
    call: toHex(draft.call),
    version: draft.version,
    extensionVersion: draft.extensionVersion,
    ...(genesisHash && { genesisHash: toHex(genesisHash) }),
    ...(mortality && {
      mortality:
        mortality === 'immortal'
          ? mortality
          : {
              period: Number(mortality.period),
              blockNumber: Number(mortality.blockNumber),
              blockHash: toHex(mortality.blockHash),
            },
    }),
    ...(metadataHash && { metadataHash: toHex(metadataHash) }),
    ...convertTyped(context, draft.extensions, { ...params }, toJson as typeof fromJson),
  }
}

export function checkRuntime(
  context: Context,
  made: Partial<Record<keyof RuntimeVersion, unknown>>,
  subject = 'request',
): void {
  const loaded = context.version()
  for (const name of ['specName', 'specVersion', 'transactionVersion'] as const)
    if (name in made && made[name] !== loaded[name])
      fail(
        'wrong-runtime',
        `The ${subject} has ${name} ${describe(made[name])}, but the metadata is of ${loaded.specName} with ${name} ${describe(loaded[name])}`,
      )
}

export function parseRequest(input: unknown): SigningRequest {
  let request = input
  try {
    if (typeof request === 'string') request = JSON.parse(request.trim())
  } catch {
    fail('invalid-argument', 'The signing request is not valid JSON: it may be damaged or cut off')
  }
  if (!isRecord(request) || request.format === undefined)
    expected('a signing request, with "format": 1', request, 'invalid-argument')
  if (request.format !== 1) expected('a signing request of format 1', request.format, 'unsupported')
  checkKeys(
    request,
    ['format', ...REQUIRED_FIELDS, ...EXTENSION_PARAMS, 'extensions'],
    'request field',
    'invalid-argument',
  )
  for (const name of REQUIRED_FIELDS)
    if (request[name] === undefined) fail('invalid-argument', `The signing request has no ${name}`)
  if (typeof request.call !== 'string')
    expected("hex for the request's call", request.call, 'invalid-argument')
  return request as unknown as SigningRequest
}

/** Signing parameters from their JSON form. They are checked when they are used. */
export function paramsFromJson(context: Context, json: Fields): SigningParams {
  const { version, extensionVersion, genesisHash, mortality, metadataHash } = json as SigningParams
  const { extensions } = chooseVersions(context, { version, extensionVersion })
  return {
    version,
    extensionVersion,
    genesisHash,
    mortality,
    metadataHash,
    ...convertTyped(context, extensions, json, fromJson),
  }
}

/** Checks a request, as an object or its text, against the metadata, and rebuilds the extrinsic from it. */
export function openRequest(
  context: Context,
  input: SigningRequest | string,
): { request: SigningRequest; draft: Draft; accountId: Uint8Array } {
  const request = parseRequest(input)
  checkRuntime(context, request)
  const draft = draftExtrinsic(context, request.call, paramsFromJson(context, { ...request }), true)
  return { request, draft, accountId: signerOf(context, draft, request.address) }
}
