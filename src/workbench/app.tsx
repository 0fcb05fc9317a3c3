import type { VNode } from 'preact'
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks'
import { settled } from './attempt'
import { type Chain, openChain } from './chain'
import { Empty, FileButton, Guard, Problem, visible, Working } from './components/basics'
import { CodeLine } from './components/code-line'
import { builtInMetadata, openFile } from './input'
import { choiceOf, NetworkContext, NO_NETWORK, networkOf } from './network'
import { ShownContext } from './shown'
import { type Account, AccountView } from './views/account'
import { Browse } from './views/browse'
import { Decode } from './views/decode'
import { Scan } from './views/scan'
import { Sign, type Subject } from './views/sign'

const TABS = ['Browse', 'Decode', 'Account', 'Sign', 'Scan'] as const
type Tab = (typeof TABS)[number]

export function App(): VNode {
  const [tab, setTab] = useState<Tab>('Browse')
  const [loaded, setLoaded] = useState<{ chain?: Chain; count: number }>({ count: 0 })
  const [opening, setOpening] = useState(builtInMetadata)
  const [problem, setProblem] = useState<string>()
  const [account, setAccount] = useState<Account>()
  const [subject, setSubject] = useState<Subject>({ call: '' })
  const [picked, setPicked] = useState(NO_NETWORK)
  const [scanned, setScanned] = useState<Uint8Array>()
  const { chain } = loaded
  const choice = useMemo(() => choiceOf(picked, setPicked), [picked])
  const network = useMemo(() => chain && networkOf(chain.runtime, choice), [chain, choice])

  useLayoutEffect(() => {
    if (!opening) return
    const superseded = new AbortController()
    const { signal } = superseded
    settled(opening.bytes.then((bytes) => openChain(bytes, signal))).then(({ value, error }) => {
      if (signal.aborted) return
      setOpening(undefined)
      setProblem(value ? undefined : `${visible(opening.name)}: ${error}`)
      if (!value) return
      setLoaded(({ count }) => ({ chain: value, count: count + 1 }))
      // The same bytes may be another call on another chain.
      setSubject({ call: '' })
      setPicked(NO_NETWORK)
    })
    return () => superseded.abort()
  }, [opening])
  const loadFile = (file: File): void => setOpening(openFile(file))

  useEffect(() => {
    window.addEventListener('dragover', (event) => event.preventDefault())
    window.addEventListener('drop', (event) => {
      const [file] = event.dataTransfer?.files ?? []
      if (!file) return
      event.preventDefault()
      loadFile(file)
    })
  }, [])

  const views: Record<Tab, VNode | undefined> = {
    Browse: chain && (
      <Browse
        chain={chain}
        onSign={(call) => {
          setSubject({ call })
          setTab('Sign')
        }}
      />
    ),
    Decode: chain && <Decode chain={chain} />,
    Account: <AccountView chain={chain} account={account} onChange={setAccount} />,
    // Metadata that is still being read would close whatever was opened meanwhile.
    Sign:
      opening && !chain ? undefined : (
        <Sign
          chain={chain}
          choice={choice}
          pair={account?.pair}
          subject={subject}
          onSubject={setSubject}
          onNeedAccount={() => setTab('Account')}
        />
      ),
    // Only while it is shown, so that what was read and signed there is always of the open account and metadata.
    Scan:
      tab === 'Scan' ? (
        <Scan
          chain={chain}
          choice={network ?? choice}
          pair={account?.pair}
          payload={scanned}
          onPayload={setScanned}
          onNeedAccount={() => setTab('Account')}
        />
      ) : undefined,
  }
  return (
    <NetworkContext.Provider value={network}>
      <header>
        <h1>
          subscale <span class="muted">workbench</span>
        </h1>
        <nav aria-label="Views">
          {TABS.map((name) => (
            <button type="button" key={name} aria-current={name === tab} onClick={() => setTab(name)}>
              {name}
            </button>
          ))}
        </nav>
        {views[tab] && (
          <div class="actions loaded">
            {chain && <span class="badge">{visible(chain.title)}</span>}
            <FileButton label={chain ? 'Change metadata' : 'Open metadata'} onFile={loadFile} />
          </div>
        )}
      </header>
      <main>
        {(opening || problem || chain?.code) && (
          <div class="page banner">
            {opening ? <Working>{`${opening.name} is being read…`}</Working> : <Problem>{problem}</Problem>}
            {chain?.code && <CodeLine {...chain.code} />}
          </div>
        )}
        {!views[tab] && (
          <div class="page">
            <Empty title="Drop a metadata file here">
              <p>
                Metadata v14 to v16, as binary, hex, or a saved reply to <code>state_getMetadata</code>. A
                runtime's WASM or a raw chain spec will do too. This page works offline, and cannot send
                anything anywhere.
              </p>
              <FileButton label="Choose a metadata file" primary onFile={loadFile} />
            </Empty>
          </div>
        )}
        {/* Hidden views stay alive, so that a half-filled form survives a look at another tab. */}
        {TABS.map((name) => (
          <div key={`${name} ${loaded.count}`} hidden={name !== tab}>
            <ShownContext.Provider value={name === tab}>
              <Guard>{views[name]}</Guard>
            </ShownContext.Provider>
          </div>
        ))}
      </main>
    </NetworkContext.Provider>
  )
}
