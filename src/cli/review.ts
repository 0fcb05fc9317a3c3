// A review in a terminal. Nothing is shortened but the last screen, which has to fit beside the prompt.

import type { ReviewText } from '../review/message'
import type { ReviewRow } from '../review/review'
import type { ReviewField } from '../review/walk'
import { heading, type Line } from './output'

const LABEL_WIDTH = 13

function addField(
  lines: string[],
  { key, variants, text, note, children }: ReviewField,
  indent: string,
): void {
  const line = [
    typeof key === 'number' ? `[${key}]` : key && `${key}:`,
    variants.join('.'),
    text,
    note && `(${note})`,
    children?.length === 0 && '[]',
  ]
    .filter(Boolean)
    .join(' ')
  if (line) lines.push(indent + line)
  for (const child of children ?? []) addField(lines, child, line ? `${indent}  ` : indent)
}

function fieldLines(fields: readonly ReviewField[]): string[] {
  const lines: string[] = []
  for (const field of fields) addField(lines, field, '  ')
  return lines
}

/** Breaks at spaces only, so that an address or a hash can still be copied. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = []
  // An amount stays with its symbol, and a count with its call.
  for (const word of text.split(/(?<![\d×]) /)) {
    const last = lines.length - 1
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`
    else lines.push(word)
  }
  return lines
}

interface Screen {
  rows: number
  columns: number
}

function rowLines(rows: readonly ReviewRow[], { columns }: Screen): string[] {
  const width = Math.min(LABEL_WIDTH, Math.max(...rows.map(({ label }) => label.length)))
  return rows.flatMap(({ label, text }) =>
    wrap(text, columns - width - 4).map((line, i) => `  ${(i ? '' : label).padEnd(width)}  ${line}`),
  )
}

function warningLines(messages: readonly string[], { columns }: Screen): Line[] {
  return messages.flatMap((message) =>
    wrap(`Warning: ${message}`, columns - 2).map((line, i) => heading(i ? `  ${line}` : line)),
  )
}

const heightOf = (lines: readonly Line[], { columns }: Screen): number =>
  lines.reduce(
    (sum, line) => sum + Math.ceil((typeof line === 'string' ? line : line.heading).length / columns),
    0,
  )

/** The summary and the warnings. Where they outgrow the screen they come in full, and then again in brief. */
function lastScreen({ summary, warnings, refusal }: ReviewText, screen: Screen): Line[] {
  const fits = (lines: readonly Line[]): boolean => heightOf(lines, screen) <= screen.rows - 2
  const draw = (rows: readonly ReviewRow[], messages: readonly string[]): Line[] => [
    heading('Summary'),
    ...rowLines(rows, screen),
    ...warningLines(refusal ? [...messages, `${refusal}. It will not be signed.`] : messages, screen),
  ]
  const whole = draw(
    summary,
    warnings.map(({ message }) => message),
  )
  if (fits(whole)) return whole
  const titles = [...new Set(warnings.map(({ title }) => title))].join(', ')
  const cut = (text: string, lines: number): string => {
    const wrapped = wrap(text, screen.columns - LABEL_WIDTH - 18)
    return wrapped.length > lines ? `${wrapped.slice(0, lines).join(' ')} … (see above)` : text
  }
  for (let lines = 8; ; lines--) {
    const brief = draw(
      summary.map(({ label, text }) => ({ label, text: cut(text, Math.ceil(lines / 2)) })),
      warnings.length ? [cut(`${warnings.length} in all, told in full above: ${titles}`, lines + 1)] : [],
    )
    if (fits(brief) || lines === 1) return [...whole, ...brief]
  }
}

/** Without a terminal, nothing is wrapped. */
const screenOf = (stream: NodeJS.WriteStream): Screen =>
  stream.isTTY
    ? { rows: stream.rows || 24, columns: Math.max(40, stream.columns || 80) }
    : { rows: Number.POSITIVE_INFINITY, columns: Number.POSITIVE_INFINITY }

export const summaryLines = (review: ReviewText, stream: NodeJS.WriteStream): Line[] =>
  lastScreen(review, screenOf(stream))

/** `before` goes in front of the last screen. */
export function reviewLines(
  review: ReviewText,
  stream: NodeJS.WriteStream,
  before: readonly Line[] = [],
  detailsTitle = 'Transaction',
): Line[] {
  return [
    ...review.trees.flatMap(({ title, fields }) => [heading(title), ...fieldLines(fields)]),
    heading(detailsTitle),
    ...rowLines(review.details, screenOf(stream)),
    ...before,
    ...summaryLines(review, stream),
  ]
}
