import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { fromCodes } from '../../core/text'
import { ledgerAddress } from '../../devices/ledger'
import { fromVaultAccount } from '../../devices/vault-answer'
import { contextOf } from '../../metadata/runtime'
import { chainOfGenesis, formatWarning } from '../../review/chain'
import { addressPrefixOf, type Chain, hasShortAccounts } from '../chain'
import { useNetwork } from '../network'
import { Check, TextField } from './basics'
import { CodeReader } from './code-reader'
import { LedgerAction } from './ledger'

interface Props {
  chain: Chain
  address: string
  onChange(address: string): void
}

/** The address of a key that is elsewhere: typed, scanned from a phone, or given by a Ledger. */
export function SignerAddress({ chain, address, onChange }: Props): VNode {
  const { identity, genesisHash } = useNetwork()
  const [device, setDevice] = useState<'phone' | 'Ledger'>()
  const [scanned, setScanned] = useState<ReturnType<typeof fromVaultAccount>>()
  function take(given: string): true {
    onChange(given)
    setDevice(undefined)
    return true
  }
  function scan(code: Uint8Array): true {
    const account = fromVaultAccount(fromCodes(code))
    setScanned(account)
    return take(account.address)
  }
  const itsChain = scanned?.address === address && scanned.genesisHash
  const warning =
    itsChain && genesisHash.value && itsChain !== genesisHash.value
      ? `The phone has this account for ${chainOfGenesis(itsChain)?.name ?? 'another chain'}, and may not sign with it on this one.`
      : formatWarning(contextOf(chain.runtime), address, identity.known)?.message
  return (
    <div class="fields tight">
      <TextField
        label="Signer's address"
        hint="for a key that is elsewhere"
        value={address}
        onChange={(text) => onChange(text.trim())}
        warning={warning}
      />
      {(['phone', 'Ledger'] as const).map((name) => (
        <Check
          key={name}
          label={`Take it from a ${name}`}
          checked={device === name}
          onChange={(on) => setDevice(on ? name : undefined)}
        />
      ))}
      {device === 'phone' && <CodeReader what="the phone's account" onCode={scan} />}
      {device === 'Ledger' && (
        <LedgerAction
          label="Show the address on the Ledger"
          task={(exchange, path) =>
            ledgerAddress(exchange, {
              path,
              scheme: hasShortAccounts(chain) ? 'ethereum' : 'ed25519',
              prefix: addressPrefixOf(chain, genesisHash.value),
              show: true,
            })
          }
          onDone={(account) => take(account.address)}
        />
      )}
    </div>
  )
}
