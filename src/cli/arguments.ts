// Arguments as people type them. Each may also be `@FILE`, or `-` for standard input.

import { existsSync } from 'node:fs'
import { parse } from 'lossless-json'
import { isRecord } from '../core/checks'
import { describe } from '../core/errors'
import { toBytes } from '../core/hex'
import { about, misuse, refuse } from './failure'
import { readText } from './files'

export function textOf(argument: string): string {
  return (
    argument === '-' ? readText('-') : argument.startsWith('@') ? readText(argument.slice(1)) : argument
  ).trim()
}

const WHOLE_NUMBERS =
  "Amounts are whole numbers in the chain's smallest unit, with no decimal point, separator or exponent"

/** JSON with integers of any size read exactly. No SCALE type takes any other number. */
export function parseJson(text: string): unknown {
  const parseNumber = (digits: string): number | bigint => {
    if (!/^-?\d+$/.test(digits)) refuse(`The number ${digits} is not a plain integer. ${WHOLE_NUMBERS}`)
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits)
  }
  if (text.trim() === '') refuse('Expected JSON, got nothing')
  try {
    return parse(text, null, parseNumber)
  } catch (error) {
    if (error instanceof RangeError) refuse('The JSON is nested too deeply')
    if (!(error instanceof SyntaxError)) throw error
    const position = Number(/at position (\d+)/.exec(error.message)?.[1])
    const separated = /\d[,_ ']\d{3}/.test(text.slice(Math.max(0, position - 4), position + 5))
    const curly = /[“”]/.test(text) ? '. It has curly quotes, where JSON takes only straight ones' : ''
    return refuse(`Invalid JSON: ${error.message}${separated ? `. ${WHOLE_NUMBERS}` : curly}`)
  }
}

export const jsonOf = (argument: string): unknown => parseJson(textOf(argument))

/** A value: JSON, or a bare word such as an address, hex or a mistyped amount. Digits stay text, which any integer takes. */
export function looseJsonOf(argument: string): unknown {
  const text = textOf(argument)
  return /^([[{"“]|(true|false|null)$)/.test(text) ? parseJson(text) : text
}

/** Hex with or without `0x`, quoted or wrapped, or a JSON-RPC reply. A reply of `null` gives `null`. */
export function parseHexOrNull(text: string): Uint8Array | null {
  if (text === 'null') return null
  if (text.startsWith('{')) {
    const reply = parseJson(text)
    const hex = isRecord(reply) ? ('result' in reply ? reply.result : reply.hex) : undefined
    if (isRecord(reply) && isRecord(reply.error))
      refuse(`This is a JSON-RPC error reply: ${String(reply.error.message)}`)
    if (hex === null) return null
    return typeof hex === 'string' ? parseHex(hex) : refuse('Expected hex, or JSON with a hex "result"')
  }
  const values = text.match(/^0x/gim)?.length ?? 0
  if (values > 1) refuse(`This holds ${values} hex values, one a line. Give one at a time`)
  if (/^[\w./\\-]+\.\w+$/.test(text) && existsSync(text))
    refuse(`Expected hex. To read that file, write @${text}`)
  const digits = text.replace(/\s/g, '').replace(/^(["'])(.*)\1$/, '$2')
  return toBytes(`0x${digits.replace(/^0x/i, '')}`)
}

export const parseHex = (text: string): Uint8Array => parseHexOrNull(text) ?? refuse('Expected hex, got null')

export const bytesOf = (argument: string): Uint8Array => parseHex(textOf(argument))

/** The bytes of an option that may be absent. */
export const optionalBytes = (flag: string, argument: string | undefined): Uint8Array | undefined =>
  argument === undefined ? undefined : about(flag, () => bytesOf(argument))

/** Decimal, or the `0x` hex in which nodes give numbers. */
export function bigIntegerOf(name: string, argument: string): bigint {
  const given = textOf(argument)
  const reply = given.startsWith('{') ? parseJson(given) : undefined
  const text = isRecord(reply) && reply.result !== undefined ? String(reply.result) : given
  if (!/^(\d+|0x[\da-f]+)$/i.test(text))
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

/** An address, or the hex of an account or a public key, with or without `0x`. */
export function accountOf(argument: string): string {
  return textOf(argument).replace(/^(?:0x)?([\da-f]{40}|[\da-f]{64}|[\da-f]{66})$/i, '0x$1')
}
