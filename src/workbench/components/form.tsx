// A form for any shape. Its state is a draft, as `draft.ts` describes.

import type { ComponentChildren, VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Path } from '../../core/errors'
import { contextOf } from '../../metadata/runtime'
import { nativePlaces } from '../../review/native-fields'
import { takesBytes } from '../../scale/encoder'
import { type ResolvedShape, resolveShape, type Shape } from '../../scale/index'
import { typeNameOf } from '../chain'
import { emptyDraft, MAX_LISTED, problemOf } from '../draft'
import { type Network, useNetwork } from '../network'
import { Check, Choice, Problem, visible } from './basics'
import { AmountField, BoolField, BytesField, JsonField, type Props, TextLeaf } from './leaves'

type Of<Kind> = Extract<ResolvedShape, { kind: Kind }>
type Tagged = { type: string; value?: unknown }

const below = (native: Props['native'], key: string | number): Path[] | undefined =>
  native?.filter(([first]) => first === key).map((path) => path.slice(1))

/** The paths to the native amounts in one call's arguments. */
export const nativeIn = (
  { typing, identity }: Network,
  pallet: string,
  call: string,
  args: unknown,
): Path[] => nativePlaces(contextOf(typing.runtime), identity, pallet, call, args).map(({ path }) => path)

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

function VoteField({
  label,
  hint,
  draft,
  onChange,
}: Props<Shape, { aye: boolean | ''; conviction: number | '' }>): VNode {
  return (
    <Group label={label} hint={hint}>
      <BoolField
        label="vote"
        names={['Aye', 'Nay']}
        draft={draft.aye}
        onChange={(aye) => onChange({ ...draft, aye })}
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

function EnumField({
  runtime,
  shape,
  label,
  hint,
  native,
  draft,
  onChange,
}: Props<Of<'enum'>, Tagged>): VNode {
  const network = useNetwork()
  // The one enum that also takes bytes is that of the calls, by pallet.
  const call = shape.takesBytes ? (draft.value as Tagged | undefined) : undefined
  const amounts = call?.type
    ? nativeIn(network, draft.type, call.type, call.value).map((path) => [call.type, ...path])
    : below(native, draft.type)
  const variant = shape.variants.find(({ name }) => name === draft.type)
  const choose = (type: string): void => {
    const chosen = shape.variants.find(({ name }) => name === type)?.shape
    onChange({ type, value: chosen && emptyDraft(chosen) })
  }
  const fields = variant?.shape && resolveShape(variant.shape)
  const inner = fields?.kind
  const isGroup = fields && (inner === 'struct' || inner === 'tuple') && !takesBytes(fields)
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
            label={isGroup ? '' : draft.type}
            native={amounts}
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
  native,
  draft,
  onChange,
}: Props<Of<'sequence' | 'set' | 'map'>, unknown[]>): VNode {
  const { typing } = useNetwork()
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
            native={below(native, i)}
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
      <Problem>{shape.kind === 'sequence' ? undefined : problemOf(typing, shape, draft)}</Problem>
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
  native,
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
          native={below(native, key)}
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
  // Only a group of fields can do without a name.
  const label = given.label || (['struct', 'tuple', 'framed'].includes(shape.kind) ? '' : 'value')
  const props = {
    ...given,
    label,
    hint: given.hint ?? typeNameOf(given.runtime, given.shape),
    draft: given.draft as never,
  }
  const { draft, onChange } = given
  switch (shape.kind) {
    case 'unit':
      return null
    case 'bool':
      return <BoolField {...props} />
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
      return given.native?.some((path) => path.length === 0) ? (
        <AmountField {...props} shape={shape} />
      ) : (
        <TextLeaf {...props} shape={shape} />
      )
  }
}
