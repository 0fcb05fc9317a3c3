import { loadRuntime, metadataDigest, SubscaleError } from 'subscale'
import { expect } from 'vitest'
import { DOT, polkadot } from '../review/support'
import { corpusBytes } from '../support/corpus'

export const metadataHash = metadataDigest(polkadot, DOT)

export function moonbeam() {
  const runtime = loadRuntime(corpusBytes('metadata/moonbeam-4001-v15.scale'))
  const genesisHash = '0xfe58ea77779b7abda7da4ec526d14db9b1e9cd40a217c34892af80a9b332b76d'
  return {
    runtime,
    params: { genesisHash, metadataHash: metadataDigest(runtime, { decimals: 18, tokenSymbol: 'GLMR' }) },
  }
}

/** Whatever `action` does, it is no other error than ours. */
export async function resultOrOurError(action) {
  try {
    return await action()
  } catch (error) {
    expect(error).toBeInstanceOf(SubscaleError)
  }
}
