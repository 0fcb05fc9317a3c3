import type { Signer } from '../keys/key-pair'
import type { ChainTypes } from '../metadata/chain-types'
import { contextOf, type Runtime } from '../metadata/runtime'
import { fail } from '../scale/errors'
import { type BytesLike, toBytes } from '../scale/hex'
import { assembler, bytesToSign, draftExtrinsic, type SignedExtrinsic } from './draft'
import type { SigningParams } from './extensions'

export function checkSigner(signer: Signer): void {
  // What came is not described, since a secret URI is the likely mistake.
  if (typeof signer?.sign !== 'function' || !signer.accountId)
    fail('invalid-argument', 'Expected a signer: a key pair, or { scheme, publicKey, accountId, sign }')
}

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
  const assemble = assembler(context, draft, signer.scheme, toBytes(signer.accountId))
  return assemble(toBytes(await signer.sign(bytesToSign(draft))))
}
