import { type ComponentChildren, type Context, createContext, type VNode } from 'preact'
import { useContext, useLayoutEffect, useState } from 'preact/hooks'
import { utf8 } from '../../core/text'
import { ledgerAddress, signMessageWithLedger, signWithLedger } from '../../devices/ledger'
import type { Exchange, LedgerScheme } from '../../devices/ledger-app'
import { attachSignature, toHex } from '../../index'
import { POLKADOT_PATH } from '../../keys/wallets'
import { settled } from '../attempt'
import { type DeviceProps, runtimeForDevice } from '../device'
import { NO_HID, webHid, withLedger } from '../hid'
import { Choice, Output, Problem, TextField, Working } from './basics'

type Path = [string, (path: string) => void]

const PathContext: Context<Path> = createContext<Path>(['', () => {}])

/** The path that gave the signer's address is the one that signs, so all its fields are one. */
export function LedgerPath({ children }: { children: ComponentChildren }): VNode {
  return <PathContext.Provider value={useState('')}>{children}</PathContext.Provider>
}

interface ActionProps<T> {
  label: string
  task(exchange: Exchange, path: string | undefined): Promise<T>
  onDone(result: T): void
}

/** The path, and a button that has the Ledger do one thing. */
export function LedgerAction<T>({ label, task, onDone }: ActionProps<T>): VNode {
  const [path, setPath] = useContext(PathContext)
  const [isWaiting, setWaiting] = useState(false)
  const [problem, setProblem] = useState<string>()
  useLayoutEffect(() => {
    if (!isWaiting) return
    const cancel = new AbortController()
    setProblem(undefined)
    settled(withLedger((exchange) => task(exchange, path.trim() || undefined), cancel.signal)).then(
      (result) => {
        if (cancel.signal.aborted) return
        setWaiting(false)
        setProblem(result.error)
        if (result.error === undefined) onDone(result.value)
      },
    )
    return () => cancel.abort()
  }, [isWaiting])
  if (!webHid()) return <p class="note">{NO_HID}.</p>
  return (
    <>
      <fieldset disabled={isWaiting}>
        <TextField label="Ledger path" placeholder={POLKADOT_PATH} value={path} onChange={setPath} />
      </fieldset>
      <div class="actions">
        <button type="button" onClick={() => setWaiting(!isWaiting)}>
          {isWaiting ? 'Stop waiting' : label}
        </button>
      </div>
      {isWaiting && <Working>Check what the Ledger shows, and approve it there…</Working>}
      <Problem>{problem}</Problem>
    </>
  )
}

export function AskLedger(props: DeviceProps): VNode {
  const { runtime, request, token, onSigned } = props
  if (!request.metadataHash)
    return (
      <p class="note">
        A Ledger signs only a request with a metadata hash. Include one, and have it computed.
      </p>
    )
  return (
    <LedgerAction
      label="Send it to the Ledger"
      task={async (exchange, path) =>
        attachSignature(
          runtime,
          request,
          await signWithLedger(exchange, runtimeForDevice(props), request, { token, path }),
        )
      }
      onDone={onSigned}
    />
  )
}

const SCHEMES: LedgerScheme[] = ['ed25519', 'ethereum']

export function LedgerMessage({ prefix }: { prefix?: number }): VNode {
  const [message, setMessage] = useState('')
  const [scheme, setScheme] = useState(SCHEMES[0])
  const [path] = useContext(PathContext)
  const [signed, setSigned] = useState<{ inputs: string; address: string; signature: string }>()
  const inputs = JSON.stringify([message, scheme, path])
  async function sign(exchange: Exchange, path: string | undefined): Promise<typeof signed> {
    const { address } = await ledgerAddress(exchange, { path, scheme, prefix })
    const { signature } = await signMessageWithLedger(exchange, utf8(message), { path, address })
    return { inputs, address, signature: toHex(signature) }
  }
  return (
    <>
      <TextField label="Message" hint="text, signed inside <Bytes>" value={message} onChange={setMessage} />
      <Choice
        label="Scheme of the Ledger's key"
        value={scheme}
        options={SCHEMES}
        onChange={(name) => setScheme(name as LedgerScheme)}
      />
      <LedgerAction label="Send the message to the Ledger" task={sign} onDone={setSigned} />
      {signed?.inputs === inputs && (
        <>
          <Output label="Signed by" text={signed.address} />
          <Output label="Signature of the message" text={signed.signature} />
        </>
      )}
    </>
  )
}
