import { countBytes } from '../core/errors'
import { chainOfGenesis, otherChain } from './chain'
import { leafText } from './leaf-text'
import type { Review } from './review'
import { rowsOf } from './review'

/** The part of a review that the command and the page render. */
export type ReviewText = Pick<Review, 'trees' | 'details' | 'summary' | 'warnings' | 'refusal'>

const [OPEN, CLOSE] = ['<Bytes>'.length, '</Bytes>'.length]
const SHORT_TEXT = 200

/** The review of a wallet's message, which is inside `<Bytes>`. `named` is the genesis hash that the signer means. */
export function reviewMessage(
  { signer, message, genesisHash }: { signer: string; message: Uint8Array; genesisHash?: string },
  named?: string,
): ReviewText {
  const content = message.subarray(OPEN, -CLOSE)
  const shown = leafText({ kind: 'bytes' }, content)
  const text = shown.note ?? shown.text
  const refusal = genesisHash && otherChain(named, genesisHash)
  return {
    trees: [{ title: 'Message', fields: [{ key: '', variants: [], ...shown }] }],
    details: rowsOf([
      ['Genesis', genesisHash],
      ['Length', countBytes(content.length)],
    ]),
    summary: rowsOf([
      [
        'Chain',
        genesisHash
          ? `${chainOfGenesis(genesisHash)?.name ?? 'unknown'}, though the signature holds on any`
          : 'any',
      ],
      ['Signer', signer],
      ['Message', text.length > SHORT_TEXT ? `${text.slice(0, SHORT_TEXT)} … (in full above)` : text],
    ]),
    warnings:
      shown.note || !content.length
        ? []
        : [
            {
              code: 'unreadable-call',
              title: 'not text',
              message:
                'The message is not text. Some chains and contracts take such a signature as an approval.',
            },
          ],
    ...(refusal && { refusal }),
  }
}
