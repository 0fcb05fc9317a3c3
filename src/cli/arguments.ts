// Arguments as people type them. Each may also be `@FILE`, or `-` for standard input.

import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { parse } from 'lossless-json'
import { describe } from '../core/errors'
import { looksLike, numberIn, pastedBytesOrNull } from '../core/pasted'
import { about, misuse, refuse } from './failure'
import { readText } from './files'

export function textOf(argument: string): string {
  return (
    argument === '-' ? readText('-') : argument.startsWith('@') ? readText(argument.slice(1)) : argument
  ).trim()
}

const LONG_STRING = 10_000
const WHOLE_NUMBERS =
  'Amounts are whole numbers in the chain\'s smallest unit, with no decimal point, separator or exponent, or text with a symbol, such as "2.5 DOT"'

/** JSON with integers of any size read exactly. No SCALE type takes any other number. */
export function parseJson(text: string): unknown {
  const parseNumber = (digits: string): number | bigint => {
    if (digits.length > 100)
      refuse(`The JSON has a number of ${digits.length} characters, which no type takes`)
    if (!/^-?\d+$/.test(digits)) refuse(`The number ${digits} is not a plain integer. ${WHOLE_NUMBERS}`)
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits)
  }
  if (text.trim() === '') refuse('Expected JSON, got nothing')
  refuseFileName(text, 'JSON')
  if (text.startsWith('<')) refuse(`Expected JSON, but this looks like ${looksLike(text) ?? 'markup'}`)
  // The parser builds a string a character at a time, so long ones go around it.
  const long = new Map<string, string>()
  const mark = randomUUID()
  const short = text.replace(/"[^"\\]*(?:\\.[^"\\]*){0,1000}"/g, (literal) => {
    if (literal.length < LONG_STRING) return literal
    long.set(`${mark}${long.size}`, literal)
    return `"${mark}${long.size - 1}"`
  })
  const restore = (_: string, value: unknown): unknown =>
    long.has(value as string) ? JSON.parse(long.get(value as string) as string) : value
  try {
    return parse(short, long.size ? restore : null, parseNumber)
  } catch (error) {
    if (error instanceof RangeError) refuse('The JSON is nested too deeply')
    if (!(error instanceof SyntaxError)) throw error
    const position = Number(/at position (\d+)/.exec(error.message)?.[1])
    const separated = /\d[,_ ']\d{3}/.test(short.slice(Math.max(0, position - 4), position + 5))
    const curly = /[“”]/.test(text) ? '. It has curly quotes, where JSON takes only straight ones' : ''
    return refuse(`Invalid JSON: ${error.message}${separated ? `. ${WHOLE_NUMBERS}` : curly}`)
  }
}

export const jsonOf = (argument: string): unknown => parseJson(textOf(argument))

/** A value: JSON, or a bare word such as an address, hex or a mistyped amount. Digits stay text, which any integer takes. */
export function looseJsonOf(argument: string): unknown {
  const text = textOf(argument)
  if (text === argument && existsSync(text)) refuseFileName(text, 'a value')
  return /^([[{"“]|(true|false|null)$)/.test(text) ? parseJson(text) : text
}

/** An argument that names a file, where the file's content was meant. */
function refuseFileName(text: string, wanted: string): void {
  if (
    text.length < 500 &&
    /^[\w./\\:~-]+\.[a-z]\w*$/i.test(text) &&
    (existsSync(text) || /\.(json|hex|txt)$/i.test(text))
  )
    refuse(`Expected ${wanted}. To read that file, write @${text}`)
}

/** Bytes in any form that is pasted. A reply of `null` gives `null`. */
export function parseHexOrNull(text: string): Uint8Array | null {
  refuseFileName(text, 'hex')
  return pastedBytesOrNull(text)
}

export const parseHex = (text: string): Uint8Array => parseHexOrNull(text) ?? refuse('Expected hex, got null')

export const bytesOf = (argument: string): Uint8Array => parseHex(textOf(argument))

/** The bytes of an option that may be absent. */
export const optionalBytes = (flag: string, argument: string | undefined): Uint8Array | undefined =>
  argument === undefined ? undefined : about(flag, () => bytesOf(argument))

/** Decimal, or the `0x` hex in which nodes give numbers. */
export function bigIntegerOf(name: string, argument: string): bigint {
  const given = textOf(argument)
  const text = given.startsWith('{') ? String(numberIn(parseJson(given)) ?? given) : given
  if (!/^(\d{1,100}|0x[\da-f]{1,100})$/i.test(text))
    refuse(
      `${name}: expected a whole number of 0 or more, with no decimal point or separator, got ${describe(text)}`,
    )
  return BigInt(text)
}

export function integerOf(name: string, argument: string): number {
  const value = Number(bigIntegerOf(name, argument))
  return Number.isSafeInteger(value) ? value : refuse(`${name}: the number is too large`)
}

export function splitName(qualified: string, example: string): [string, string] {
  const parts = qualified.split(/\.|::/)
  return parts.length === 2 ? [parts[0], parts[1]] : misuse(`Expected a name such as ${example}`)
}
