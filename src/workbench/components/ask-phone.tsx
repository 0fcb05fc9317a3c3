import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { pastedBytes } from '../../core/pasted'
import { attachVaultReply, toVaultFrames, vaultWarning } from '../../devices/vault-ask'
import { schemesFor } from '../../extrinsic/air-gap'
import type { SchemeName } from '../../index'
import { attempt } from '../attempt'
import { type DeviceProps, runtimeForDevice } from '../device'
import { Check, Choice, Problem, TextField, Warning } from './basics'
import { CodeReader } from './code-reader'
import { QrFrames } from './qr-code'

const SMALL_FRAME = 256

/** Shows a request to Polkadot Vault, and attaches its reply. */
export function AskPhone(props: DeviceProps): VNode {
  const { runtime, request, token, onSigned } = props
  const schemes = useMemo(() => schemesFor(runtime, request), [runtime, request])
  const [scheme, setScheme] = useState(schemes.includes('sr25519') ? 'sr25519' : schemes[0])
  const [key, setKey] = useState('')
  const [isSmall, setSmall] = useState(false)
  const [reply, setReply] = useState('')
  const [problem, setProblem] = useState<string>()
  const frames = useMemo(
    () =>
      attempt(() =>
        toVaultFrames(runtimeForDevice(props), request, {
          token,
          scheme,
          publicKey: scheme === 'ecdsa' && key ? pastedBytes(key) : undefined,
          frameSize: isSmall ? SMALL_FRAME : undefined,
        }),
      ),
    [runtime, request, token, scheme, key, isSmall],
  )
  const warning = useMemo(() => vaultWarning(runtime, request), [runtime, request])
  function attach(given: Uint8Array | string): true {
    onSigned(attachVaultReply(runtime, request, given))
    return true
  }
  const attachPasted = (): void => setProblem(attempt(() => attach(reply)).error)
  return (
    <>
      {schemes.length > 1 && (
        <Choice
          label="Scheme of the phone's key"
          value={scheme}
          options={schemes}
          onChange={(name) => setScheme(name as SchemeName)}
        />
      )}
      {scheme === 'ecdsa' && (
        <TextField label="Its public key" placeholder="0x…" value={key} onChange={setKey} />
      )}
      <Warning>{warning}</Warning>
      <Problem>{frames.error}</Problem>
      {frames.value && (
        <>
          <p class="muted">Scan this with the phone, and sign there. Then bring its reply back.</p>
          <QrFrames frames={frames.value} label="QR code of the request" />
          <Check label="Smaller codes, for a weak camera" checked={isSmall} onChange={setSmall} />
          <CodeReader what="the reply" onCode={attach} />
          <TextField
            label="Or paste the reply"
            hint="hex"
            value={reply}
            problem={problem}
            onChange={setReply}
            onEnter={attachPasted}
          />
          <div class="actions">
            <button type="button" onClick={attachPasted}>
              Attach the reply
            </button>
          </div>
        </>
      )}
    </>
  )
}
