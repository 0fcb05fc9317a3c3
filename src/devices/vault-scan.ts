import { formatAccount } from '../address/account'
import { GENERIC_PREFIX } from '../address/ss58'
import { type ByteArray, concat, isBytes } from '../core/bytes'
import { expected, fail, locating, tolerating, under } from '../core/errors'
import { type BytesLike, type Hex, toHex } from '../core/hex'
import { decodePayload } from '../extrinsic/payload'
import { metadataDigest } from '../extrinsic/rfc78/metadata-hash'
import { blake2b256 } from '../hash/blake2'
import { isInBytes } from '../keys/message'
import { contextOf } from '../metadata/runtime'
import { chainOfGenesis, identifyChain } from '../review/chain'
import { type Subject, subjectOf } from '../review/subject'
import { counted } from '../review/warnings'
import { FrameScanner } from './frames'

// A wallet asks, and we stand in for the phone: what its frames ask for, once that has been checked.

import type { AnyRuntime } from '../metadata/runtime'
import { CODES, splitVaultPayload, VAULT_SCHEMES, type VaultFields } from './vault-payload'

/** A wallet's transaction. `reviewRequest` takes it as it is. */
export interface VaultTransaction {
  kind: 'transaction'
  signer: string
  /** The raw signing payload. */
  payload: ByteArray
}

/** A wallet's message, with its `<Bytes>`. */
export interface VaultMessage {
  kind: 'message'
  signer: string
  message: ByteArray
  genesisHash?: Hex
}

/** What a wallet asks to have signed. */
export type VaultRequest = VaultTransaction | VaultMessage | { kind: 'bulk'; items: VaultTransaction[] }

/** What frames amount to so far. */
export type VaultScan = VaultRequest | { kind: 'incomplete'; received: number; total: number }

function otherKind({ code, specs, path, seeds }: VaultFields): string {
  const quoted = (text: string): string => JSON.stringify(text.slice(0, 60))
  if (code === CODES.specs) return `an update that adds the network ${quoted(specs.title)} to a phone`
  if (code === CODES.metadata) return "an update of a phone's metadata"
  if (code === CODES.types) return "an update of a phone's types"
  if (path !== undefined) return 'a transaction for a key that a phone is to derive'
  return seeds ? `a list of derivations from ${counted(seeds.length, 'seed')}` : 'a request for derivations'
}

/** Wallets write sr25519 for every account of 32 bytes, so only the account counts. */
function signerText({ crypto, signer }: VaultFields, prefix: number): string {
  const key = signer as Uint8Array
  return formatAccount(VAULT_SCHEMES[crypto] === 'ecdsa' ? blake2b256(key) : key, prefix)
}

function messageOf(fields: VaultFields, message: Uint8Array, runtime: AnyRuntime | undefined): VaultMessage {
  if (!isInBytes(message))
    fail(
      'invalid-value',
      'The message is not wrapped in <Bytes>, so its signature could serve for a transaction. It is refused',
    )
  const genesisHash = fields.genesisHash && toHex(fields.genesisHash)
  const prefix =
    chainOfGenesis(genesisHash)?.prefixes[0] ??
    (runtime ? contextOf(runtime).addressPrefix() : GENERIC_PREFIX)
  return {
    kind: 'message',
    signer: signerText(fields, prefix),
    message: message.slice(),
    ...(genesisHash && { genesisHash }),
  }
}

const HASH_MISMATCH = "Metadata hash mismatch: the transaction does not sign its proof's metadata"
const GENESIS_MISMATCH = 'Genesis hash mismatch: the transaction signs another chain than its frames name'

type TransactionFields = VaultFields & Required<Pick<VaultFields, 'call' | 'extensions' | 'genesisHash'>>

/** Vault's own reasons, as far as they show without metadata. */
function checkConsistent({ extensions, genesisHash, proof }: TransactionFields): void {
  const holds = (hex: string): boolean => toHex(extensions).includes(hex)
  if (proof && !holds(`01${proof.digest.slice(2)}`)) fail('invalid-value', HASH_MISMATCH)
  if (!holds(toHex(genesisHash).slice(2))) fail('invalid-value', GENESIS_MISMATCH)
}

