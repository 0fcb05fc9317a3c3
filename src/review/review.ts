import { toAccountId } from '../address/account'
import { sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { locating, printable } from '../core/errors'
import type { Hex } from '../core/hex'
import { type BytesLike, toBytes, toHex } from '../core/hex'
import type { SigningRequest } from '../extrinsic/request'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { amountText, grouped, type Token } from './amounts'
import { formatWarning, identifyChain, otherChain } from './chain'
import { callWarnings, tipWarning } from './hazards'
import { lifetimeText } from './lifetime'
import { type ReviewMultisig, reviewMultisigs } from './multisigs'
import type { Prediction } from './prediction'
import { type Subject, subjectOf, type WalletRequest } from './subject'
import { otherRecipients, type ReviewTotal, totalOf, totalText } from './total'
import { type ReviewWarning, tally } from './warnings'
import { xcmDestinations, xcmRecipients } from './xcm'

// The one model of what is being signed. The command and the page only render it.

import { type ReviewField, ReviewWalk } from './walk'

/** A label and its text. */
export interface ReviewRow {
  label: string
  text: string
}

/** All that is shown before signing, as plain data. Its text is safe to print. */
export interface Review {
  /** `name` and `token` are there only where they are known. */
  chain: { name?: string; specName: string; specVersion: number; genesisHash?: Hex; token?: Token }
  signer: string
  /** Every field of the call, then of any extensions that `details` and `summary` do not cover. */
  trees: { title: string; fields: ReviewField[] }[]
  /** What a signer seldom needs, such as the nonce and the hashes. */
  details: ReviewRow[]
  /** The last screen, in words. It belongs right beside the decision, with `warnings`. */
  summary: ReviewRow[]
  warnings: ReviewWarning[]
  /** Why this must not be signed. */
  refusal?: string
  /** How many calls there are of each kind, at any depth. */
  calls: { name: string; count: number }[]
  total: ReviewTotal
  /** In the smallest unit, as decimal text. */
  tip: string
  multisigs: ReviewMultisig[]
  /** Only from `reviewEvidence`. */
  prediction?: Prediction
}

/** The options of `reviewRequest`. */
export interface ReviewOptions {
  /** The native token of a chain that is not a known one. */
  token?: Token
  /** The chain that the signer means. A request for any other gets a refusal. */
  genesisHash?: BytesLike
}

/** More recipients than this are only counted on the last screen. */
const NAMED_ACCOUNTS = 2

export const rowsOf = (rows: readonly (readonly [string, string | false | undefined])[]): ReviewRow[] =>
  rows.flatMap(([label, text]) => (text ? { label, text: printable(text) } : []))

export const inline = ({ key, variants, text, children = [] }: ReviewField): string =>
  [
    typeof key === 'string' && key && `${key}:`,
    variants.join('.'),
    text,
    children.length && `(${children.map(inline).join(', ')})`,
  ]
    .filter(Boolean)
    .join(' ')

function accountRows(label: string, accounts: readonly string[]): [string, string][] {
  const more = accounts.length - NAMED_ACCOUNTS
  return accounts
    .slice(0, NAMED_ACCOUNTS)
    .map((account, i) => [label, i && more > 0 ? `${account} and ${more} more` : account])
}

function detailRows(first: Subject, last: Subject): ReviewRow[] {
  return rowsOf([
    ['Genesis', first.genesisHash],
    ['Nonce', first === last ? first.nonce : first.nonce && `${first.nonce} to ${last.nonce}`],
    ['Birth hash', first.period !== undefined && first.birthHash],
    ['Metadata hash', first.metadataHash],
    ['Version', first.version === 5 && `5, extension version ${first.extensionVersion}`],
  ])
}

const IMMORTAL: ReviewWarning = {
  code: 'immortal',
  title: 'immortal',
  message: 'It never expires, and can run again if the account is ever emptied.',
}

/** One review of requests that differ only in their call and nonce. */
export function reviewRequests(
  runtime: AnyRuntime,
  requests: readonly (SigningRequest | string | WalletRequest)[],
  options: ReviewOptions = {},
): Review {
  checkKeys(options as unknown, ['token', 'genesisHash'], 'option', 'invalid-argument')
  const context = contextOf(runtime)
  const subjects = requests.map((request) => subjectOf(runtime, request))
  const [first] = subjects
  const { signer, genesisHash, feeAsset } = first
  const meant = options.genesisHash === undefined ? undefined : toHex(toBytes(options.genesisHash))
  const other = otherChain(meant, genesisHash)
  const chain = identifyChain(context, genesisHash, other ? undefined : options.token)
  const { known, token } = chain
  const { specName, specVersion } = context.version()

  const walk = new ReviewWalk(context, chain, signer)
  const trees = subjects.map(({ call, nonce }, i) => ({
    title: subjects.length > 1 ? `Call ${i + 1} of ${subjects.length}, nonce ${nonce}` : 'Call',
    fields: [walk.field('', context.callShape(), call)],
  }))
  const others = first.others.map(({ title, shape, value }) => walk.field(title, shape, value))
  if (others.length) trees.push({ title: 'Extensions', fields: others })
  const asset = feeAsset && inline(walk.field('', feeAsset.shape, feeAsset.value))

  const calls = [...tally(walk.calls.map(({ title }) => title))].map(([name, count]) => ({ name, count }))
  const total = totalOf(context, walk.calls, token)
  const { multisigs, warnings: multisigWarnings } = reviewMultisigs(context, walk.calls)
  const tip = first.tip * BigInt(subjects.length)
  const tipText = tip && token ? `${grouped(tip)} (${amountText(tip, token)})` : grouped(tip)
  const refusal = subjects.find((subject) => subject.refusal)?.refusal ?? chain.refusal ?? other
  const warnings = [
    chain.warnings,
    (first.typedSigner && formatWarning(context, first.typedSigner, known)) || [],
    first.period === undefined ? IMMORTAL : [],
    tipWarning(context, tip, BigInt(total.amount), token),
    multisigWarnings,
    callWarnings(walk.calls),
  ].flat()

  const summary = rowsOf([
    ['Chain', `${known?.name ?? 'unknown'} (${specName} ${specVersion})`],
    ['Signer', signer],
    ['Calls', calls.map(({ name, count }) => `${count} × ${name}`).join(', ')],
    ...multisigs.slice(0, 1).flatMap(({ account, threshold, signatories, callHash }): [string, string][] => [
      ['Multisig', `${account ?? 'not known'} (${threshold} of ${signatories})`],
      ['Call hash', multisigs.length > 1 ? `${callHash} and ${multisigs.length - 1} more` : callHash],
    ]),
    ['Sends', totalText(total, token)],
    ...accountRows('From', total.senders.some((sender) => !sameAccount(sender, signer)) ? total.senders : []),
    ...accountRows('To', total.recipients.length > NAMED_ACCOUNTS ? [] : total.recipients),
    ...accountRows(total.recipients.length ? 'Also to' : 'To', otherRecipients(walk.calls)),
    ...accountRows('To, by XCM', xcmRecipients(walk.calls)),
    ['XCM goes to', xcmDestinations(context, walk.calls, known).join(', ')],
    ['Tip', subjects.length > 1 && tip ? `${tipText} in all` : tipText],
    ['Fee asset', asset],
    ['Lifetime', lifetimeText(context, first)],
  ])
  return {
    chain: {
      ...(known && { name: known.name }),
      specName: printable(specName),
      specVersion,
      ...(genesisHash && { genesisHash }),
      ...(token && { token: { ...token } }),
    },
    signer,
    trees,
    details: detailRows(first, subjects[subjects.length - 1]),
    summary,
    warnings: warnings.map((warning) => ({ ...warning, message: printable(warning.message) })),
    ...(refusal && { refusal: printable(refusal) }),
    calls,
    total,
    tip: String(tip),
    multisigs,
  }
}

const sameAccount = (a: string, b: string): boolean => sameBytes(toAccountId(a), toAccountId(b))

/**
 * What a signer should see of a request, or of a wallet's payload. Sign only where it has no `refusal`.
 *
 * @example for (const { label, text } of reviewRequest(runtime, request).summary) console.log(label, text)
 */
export function reviewRequest(
  runtime: AnyRuntime,
  request: SigningRequest | string | WalletRequest,
  options?: ReviewOptions,
): Review {
  return locating(() => reviewRequests(runtime, [request], options))
}
