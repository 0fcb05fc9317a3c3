// The inputs of a form for single values.

import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Path } from '../../core/errors'
import { type Runtime, toHex } from '../../index'
import { contextOf } from '../../metadata/runtime'
import { formatAmount } from '../../review/amounts'
import { formatWarning } from '../../review/chain'
import type { ResolvedShape, Shape } from '../../scale/index'
import { attempt } from '../attempt'
import { inSmallestUnit, problemOf, tidy } from '../draft'
import { useNetwork } from '../network'
import { Check, Choice, TextField } from './basics'

export interface Props<S = Shape, D = unknown> {
  runtime: Runtime
  shape: S
  label: string
  hint?: string
  /** The paths from here to amounts of the native token. */
  native?: readonly Path[]
  draft: D
  onChange(draft: unknown): void
}

const PLACEHOLDERS: Partial<Record<Shape['kind'], string>> = {
  int: 'A whole number',
  compact: 'A whole number',
  account: 'An address, or hex',
  fixedBytes: '0x…',
}

/** Its text is not trimmed as it is typed, or `1 500` would become `1500` unseen. */
export function AmountField({ shape, label, hint, draft, onChange }: Props<ResolvedShape, string>): VNode {
  const { typing, identity } = useNetwork()
  const { token } = identity
  const { value: units, error } = attempt(() => draft && inSmallestUnit(draft, token))
  const problem = units ? problemOf(typing, shape, units) : error
  const echo = units && !problem && token && `${formatAmount(units, token)} = ${units} of the smallest unit`
  return (
    <TextField
      label={label}
      hint={hint}
      value={draft}
      placeholder={token ? `Such as 2.5 ${token.tokenSymbol}` : 'A whole number of the smallest unit'}
      problem={problem}
      echo={echo || undefined}
      onChange={onChange}
    />
  )
}

export function TextLeaf({
  runtime,
  shape,
  label,
  hint,
  draft,
  onChange,
}: Props<ResolvedShape, string>): VNode {
  const { typing, identity } = useNetwork()
  const isText = shape.kind === 'str' || shape.kind === 'char'
  const takesAddress = shape.kind === 'account' || (shape.kind === 'fixedBytes' && shape.accept)
  return (
    <TextField
      label={label}
      hint={hint}
      value={draft}
      placeholder={PLACEHOLDERS[shape.kind]}
      numeric={shape.kind === 'compact' || (shape.kind === 'int' && !shape.signed)}
      problem={draft === '' ? undefined : problemOf(typing, shape, draft, { withMembers: true })}
      warning={
        takesAddress
          ? formatWarning(contextOf(runtime), draft, identity.known, shape.kind === 'fixedBytes')?.message
          : undefined
      }
      onChange={(text) => onChange(isText ? text : tidy(shape, text))}
    />
  )
}

/** A choice and not a checkbox, which would start as one of the two. */
export function BoolField({
  names = ['true', 'false'],
  label,
  hint,
  draft,
  onChange,
}: Pick<Props, 'label' | 'hint' | 'draft' | 'onChange'> & { names?: [string, string] }): VNode {
  return (
    <Choice
      label={label}
      hint={hint}
      value={draft === '' ? '' : names[draft ? 0 : 1]}
      options={names}
      onChange={(name) => onChange(name === names[0])}
    />
  )
}

export function BytesField(props: Props<ResolvedShape, string>): VNode {
  const [text, setText] = useState<string>()
  const write = (typed: string): void => {
    setText(typed)
    props.onChange(toHex(new TextEncoder().encode(typed)))
  }
  return (
    <div class="fields tight">
      {text === undefined ? (
        <TextLeaf {...props} />
      ) : (
        <TextField label={props.label} hint="text, as UTF-8" value={text} onChange={write} />
      )}
      <Check
        label="Type it as text"
        checked={text !== undefined}
        onChange={(on) => (on ? write('') : setText(undefined))}
      />
    </div>
  )
}

/** For the few types that are rare in calls and simplest as their JSON form. */
export function JsonField({ shape, label, hint, draft, onChange }: Props): VNode {
  const [text, setText] = useState(draft === '' ? '' : JSON.stringify(draft))
  const { typing } = useNetwork()
  const change = (typed: string): void => {
    setText(typed)
    onChange(attempt(() => JSON.parse(typed)).value ?? '')
  }
  const problem =
    attempt(() => JSON.parse(text)).error ?? problemOf(typing, shape, draft, { withMembers: true })
  return (
    <TextField
      label={label}
      hint={`${hint ?? ''} as JSON`}
      value={text}
      problem={text ? problem : undefined}
      onChange={change}
    />
  )
}
