import type { Command } from 'commander'
import { KNOWN_CHAINS } from '../../review/known-chains'
import { action, define } from '../command'
import { report, table } from '../output'

export function addChains(program: Command): void {
  define(program, 'chains', 'list the chains that --chain takes', 'chains').action(
    action((options) =>
      report(
        options,
        () => KNOWN_CHAINS,
        () =>
          table([
            ['Chain', 'Token', 'Decimals', 'Genesis hash'],
            ...KNOWN_CHAINS.map(({ id, token, genesisHash }) => [
              id,
              token.tokenSymbol,
              token.decimals,
              genesisHash,
            ]),
          ]),
      ),
    ),
  )
}
