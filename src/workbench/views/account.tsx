import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import {
  accountRules,
  ecdsa,
  ed25519,
  ethereum,
  formatAccount,
  generateMnemonic,
  importKeystore,
  type KeyPair,
  type SchemeName,
  sr25519,
  toHex,
} from '../../index'
import { attempt, messageOf } from '../attempt'
import type { Chain } from '../chain'
import { Check, Choice, FileButton, Output, Problem, TextField } from '../components/basics'
import { fileText } from '../input'

const SCHEMES = { sr25519, ed25519, ecdsa, ethereum }

/** It lives in memory alone, and is gone with the page. */
export interface Account {
  pair: KeyPair
  /** Only for a phrase made here, which its owner has yet to write down. */
  phrase?: string
  warning?: string
}

interface Props {
  chain?: Chain
  account?: Account
  onChange(account?: Account): void
}

function warningFor(uri: string): string | undefined {
  if (uri.startsWith('/') && !uri.includes('///'))
    return 'This is a development key. Anyone has it, so never send it real funds.'
  return /\/(0x[\da-f]+|\+\d+|\d{20,})(\/|$)/i.test(uri)
    ? 'polkadot-js may derive another key from this path. This one follows Rust.'
    : undefined
}

const isEthereumStyle = (chain?: Chain): boolean =>
  chain !== undefined && attempt(() => accountRules(chain.runtime).chain.length).value === 20

function Opener({ chain, onChange }: Props): VNode {
  const [chosen, setScheme] = useState<SchemeName>()
  const scheme = chosen ?? (isEthereumStyle(chain) ? 'ethereum' : 'sr25519')
  const [uri, setUri] = useState('')
  const [uriProblem, setUriProblem] = useState<string>()
  const [keystore, setKeystore] = useState<File>()
  const [password, setPassword] = useState('')
  const [unlocking, setUnlocking] = useState<{ problem?: string; busy?: boolean }>({})

  const open = (): void => {
    const { value: pair, error } = attempt(() => SCHEMES[scheme].fromUri(uri))
    if (pair) onChange({ pair, warning: warningFor(uri) })
    else setUriProblem(error)
  }
  const generate = (): void => {
    const phrase = generateMnemonic()
    onChange({ pair: SCHEMES[scheme].fromUri(phrase), phrase })
  }
  const unlock = async (): Promise<void> => {
    if (!keystore) return
    setUnlocking({ busy: true })
    try {
      onChange({ pair: await importKeystore(await fileText(keystore), password) })
    } catch (error) {
      setUnlocking({ problem: messageOf(error) })
    }
  }
  return (
    <div class="columns">
      <section class="card fields">
        <h2>Open a phrase, or make one</h2>
        <Choice
          label="Scheme"
          value={scheme}
          options={Object.keys(SCHEMES)}
          onChange={(name) => setScheme(name as SchemeName)}
        />
        <TextField
          label="Secret phrase, seed or URI"
          secret
          value={uri}
          problem={uriProblem}
          onChange={setUri}
          onEnter={open}
        />
        <div class="actions">
          <button type="button" class="primary" onClick={open}>
            Open
          </button>
          <button type="button" onClick={generate}>
            Make a new phrase
          </button>
        </div>
        <p class="muted">Secrets stay in this page's memory. Nothing is stored or sent.</p>
      </section>
      <section class="card fields">
        <h2>Open a keystore</h2>
        <div class="actions">
          <FileButton label="Choose a keystore" onFile={setKeystore} />
          <span class="muted">{keystore?.name ?? 'A JSON file from polkadot-js or a wallet'}</span>
        </div>
        <TextField
          label="Password"
          secret
          value={password}
          problem={unlocking.problem}
          onChange={setPassword}
          onEnter={unlock}
        />
        <div class="actions">
          <button type="button" class="primary" disabled={!keystore || unlocking.busy} onClick={unlock}>
            {unlocking.busy ? 'Unlocking…' : 'Unlock'}
          </button>
        </div>
      </section>
    </div>
  )
}

function Opened({
  chain,
  account: { pair, phrase, warning },
  onChange,
}: Props & { account: Account }): VNode {
  const networks: Record<string, number> = {
    ...(chain && !isEthereumStyle(chain) && { 'This chain': chain.runtime.ss58Prefix & 0x3fff }),
    Polkadot: 0,
    Kusama: 2,
    Substrate: 42,
  }
  const [network, setNetwork] = useState(Object.keys(networks)[0])
  const [prefix, setPrefix] = useState('42')
  const [revealed, setRevealed] = useState(false)
  const address = attempt(() =>
    formatAccount(pair.accountId, networks[network] ?? (/^\d+$/.test(prefix) ? Number(prefix) : Number.NaN)),
  )
  return (
    <section class="card fields">
      <h2>
        Account <span class="badge">{pair.scheme}</span>
      </h2>
      <Problem>{warning}</Problem>
      {phrase && (
        <div class="note fields tight">
          <p>Write this phrase down before you use the account. It is gone when the page closes.</p>
          <p class="phrase">{revealed ? phrase : '•••• '.repeat(12)}</p>
          <Check label="Show the phrase" checked={revealed} onChange={setRevealed} />
        </div>
      )}
      {pair.scheme !== 'ethereum' && (
        <div class="columns">
          <Choice
            label="Network"
            value={network}
            options={[...Object.keys(networks), 'Another']}
            onChange={setNetwork}
          />
          {!(network in networks) && (
            <TextField
              label="SS58 prefix"
              numeric
              value={prefix}
              problem={address.error}
              onChange={setPrefix}
            />
          )}
        </div>
      )}
      {address.value && <Output label="Address" text={address.value} />}
      <Output label="Public key" text={toHex(pair.publicKey)} />
      <div class="actions">
        <button type="button" onClick={() => onChange(undefined)}>
          Forget this key
        </button>
      </div>
    </section>
  )
}

export function AccountView(props: Props): VNode {
  return (
    <div class="page">
      {props.account ? <Opened {...props} account={props.account} /> : <Opener {...props} />}
    </div>
  )
}
