import { type Command, Option } from 'commander'
import { toHex } from '../../core/hex'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { encodeNamedCall } from '../../metadata/typed-json'
import { amountText } from '../../review/amounts'
import { integerConstant } from '../../review/pallets'
import { counted } from '../../review/warnings'
import { chainOf, typingOf } from '../chain'
import { accountLengthOf, action, define, runtimeOf } from '../command'
import { about, misuse, refuse } from '../failure'
import { checkOutput, nameOf, readBytes, writeOutput } from '../files'
import { jsonText, tell, warn } from '../output'
import type { LayoutRules } from '../payout/layout'
import { type Payment, type Remark, readPayout, sumOf } from '../payout/payments'
import { readSheet } from '../payout/sheet'
import { byMessage, paymentWarnings } from '../payout/warnings'
import { type RequestOptions, withRequest, writeRequest } from '../request'
import { hasParams } from '../tx-options'

type Options = RequestOptions &
  Omit<LayoutRules, 'token' | 'mark'> & { decimalMark?: 'point' | 'comma'; callOnly?: boolean }

function refuseFaults(name: string, faults: readonly Remark[]): never {
  tell(faults.map(({ line, message }) => `line ${line}: ${message}`))
  return refuse(`${name} has ${counted(new Set(faults.map(({ line }) => line)).size, 'bad line')}`)
}

function checkLimit(runtime: Runtime, count: number): void {
  const limit = integerConstant(contextOf(runtime), 'Utility', 'batched_calls_limit')
  if (limit !== undefined && count > limit)
    refuse(`This chain takes at most ${limit} calls in a batch, and the file has ${count}. Split the file`)
}

function payout(options: Options, file: string): void {
  const { callOnly, from, decimalMark } = options
  if (!callOnly && from === undefined) misuse('Give --from, the account that will sign, or --call-only')
  if (callOnly && (from !== undefined || hasParams(options)))
    misuse('--call-only makes no request, so it takes no --from, nonce, tip or lifetime')
  checkOutput(options)
  const runtime = runtimeOf(options)
  const chain = chainOf(runtime, options)
  if (chain.refusal) refuse(chain.refusal)
  // Foreign addresses are warned of below, by their lines.
  const typing = typingOf(runtime, options, () => {})
  const transferOf = ({ account, amount }: Pick<Payment, 'account' | 'amount'>): Uint8Array =>
    encodeNamedCall(typing, 'Balances.transfer_keep_alive', { dest: account, value: String(amount) })
  const batchOf = (calls: Uint8Array[]): Uint8Array =>
    encodeNamedCall(typing, 'Utility.batch_all', { calls: calls.map((call) => toHex(call)) })
  const accountLength = accountLengthOf(options)
  about('This chain cannot make a payout', () =>
    batchOf([transferOf({ account: toHex(new Uint8Array(accountLength)), amount: 0n })]),
  )

  const path = file.replace(/^@/, '')
  const bytes = readBytes(path)
  const mark = decimalMark && (decimalMark === 'point' ? '.' : ',')
  const { payments, faults, warnings, unpaid } = about(nameOf(path), () =>
    readPayout(readSheet(bytes), { ...options, token: chain.token, mark, accountLength, check: transferOf }),
  )
  if (faults.length) refuseFaults(nameOf(path), faults)
  checkLimit(runtime, payments.length)
  const call = batchOf(payments.map(transferOf))

  const total = sumOf(payments)
  const recipients = new Set(payments.map(({ account }) => account)).size
  tell(unpaid.map(({ line, message }) => `Line ${line} is not paid: ${message}`))
  for (const text of byMessage([...warnings, ...paymentWarnings(contextOf(runtime), chain, payments)]))
    warn(text)
  tell([
    `${counted(payments.length, 'payment')} to ${counted(recipients, 'recipient')}, ${amountText(total, chain.token)} in all`,
  ])
  if (!callOnly) writeRequest(runtime, options, call)
  else
    writeOutput(
      options,
      options.json ? jsonText({ hex: call, count: payments.length, total }) : `${toHex(call)}\n`,
    )
}

export function addPayout(tx: Command): void {
  const command = withRequest(
    define(
      tx,
      'payout <file>',
      'make one request that pays a CSV of addresses and amounts',
      'tx payout march.csv --from ADDRESS --chain polkadot --nonce 0 --block-number 17844552 --block-hash HASH --out request.json',
      'tx payout march.csv --chain polkadot --unit tokens --decimal-mark comma --call-only',
    ),
  )
  // A call alone has no signer.
  command.options.find(({ long }) => long === '--from')?.makeOptionMandatory(false)
  command
    .option('--call-only', "write only the call's hex, to wrap for a multisig or a proxy")
    .optionsGroup('Reading the file:')
    .addOption(new Option('--unit <unit>', 'of amounts without a symbol').choices(['tokens', 'smallest']))
    .addOption(new Option('--decimal-mark <mark>', 'settles 1,500 and 1.500').choices(['point', 'comma']))
    .option('--address-column <column>', 'its heading, or its number from 1')
    .option('--amount-column <column>', 'its heading, or its number from 1')
    .option('--exact', 'take amounts that look cut to 15 digits as they stand')
    .action(action(payout))
}
