import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { importKeystore, type KeyPair } from '../../index'
import type { Listed } from '../../keys/batch'
import { batchAccounts } from '../../keys/keystore'
import { messageOf } from '../attempt'
import { fileText } from '../input'
import { Choice, FileButton, TextField } from './basics'

const labelOf = ({ address, name }: Listed): string => (name ? `${address} (${name})` : address)

export function KeystoreOpener({ onOpen }: { onOpen(pair: KeyPair): void }): VNode {
  const [keystore, setKeystore] = useState<File>()
  const [batch, setBatch] = useState<Listed[]>()
  const [chosen, setChosen] = useState('')
  const [password, setPassword] = useState('')
  const [ownPassword, setOwnPassword] = useState('')
  const [unlocking, setUnlocking] = useState<{ problem?: string; busy?: boolean }>({})

  const choose = async (file: File): Promise<void> => {
    setKeystore(file)
    setChosen('')
    setBatch(batchAccounts(await fileText(file).catch(() => '')))
  }
  const unlock = async (): Promise<void> => {
    if (!keystore) return
    setUnlocking({ busy: true })
    const address = batch?.find((account) => labelOf(account) === chosen)?.address
    try {
      const accountPassword = ownPassword || undefined
      onOpen(await importKeystore(await fileText(keystore), password, { address, accountPassword }))
    } catch (error) {
      setUnlocking({ problem: messageOf(error) })
    }
  }
  return (
    <section class="card fields">
      <h2>Open a keystore</h2>
      <div class="actions">
        <FileButton label="Choose a keystore" onFile={choose} />
        <span class="muted">{keystore?.name ?? 'A JSON file from polkadot-js or a wallet'}</span>
      </div>
      {batch && (
        <Choice
          label="Account of the batch"
          value={chosen}
          options={batch.map(labelOf)}
          onChange={setChosen}
        />
      )}
      <TextField
        label="Password"
        secret
        value={password}
        problem={unlocking.problem}
        onChange={setPassword}
        onEnter={unlock}
      />
      {batch && (
        <TextField
          label="The account's own password"
          hint="if it differs"
          secret
          value={ownPassword}
          onChange={setOwnPassword}
          onEnter={unlock}
        />
      )}
      <div class="actions">
        <button type="button" class="primary" disabled={!keystore || unlocking.busy} onClick={unlock}>
          {unlocking.busy ? 'Unlocking…' : 'Unlock'}
        </button>
      </div>
    </section>
  )
}
