import { fail, locating, under } from '../core/errors'
import { toHex } from '../core/hex'
import { once } from '../core/memo'
import { type ReadProof, readMetadataProof } from '../extrinsic/rfc78/read-proof'
import type { SchemeName } from '../keys/key-pair'
import { decoderOf, decodeWhole } from '../scale/decoder'
import { enumOf, optionOf, type Shape, sequenceOf, structOf, uint } from '../scale/shape'
import { SUBSTRATE } from './frames'

// Splits a payload of Polkadot Vault into its fields. That needs no metadata.

import type { Untyped } from '../metadata/chain-types'
import { Reader } from '../scale/reader'

/** By the payload's second byte. */
export const VAULT_SCHEMES: readonly SchemeName[] = ['ed25519', 'sr25519', 'ecdsa', 'ethereum']
const SIGNER_LENGTHS = [32, 32, 33, 20]
const UNSIGNED = 0xff

export const CODES = {
  transaction: 0x00,
  hash: 0x01,
  mortalTransaction: 0x02,
  message: 0x03,
  bulk: 0x04,
  derivedTransaction: 0x05,
  transactionWithProof: 0x06,
  derivedTransactionWithProof: 0x07,
  messageForAnyChain: 0x08,
  metadata: 0x80,
  types: 0x81,
  specs: 0xc1,
  derivations: 0xde,
  derivationRequest: 0xdf,
} as const

export interface VaultFields {
  crypto: number
  code: number
  /** A public key, or for Ethereum an address. */
  signer?: Uint8Array
  genesisHash?: Uint8Array
  proof?: ReadProof
  call?: Uint8Array
  /** Their explicit data, and then their implicit data. */
  extensions?: Uint8Array
  message?: Uint8Array
  items?: VaultFields[]
  /** For a key that the phone is to derive. */
  rootKey?: Uint8Array
  path?: string
  seeds?: Untyped[]
  /** Of an update. */
  verifier?: Uint8Array
  signature?: Uint8Array
  specs?: Untyped
  metadata?: Uint8Array
}

const shapes = /* @__PURE__ */ once(() => {
  const text: Shape = { kind: 'str' }
  const fixed = (length: number): Shape => ({ kind: 'fixedBytes', length })
  const [encryption, genesisHash] = [uint(8), fixed(32)]
  const keys = sequenceOf(structOf({ address: text, path: optionOf(text), encryption, genesisHash }))
  const root = enumOf({ Ed25519: fixed(32), Sr25519: fixed(32), Ecdsa: fixed(33) })
  return {
    text,
    seeds: sequenceOf(structOf({ name: text, root, keys })),
    specs: structOf({
      base58prefix: uint(16),
      color: text,
      decimals: uint(8),
      encryption,
      genesisHash,
      logo: text,
      name: text,
      pathId: text,
      secondaryColor: text,
      title: text,
      unit: text,
    }),
  }
})

class FieldReader extends Reader {
  next(length: number): Uint8Array {
    return this.bytes.subarray(this.take(length), this.at)
  }

  /** Takes from the end. */
  last(length: number): Uint8Array {
    const { at } = this
    this.take(length)
    this.at = at
    this.end -= length
    return this.bytes.subarray(this.end, this.end + length)
  }

  rest(): Uint8Array {
    return this.next(this.end - this.at)
  }
}

const signerLength = (crypto: number): number =>
  SIGNER_LENGTHS[crypto] ?? fail('invalid-bytes', `The payload names an unknown kind of key, ${crypto}`)

function transactionFields(r: FieldReader, hasProof: boolean): Partial<VaultFields> {
  const genesisHash = r.last(32)
  return {
    genesisHash,
    ...(hasProof && { proof: under('proof', () => readMetadataProof(r)) }),
    call: r.next(r.compact()),
    extensions: r.rest(),
  }
}

function updateFields(r: FieldReader, crypto: number, code: number): Partial<VaultFields> {
  const signed = crypto !== UNSIGNED && {
    verifier: r.next(signerLength(crypto)),
    signature: r.last(crypto < 2 ? 64 : 65),
  }
  const content = r.next(r.compact())
  if (code === CODES.metadata) return { ...signed, metadata: content, genesisHash: r.next(32) }
  return { ...signed, ...(code === CODES.specs && { specs: decodeWhole(shapes().specs, content) }) }
}

function bodyFields(r: FieldReader, crypto: number, code: number, isItem: boolean): Partial<VaultFields> {
  const signer = (): Uint8Array => r.next(signerLength(crypto))
  switch (code) {
    case CODES.transaction:
    case CODES.mortalTransaction:
    case CODES.transactionWithProof:
      return { signer: signer(), ...transactionFields(r, code === CODES.transactionWithProof) }
    case CODES.derivedTransaction:
    case CODES.derivedTransactionWithProof:
      return {
        rootKey: r.next(32),
        path: decoderOf(shapes().text)(r) as string,
        ...transactionFields(r, code === CODES.derivedTransactionWithProof),
      }
    case CODES.message:
      return { signer: signer(), genesisHash: r.last(32), message: r.rest() }
    case CODES.messageForAnyChain:
      return { signer: signer(), message: r.rest() }
    case CODES.bulk: {
      if (isItem || r.byte() !== 0)
        fail('unsupported', 'This bulk request is of an unknown version, or holds another')
      const length = r.expectElements(r.compact(), 3)
      const items = Array.from({ length }, (_, i) => under(i, () => splitBody(r.next(r.compact()), true)))
      r.finish()
      return { items }
    }
    case CODES.metadata:
    case CODES.types:
    case CODES.specs:
      return updateFields(r, crypto, code)
    case CODES.derivations:
      return r.byte() === 0 ? { seeds: decoderOf(shapes().seeds)(r) as Untyped[] } : {}
    case CODES.hash:
    case CODES.derivationRequest:
      return {}
    default:
      return fail(
        'unsupported',
        `The payload is of a kind that Polkadot Vault does not have, ${toHex(Uint8Array.of(code))}`,
      )
  }
}

function splitBody(bytes: Uint8Array, isItem: boolean): VaultFields {
  const r = new FieldReader(bytes)
  const [crypto, code] = [r.byte(), r.byte()]
  return { crypto, code, ...bodyFields(r, crypto, code, isItem) }
}

export function splitVaultPayload(payload: Uint8Array): VaultFields {
  if (payload[0] !== SUBSTRATE) fail('invalid-bytes', 'These frames hold no request for Polkadot Vault')
  return locating(() => splitBody(payload.subarray(1), false))
}
