import { isRecord } from '../core/checks'
import { describe, expected, fail } from '../core/errors'

/** A chain's native token. Metadata does not show it: a node's `system_properties` does. */
export interface Token {
  decimals: number
  tokenSymbol: string
}

const SYMBOL = /^\p{L}[\p{L}\p{N}_.$-]{0,23}$/u
const NUMBER_AND_SYMBOL = /^([^\p{L}]*?(?:e[+-]?\d+(?!\p{L}))?)\s*(\p{L}\S*)?$/iu
/** A u256 has 78 digits. */
const LONGEST_AMOUNT = 400

export function checkToken(token: Token): Token {
  if (!isRecord(token as unknown)) expected('a token: { decimals, tokenSymbol }', token, 'invalid-argument')
  const { decimals, tokenSymbol } = token
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 255)
    expected("the token's decimals, from 0 to 255", decimals, 'invalid-argument')
  // A symbol such as `0 DOT` would make one amount read as another.
  if (typeof tokenSymbol !== 'string' || !SYMBOL.test(tokenSymbol))
    expected("the token's symbol, one word that starts with a letter", tokenSymbol, 'invalid-argument')
  return { decimals, tokenSymbol }
}

/** `value` over ten to the power of `decimals`, exactly. */
export function decimalText(value: bigint, decimals: number): string {
  const digits = String(value < 0n ? -value : value).padStart(decimals + 1, '0')
  const point = digits.length - decimals
  const fraction = digits.slice(point).replace(/0+$/, '')
  return `${value < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`
}

/**
 * An amount of the smallest unit, in tokens. It is never rounded.
 *
 * @example formatAmount(15_000_000_000n, { decimals: 10, tokenSymbol: 'DOT' }) // '1.5 DOT'
 */
export function formatAmount(value: bigint | number | string, token: Token): string {
  const { decimals, tokenSymbol } = checkToken(token)
  const isDigits = typeof value === 'string' && value.length < LONGEST_AMOUNT && /^-?\d+$/.test(value)
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value) && !isDigits)
    expected('a whole amount of the smallest unit', value)
  return `${decimalText(BigInt(value), decimals)} ${tokenSymbol}`
}

export const grouped = (value: bigint): string => String(value).replace(/\B(?=(\d{3})+$)/g, ' ')

/** In tokens where they are known. Otherwise in groups of digits, so that one too many stands out. */
export const amountText = (value: bigint, token: Token | undefined): string =>
  token ? formatAmount(value, token) : `${grouped(value)} of the smallest unit`

function faultOf(number: string): string | undefined {
  if (/^\d+(\.\d+)?$/.test(number)) return undefined
  if (/^[-−]/.test(number)) return 'is negative'
  if (/\de/i.test(number)) return 'has an exponent: write every digit'
  if (number.includes(','))
    return 'has a comma, which may mark thousands or decimals: write no separators, and a point before decimals'
  if (/\d[\s'’_]+\d|\..*\./.test(number)) return 'has separators between its digits: leave them out'
  return /^\.\d+$|^\d+\.$/.test(number)
    ? 'needs a digit on each side of its point'
    : 'is not a number and a symbol'
}

/**
 * The smallest units in an amount such as `'1.5 DOT'`. A bare integer already counts those. What would need
 * rounding, or could be read in two ways, is an error.
 */
export function parseAmount(text: string, token: Token): bigint {
  const { decimals, tokenSymbol } = checkToken(token)
  if (typeof text !== 'string' || text.length > LONGEST_AMOUNT)
    expected(`an amount such as "2.5 ${tokenSymbol}"`, text)
  const refuse = (why: string): never => fail('invalid-value', `The amount ${describe(text)} ${why}`)
  const [, number = '', symbol] = NUMBER_AND_SYMBOL.exec(text.trim()) ?? []
  const fault = faultOf(number)
  if (fault) refuse(fault)
  const [whole, given] = number.split('.')
  if (symbol === undefined)
    return given === undefined
      ? BigInt(whole)
      : refuse(`has no unit: write "${number} ${tokenSymbol}", or a whole number of the smallest unit`)
  if (symbol.toUpperCase() !== tokenSymbol.toUpperCase())
    refuse(`is not in the chain's token, ${tokenSymbol}`)
  const fraction = (given ?? '').replace(/0+$/, '')
  if (fraction.length > decimals)
    refuse(`has ${fraction.length} decimals, but ${tokenSymbol} has only ${decimals}`)
  return BigInt(whole + fraction.padEnd(decimals, '0'))
}
