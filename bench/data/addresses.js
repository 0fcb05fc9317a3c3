import { createHash } from 'node:crypto'

const alphabet = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'

/** SS58 for prefix 0, written apart from every library so that making inputs warms none of them. */
export function polkadotAddress(accountId) {
  const body = Buffer.concat([Uint8Array.of(0), accountId])
  const checksum = createHash('blake2b512').update('SS58PRE').update(body).digest().subarray(0, 2)
  const digits = []
  for (let rest = BigInt(`0x${body.toString('hex')}${checksum.toString('hex')}`); rest > 0n; rest /= 58n) {
    digits.push(alphabet[Number(rest % 58n)])
  }
  for (let index = 0; body[index] === 0; index++) digits.push('1')
  return digits.reverse().join('')
}
