import { formatAccount, toAccountId } from '../address/account'
import { checkPrefix, GENERIC_PREFIX } from '../address/ss58'
import { type ByteArray, concat, sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail, printable } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { signedForm } from '../extrinsic/draft'
import { checkSigner, type SchemeName, type Signer } from '../keys/key-pair'
import { isInBytes } from '../keys/message'
import { SCHEMES } from '../keys/schemes'
import { chainOfGenesis } from '../review/chain'
import { compactBytes } from '../scale/lengths'
import { fountainFrames } from './frames'
import { VAULT_SCHEMES } from './vault-payload'

// What we show a wallet when we stand in for the phone: the account, and signatures.

import type { VaultMessage, VaultRequest, VaultTransaction } from './vault-scan'

const BULK_REPLY = 4
const BULK_SLICE = 128

/** As Vault does, an Ethereum signature gets the tag of ecdsa. */
const tagOf = (scheme: SchemeName): number => Math.min(VAULT_SCHEMES.indexOf(scheme), 2)

async function signItem(item: VaultTransaction | VaultMessage, signer: Signer): Promise<Uint8Array> {
  const bytes = toBytes(item.kind === 'message' ? item.message : item.payload).slice()
  if (item.kind === 'message' && !isInBytes(bytes))
    fail('invalid-value', 'The message is not wrapped in <Bytes>')
  const signed = item.kind === 'transaction' ? signedForm(bytes, 4) : bytes
  const signature = toBytes(await signer.sign(signed.slice()))
  if (!SCHEMES[signer.scheme].verify(signed, signature, signer.accountId))
    fail('bad-signature', "The signer's signature does not verify")
  return item.kind === 'message' ? signature : concat([tagOf(signer.scheme)], signature)
}

/**
 * Signs what `fromVaultFrames` gave, and gives the bytes of each QR frame of the reply. Review it first. A single
 * signature is one frame of text.
 */
export async function signVaultRequest(request: VaultRequest, signer: Signer): Promise<ByteArray[]> {
  checkSigner(signer)
  if (!['transaction', 'message', 'bulk'].includes(request?.kind))
    expected('a complete request from fromVaultFrames', request?.kind, 'invalid-argument')
  const items = request.kind === 'bulk' ? request.items : [request]
  const other = items.find((item) => !sameBytes(toAccountId(item.signer), toBytes(signer.accountId)))
  if (other) fail('invalid-argument', `This key is not that of ${other.signer}, who is asked to sign`)
  const signatures: Uint8Array[] = []
  for (const item of items) signatures.push(await signItem(item, signer))
  if (signatures.length === 1) return [utf8(toHex(signatures[0]).slice(2))]
  const reply = signatures.reduce(
    (all, each) => concat(all, each),
    concat([BULK_REPLY], compactBytes(signatures.length)),
  )
  return fountainFrames(reply, BULK_SLICE)
}

/**
 * The text of the QR code by which a wallet imports an account. A 32-byte account is written with the prefix of a
 * known chain, else with `prefix`.
 */
export function toVaultAccount(
  account: BytesLike,
  genesisHash: BytesLike,
  options: { name?: string; prefix?: number } = {},
): string {
  checkKeys(options as unknown, ['name', 'prefix'], 'option', 'invalid-argument')
  const { name, prefix = GENERIC_PREFIX } = options
  const [id, genesis] = [toAccountId(account), toBytes(genesisHash)]
  if (genesis.length !== 32) expected('a genesis hash of 32 bytes', genesis, 'invalid-argument')
  if (name !== undefined && (typeof name !== 'string' || printable(name) !== name))
    expected('plain text for name', name, 'invalid-argument')
  const address = formatAccount(id, chainOfGenesis(toHex(genesis))?.prefixes[0] ?? checkPrefix(prefix))
  return [
    id.length === 20 ? 'ethereum' : 'substrate',
    address,
    toHex(genesis),
    ...(name && id.length === 32 ? [name] : []),
  ].join(':')
}

/** The account in the text of such a QR code. A private key's is refused. */
export function fromVaultAccount(text: string): { address: string; genesisHash?: Hex; name?: string } {
  const [kind, address = '', genesisHash, ...name] = String(text).trim().split(':')
  if (kind.toLowerCase() === 'secret')
    fail(
      'invalid-secret',
      'This QR code is a private key, not an account. Do not show it to a camera or to anyone',
    )
  if (kind !== 'substrate' && kind !== 'ethereum')
    fail('invalid-address', 'This is no account of Polkadot Vault, which starts with substrate: or ethereum:')
  toAccountId(address, kind === 'ethereum' ? 20 : 32)
  if (genesisHash !== undefined && !/^0x[\da-f]{64}$/i.test(genesisHash))
    fail('invalid-value', "The account's genesis hash is damaged")
  return {
    address,
    ...(genesisHash && { genesisHash: genesisHash.toLowerCase() as Hex }),
    ...(name.length > 0 && { name: name.join(':') }),
  }
}
