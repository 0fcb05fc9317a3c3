import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Runtime } from '../../index'
import { resolveShape, type Shape } from '../../scale/index'
import { attempt } from '../attempt'
import { typeNameOf } from '../chain'
import { Docs, visible } from './basics'

interface Member {
  name: string
  shape?: Shape
  docs?: readonly string[]
}

function membersOf(type: Shape): readonly Member[] {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'struct':
      return shape.fields
    case 'enum':
      return shape.variants
    case 'tuple':
      return shape.items.map((item, i) => ({ name: String(i), shape: item }))
    case 'option':
      return [{ name: 'Some', shape: shape.some }]
    case 'framed':
      return membersOf(shape.inner)
    default:
      return 'item' in shape ? [{ name: 'each', shape: shape.item }] : []
  }
}

/** Opens one level at a time, since types may hold themselves. */
export function TypeTree({ runtime, name, shape, docs = [] }: Member & { runtime: Runtime }): VNode {
  const [open, setOpen] = useState(false)
  const members = (shape && attempt(() => membersOf(shape)).value) ?? []
  const title = (
    <>
      <span class="key">{visible(name)}</span>{' '}
      <span class="hint">{shape && visible(typeNameOf(runtime, shape))}</span>
    </>
  )
  if (!members.length && !docs.length) return <div class="type leaf">{title}</div>
  return (
    <details class="type" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && (
        <div class="nested">
          <Docs lines={docs} />
          {members.map((member) => (
            <TypeTree
              key={member.name}
              runtime={runtime}
              name={member.name}
              shape={member.shape}
              docs={member.docs}
            />
          ))}
        </div>
      )}
    </details>
  )
}
