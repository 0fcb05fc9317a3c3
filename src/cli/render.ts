// Decoded values as an indented tree. Nothing is shortened: a signer has to see it all.

import { moduleErrorName } from '../block/module-error'
import { isBytes } from '../core/bytes'
import { toHex } from '../core/hex'
import { asText } from '../core/text'
import type { Runtime } from '../metadata/runtime'
import type { Codec } from '../scale/codec'
import { type Span, traceDecode } from '../scale/trace'

const BYTES_PER_ROW = 16

function leafText(value: unknown): string {
  if (isBytes(value)) {
    const text = asText(value)
    return text ? `${toHex(value)} (${JSON.stringify(text)})` : toHex(value)
  }
  if (value === null) return '()'
  if (typeof value === 'string' && /^\w+$/.test(value)) return value
  return typeof value === 'bigint' ? String(value) : JSON.stringify(value)
}

function describeSpan(span: Span, runtime: Runtime): string {
  const { key, variants, value, children } = span
  const errorName = moduleErrorName(runtime, span)
  const content = [
    variants.join('.'),
    errorName && `(${errorName})`,
    value === undefined ? '' : leafText(value),
    children?.length === 0 ? '[]' : '',
  ]
  return [typeof key === 'number' ? `[${key}]` : key && `${key}:`, ...content].filter(Boolean).join(' ')
}

function flatten(
  root: Span,
  runtime: Runtime,
  unfold: (span: Span) => readonly Span[],
): { span: Span; text: string }[] {
  const rows: { span: Span; text: string }[] = []
  const visit = (span: Span, indent: string): void => {
    const text = describeSpan(span, runtime)
    rows.push({ span, text: text && indent + text })
    for (const child of unfold(span)) visit(child, text ? `${indent}  ` : indent)
  }
  visit(root, '')
  return rows
}

/** A call that older chains pass as opaque bytes is unfolded too. */
export function treeLines(root: Span, runtime: Runtime): string[] {
  const unfold = ({ key, value, children = [] }: Span): Span[] => {
    if (key !== 'call' || !isBytes(value))
      return children.filter(
        (child) => child.value !== null || child.variants.length || typeof child.key === 'number',
      )
    const inner = traceDecode(runtime.calls, value)
    return inner.error ? [] : [inner.root]
  }
  return flatten(root, runtime, unfold)
    .map(({ text }) => text)
    .filter(Boolean)
}

export const valueLines = (codec: Codec<unknown>, value: unknown, runtime: Runtime): string[] =>
  treeLines(traceDecode(codec, codec.encode(value)).root, runtime)

/** Each field beside its offset and its own bytes. */
export function byteLines(root: Span, bytes: Uint8Array, runtime: Runtime): string[] {
  return flatten(root, runtime, (span) => span.children ?? []).flatMap(({ span, text }) => {
    const end = span.children?.[0]?.start ?? span.end
    const rows: string[] = []
    for (let at = span.start; at < end || (text && !rows.length); at += BYTES_PER_ROW) {
      const hex = toHex(bytes.subarray(at, Math.min(end, at + BYTES_PER_ROW))).slice(2)
      rows.push(
        `${String(at).padStart(6)}  ${hex.padEnd(2 * BYTES_PER_ROW)}  ${rows.length ? '' : text}`.trimEnd(),
      )
    }
    return rows
  })
}

export const indented = (lines: readonly string[], indent = '  '): string[] =>
  lines.map((line) => indent + line)
