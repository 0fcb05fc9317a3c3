// A form for any shape. Its state is a draft, as `draft.ts` describes.

import type { ComponentChildren, VNode } from 'preact'
import { useState } from 'preact/hooks'
import { type Runtime, toHex } from '../../index'
import { takesBytes } from '../../scale/encoder'
import { type ResolvedShape, resolveShape, type Shape } from '../../scale/index'
import { attempt } from '../attempt'
import { typeNameOf } from '../chain'
import { emptyDraft, MAX_LISTED, problemOf, tidy } from '../draft'
import { Check, Choice, Problem, TextField, visible } from './basics'

interface Props<S = Shape, D = unknown> {
  runtime: Runtime
  shape: S
  label: string
  hint?: string
  draft: D
  onChange(draft: unknown): void
}

type Of<Kind> = Extract<ResolvedShape, { kind: Kind }>
type Tagged = { type: string; value?: unknown }

const PLACEHOLDERS: Partial<Record<Shape['kind'], string>> = {
  int: 'A whole number',
  compact: 'A whole number',
  account: 'An address of any network, or hex',
  fixedBytes: '0x…',
}

function Group({
  label,
  hint,
  children,
}: {
  label: string
  hint?: string
  children: ComponentChildren
}): VNode {
  if (!label) return <div class="fields">{children}</div>
  return (
    <fieldset>
      <legend>
        {visible(label)} {hint && <span class="hint">{visible(hint)}</span>}
      </legend>
      <div class="fields nested">{children}</div>
    </fieldset>
  )
}

function TextLeaf({ shape, label, hint, draft, onChange }: Props<ResolvedShape, string>): VNode {
  const isText = shape.kind === 'str' || shape.kind === 'char'
  return (
    <TextField
      label={label}
      hint={hint}
      value={draft}
      placeholder={PLACEHOLDERS[shape.kind]}
      numeric={shape.kind === 'compact' || (shape.kind === 'int' && !shape.signed)}
      problem={draft === '' ? undefined : problemOf(shape, draft, { withMembers: true })}
      onChange={(text) => onChange(isText ? text : tidy(shape, text))}
    />
  )
}

