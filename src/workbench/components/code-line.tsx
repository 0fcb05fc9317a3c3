import type { VNode } from 'preact'
import type { Chain } from '../chain'
import { visible } from './basics'

export function CodeLine({ hash, version }: NonNullable<Chain['code']>): VNode {
  const { specName, specVersion, transactionVersion } = version
  return (
    <p class="muted">
      Loaded code: {visible(specName)} {specVersion}
      {transactionVersion !== undefined && `, transaction version ${transactionVersion}`}, hash{' '}
      <code>{hash}</code>
    </p>
  )
}
