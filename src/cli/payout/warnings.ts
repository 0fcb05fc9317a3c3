import type { Context } from '../../metadata/context'
import { amountText } from '../../review/amounts'
import { type ChainIdentity, formatWarning } from '../../review/chain'
import { existentialDeposit } from '../../review/pallets'
import type { Payment, Remark } from './payments'

/** What may be a mistake in payments that the chain can read. */
export function paymentWarnings(
  context: Context,
  chain: ChainIdentity,
  payments: readonly Payment[],
): Remark[] {
  const deposit = existentialDeposit(context) ?? 0n
  const firstLines = new Map<string, number>()
  const warnings: Remark[] = []
  for (const { line, address, account, amount } of payments) {
    const warn = (message: string): unknown => warnings.push({ line, message })
    if (firstLines.has(account)) warn(`The recipient of line ${firstLines.get(account)} is paid again`)
    else firstLines.set(account, line)
    if (amount === 0n) warn('The amount is zero')
    else if (amount < deposit)
      warn(
        `The amount is under the existential deposit of ${amountText(deposit, chain.token)}. If the account does not exist yet, the whole payout fails`,
      )
    if (/^0x0+$/.test(account)) warn('The recipient is the zero account')
    if (address.startsWith('0x') && address.length > 42)
      warn('The recipient is in hex, which has no checksum and may as well be a hash')
    const foreign = formatWarning(context, address, chain.known)
    // Without the address, the lines of one format share a message.
    if (foreign) warn(foreign.message.replace(address, 'The address'))
  }
  return warnings
}

/** One line of text for each message, with all the lines of the file that it is about. */
export function byMessage(remarks: readonly Remark[]): string[] {
  const lines = new Map<string, number[]>()
  for (const { line, message } of remarks) lines.set(message, [...(lines.get(message) ?? []), line])
  return [...lines].map(([message, all]) => `line${all.length > 1 ? 's' : ''} ${all.join(', ')}: ${message}`)
}