function BytesField(props: Props<ResolvedShape, string>): VNode {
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
function JsonField({ shape, label, hint, draft, onChange }: Props): VNode {
  const [text, setText] = useState(JSON.stringify(draft))
  const change = (typed: string): void => {
    setText(typed)
    onChange(attempt(() => JSON.parse(typed)).value ?? '')
  }
  const problem = attempt(() => JSON.parse(text)).error ?? problemOf(shape, draft, { withMembers: true })
  return (
    <TextField
      label={label}
      hint={`${hint ?? ''} as JSON`}
      value={text}
      problem={problem}
      onChange={change}
    />
  )
}

function VoteField({
  label,
  hint,
  draft,
  onChange,
}: Props<Shape, { aye: boolean; conviction: number }>): VNode {
  return (
    <Group label={label} hint={hint}>
      <Choice
        label="vote"
        value={draft.aye ? 'Aye' : 'Nay'}
        options={['Aye', 'Nay']}
        onChange={(vote) => onChange({ ...draft, aye: vote === 'Aye' })}
      />
      <Choice
        label="conviction"
        value={String(draft.conviction)}
        options={[...'0123456']}
        onChange={(level) => onChange({ ...draft, conviction: Number(level) })}
      />
    </Group>
  )
}

function EnumField({ runtime, shape, label, hint, draft, onChange }: Props<Of<'enum'>, Tagged>): VNode {
  const variant = shape.variants.find(({ name }) => name === draft.type)
  const choose = (type: string): void => {
    const fields = shape.variants.find(({ name }) => name === type)?.shape
    onChange({ type, value: fields && emptyDraft(fields) })
  }
  const inner = variant?.shape && resolveShape(variant.shape).kind
  const innerLabel = inner === 'struct' || inner === 'tuple' ? '' : draft.type
  return (
    <div class="fields tight">
      <Choice
        label={label}
        hint={hint}
        value={draft.type}
        options={shape.variants.map(({ name }) => name)}
        onChange={choose}
      />
      {variant?.shape && inner !== 'unit' && (
        <div class={inner === 'enum' ? undefined : 'nested'}>
          <Form
            key={draft.type}
            runtime={runtime}
            shape={variant.shape}
            label={innerLabel}
            draft={draft.value}
            onChange={(value) => onChange({ ...draft, value })}
          />
        </div>
      )}
    </div>
  )
}

function ListField({
  runtime,
  shape,
  label,
  hint,
  draft,
  onChange,
}: Props<Of<'sequence' | 'set' | 'map'>, unknown[]>): VNode {
  // Rows keep state of their own, so a removal starts them all afresh.
  const [removals, setRemovals] = useState(0)
  const remove = (position: number): void => {
    setRemovals(removals + 1)
    onChange(draft.filter((_, i) => i !== position))
  }
  return (
    <Group label={label} hint={hint}>
      {[...draft.keys()].map((i) => (
        <div class="row" key={`${removals} ${i}`}>
          <Form
            runtime={runtime}
            shape={shape.item}
            label={`${label} ${i + 1}`}
            hint=""
            draft={draft[i]}
            onChange={(item) => onChange(draft.with(i, item))}
          />
          <button
            type="button"
            class="quiet"
            aria-label={`Remove ${label} ${i + 1}`}
            onClick={() => remove(i)}
          >
            Remove
          </button>
        </div>
      ))}
      <Problem>{shape.kind === 'sequence' ? undefined : problemOf(shape, draft)}</Problem>
      <div class="actions">
        <button type="button" onClick={() => onChange([...draft, emptyDraft(shape.item)])}>
          Add to {visible(label)}
        </button>
      </div>
    </Group>
  )
}

function Members({
  runtime,
  shape,
  label,
  hint,
  draft,
  onChange,
}: Props<Of<'struct' | 'tuple' | 'array'>, never>): VNode {
  const items =
    shape.kind === 'tuple'
      ? shape.items
      : shape.kind === 'array'
        ? new Array<Shape>(shape.length).fill(shape.item)
        : []
  const members: [string | number, Shape][] =
    shape.kind === 'struct' ? shape.fields.map((field) => [field.name, field.shape]) : [...items.entries()]
  const change = (key: string | number, value: unknown): void =>
    onChange(
      typeof key === 'number'
        ? (draft as unknown[]).with(key, value)
        : { ...(draft as object), [key]: value },
    )
  return (
    <Group label={label} hint={hint}>
      {members.map(([key, member]) => (
        <Form
          key={key}
          runtime={runtime}
          shape={member}
          label={typeof key === 'number' ? `part ${key + 1}` : key}
          draft={draft[key]}
          onChange={(value) => change(key, value)}
        />
      ))}
    </Group>
  )
}

/** A call or session keys, filled in or pasted as the hex that was copied from elsewhere. */
export function Form(props: Props): VNode | null {
  const { shape, label, draft, onChange } = props
  const resolved = resolveShape(shape)
  if (!takesBytes(resolved)) return <Fields {...props} />
  const isHex = typeof draft === 'string'
  return (
    <div class="fields tight">
      {isHex ? <TextLeaf {...props} hint="hex" shape={resolved} draft={draft} /> : <Fields {...props} />}
      <Check
        label={`Paste ${label} as hex`}
        checked={isHex}
        onChange={(on) => onChange(on ? '' : emptyDraft(shape))}
      />
    </div>
  )
}

function Fields(given: Props): VNode | null {
  const shape = resolveShape(given.shape)
  const props = {
    ...given,
    hint: given.hint ?? typeNameOf(given.runtime, given.shape),
    draft: given.draft as never,
  }
  const { label, draft, onChange } = given
  switch (shape.kind) {
    case 'unit':
      return null
    case 'bool':
      return <Check label={label} checked={draft as boolean} onChange={onChange} />
    case 'bytes':
      return <BytesField {...props} shape={shape} />
    case 'bits':
    case 'era':
      return <JsonField {...props} />
    case 'vote':
      return <VoteField {...props} />
    case 'framed':
      return <Form {...props} shape={shape.inner} />
    case 'enum':
      return <EnumField {...props} shape={shape} />
    case 'option':
      return (
        <div class="fields tight">
          <Check
            label={`Include ${label}`}
            checked={draft !== null}
            onChange={(on) => onChange(on ? emptyDraft(shape.some) : null)}
          />
          {draft !== null && (
            <div class="nested">
              <Form {...props} hint={undefined} shape={shape.some} />
            </div>
          )}
        </div>
      )
    case 'array':
      return shape.length > MAX_LISTED ? <JsonField {...props} /> : <Members {...props} shape={shape} />
    case 'struct':
    case 'tuple':
      return <Members {...props} shape={shape} />
    case 'sequence':
    case 'set':
    case 'map':
      return <ListField {...props} shape={shape} />
    default:
      return <TextLeaf {...props} shape={shape} />
  }
}
