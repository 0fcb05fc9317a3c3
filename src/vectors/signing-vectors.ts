import { encodeAddress } from '../address/ss58'
import { toHex } from '../core/hex'
import { attachSignature, signingBytes, signingPayload } from '../extrinsic/air-gap'
import { MAX_UNHASHED_PAYLOAD, signerLayout } from '../extrinsic/draft'
import { type ExtensionInputs, isWellKnown, type SigningParams } from '../extrinsic/extensions'
import { extensionsOf } from '../extrinsic/layout'
import { prepareExtrinsic, type SigningRequest } from '../extrinsic/request'
import { signatureForms } from '../extrinsic/signer-form'
import { isMortality, isPayment } from '../extrinsic/well-known'
import { type KeyPair, type SchemeName, secretOf } from '../keys/key-pair'
import { DEV_PHRASE } from '../keys/mnemonic'
import { SCHEME_NAMES, SCHEMES } from '../keys/schemes'
import { sr25519FromSecret } from '../keys/sr25519'
import type { Context } from '../metadata/context'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { minSize } from '../scale/shape'
import type { Vector } from './format'
import { type Choose, chooseBytes } from './random'
import { generateValue } from './values'

const ETHEREUM_PATH = "/m/44'/60'/0'/0/"

export function addressVectors(choose: Choose, chainPrefix: number): Vector[] {
  const ids = [
    new Uint8Array(32),
    new Uint8Array(32).fill(255),
    chooseBytes(32, choose),
    chooseBytes(32, choose).fill(0, 0, 2),
  ]
  return [...new Set([chainPrefix, 0, 2, 42, 63, 64, 255, 256, 16383])].flatMap((prefix) =>
    ids.map(
      (id): Vector => ({ kind: 'address', prefix, address: encodeAddress(id, prefix), hex: toHex(id) }),
    ),
  )
}

export function keyVectors(choose: Choose): Vector[] {
  const seed = toHex(chooseBytes(32, choose).fill(1, 0, 1))
  const hard = [
    '',
    '//Alice',
    '//Alice//stash',
    '//007',
    '//+7',
    '//4294967296',
    '//18446744073709551616',
    '//0x1234',
    '//é',
    `//${'a'.repeat(31)}`,
    `//${'a'.repeat(32)}`,
    '//Alice///password',
  ]
  const paths: Record<SchemeName, string[]> = {
    sr25519: [...hard, '/soft', '//Alice/1//2'],
    ed25519: hard,
    ecdsa: hard,
    ethereum: [`${ETHEREUM_PATH}0`, `${ETHEREUM_PATH}1`, `${ETHEREUM_PATH}0///password`],
  }
  return SCHEME_NAMES.flatMap((scheme) =>
    [seed, ...paths[scheme].map((path) => DEV_PHRASE + path)].map((uri): Vector => {
      const { publicKey, accountId } = SCHEMES[scheme].fromUri(uri)
      return { kind: 'key', scheme, uri, accountId: toHex(accountId), hex: toHex(publicKey) }
    }),
  )
}

/** Parameters for exactly the extensions that the chain has. */
function paramsFor(
  context: Context,
  choose: Choose,
  nonce: number,
  mortal: boolean,
  chain: { genesisHash: Uint8Array; mortality: SigningParams['mortality'] },
): SigningParams {
  const all = extensionsOf(context, 0)
  const carrying = all.filter(({ value, implicit }) => minSize(value) + minSize(implicit) > 0)
  const has = (wanted: string): boolean => carrying.some(({ identifier }) => identifier === wanted)
  const extensions: ExtensionInputs = Object.fromEntries(
    all.flatMap((extension) => {
      const parts = (['value', 'implicit'] as const).filter(
        (part) => minSize(extension[part]) > 0 && !isWellKnown(extension, part),
      )
      return parts.length
        ? [
            [
              extension.key,
              Object.fromEntries(parts.map((part) => [part, generateValue(extension[part], choose)])),
            ],
          ]
        : []
    }),
  )
  const hasMortality = all.some(isMortality)
  return {
    genesisHash: has('CheckGenesis') || (hasMortality && !mortal) ? chain.genesisHash : undefined,
    nonce: has('CheckNonce') ? nonce : undefined,
    tip: carrying.some(isPayment) ? nonce * 1000 : undefined,
    mortality: hasMortality ? (mortal ? chain.mortality : 'immortal') : undefined,
    extensions: Object.keys(extensions).length ? extensions : undefined,
  }
}

/** Repeatable sr25519 signing is for these published keys alone. */
function vectorPair(scheme: SchemeName, uri: string, choose: Choose): KeyPair {
  const pair = SCHEMES[scheme].fromUri(uri)
  return scheme === 'sr25519' ? sr25519FromSecret(secretOf(pair), () => chooseBytes(32, choose)) : pair
}

/** Remarks in each scheme that the chain takes, with nonces from 0: short ones, and payloads of 256 and 257 bytes. */
export function extrinsicVectors(runtime: AnyRuntime, choose: Choose): Vector[] {
  const context = contextOf(runtime)
  const { account, signature: signatureType } = signerLayout(context, { version: 4, extensions: [] })
  const period = Math.min(64, Number(context.systemConstant('BlockHashCount') ?? 64))
  const chain = {
    genesisHash: chooseBytes(32, choose),
    mortality: { period, blockNumber: 1 + choose(1 << 20), blockHash: chooseBytes(32, choose) },
  }
  const remark = runtime.call('System', 'remark')
  return [...signatureForms(context, signatureType, account.length).keys()].flatMap((scheme) => {
    const uri = DEV_PHRASE + (scheme === 'ethereum' ? `${ETHEREUM_PATH}0` : '//Alice')
    const pair = vectorPair(scheme, uri, choose)
    return [undefined, undefined, MAX_UNHASHED_PAYLOAD, MAX_UNHASHED_PAYLOAD + 1].map(
      (payloadLength, nonce): Vector => {
        const params = paramsFor(context, choose, nonce, nonce > 0, chain)
        const requestFor = (length: number): SigningRequest =>
          prepareExtrinsic(
            runtime,
            remark.encode({ remark: chooseBytes(length, choose) }),
            pair.accountId,
            params,
          )
        // From 64 bytes on, the remark's length prefix keeps its width.
        const request = requestFor(
          payloadLength
            ? Math.max(0, 64 + payloadLength - signingPayload(runtime, requestFor(64)).length)
            : 2,
        )
        const signed = signingBytes(runtime, request)
        const signature = toHex(pair.sign(signed))
        const { hex, hash } = attachSignature(runtime, request, { scheme, signature })
        return {
          kind: 'extrinsic',
          scheme,
          uri,
          request,
          payload: toHex(signingPayload(runtime, request)),
          signed: toHex(signed),
          signature,
          hash,
          hex,
        }
      },
    )
  })
}
