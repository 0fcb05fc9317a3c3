import type { ComponentChildren, VNode } from 'preact'
import { KNOWN_CHAINS, type KnownChain } from '../../review/known-chains'
import { withoutReply } from '../input'
import { ANOTHER_CHAIN, type ChainChoice, useNetwork } from '../network'
import { Choice, Problem, TextField, Warning } from './basics'

interface Props {
  choice: ChainChoice
  hint: string
  /** A hash can then be typed before any choice is made. */
  needsGenesis?: boolean
  /** Its chains are listed first. */
  specName?: string
  children?: ComponentChildren
}

export function ChainFields({ choice, hint, needsGenesis, specName = '', children }: Props): VNode {
  const { draft, onChange, genesisHash, givenToken } = choice
  const fits = ({ specNames }: KnownChain): number => Number(specNames.includes(specName))
  const names = [...KNOWN_CHAINS].sort((a, b) => fits(b) - fits(a)).map(({ name }) => name)
  const isAnother = draft.name === ANOTHER_CHAIN
  return (
    <div class="fields picker">
      <Choice
        label="Chain"
        hint={hint}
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
      <Problem>{givenToken.error}</Problem>
      {children}
    </div>
  )
}

/** The fields, with what the loaded metadata makes of them. */
export function ChainPicker({ needsGenesis }: Pick<Props, 'needsGenesis'>): VNode {
  const network = useNetwork()
  const { token, refusal, known, warnings } = network.identity
  return (
    <ChainFields
      choice={network}
      hint={token ? `amounts in ${token.tokenSymbol}` : 'gives the genesis hash and the token'}
      needsGenesis={needsGenesis}
      specName={network.typing.runtime.specName}
    >
      <Problem>{refusal}</Problem>
      {known && warnings.map(({ code, message }) => <Warning key={code}>{message}</Warning>)}
    </ChainFields>
  )
}
