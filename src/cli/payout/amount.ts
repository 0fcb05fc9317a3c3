// Amounts as spreadsheets of any country write them.

import { parseAmount, type Token } from '../../review/amounts'
import { KNOWN_CHAINS } from '../../review/known-chains'
import { refuse } from '../failure'

export type Mark = '.' | ','

export interface AmountRules {
  token?: Token
  /** The unit of an amount without a symbol. */
  unit?: 'tokens' | 'smallest'
  /** The decimal mark that the user states. */
  mark?: Mark
  /** The user vouches that no spreadsheet has cut the digits. */
  exact?: boolean
}

const MARKS = ['.', ','] as const
const MARK_NAMES = { '.': 'point', ',': 'comma' }
const NUMBERS = {
  '.': /^(\d+|[1-9]\d{0,2}([,\s'’_])\d{3}(?:\2\d{3})*)(?:\.(\d+))?$/,
  ',': /^(\d+|[1-9]\d{0,2}([.\s'’_])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
}
const EXPONENT = /^[\d.,]+e[+-]?\d+(?!\p{L})/iu
const SPREADSHEET_DIGITS = 15
const CURRENCIES = [
  'USD',
  'EUR',
  'GBP',
  'CHF',
  'JPY',
  'CNY',
  'USDT',
  'USDC',
  'DAI',
  'BTC',
  'ETH',
  '$',
  '€',
  '£',
]

export const isOwnSymbol = (word: string, token: Token | undefined): boolean =>
  word.toUpperCase() === token?.tokenSymbol.toUpperCase()

export const isOtherCurrency = (word: string, token: Token | undefined): boolean =>
  token !== undefined &&
  !isOwnSymbol(word, token) &&
  (CURRENCIES.includes(word) || KNOWN_CHAINS.some((chain) => chain.token.tokenSymbol === word))

function partsOf(cell: string): { number: string; symbol?: string } {
  const [, number, symbol] = /^([^\p{L}\p{Sc}]*)([\p{L}\p{Sc}]\S*)$/u.exec(cell) ?? []
  if (number) return { number: number.trim(), symbol }
  const [, before, after] = /^(\p{Sc}|\p{L}\S*\s)([^\p{L}]+)$/u.exec(cell) ?? []
  return before ? { number: after.trim(), symbol: before.trim() } : { number: cell }
}

/** Whether a cell was meant as an amount, though perhaps a bad one. Dates and notes were not. */
export function resemblesAmount(cell: string, token: Token | undefined): boolean {
  if (EXPONENT.test(cell) && cell.length < 32) return true
  const { number, symbol } = partsOf(cell)
  const isSymbol = !symbol || isOwnSymbol(symbol, token) || /^([a-z]{0,2}[A-Z]{2,6}|\p{Sc})$/u.test(symbol)
  const isDate = /^\d{1,4}\.\d\d?\.\d{1,4}$/.test(number)
  return isSymbol && !isDate && /^[-−+(]?[.,]?\d[\d.,\s'’_]*\)?$/.test(number)
}

/** The decimal mark that an amount implies, if only one fits it. */
export function markOf(cell: string): Mark | undefined {
  const fitting = MARKS.filter((mark) => NUMBERS[mark].test(partsOf(cell).number))
  return fitting.length === 1 ? fitting[0] : undefined
}

/** `shown` holds the marks that the file's amounts imply. */
function digitsOf(cell: string, stated: Mark | undefined, shown: ReadonlySet<Mark>): [string, string] {
  const { number } = partsOf(cell)
  if (/^[-−(]/.test(number)) refuse('is negative')
  const own = markOf(cell)
  if (stated && own && own !== stated) refuse(`does not fit --decimal-mark ${MARK_NAMES[stated]}`)
  if (!stated && own && shown.size > 1)
    refuse(`implies a decimal ${MARK_NAMES[own]}, and other lines do not. Write all amounts in one way`)
  const [, whole, , fraction = ''] = NUMBERS[stated ?? own ?? '.'].exec(number) ?? refuse('is not a number')
  const isSettled = stated || own || (number.includes('.') && shown.has('.') && !shown.has(','))
  if (/[.,]/.test(number) && !isSettled)
    refuse('is ambiguous: its mark may be for thousands or for decimals. Give --decimal-mark point or comma')
  return [whole.replace(/\D/g, ''), fraction.replace(/0+$/, '')]
}

/** The smallest units in a cell. An error's message goes on from "the amount …". */
export function readAmount(cell: string, rules: AmountRules, shown: ReadonlySet<Mark>): bigint {
  const { token, unit, mark } = rules
  if (EXPONENT.test(cell))
    refuse(
      'has an exponent, so a spreadsheet may have rounded it. Format the column as text, and enter it again',
    )
  if (cell.length > 120 || !/\d/.test(cell)) refuse('is not a number')
  const { symbol } = partsOf(cell)
  const [whole, fraction] = digitsOf(cell, mark, shown)
  if (!symbol && !unit) refuse('has no unit. Write its symbol, or give --unit tokens or --unit smallest')
  if (!symbol && unit === 'smallest')
    return fraction ? refuse('has decimals, which the smallest unit cannot have') : BigInt(whole)
  if (!token) refuse('is in tokens, and the token is not known. Give --chain, or --symbol and --decimals')
  const { tokenSymbol, decimals } = token
  if (symbol && !isOwnSymbol(symbol, token)) refuse(`is not in the chain's token, ${tokenSymbol}`)
  if (fraction.length > decimals)
    refuse(`has ${fraction.length} decimals, but ${tokenSymbol} has only ${decimals}`)
  return parseAmount(`${whole}.${fraction || 0} ${tokenSymbol}`, token)
}

/**
 * Whether a bare number is what a spreadsheet leaves of a longer one: 15 digits, and then zeros. The last of the
 * 15 may be zeros by chance.
 */
export function cutShort(
  cell: string,
  value: bigint,
  { exact }: AmountRules,
): 'likely' | 'perhaps' | undefined {
  const digits = String(value)
  if (exact || partsOf(cell).symbol || digits.length <= SPREADSHEET_DIGITS) return undefined
  const spare = SPREADSHEET_DIGITS - digits.replace(/0+$/, '').length
  return spare === 0 ? 'likely' : spare === 1 || spare === 2 ? 'perhaps' : undefined
}
