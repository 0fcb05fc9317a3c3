// The only ways in which text from metadata enters a declaration file.

import { printable } from '../core/errors'
import { escapeJson } from '../core/text'
import type { ItemDescription } from '../metadata/describe'

export const literal = (text: string): string => escapeJson(JSON.stringify(text), /[^ -~]|</g)

export const propertyName = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : literal(name))

/** A doc comment with its final newline, or nothing. */
export function comment({
  docs = [],
  deprecated,
}: {
  docs?: readonly string[]
  deprecated?: ItemDescription['deprecated']
}): string {
  const harmless = (line: string): string =>
    printable(line.replace(/^ /, ''))
      .replaceAll('*/', '*\\/')
      .replace(/(^|\s)@/g, '$1\\@')
      .replace(/<(?=\/?script)/gi, '&lt;')
  const lines = docs.flatMap((line) => line.split('\n')).map(harmless)
  if (deprecated) lines.push(`@deprecated ${harmless(deprecated.note ?? '')}`)
  if (lines.length < 2) return lines.length ? `/** ${lines[0]} */\n` : ''
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

export const block = (members: readonly string[]): string =>
  members.length ? `{\n${indent(members.join('\n'))}\n}` : '{}'
