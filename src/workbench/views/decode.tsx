import type { VNode } from 'preact'
import { useEffect, useId, useMemo, useRef, useState } from 'preact/hooks'
import { SubscaleError } from '../../core/errors'
import { pastedBytes } from '../../core/pasted'
import { decodeGivenCall } from '../../extrinsic/codec'
import { mismatchWarning, payloadShape } from '../../extrinsic/payload'
import { PLACEHOLDER_NOTE } from '../../extrinsic/placeholder'
import { hasPlaceholder } from '../../extrinsic/verify'
import { decodePayload, type Runtime, toHex, traceExtrinsic } from '../../index'
import { contextOf } from '../../metadata/runtime'
import { type Span, type Trace, traceDecode } from '../../scale/index'
import { attempt } from '../attempt'
import type { Chain } from '../chain'
import { Choice, Label, Problem } from '../components/basics'
import { SpanTree } from '../components/span-tree'

const PAYLOAD_VERSIONS: Record<string, 4 | 5> = { 'Signing payload': 4, 'Signing payload (v5)': 5 }
const KINDS = ['Call', 'Extrinsic', 'Events', 'Storage value', ...Object.keys(PAYLOAD_VERSIONS)]

/** What the tree does not show. */
function warningOf(runtime: Runtime, kind: string, bytes: Uint8Array): string | undefined {
  if (kind === 'Extrinsic' && hasPlaceholder(runtime, bytes)) return `This is not signed. ${PLACEHOLDER_NOTE}`
  const version = PAYLOAD_VERSIONS[kind]
  if (!version) return undefined
  const { value, error } = attempt(() => decodePayload(runtime, bytes, { version }))
  return value?.mismatch ? mismatchWarning(value.mismatch) : error
}

function traceOf(runtime: Runtime, kind: string, entry: string, bytes: Uint8Array): Trace {
  if (kind === 'Extrinsic') return traceExtrinsic(runtime, bytes)
  if (kind === 'Call') {
    const { root, error } = traceDecode(runtime.calls, bytes)
    const mixUp = error && attempt(() => decodeGivenCall(runtime, bytes)).error
    return { root, error: mixUp && mixUp !== error.message ? new SubscaleError(error.code, mixUp, 0) : error }
  }
  if (PAYLOAD_VERSIONS[kind]) {
    const context = contextOf(runtime)
    return traceDecode(context.codec(payloadShape(context, PAYLOAD_VERSIONS[kind], bytes)), bytes)
  }
  const [pallet, name] = entry.split('.')
  return traceDecode(kind === 'Events' ? runtime.events : runtime.storage(pallet, name).value, bytes)
}

/** In pieces, since one replacement keeps all of its matches in memory. */
function spaced(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += 4096)
    text += toHex(bytes.subarray(at, at + 4096))
      .slice(2)
      .replace(/../g, '$& ')
  return text
}

function Decoded({ runtime, bytes, trace }: { runtime: Runtime; bytes: Uint8Array; trace: Trace }): VNode {
  const [pointed, point] = useState<Pick<Span, 'start' | 'end'>>()
  const pane = useRef<HTMLDivElement>(null)
  const digits = useMemo(() => spaced(bytes), [bytes])
  const { start, end } = pointed ?? { start: trace.error?.offset ?? 0, end: trace.error ? bytes.length : 0 }
  useEffect(() => {
    const mark = pane.current?.querySelector('mark')
    if (pane.current && mark) pane.current.scrollTop = mark.offsetTop - 60
  }, [start])
  // One element, which hovering does not render again.
  const tree = useMemo(
    () => <SpanTree span={trace.root} runtime={runtime} onPoint={point} />,
    [runtime, trace],
  )
  return (
    <div class="columns decoded">
      <section class="card">
        <h3>Fields</h3>
        <div class="tree">{tree}</div>
      </section>
      <section class="card sticky">
        <h3>
          {end > start
            ? `${pointed ? 'Bytes' : 'Undecoded bytes'} ${start} to ${end - 1} of ${bytes.length}`
            : `${bytes.length} bytes`}
        </h3>
        <div class="bytes" ref={pane}>
          {digits.slice(0, 3 * start)}
          <mark class={pointed ? undefined : 'bad'}>{digits.slice(3 * start, 3 * end).trimEnd()}</mark>
          {digits.slice(end > start ? 3 * end - 1 : 3 * start)}
        </div>
      </section>
    </div>
  )
}

export function Decode({ chain }: { chain: Chain }): VNode {
  const id = useId()
  const entries = useMemo(
    () => chain.items.filter(({ kind }) => kind === 'storage').map(({ group, name }) => `${group}.${name}`),
    [chain],
  )
  const [kind, setKind] = useState(KINDS[0])
  const [entry, setEntry] = useState(entries[0] ?? '')
  const [text, setText] = useState('')
  const result = useMemo(
    () =>
      attempt(() => {
        const bytes = pastedBytes(text)
        if (!bytes.length) return undefined
        return {
          bytes,
          trace: traceOf(chain.runtime, kind, entry, bytes),
          warning: warningOf(chain.runtime, kind, bytes),
        }
      }),
    [chain, kind, entry, text],
  )
  return (
    <div class="page">
      <section class="card fields">
        <h2>Decode</h2>
        <div class="columns">
          <Choice label="What it is" value={kind} options={KINDS} onChange={setKind} />
          {kind === 'Storage value' && (
            <Choice label="Storage entry" value={entry} options={entries} onChange={setEntry} />
          )}
        </div>
        <div class="field">
          <Label id={id} label="Hex" />
          <textarea
            id={id}
            rows={3}
            spellcheck={false}
            placeholder="0x…"
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <Problem>{result.error ?? result.value?.warning ?? result.value?.trace.error?.message}</Problem>
        </div>
        {!text.trim() && <p class="note">Paste hex above. Then point at a field, and its bytes light up.</p>}
      </section>
      {result.value && <Decoded key={`${kind} ${entry} ${text}`} runtime={chain.runtime} {...result.value} />}
    </div>
  )
}
