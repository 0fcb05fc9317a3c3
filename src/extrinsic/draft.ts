import { concat, isBytesLike } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, locating } from '../core/errors'
import { type Hex, toBytes, toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import type { SchemeName } from '../keys/key-pair'
import { chainHash } from '../metadata/chain-hash'
import type { Context } from '../metadata/context'
import { refuseMetadata } from '../metadata/input'
import { createCodec } from '../scale/codec'
import { resolveShape, type Shape } from '../scale/shape'
import { checkMetadataMode, EXTENSION_PARAMS, ExtensionFiller, type SigningParams } from './extensions'
import {
  type Extension,
  extensionSets,
  extensionsOf,
  GENERAL_V5,
  partShape,
  SIGNATURE_EXTENSION,
  SIGNED_V4,
} from './layout'
import { accountForm, type Form, inForm, signatureForm, signatureInForm } from './signer-form'

/** A finished extrinsic, and the hash by which a node and an explorer know it. */
export interface SignedExtrinsic {
  /** Ready for `author_submitExtrinsic`. */
  hex: Hex
  hash: Hex
}

/** An extrinsic that lacks only its signer. `values` and `implicits` follow `extensions`. */
export interface Draft {
  version: 4 | 5
  extensionVersion: number
  call: Uint8Array
  extensions: readonly Extension[]
  values: Uint8Array[]
  implicits: Uint8Array[]
}

/** The longest v4 payload that is signed as it is. */
export const MAX_UNHASHED_PAYLOAD = 256

export const signaturePosition = (extensions: readonly Extension[]): number =>
  extensions.findIndex(({ identifier }) => identifier === SIGNATURE_EXTENSION)

/** The bytes of a call value, or of call bytes after checking them. */
export function callBytes(context: Context, call: unknown): Uint8Array {
  const codec = context.codec(context.callShape())
  return locating(() => {
    if (!isBytesLike(call)) return codec.encode(call)
    // A copy, so that what an async signer signs is what was checked.
    const bytes = toBytes(call).slice()
    codec.decode(bytes)
    return bytes
  }, 'call')
}

export function chooseVersions(
  context: Context,
  params: SigningParams,
): Pick<Draft, 'version' | 'extensionVersion' | 'extensions'> {
  const { version = 4 } = params
  if (version !== 4 && version !== 5) expected('4 or 5 for version', version, 'invalid-argument')
  const offered = context.index.section('extrinsic')
  // Before v16, metadata shows only the lowest version that the runtime takes.
  if (offered.versions ? !offered.versions.includes(version) : (offered.version as number) > version)
    fail('unsupported', `The chain does not take extrinsics of version ${version}`)
  const signable = [...extensionSets(context)].find(([, set]) => signaturePosition(set) >= 0)?.[0]
  const { extensionVersion = version === 5 ? (signable ?? 0) : 0 } = params
  if (version === 4 && extensionVersion !== 0)
    fail('invalid-argument', 'A v4 extrinsic always uses extension version 0: set version to 5')
  const extensions = extensionsOf(context, extensionVersion)
  if (version === 5 && signaturePosition(extensions) < 0)
    fail(
      'unsupported',
      `A v5 extrinsic is signed through the signature extension ${SIGNATURE_EXTENSION}, which the chain does not have${signable === undefined ? '' : ` in extension version ${extensionVersion}`}: use version 4`,
    )
  return { version, extensionVersion, extensions }
}

export function draftExtrinsic(
  context: Context,
  call: unknown,
  params: SigningParams,
  distrust = false,
): Draft {
  checkKeys(
    params as unknown,
    [...EXTENSION_PARAMS, 'version', 'extensionVersion', 'extensions'],
    'parameter',
    'invalid-argument',
  )
  const versions = chooseVersions(context, params)
  const { extensions } = versions
  const filler = new ExtensionFiller(context, extensions, params, distrust)
  if (versions.version === 5 && params.extensions?.[SIGNATURE_EXTENSION])
    fail('invalid-argument', `Signing fills the extension ${SIGNATURE_EXTENSION}: leave it out of extensions`)
  const values = extensions.map((extension) => filler.fill(extension, 'value'))
  const implicits = extensions.map((extension) => filler.fill(extension, 'implicit'))
  filler.refuseUnused()
  checkMetadataMode(extensions, values, implicits)
  return { ...versions, call: callBytes(context, call), values, implicits }
}

/** What the signature covers, before any hashing. In v5 that is only what follows the signature's extension. */
export function payloadOf({
  version,
  extensionVersion,
  call,
  extensions,
  values,
  implicits,
}: Draft): Uint8Array {
  if (version === 4) return concat(call, ...values, ...implicits)
  const after = signaturePosition(extensions) + 1
  return concat([extensionVersion], call, ...values.slice(after), ...implicits.slice(after))
}

/** What a key signs for a payload: itself, or its hash. */
export const signedForm = (payload: Uint8Array, version: Draft['version']): Uint8Array =>
  version === 5 || payload.length > MAX_UNHASHED_PAYLOAD ? blake2b256(payload) : payload

export const bytesToSign = (draft: Draft): Uint8Array => signedForm(payloadOf(draft), draft.version)

/** The bytes in front of the signer's two parts, their types, and their order. */
export interface SignerLayout {
  tag: number[]
  account: Form
  signature: Shape
  accountFirst: boolean
}

export function signerLayout(
  context: Context,
  { version, extensions }: Pick<Draft, 'version' | 'extensions'>,
): SignerLayout {
  if (version === 4)
    return {
      tag: [],
      account: accountForm(partShape(context, 'address')),
      signature: partShape(context, 'signature'),
      accountFirst: true,
    }
  const type = resolveShape(extensions[signaturePosition(extensions)].value)
  // The variants have swapped indices between releases, so only their names are trusted.
  const signed = type.kind === 'enum' ? type.variants.find(({ name }) => name === 'Signed') : undefined
  const body = signed?.shape && resolveShape(signed.shape)
  const fields = body?.kind === 'struct' && body.fields.length === 2 ? body.fields : []
  const [account, signature] = ['account', 'signature'].map((wanted) =>
    fields.find(({ name }) => name === wanted),
  )
  if (!signed || !account || !signature)
    refuseMetadata(`${SIGNATURE_EXTENSION} has no variant Signed { signature, account }`)
  return {
    tag: [signed.index],
    account: accountForm(account.shape),
    signature: signature.shape,
    accountFirst: fields[0] === account,
  }
}

export const withLength = (bytes: Uint8Array): Uint8Array =>
  createCodec({ kind: 'bytes' }, { compile: false }).encode(bytes)

/** Checks that the chain takes this signer, and gives the function that completes the extrinsic. */
export function assembler(
  context: Context,
  draft: Draft,
  scheme: SchemeName,
  accountId: Uint8Array,
): (signature: Uint8Array) => SignedExtrinsic {
  const { tag, account, signature: signatureType, accountFirst } = signerLayout(context, draft)
  const form = signatureForm(context, signatureType, account.length, scheme)
  if (accountId.length !== account.length)
    expected(`an account of ${account.length} bytes`, accountId, 'invalid-address')
  const address = inForm(account, accountId)
  const hash = chainHash(context)
  return (raw) => {
    if (raw.length !== form.length)
      expected(`a raw ${scheme} signature of ${form.length} bytes`, raw, 'bad-signature')
    const signature = signatureInForm(form, raw)
    const signer = accountFirst ? concat(tag, address, signature) : concat(tag, signature, address)
    const position = signaturePosition(draft.extensions)
    const head =
      draft.version === 4
        ? concat([SIGNED_V4], signer, ...draft.values)
        : concat(
            [GENERAL_V5, draft.extensionVersion],
            ...draft.values.map((value, i) => (i === position ? signer : value)),
          )
    const bytes = withLength(concat(head, draft.call))
    return { hex: toHex(bytes), hash: toHex(hash(bytes)) }
  }
}
