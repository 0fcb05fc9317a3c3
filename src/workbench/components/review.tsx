// Renders the model of `reviewRequest`, and decides nothing itself.

import type { ComponentChildren, VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { ReviewText } from '../../review/message'
import type { Review, ReviewRow } from '../../review/review'
import type { ReviewField } from '../../review/walk'
import { Problem, Warning } from './basics'

/** More than this is shown a part at a time, since a browser stalls on laying out megabytes. */
const LINES_AT_ONCE = 500
const CHARACTERS_AT_ONCE = 2000

interface PagedProps {
  count: number
  size: number
  noun: string
  children(from: number, to: number): ComponentChildren
}

function Paged({ count, size, noun, children }: PagedProps): VNode {
  const [page, setPage] = useState(0)
  const last = Math.max(0, Math.ceil(count / size) - 1)
  const at = Math.min(page, last)
  const [from, to] = [at * size, Math.min(count, (at + 1) * size)]
  return (
    <>
      {children(from, to)}
      {last > 0 && (
        <span class="actions pager">
          {noun} {from + 1} to {to} of {count}
          {Object.entries({ First: 0, Previous: at - 1, Next: at + 1, Last: last }).map(([name, target]) => (
            <button
              type="button"
              key={name}
              aria-label={`${name} ${noun.toLowerCase()}`}
              disabled={target === at || target < 0 || target > last}
              onClick={() => setPage(target)}
            >
              {name}
            </button>
          ))}
        </span>
      )}
    </>
  )
}

const LongText = ({ text }: { text: string }): VNode => (
  <Paged count={text.length} size={CHARACTERS_AT_ONCE} noun="Characters">
    {(from, to) => text.slice(from, to)}
  </Paged>
)

type Line = { field: ReviewField; depth: number }

function addLines(lines: Line[], fields: readonly ReviewField[], depth: number): Line[] {
  for (const field of fields) {
    const { key, variants, text, children } = field
    const isShown = key !== '' || variants.length > 0 || text !== undefined || !children?.length
    if (isShown) lines.push({ field, depth })
    addLines(lines, children ?? [], isShown ? depth + 1 : depth)
  }
  return lines
}

function FieldLine({ field: { key, variants, text, note, children }, depth }: Line): VNode {
  return (
    <div class="line" style={{ '--depth': depth }}>
      {key !== '' && <span class="key">{typeof key === 'number' ? `[${key}]` : `${key}:`}</span>}
      {variants.length > 0 && <span class="variant">{variants.join('.')}</span>}
      {text && (
        <span class="value">
          <LongText text={text} />
        </span>
      )}
      {note && (
        <strong>
          (<LongText text={note} />)
        </strong>
      )}
      {children?.length === 0 && <span class="value">[]</span>}
    </div>
  )
}

function Tree({ title, fields }: Review['trees'][number]): VNode {
  const lines = useMemo(() => addLines([], fields, 0), [fields])
  return (
    <div class="tree">
      <h3>{title}</h3>
      <Paged count={lines.length} size={LINES_AT_ONCE} noun="Lines">
        {(from, to) => lines.slice(from, to).map((line, i) => <FieldLine key={from + i} {...line} />)}
      </Paged>
    </div>
  )
}

const Rows = ({ rows }: { rows: readonly ReviewRow[] }): VNode => (
  <dl>
    {rows.map(({ label, text }) => (
      <div key={`${label} ${text}`}>
        <dt>{label}</dt>
        <dd>{text}</dd>
      </div>
    ))}
  </dl>
)

interface Props {
  review: ReviewText
  title?: string
  detailsTitle?: string
  children?: ComponentChildren
}

/** `children` are the actions. They follow the summary and the warnings, and a refusal disables them. */
export function ReviewView({
  review,
  title = 'Review',
  detailsTitle = 'Transaction',
  children,
}: Props): VNode {
  const { trees, details, summary, warnings, refusal } = review
  return (
    <section class="card fields review">
      <h2>{title}</h2>
      {trees.map((tree) => (
        <Tree key={tree.title} {...tree} />
      ))}
      <h3>{detailsTitle}</h3>
      <Rows rows={details} />
      <div class="fields tight last-screen">
        <h3>Summary</h3>
        <Rows rows={summary} />
        {warnings.map(({ message }) => (
          <Warning key={message}>{message}</Warning>
        ))}
        <Problem>{refusal && `${refusal}. It will not be signed.`}</Problem>
        <fieldset class="fields tight" disabled={Boolean(refusal)}>
          {children}
        </fieldset>
      </div>
    </section>
  )
}
