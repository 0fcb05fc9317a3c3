import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatAccount, generateMnemonic, type KeyPair, type SchemeName, toHex } from '../../index'
import { SCHEME_NAMES } from '../../keys/schemes'
import { isSecretKey, SECRET_FORMS, type SecretForm } from '../../keys/secret-key'
import { keyOfSecret, type OtherAccount, otherAccounts, readSecretText } from '../../keys/secret-text'
import { warningsFor } from '../../keys/secret-warnings'
import { POLKADOT_PATH, type WalletName } from '../../keys/wallets'
import { attempt } from '../attempt'
import { type Chain, hasShortAccounts } from '../chain'
import { Check, Choice, Output, Problem, TextField } from '../components/basics'
import { KeystoreOpener } from '../components/keystore-opener'
import { KeystoreSaver } from '../components/keystore-saver'

const WALLETS: Record<string, WalletName | undefined> = {
  'polkadot-js and most others': undefined,
  Ledger: 'ledger',
  'Trust Wallet': 'trust',
}

/** It lives in memory alone, and is gone with the page. */
export interface Account {
  pair: KeyPair
  /** Only for a phrase made here, which its owner has yet to write down. */
  phrase?: string
  warning?: string
  others?: OtherAccount[]
}

interface Props {
  chain?: Chain
  account?: Account
  onChange(account?: Account): void
}

const sentences = (parts: string[]): string => parts.map((part) => `${part}.`).join(' ')

/** The other word lists are left out to keep the page small. */
const aboutLanguage = (error: string): string[] =>
  error.includes('English BIP-39 list')
    ? ['This page reads only English phrases: for another language, use the subscale command']
    : []

function Opener({ chain, onChange }: Props): VNode {
  const [givenScheme, setScheme] = useState<SchemeName>()
  const [walletName, setWalletName] = useState(Object.keys(WALLETS)[0])
  const [path, setPath] = useState('')
  const [form, setForm] = useState<SecretForm>()
  const [uri, setUri] = useState('')
  const [uriProblem, setUriProblem] = useState<string>()
  const scheme = givenScheme ?? (hasShortAccounts(chain) ? 'ethereum' : 'sr25519')
  const wallet = WALLETS[walletName]
  const hasForm = isSecretKey(attempt(() => readSecretText(uri).uri.trim()).value ?? '')

  const open = (text: string, phrase?: string): void => {
    let warnings: string[] = []
    const { error } = attempt(() => {
      const secret = readSecretText(text)
      warnings = warningsFor(secret.uri, wallet ? undefined : scheme)
      const pair = keyOfSecret(secret, {
        scheme,
        isSchemeGiven: !wallet && givenScheme !== undefined,
        wallet,
        path: path.trim() || undefined,
        form: hasForm && !phrase ? form : undefined,
      })
      onChange({
        pair,
        phrase,
        warning: sentences(warnings),
        others: phrase ? [] : otherAccounts(secret.uri, pair),
      })
    })
    if (error) setUriProblem(sentences([error, ...aboutLanguage(error), ...warnings]))
  }
  const generate = (): void => {
    const phrase = generateMnemonic()
    open(phrase, phrase)
  }
  return (
    <div class="columns">
      <section class="card fields">
        <h2>Open a phrase, or make one</h2>
        <Choice label="Wallet" value={walletName} options={Object.keys(WALLETS)} onChange={setWalletName} />
        {wallet ? (
          <TextField label="Path" placeholder={POLKADOT_PATH} value={path} onChange={setPath} />
        ) : (
          <Choice
            label="Scheme"
            value={scheme}
            options={SCHEME_NAMES}
            onChange={(name) => setScheme(name as SchemeName)}
          />
        )}
        <TextField
          label="Secret phrase, seed or URI"
          secret
          value={uri}
          problem={uriProblem}
          onChange={setUri}
          onEnter={() => open(uri)}
        />
        {hasForm && (
          <Choice
            label="Form of the secret"
            hint="where both fit"
            value={form ?? ''}
            options={SECRET_FORMS}
            onChange={(name) => setForm(name as SecretForm)}
          />
        )}
        <div class="actions">
          <button type="button" class="primary" onClick={() => open(uri)}>
            Open
          </button>
          <button type="button" onClick={generate}>
            Make a new phrase
          </button>
        </div>
        <p class="muted">Secrets stay in this page's memory. Nothing is stored or sent.</p>
      </section>
      <KeystoreOpener onOpen={(pair) => onChange({ pair })} />
    </div>
  )
}

function Opened({
  chain,
  account: { pair, phrase, warning, others = [] },
  onChange,
}: Props & { account: Account }): VNode {
  const isShort = hasShortAccounts(chain)
  const networks: Record<string, number> = {
    ...(chain && !isShort && { 'This chain': chain.runtime.ss58Prefix & 0x3fff }),
    Polkadot: 0,
    Kusama: 2,
    Substrate: 42,
  }
  const [network, setNetwork] = useState(Object.keys(networks)[0])
  const [prefix, setPrefix] = useState('42')
  const [revealed, setRevealed] = useState(false)
  const ss58Prefix = networks[network] ?? (/^\d+$/.test(prefix) ? Number(prefix) : Number.NaN)
  const addressOf = (accountId: Uint8Array) => attempt(() => formatAccount(accountId, ss58Prefix))
  const address = addressOf(pair.accountId)
  return (
    <section class="card fields">
      <h2>
        Account <span class="badge">{pair.scheme}</span>
      </h2>
      <Problem>{warning}</Problem>
      {isShort && pair.scheme !== 'ethereum' && (
        <Problem>
          This chain has 20-byte accounts, so this key has none there. Open one with the ethereum scheme.
        </Problem>
      )}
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
      {others.length > 0 && (
        <details>
          <summary>The same phrase in other wallets</summary>
          <div class="fields">
            {others.map(({ name, accountId }) => (
              <Output key={name} label={name} text={addressOf(accountId).value ?? ''} />
            ))}
          </div>
        </details>
      )}
      <KeystoreSaver pair={pair} ss58Prefix={ss58Prefix} />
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
