// A wallet asks, and we stand in for the phone.

import { toHex } from '../../core/hex'
import { fromCodes, utf8 } from '../../core/text'
import { FrameScanner } from '../../devices/frames'
import { signVaultRequest, toVaultAccount } from '../../devices/vault-answer'
import { splitVaultPayload } from '../../devices/vault-payload'
import {
  readVaultPayload,
  type VaultMessage,
  type VaultRequest,
  type VaultTransaction,
} from '../../devices/vault-scan'
import type { KeyPair } from '../../keys/key-pair'
import { chainOfGenesis } from '../../review/chain'
import { type ReviewText, reviewMessage } from '../../review/message'
import { accountOf, chainAccountOf } from '../accounts'
import { type ChainOptions, chainOf, genesisOf, reviewOf } from '../chain'
import { sourceOf } from '../code'
import { type CommonOptions, prefixOf, runtimeOf } from '../command'
import { misuse, refuse } from '../failure'
import { heading, jsonText, type Line, report, tell } from '../output'
import { confirm } from '../prompt'
import { reviewLines } from '../review'
import { keyOf, type SecretOptions, signerKeyOf } from '../secrets'
import { answerWith, type CodeOptions, checkCodeOutputs } from './codes'
import { scanFrames } from './scan'

type Options = CodeOptions & ChainOptions & SecretOptions & { name?: string; yes?: boolean }
type Item = (VaultTransaction | VaultMessage) & { review: ReviewText }

export async function showAccount(options: Options, address?: string): Promise<void> {
  const genesisHash =
    genesisOf(options) ?? misuse('A wallet imports an account for one chain: give --chain or --genesis-hash')
  if (address !== undefined && (options.uri ?? options.secretFile ?? options.keystore) !== undefined)
    misuse('Give either an address or a key')
  checkCodeOutputs(options)
  if (options.metadata) chainOf(runtimeOf(options), options)
  const known = chainOfGenesis(genesisHash)
  const isEthereum = known?.prefixes.length === 0
  const id =
    address === undefined
      ? (await keyOf({ ...options, scheme: options.scheme ?? (isEthereum ? 'ethereum' : undefined) }))
          .accountId
      : accountOf(options, address, { signs: true })
  const account = chainAccountOf(
    options,
    typeof id === 'string' ? id : toHex(id),
    isEthereum ? 20 : undefined,
  )
  if (known && isEthereum !== (account.length === 20))
    refuse(`${known.name} has no accounts of ${account.length} bytes`)
  const text = toVaultAccount(account, genesisHash, { name: options.name, prefix: prefixOf(options) })
  const json = { text, address: text.split(':')[1], genesisHash }
  await answerWith(options, options.json ? jsonText(json) : `${text}\n`, [utf8(text)])
}

/** What the frames ask for, and the review of each thing in it, all from the assembled bytes. */
async function scan(
  options: CommonOptions & ChainOptions,
  inputs: readonly string[],
): Promise<{ request: VaultRequest; items: Item[] }> {
  const payload = await scanFrames(inputs)
  const fields = splitVaultPayload(payload)
  const parts = fields.items ?? [fields]
  const source = options.metadata || parts.some(({ call }) => call) ? sourceOf(options.metadata) : undefined
  const runtime = parts.some(({ proof }) => proof) ? source?.hashedRuntime() : source?.runtime()
  const request = readVaultPayload(runtime, payload)
  const items = (request.kind === 'bulk' ? request.items : [request]).map((item) => ({
    ...item,
    review:
      item.kind === 'message'
        ? reviewMessage(item, genesisOf(options))
        : reviewOf(runtimeOf(options), options, [item]),
  }))
  return { request, items }
}

const linesOf = (items: readonly Item[], i: number, stream: NodeJS.WriteStream): Line[] => [
  ...(items.length > 1 ? [heading(`Transaction ${i + 1} of ${items.length}`)] : []),
  ...reviewLines(items[i].review, stream, [], items[i].kind === 'message' ? 'Details' : undefined),
]

export async function showFrames(options: CommonOptions & ChainOptions, inputs: string[]): Promise<void> {
  const { request, items } = await scan(options, inputs)
  report(
    options,
    () => ({ kind: request.kind, items }),
    () => items.flatMap((_, i) => linesOf(items, i, process.stdout)),
  )
}

/** Each signature as the wallet gets it: a transaction's after its scheme's byte. */
function signaturesIn(frames: readonly Uint8Array[], count: number, { scheme }: KeyPair): string[] {
  if (count === 1) return [`0x${fromCodes(frames[0])}`]
  const scanner = new FrameScanner()
  for (const frame of frames) scanner.add(frame)
  const size = scheme === 'ecdsa' || scheme === 'ethereum' ? 66 : 65
  const all = (scanner.payload() as Uint8Array).subarray(-count * size)
  return Array.from({ length: count }, (_, i) => toHex(all.subarray(i * size, (i + 1) * size)))
}

export async function signFrames(options: Options, inputs: string[]): Promise<void> {
  checkCodeOutputs(options)
  const { request, items } = await scan(options, inputs)
  const isBulk = items.length > 1
  const [{ signer }] = items
  for (const [i, item] of items.entries()) {
    const refusal =
      item.review.refusal ??
      (item.signer !== signer && `It is for ${item.signer}, and the first for ${signer}`)
    if (refusal) refuse(`${isBulk ? `Transaction ${i + 1}: ` : ''}${refusal}. Nothing was signed`)
  }
  for (const [i, { kind }] of items.entries()) {
    tell(linesOf(items, i, process.stderr))
    if (!options.yes)
      await confirm(isBulk ? `Sign transaction ${i + 1} of ${items.length}?` : `Sign this ${kind}?`)
  }
  const pair = await signerKeyOf(options, signer, prefixOf(options))
  const frames = await signVaultRequest(request, pair)
  const signatures = signaturesIn(frames, items.length, pair)
  const json = { kind: request.kind, signer, scheme: pair.scheme, signatures, frames }
  await answerWith(options, options.json ? jsonText(json) : `${signatures.join('\n')}\n`, frames)
}
