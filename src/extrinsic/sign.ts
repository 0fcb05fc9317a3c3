import { locating } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { checkSigner, type Signer } from '../keys/key-pair'
import type { ChainTypes } from '../metadata/chain-types'
import { contextOf, type Runtime } from '../metadata/runtime'
import { assembler, bytesToSign, draftExtrinsic, type SignedExtrinsic } from './draft'
import type { SigningParams } from './extensions'

/**
 * Builds and signs an extrinsic. `call` is a call value or its bytes.
 *
 * @example await signExtrinsic(runtime, call, sr25519.fromUri('//Alice'), { genesisHash, nonce: 0, mortality: 'immortal' })
 */
export async function signExtrinsic<C extends ChainTypes>(
  runtime: Runtime<C>,
  call: BytesLike | C['call']['input'],
  signer: Signer,
  params: SigningParams,
): Promise<SignedExtrinsic> {
  checkSigner(signer)
  const context = contextOf(runtime)
  const draft = draftExtrinsic(context, call, params)
  const assemble = locating(() => assembler(context, draft, signer.scheme, toBytes(signer.accountId)))
  return assemble(toBytes(await signer.sign(bytesToSign(draft))))
}