function checkBelongs(
  runtime: AnyRuntime,
  transaction: VaultTransaction,
  { call, genesisHash, proof }: TransactionFields,
): void {
  const context = contextOf(runtime)
  const { specName, specVersion } = context.version()
  const foreign = (why: string): never =>
    fail(
      'wrong-runtime',
      `The transaction does not belong to the metadata of ${specName} ${specVersion}. ${why}`,
    )
  const { refusal } = identifyChain(context, toHex(genesisHash))
  if (refusal) foreign(refusal)
  if (proof && (proof.info.specName !== specName || proof.info.specVersion !== specVersion))
    foreign(`It is for ${proof.info.specName.slice(0, 60)} ${proof.info.specVersion}`)
  const subject = tolerating(
    undefined,
    () => runtime.calls.decode(call) && subjectOf(runtime, transaction),
    ({ message }) => foreign(message),
  ) as Subject
  if (subject.refusal) fail('wrong-runtime', subject.refusal)
  if (subject.genesisHash !== toHex(genesisHash)) fail('invalid-value', GENESIS_MISMATCH)
  if (!proof) return
  const mode = decodePayload(runtime, transaction.payload).extensions.CheckMetadataHash?.mode?.type
  if (subject.metadataHash !== proof.digest || mode !== 'Enabled') fail('invalid-value', HASH_MISMATCH)
  // Only v15 can be hashed. With another version, the versions that are signed have to do.
  if (runtime.metadataVersion === 15 && metadataDigest(runtime, proof.info) !== proof.digest)
    foreign('It signs the hash of other metadata')
}

function transactionOf(fields: VaultFields, runtime: AnyRuntime | undefined): VaultTransaction {
  if (fields.code === CODES.hash)
    fail('unsupported', 'This asks to sign a hash, which cannot be reviewed. Blind signing is refused')
  if (!fields.signer || !fields.call)
    fail(
      'unsupported',
      `This is ${fields.message ? 'a message among transactions' : otherKind(fields)}, which is not taken here`,
    )
  const whole = fields as TransactionFields
  checkConsistent(whole)
  if (!runtime)
    return fail('missing-input', "A transaction is reviewed by its chain's metadata, and none is loaded")
  const transaction: VaultTransaction = {
    kind: 'transaction',
    signer: signerText(fields, contextOf(runtime).addressPrefix()),
    payload: concat(whole.call, whole.extensions),
  }
  checkBelongs(runtime, transaction, whole)
  return transaction
}

/** Only a message needs no runtime. */
export function readVaultPayload(runtime: AnyRuntime | undefined, payload: Uint8Array): VaultRequest {
  const fields = splitVaultPayload(payload)
  const { items, message } = fields
  if (message) return messageOf(fields, message, runtime)
  if (!items) return transactionOf(fields, runtime)
  if (!items.length) fail('invalid-value', 'The bulk request is empty')
  return {
    kind: 'bulk',
    items: locating(() => items.map((item, i) => under(i, () => transactionOf(item, runtime)))),
  }
}

/**
 * What a wallet's QR frames ask for, given in any order and with repeats. A frame of another series starts the scan
 * again. Blind signing, updates for a phone, and a transaction of another runtime are errors.
 *
 * @example const scan = fromVaultFrames(runtime, frames); if (scan.kind === 'transaction') reviewRequest(runtime, scan)
 */
export function fromVaultFrames(runtime: AnyRuntime, frames: Iterable<BytesLike>): VaultScan {
  contextOf(runtime)
  if (typeof frames !== 'object' || isBytes(frames) || !(Symbol.iterator in Object(frames)))
    expected('a list of frames', frames, 'invalid-argument')
  const scanner = new FrameScanner()
  let progress = { received: 0, total: 0 }
  for (const [i, frame] of [...frames].entries())
    progress = locating(() => under(i, () => scanner.add(frame)), 'frames')
  const payload = scanner.payload()
  return payload
    ? readVaultPayload(runtime, payload)
    : { kind: 'incomplete', received: progress.received, total: progress.total }
}
