// The payments in a sheet. Each row is paid, checked as a total, reported as a title, or a fault.

import { toAccountId } from '../../address/account'
import { SubscaleError } from '../../core/errors'
import { type Hex, toHex } from '../../core/hex'
import { amountText } from '../../review/amounts'
import { Failure, refuse } from '../failure'
import { cutShort, isOtherCurrency, markOf, readAmount } from './amount'
import { type LayoutRules, layoutOf, resemblesAddress, totalKind } from './layout'
import type { Row, Sheet } from './sheet'

export interface Payment {
  line: number
  /** As the file has it. */
  address: string
  account: Hex
  amount: bigint
}

export interface Remark {
  line: number
  message: string
}

export interface PayoutRules extends LayoutRules {
  accountLength: 20 | 32
  /** Throws where the chain cannot take a payment. */
  check(payment: Payment): void
}

export interface Payout {
  payments: Payment[]
  faults: Remark[]
  warnings: Remark[]
  /** The rows that are rightly not paid. */
  unpaid: Remark[]
}

export const sumOf = (payments: readonly Payment[]): bigint =>
  payments.reduce((sum, { amount }) => sum + amount, 0n)

const quoted = (text: string): string => `"${text.length > 70 ? `${text.slice(0, 70)}…` : text}"`

function accountIn(cell: string, length: number): Hex {
  if (!cell) refuse('There is no address')
  if (/^[\d.,]+E\+\d+$/i.test(cell)) refuse('A spreadsheet has made a number of the address')
  if (!resemblesAddress(cell)) refuse(`${quoted(cell)} is not an address`)
  if (length === 20 && !cell.startsWith('0x')) refuse("This chain's addresses are 0x and 40 hex digits")
  return toHex(toAccountId(cell, length))
}

export function readPayout(sheet: Sheet, rules: PayoutRules): Payout {
  const layout = layoutOf(sheet, rules)
  const shown = new Set(layout.body.flatMap(({ cells }) => markOf(cells[layout.amount] ?? '') ?? []))
  const payments: Payment[] = []
  const faults: Remark[] = []
  const warnings: Remark[] = []
  const totals: { line: number; amount: bigint; kind: string }[] = []
  const unpaid = layout.above.map(({ line, cells }) => ({
    line,
    message: `a title or header, ${quoted(cells.filter(Boolean).join(', '))}`,
  }))

  function attempt<T>(line: number, step: () => T, subject = ''): T | undefined {
    try {
      return step()
    } catch (error) {
      if (!(error instanceof Failure || error instanceof SubscaleError)) throw error
      faults.push({ line, message: subject + error.message })
      return undefined
    }
  }

  function amountIn(row: Row): bigint | undefined {
    const { line, cells } = row
    const split = layout.splitIn(row)
    const cell = split ?? cells[layout.amount]
    if (!cell) return attempt(line, () => refuse('There is no amount'))
    const subject = `The amount ${quoted(cell)} `
    const read = (): bigint => {
      if (split)
        refuse(
          'lies in two cells. If it is one number, put it in quotes. If not, give every column a heading, and give --amount-column',
        )
      const beside = cells[layout.amount + 1] ?? ''
      if (!/\p{L}/u.test(cell) && isOtherCurrency(beside, rules.token))
        refuse(`stands beside ${beside}, which is not the chain's token`)
      const amount = readAmount(cell, rules, shown)
      const cut = cutShort(cell, amount, rules)
      if (cut === 'likely')
        refuse(
          'stops at 15 significant digits, where a spreadsheet cuts numbers. If it is right, give --exact',
        )
      if (cut)
        warnings.push({ line, message: 'A spreadsheet may have cut the amount to 15 significant digits' })
      return amount
    }
    return attempt(line, read, subject)
  }

  for (const row of layout.body) {
    const { line, cells } = row
    const kind = totalKind(row)
    if (kind && cells.some(resemblesAddress)) {
      faults.push({ line, message: `This is called a ${kind}, but has an address. Remove one or the other` })
      continue
    }
    const address = cells[layout.address] ?? ''
    const account = kind ? undefined : attempt(line, () => accountIn(address, rules.accountLength))
    const amount = amountIn(row)
    if (amount === undefined) continue
    if (kind) totals.push({ line, amount, kind })
    if (!account) continue
    const payment = { line, address, account, amount }
    attempt(line, () => rules.check(payment))
    payments.push(payment)
  }

  // A sum means nothing while a line is unread.
  for (const [i, { line, amount, kind }] of faults.length ? [] : totals.entries()) {
    const after = totals[i - 1]?.line ?? 0
    const sum = sumOf(payments.filter((paid) => kind === 'total' || (paid.line > after && paid.line < line)))
    const [stated, found] = [amount, sum].map((value) => amountText(value, rules.token))
    if (sum === amount) unpaid.push({ line, message: `a ${kind}, which agrees with the payments` })
    else faults.push({ line, message: `The ${kind} is ${stated}, but the payments add up to ${found}` })
  }
  return { payments, faults, warnings, unpaid }
}
