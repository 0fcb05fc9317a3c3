import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { moduleErrorName } from '../../block/module-error'
import { asText } from '../../core/text'
import { type Runtime, toHex } from '../../index'
import type { Span } from '../../scale/index'
import { visible } from './basics'

const PAGE = 100
/** A part of more bytes than this starts folded, unless it is the root. */
const OPEN_BYTES = 400

interface Props {
  span: Span
  /** Names the module errors. */
  runtime?: Runtime
  onPoint?(span: Span): void
  isRoot?: boolean
}

/** An era or a vote as words, and anything else as it is. */
function plainText(value: unknown): string {
  if (value === null || value === '') return value === null ? '()' : '""'
  if (typeof value !== 'object' || Array.isArray(value)) return String(value)
  return Object.entries(value)
    .map(([key, part]) => (key === 'type' || key === 'value' ? plainText(part) : `${key} ${part}`))
    .join(', ')
}

function Leaf({ value }: { value: unknown }): VNode {
  if (!(value instanceof Uint8Array)) return <span class="value">{visible(plainText(value))}</span>
  const text = asText(value)
  return (
    <span class="value">
      {toHex(value)} {text && <q>{visible(text)}</q>}
    </span>
  )
}

/** A decoded value. Pointing at a row, by mouse or keyboard, tells `onPoint`. */
export function SpanTree({ span, runtime, onPoint, isRoot = true }: Props): VNode {
  const { key, variants, value, children, start, end } = span
  const [open, setOpen] = useState(isRoot || end - start <= OPEN_BYTES)
  const [shown, setShown] = useState(PAGE)
  const rows =
    children?.filter(
      (child) => child.value !== null || child.variants.length > 0 || typeof child.key === 'number',
    ) ?? []
  const folds = rows.length > 0
  const errorName = runtime && moduleErrorName(runtime, span)
  const content = (
    <>
      {key !== '' && <span class="key">{visible(String(key))}</span>}
      {variants.length > 0 && <span class="variant">{visible(variants.join('.'))}</span>}
      {errorName && <span class="value">({visible(errorName)})</span>}
      {value !== undefined && <Leaf value={value} />}
      {children && (!open || !children.length || (key === '' && !variants.length)) && (
        <span class="hint">
          {children.length} {typeof children[0]?.key === 'string' ? 'fields' : 'items'}
        </span>
      )}
    </>
  )
  const point = (): void => onPoint?.(span)
  return (
    <div class="span">
      {folds || onPoint ? (
        <button
          type="button"
          class="line"
          aria-expanded={folds ? open : undefined}
          onMouseEnter={point}
          onFocus={point}
          onClick={() => folds && setOpen(!open)}
        >
          {content}
        </button>
      ) : (
        <div class="line">{content}</div>
      )}
      {open && rows.length > 0 && (
        <div class="branch">
          {rows.slice(0, shown).map((child) => (
            <SpanTree key={child.key} span={child} runtime={runtime} onPoint={onPoint} isRoot={false} />
          ))}
          {rows.length > shown && (
            <button type="button" class="quiet" onClick={() => setShown(shown + PAGE)}>
              Show more of {rows.length}
            </button>
          )}
        </div>
      )}
    </div>
  )
}
