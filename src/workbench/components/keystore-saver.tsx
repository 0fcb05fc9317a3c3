import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { exportKeystore, type KeyPair } from '../../index'
import { messageOf } from '../attempt'
import { downloadJson } from '../download'
import { TextField } from './basics'

export function KeystoreSaver({ pair, ss58Prefix }: { pair: KeyPair; ss58Prefix?: number }): VNode {
  const [name, setName] = useState('')
  const [password, setPassword] = useState('')
  const [again, setAgain] = useState('')
  const [saving, setSaving] = useState<{ problem?: string; busy?: boolean }>({})

  const save = async (): Promise<void> => {
    if (saving.busy) return
    if (password !== again) return setSaving({ problem: 'The two passwords differ.' })
    setSaving({ busy: true })
    try {
      const keystore = await exportKeystore(pair, password, { ss58Prefix, meta: name ? { name } : {} })
      downloadJson(`${keystore.address}.json`, keystore)
      setPassword('')
      setAgain('')
      setSaving({})
    } catch (error) {
      setSaving({ problem: messageOf(error) })
    }
  }
  return (
    <details>
      <summary>Save as a keystore</summary>
      <div class="fields">
        <TextField label="Account name" hint="optional" value={name} onChange={setName} />
        <TextField label="New password" secret value={password} onChange={setPassword} />
        <TextField
          label="New password again"
          secret
          value={again}
          problem={saving.problem}
          onChange={setAgain}
          onEnter={save}
        />
        <div class="actions">
          <button type="button" class="primary" disabled={saving.busy} onClick={save}>
            {saving.busy ? 'Encrypting…' : 'Save the keystore'}
          </button>
        </div>
      </div>
    </details>
  )
}
