import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { pastedBytes } from '../../core/pasted'
import { schemesFor } from '../../extrinsic/air-gap'
import {
  attachSignature,
  type Runtime,
  type SchemeName,
  type SignedExtrinsic,
  type SigningRequest,
  signingBytes,
  toHex,
} from '../../index'
import { attempt } from '../attempt'
import { Choice, Output, TextField } from './basics'

interface Props {
  runtime: Runtime
  request: SigningRequest
  onSigned(signed: SignedExtrinsic): void
}

/** Completes a request whose key is in a device or a key service. */
export function Attach({ runtime, request, onSigned }: Props): VNode {
  const schemes = useMemo(() => schemesFor(runtime, request), [runtime, request])
  const bytes = useMemo(() => toHex(signingBytes(runtime, request)), [runtime, request])
  const [scheme, setScheme] = useState<string>(schemes[0] ?? '')
  const [text, setText] = useState('')
  const [problem, setProblem] = useState<string>()
  function attach(): void {
    const { value, error } = attempt(() =>
      attachSignature(runtime, request, { scheme: scheme as SchemeName, signature: pastedBytes(text) }),
    )
    setProblem(error)
    if (value) onSigned(value)
  }
  return (
    <>
      <Output label="Bytes to sign" text={bytes} />
      <Choice label="Signature scheme" value={scheme} options={schemes} onChange={setScheme} />
      <TextField
        label="Signature"
        placeholder="0x…"
        value={text}
        problem={problem}
        onChange={setText}
        onEnter={attach}
      />
      <div class="actions">
        <button type="button" onClick={attach}>
          Attach
        </button>
      </div>
    </>
  )
}
