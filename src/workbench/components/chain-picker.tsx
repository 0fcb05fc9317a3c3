import type { VNode } from 'preact'
import { KNOWN_CHAINS, type KnownChain } from '../../review/known-chains'
import { withoutReply } from '../input'
import { ANOTHER_CHAIN, useNetwork } from '../network'
import { Choice, Problem, TextField, Warning } from './basics'

/** With `needsGenesis`, a hash can be typed before any choice is made. */
export function ChainPicker({ needsGenesis }: { needsGenesis?: boolean }): VNode {
  const { draft, onChange, genesisHash, givenToken, identity, typing } = useNetwork()
  const fits = ({ specNames }: KnownChain): number => Number(specNames.includes(typing.runtime.specName))
  const names = [...KNOWN_CHAINS].sort((a, b) => fits(b) - fits(a)).map(({ name }) => name)
  const isAnother = draft.name === ANOTHER_CHAIN
  return (
    <div class="fields picker">
      <Choice
        label="Chain"
        hint={
          identity.token ? `amounts in ${identity.token.tokenSymbol}` : 'gives the genesis hash and the token'
        }
        value={draft.name}
        options={[...names, ANOTHER_CHAIN]}
        onChange={(name) => onChange({ ...draft, name })}
      />
      {(isAnother || (needsGenesis && !draft.name)) && (
        <TextField
          label="Genesis hash"
          placeholder="0x…"
          value={draft.genesisHash}
          problem={genesisHash.error}
          onChange={(text) =>
            onChange({ ...draft, name: ANOTHER_CHAIN, genesisHash: withoutReply(text.trim(), false) })
          }
        />
      )}
      {isAnother && (
        <div class="columns">
          <TextField
            label="Token symbol"
            hint="optional"
            value={draft.symbol}
            onChange={(text) => onChange({ ...draft, symbol: text.trim() })}
          />
          <TextField
            label="Token decimals"
            hint="optional"
            numeric
            value={draft.decimals}
            onChange={(text) => onChange({ ...draft, decimals: text.trim() })}
          />
        </div>
      )}
      <Problem>{givenToken.error ?? identity.refusal}</Problem>
      {identity.known &&
        identity.warnings.map(({ code, message }) => <Warning key={code}>{message}</Warning>)}
    </div>
  )
}
