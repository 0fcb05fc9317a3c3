// All text for a terminal leaves through here, so that no control character from outside gets there raw.

import { isBytes } from '../core/bytes'
import { printable } from '../core/errors'
import { toHex } from '../core/hex'
import { escapeJson } from '../core/text'

export type Line = string | { heading: string }

export const heading = (text: string): Line => ({ heading: text })

function write(stream: NodeJS.WriteStream, lines: readonly Line[]): void {
  const styled = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
  const render = (line: Line): string => {
    if (typeof line === 'string') return printable(line)
    return styled ? `\x1b[1m${printable(line.heading)}\x1b[0m` : printable(line.heading)
  }
  stream.write(lines.map((line) => `${render(line)}\n`).join(''))
}

/** A result. */
export const print = (lines: readonly Line[]): void => write(process.stdout, lines)

/** Anything that is not a result. */
export const tell = (lines: readonly Line[]): void => write(process.stderr, lines)

export const warn = (message: string): void => tell([`warning: ${message}`])

/** JSON text with a final newline. It also escapes the control characters that JSON allows raw. */
export function jsonText(value: unknown, indent = 2): string {
  const replace = (_: string, part: unknown): unknown =>
    isBytes(part) ? toHex(part) : typeof part === 'bigint' ? String(part) : part
  return `${escapeJson(JSON.stringify(value, replace, indent), /[\x7f-\x9f\p{Cf}\p{Zl}\p{Zp}]/gu)}\n`
}

/** A result, as JSON where that was asked for. */
export function report(options: { json?: boolean }, json: () => unknown, lines: () => readonly Line[]): void {
  if (options.json) process.stdout.write(jsonText(json()))
  else print(lines())
}

/** Rows with their columns lined up. */
export function table(rows: readonly (readonly (string | number)[])[], indent = ''): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))))
  const widths: number[] = []
  for (const row of cells)
    for (const [i, cell] of row.entries()) widths[i] = Math.min(48, Math.max(widths[i] ?? 0, cell.length))
  return cells.map(
    (row) =>
      indent +
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
  )
}

/** Redraws a bar in place. Only a terminal gets it. */
export function showProgress(done: number, total: number): void {
  if (!process.stderr.isTTY) return
  const filled = Math.round((30 * done) / total)
  process.stderr.write(
    `\r[${'#'.repeat(filled).padEnd(30, '.')}] ${done}/${total}${done === total ? '\n' : ''}`,
  )
}
