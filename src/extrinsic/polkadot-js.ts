import { toAccountId } from '../address/account'
import { concat, sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, locating, tolerating } from '../core/errors'
import { type Hex, isHex, toBytes, toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { checkSigner, type Signer } from '../keys/key-pair'
import { signMessage } from '../keys/message'
import type { Context } from '../metadata/context'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import type { Era } from '../scale/leaves/era'
import type { Shape } from '../scale/shape'
import { assembler, bytesToSign, draftExtrinsic, signerLayout } from './draft'
import type { ExtensionInputs, SigningParams } from './extensions'
import { extensionsOf } from './layout'
import { checkRuntime } from './request'
import { signatureForm, signatureInForm } from './signer-form'
import { feeAssetShape, isMortality, isPayment } from './well-known'

/** The fields of polkadot-js's `SignerPayloadJSON` that go into a signature. */
export interface SignerPayload {
  address: string
  method: string
  era: string
  blockHash: string
  blockNumber?: string
  genesisHash: string
  nonce: string
  tip: string
  specVersion: string
  transactionVersion: string
  version: number
  assetId?: string | null
  mode?: number
  /** Avail's. */
  appId?: number | string
  metadataHash?: string | null
  withSignedTransaction?: boolean
}

/** What polkadot-js takes as its `Signer`. */
export interface PolkadotJsSigner {
  signPayload(payload: SignerPayload): Promise<{ id: number; signature: Hex; signedTransaction?: Hex }>
  signRaw(raw: {
    address: string
    data: string
    type?: 'bytes' | 'payload'
  }): Promise<{ id: number; signature: Hex }>
}

interface SignerOptions {
  /** The data of extensions that polkadot-js's payloads lack. */
  extensions?: ExtensionInputs
  /** For a dapp that sends an integer `assetId` as a big-endian number, as txwrapper does, and not as SCALE. */
  bigEndianAssetId?: boolean
}

/** polkadot-js writes these numbers as big-endian hex, unlike the SCALE fields beside them. */
function numberOf(
  payload: SignerPayload,
  name: 'nonce' | 'tip' | 'assetId' | 'blockNumber' | 'specVersion' | 'transactionVersion',
): bigint {
  const value = payload[name] as string
  return /^0x[\da-f]+$/i.test(value)
    ? BigInt(value)
    : expected(`a hex number for ${name}`, value, 'invalid-argument')
}

/** polkadot-js writes the asset with its `Option` byte on some chains, and other senders without it. */
function readAsset(context: Context, shape: Shape | undefined, bytes: Uint8Array): unknown {
  if (!shape) return sameBytes(bytes, [0]) ? undefined : bytes
  const readings = [bytes, concat([1], bytes)].flatMap((candidate) => {
    try {
      return [context.codec(shape).decode(candidate)]
    } catch {
      return []
    }
  })
  if (readings.length !== 1)
    fail(
      'invalid-argument',
      `The payload's assetId ${readings.length ? 'can be read as two different assets' : "is not of the chain's asset type"}`,
    )
  return readings[0]
}

/** Whether an optional asset is named by an integer, and not by a location, which has no byte order. */
function isNumbered(context: Context, shape: Shape | undefined): boolean {
  if (!shape) return false
  const codec = context.codec(shape)
  return tolerating(false, () => ['number', 'bigint'].includes(typeof codec.decode(codec.encode(1))))
}

function paramsOf(
  context: Context,
  payload: SignerPayload,
  { extensions: inputs, bigEndianAssetId }: SignerOptions,
): SigningParams {
  const { genesisHash, blockHash, assetId, metadataHash, mode = 0 } = payload
  if ((payload.version & 0x3f) !== 4) expected('a payload of version 4', payload.version, 'unsupported')
  if (mode !== (metadataHash ? 1 : 0))
    fail('invalid-argument', 'The payload must have both mode 1 and a metadataHash, or neither')
  const extensions = extensionsOf(context, 0)
  const params: SigningParams = {
    genesisHash,
    nonce: numberOf(payload, 'nonce'),
    // The payload always has a tip, even on a chain that takes none.
    tip: numberOf(payload, 'tip') || (extensions.some(isPayment) ? 0 : undefined),
    metadataHash: metadataHash ?? undefined,
    extensions: { ...inputs },
  }
  if (payload.appId !== undefined) {
    const value = Number(payload.appId)
    if (inputs?.CheckAppId && Number(inputs.CheckAppId.value) !== value)
      fail('invalid-argument', "The payload's appId contradicts extensions.CheckAppId")
    params.extensions = { ...inputs, CheckAppId: { value } }
  }
  if (assetId) {
    const shape = extensions.map(feeAssetShape).find(Boolean)
    params.feeAsset =
      bigEndianAssetId && isNumbered(context, shape)
        ? numberOf(payload, 'assetId')
        : readAsset(context, shape, toBytes(assetId))
  }
  const mortality = extensions.find(isMortality)
  if (!mortality || payload.era === '0x00') {
    if (payload.era !== '0x00')
      fail('unsupported', 'The payload is mortal, but the chain has no extension for that')
    if (!sameBytes(toBytes(blockHash), toBytes(genesisHash)))
      fail('invalid-argument', 'The payload is immortal, so its blockHash must be the genesis hash')
    return mortality ? { ...params, mortality: 'immortal' } : params
  }
  const era = locating(() => context.codec<Era>({ kind: 'era' }).decode(payload.era), 'era')
  const { period, phase } = (era as Extract<Era, { type: 'Mortal' }>).value
  // polkadot-js sends block 0 where its caller gave a whole era.
  const blockNumber = (payload.blockNumber !== undefined && Number(numberOf(payload, 'blockNumber'))) || phase
  if (blockNumber % period !== phase)
    fail(
      'invalid-argument',
      `The payload's era does not start at its block ${blockNumber}, so blockHash is not the hash to sign`,
    )
  // The era's period is already rounded up, so the least period that rounds to it is the one to judge.
  return { ...params, mortality: { period: period / 2 + 1, blockNumber, blockHash } }
}

/**
 * A signer that polkadot-js takes as its own.
 *
 * @example await api.tx.system.remark('hi').signAndSend(address, { signer: polkadotJsSigner(runtime, pair) })
 */
export function polkadotJsSigner(
  runtime: AnyRuntime,
  signer: Signer,
  options: SignerOptions = {},
): PolkadotJsSigner {
  checkSigner(signer)
  checkKeys(options as unknown, ['extensions', 'bigEndianAssetId'], 'option', 'invalid-argument')
  if (typeof (options.bigEndianAssetId ?? false) !== 'boolean')
    expected('true or false for bigEndianAssetId', options.bigEndianAssetId, 'invalid-argument')
  const context = contextOf(runtime)
  const accountId = toBytes(signer.accountId)
  let id = 0
  const checkAddress = (address: string): void => {
    if (!sameBytes(toAccountId(address), accountId))
      fail('invalid-argument', `The payload is for ${address}, which is not this signer's account`)
  }
  return {
    async signPayload(payload) {
      checkAddress(payload?.address)
      checkRuntime(context, {
        specVersion: Number(numberOf(payload, 'specVersion')),
        transactionVersion: Number(numberOf(payload, 'transactionVersion')),
      })
      const draft = draftExtrinsic(context, payload.method, paramsOf(context, payload, options))
      const assemble = assembler(context, draft, signer.scheme, accountId)
      const raw = toBytes(await signer.sign(bytesToSign(draft)))
      const { hex } = assemble(raw)
      const form = signatureForm(
        context,
        signerLayout(context, draft).signature,
        accountId.length,
        signer.scheme,
      )
      return {
        id: ++id,
        signature: toHex(signatureInForm(form, raw)),
        ...(payload.withSignedTransaction && { signedTransaction: hex }),
      }
    },
    async signRaw(raw) {
      checkAddress(raw?.address)
      const { data, type } = raw
      if (type === 'payload')
        fail('unsupported', 'signRaw signs only messages: a transaction goes through signPayload')
      // polkadot-js takes data that is not hex for text.
      return {
        id: ++id,
        signature: toHex(
          await signMessage(signer, typeof data !== 'string' || isHex(data) ? data : utf8(data)),
        ),
      }
    },
  }
}
