// Which rows of a sheet are its title and header, and which columns hold the addresses and the amounts.

import type { Token } from '../../review/amounts'
import { refuse } from '../failure'
import { type AmountRules, isOtherCurrency, isOwnSymbol, resemblesAmount } from './amount'
import type { Row, Sheet } from './sheet'

export interface LayoutRules extends AmountRules {
  addressColumn?: string
  amountColumn?: string
}

export interface Layout {
  address: number
  amount: number
  /** The title and the header. */
  above: Row[]
  /** Every other row, each of which must be a payment or a total. */
  body: Row[]
  /** The two cells that may be one amount, cut at an unquoted comma. */
  splitIn(row: Row): string | undefined
}

interface Table {
  separator: string
  header?: Row
  /** The rows with something like an address. */
  entries: Row[]
  columns: number[]
}

const ADDRESS_HEADING = /\b(address|adresse|account|wallet|recipient|beneficiary)/i
const AMOUNT_HEADING = /\b(amount|betrag|montant|importe)/i
const LABEL_HEADING =
  /^(#|n[or°]\.?|id|index|row|line|item|date|year|month|(invoice|ref|reference)( no\.?| number)?)$/i
const TOTAL =
  /^(grand |sub[ -]?)?(totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|zwischensumme)(?!\p{L})(.*)/iu

/** Also one that is cut, shortened or mistyped. */
export const resemblesAddress = (cell: string): boolean =>
  /[a-z\d]{32}|^0x[\da-f]|\w{4}(…|\.\.\.)\w{4}/i.test(cell) ||
  cell.split(/[^a-z\d]/i).some((word) => word.length > 15 && /\d.*[a-z]/i.test(word))

const hasAddress = ({ cells }: Row): boolean => cells.some(resemblesAddress)
const isAddressCell = (cell = ''): boolean => /^(?=.*[a-z])[a-z\d]{32,}$/i.test(cell)

/** Beside an address, only the word alone counts, since a recipient may be called "Total Design". */
export function totalKind(row: Row): 'total' | 'subtotal' | undefined {
  const label = row.cells
    .map((cell) => TOTAL.exec(cell))
    .find((match) => match && !(hasAddress(row) && /\p{L}/u.test(match[3])))
  return label ? (/^(sub|zwischen)/i.test(label[0]) ? 'subtotal' : 'total') : undefined
}

const headingOf = ({ header }: Table, column: number): string => header?.cells[column] ?? ''

const listed = (table: Table, columns: number[]): string =>
  columns.map((at) => `${at + 1}${headingOf(table, at) && ` ("${headingOf(table, at)}")`}`).join(', ')

function namedColumn(table: Table, flag: string, name: string): number {
  const headed = table.columns.filter(
    (at) => headingOf(table, at).toLowerCase() === name.trim().toLowerCase(),
  )
  const found = headed.length ? headed : table.columns.filter((at) => String(at + 1) === name)
  return found.length === 1
    ? found[0]
    : refuse(`${flag} must be the heading or the number of one column: ${listed(table, table.columns)}`)
}

function onlyColumn(table: Table, what: string, found: number[]): number {
  if (!found.length)
    refuse(`No column holds the ${what} of a payment. Commas, semicolons or tabs part the columns`)
  if (found.length > 1)
    refuse(`Columns ${listed(table, found)} could each be the ${what}. Name one with --${what}-column`)
  return found[0]
}

/** The columns in which at least half of the entries pass a test, or else any entry. */
function columnsOf({ columns, entries }: Table, test: (cell: string) => boolean): number[] {
  const counts = columns.map((at) => entries.filter(({ cells }) => test(cells[at] ?? '')).length)
  const usual = columns.filter((at) => 2 * counts[at] >= entries.length)
  return usual.length ? usual : columns.filter((at) => counts[at])
}

/** Whether a comma may have cut a number between the column `left` and the next. */
function isSplit(table: Table, row: Row, left: number, isNamed: boolean): boolean {
  const { separator, header, entries } = table
  const joins = ({ cells }: Row): boolean =>
    /^(\p{L}+\s)?\d+([.\s'’]\d{3})*$/u.test(cells[left] ?? '') &&
    /^\d+(\.\d+)?(E[+-]\d+|\s*\p{L}+)?$/u.test(cells[left + 1] ?? '')
  if (separator !== ',' || !joins(row)) return false
  const fits = ({ cells }: Row): boolean => cells.length === (header ?? row).cells.length
  if (!entries.every(fits)) return true
  if (header && !header.cells[left + 1]) return true
  // A number among a column's notes is more likely the rest of an amount.
  if (header) return !isNamed && !entries.every(joins)
  return !isNamed || !entries.every(joins)
}

function amountColumn(table: Table, address: number, token: Token | undefined): number {
  const numeric = columnsOf(table, (cell) => resemblesAmount(cell, token))
  const headed = table.columns.filter((at) => AMOUNT_HEADING.test(headingOf(table, at)))
  const all = table.columns.filter((at) => at !== address && (numeric.includes(at) || headed.includes(at)))
  const found = all.filter((at) => !LABEL_HEADING.test(headingOf(table, at)))
  // Such lines are refused one by one, which says more.
  const isRest = (at: number): boolean =>
    found.includes(at - 1) && table.entries.some((row) => isSplit(table, row, at - 1, false))
  return onlyColumn(
    table,
    'amount',
    found.filter((at) => !isRest(at)),
  )
}

/** A heading states no unit, but it can contradict one. */
function checkHeading(heading: string, { token, unit }: AmountRules): void {
  const words = heading.match(/\p{L}+|\p{Sc}/gu) ?? []
  const isSmallest = /planck|smallest|\bwei\b/i.test(heading)
  if (
    unit &&
    !words.some((word) => isOwnSymbol(word, token)) &&
    words.some((word) => isOtherCurrency(word, token))
  )
    refuse(`The amounts are headed "${heading}", but the chain's token is ${token?.tokenSymbol}`)
  if (isSmallest ? unit === 'tokens' : unit === 'smallest' && words.some((word) => isOwnSymbol(word, token)))
    refuse(`The amounts are headed "${heading}", which does not fit --unit ${unit}`)
}

export function layoutOf({ separator, rows }: Sheet, rules: LayoutRules): Layout {
  const entries = rows.filter(hasAddress)
  if (!entries.length) refuse('No line holds an address')
  const isAmount = (cell = ''): boolean => resemblesAmount(cell, rules.token)
  const leading = rows.slice(0, rows.indexOf(entries[0]))
  const headers = leading.filter(({ cells }) => cells.filter(Boolean).length > 1 && !cells.some(isAmount))
  const worded = headers.findLast(({ cells }) =>
    cells.some((cell) => ADDRESS_HEADING.test(cell) || AMOUNT_HEADING.test(cell)),
  )
  const header = worded ?? headers.at(-1)
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0)
  const table = { separator, header, entries, columns: [...Array(width).keys()] }

  const isNamed = rules.amountColumn !== undefined
  const address =
    rules.addressColumn === undefined
      ? onlyColumn(table, 'address', columnsOf(table, isAddressCell))
      : namedColumn(table, '--address-column', rules.addressColumn)
  const amount =
    rules.amountColumn === undefined
      ? amountColumn(table, address, rules.token)
      : namedColumn(table, '--amount-column', rules.amountColumn)
  checkHeading(headingOf(table, amount), rules)

  const mayPay = (row: Row): boolean => {
    const { cells, line } = row
    if (worded && line > worded.line) return true
    // Above a sure header, a title may end in a year.
    if (worded && /^20\d\d$/.test(cells[amount]) && !totalKind(row)) return false
    return cells.some(isAmount) && !worded
      ? true
      : isAmount(cells[amount]) || (/^\d/.test(cells[amount] ?? '') && Boolean(cells[address]))
  }
  const above = leading.filter((row) => !mayPay(row))
  return {
    address,
    amount,
    above,
    body: rows.filter((row) => !above.includes(row)),
    splitIn(row) {
      const left = [amount, amount - 1].find((at) => isSplit(table, row, at, isNamed))
      return left === undefined ? undefined : row.cells.slice(left, left + 2).join(',')
    },
  }
}
