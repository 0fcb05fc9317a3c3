import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { type Hex, type Runtime, toHex } from '../../index'
import type { Item } from '../../metadata/items'
import { resultLabel } from '../../metadata/items'
import { type Shape, traceDecode } from '../../scale/index'
import { Docs, Guard, Output, visible } from '../components/basics'
import { ChainPicker } from '../components/chain-picker'
import { Form, nativeIn } from '../components/form'
import { SpanTree } from '../components/span-tree'
import { TypeTree } from '../components/type-tree'
import { describeGap, draftValue, emptyDraft } from '../draft'
import { useNetwork } from '../network'

interface Props {
  runtime: Runtime
  item: Item
  onSign(call: Hex): void
}

interface BuilderProps {
  runtime: Runtime
  shape: Shape
  title: string
  label: string
  /** The pallet and the name, where the form is a call's. */
  call?: [string, string]
  build(value: never): Hex
  onSign?(call: Hex): void
}

function Builder({ runtime, shape, title, label, call, build, onSign }: BuilderProps): VNode {
  const network = useNetwork()
  const { typing } = network
  const [draft, setDraft] = useState(() => emptyDraft(shape))
  let result: VNode
  try {
    const hex = build(
      draftValue(typing, shape, draft, (args) => call && typing.onArguments?.(...call, args)) as never,
    )
    result = (
      <Output label={label} text={hex}>
        {onSign && (
          <button type="button" class="primary" onClick={() => onSign(hex)}>
            Sign this call
          </button>
        )}
      </Output>
    )
  } catch (error) {
    result = (
      <p class="note" role="status">
        {describeGap(error)}
      </p>
    )
  }
  return (
    <section class="card fields">
      <h3>{title}</h3>
      {call && <ChainPicker />}
      <Form
        runtime={runtime}
        shape={shape}
        label=""
        native={call && nativeIn(network, ...call, draft)}
        draft={draft}
        onChange={setDraft}
      />
      {result}
    </section>
  )
}

function Tool({ runtime, item: { kind, group, name, fields, type }, onSign }: Props): VNode | null {
  if (kind === 'call') {
    const codec = runtime.call(group, name)
    return (
      <Builder
        runtime={runtime}
        shape={codec.shape}
        title="Build the call"
        label="Call bytes"
        call={[group, name]}
        build={(args) => toHex(codec.encode(args))}
        onSign={onSign}
      />
    )
  }
  if (kind === 'storage') {
    const entry = runtime.storage(group, name)
    const keys = fields.map((key, i) => ({ name: `key ${i + 1}`, shape: runtime.type(key.type.id).shape }))
    return (
      <Builder
        runtime={runtime}
        shape={{ kind: 'struct', fields: keys }}
        title="Build the key"
        label="Storage key"
        build={(parts) => entry.key(...Object.values(parts))}
      />
    )
  }
  if (kind !== 'constant' || !type) return null
  const codec = runtime.type(type.id)
  return (
    <section class="card">
      <h3>Value</h3>
      <div class="tree">
        <SpanTree
          span={traceDecode(codec, codec.encode(runtime.constant(group, name))).root}
          runtime={runtime}
        />
      </div>
    </section>
  )
}

export function ItemView(props: Props): VNode {
  const { runtime, item } = props
  const { kind, group, name, docs, deprecated, type } = item
  const fields = [
    ...item.fields.map((field, i) =>
      kind === 'storage' ? { ...field, name: `key ${i + 1} (${field.name})` } : field,
    ),
    ...(type ? [{ name: resultLabel(item), type, docs: [] }] : []),
  ]
  return (
    <>
      <h2 tabIndex={-1}>
        <span class="muted">{visible(group)}.</span>
        <wbr />
        {visible(name)} <span class="badge">{kind}</span>
      </h2>
      {deprecated && <p class="note">Deprecated. {visible(deprecated.note ?? '')}</p>}
      <Guard>
        <Tool {...props} />
      </Guard>
      <Docs lines={docs} />
      {fields.length > 0 && (
        <section class="card">
          <h3>Types</h3>
          <Guard>
            {fields.map((field, i) => (
              <TypeTree
                key={field.name ?? i}
                runtime={runtime}
                name={field.name ?? String(i)}
                shape={runtime.type(field.type.id).shape}
                docs={field.docs}
              />
            ))}
          </Guard>
        </section>
      )}
    </>
  )
}
