import { type ByteArray, concat } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { asText } from '../core/text'
import { indicesOf, POLKADOT_PATH } from '../keys/wallets'

// The commands of Ledger's generic Polkadot app.

/** The caller's transport: one command in, and its reply with the status at its end. */
export type Exchange = (command: ByteArray) => Promise<BytesLike>

export type LedgerScheme = 'ed25519' | 'ethereum'

export const INSTRUCTIONS = { address: 1, sign: 2, message: 3 } as const
const CLASS = 0xf9
const CURVES = { ed25519: 0, ethereum: 2 }
const [FIRST, MORE, LAST] = [0, 1, 2]
const PIECE = 250
export const BUFFER_SIZE = 16384
const DONE = 0x9000

const OPEN_APP = 'Open the Polkadot app on the Ledger: not the Migration app, or that of one chain'
const UPDATE = "The Ledger's Polkadot app does not know this command. Update it"
const UNLOCK = 'The Ledger is locked. Unlock it, and open the Polkadot app'
const ADVICE = new Map([
  [0x6986, 'It was rejected on the Ledger. To sign, try again and approve it there'],
  [
    0x6985,
    'It was rejected on the Ledger, or the Ledger is busy. Go back to the start of its Polkadot app, and try again',
  ],
  [0x6984, 'The Ledger finds it invalid. Check the metadata and the token, and update the Polkadot app'],
  [0x6983, 'It is too large for the Ledger. Split it into smaller transactions'],
  [0x6987, 'The Ledger lost the start of it. Close other programs that use the Ledger, and try again'],
  [0x6e00, OPEN_APP],
  [0x6e01, OPEN_APP],
  [0x6511, OPEN_APP],
  [0x6d02, OPEN_APP],
  [0x6d00, UPDATE],
  [0x6b00, UPDATE],
  [0x6700, UPDATE],
  [0x5515, UNLOCK],
  [0x6982, UNLOCK],
  [0x6b0c, UNLOCK],
])

export const littleU16 = (value: number): number[] => [value & 255, value >> 8]

export function pathBytes(path: string = POLKADOT_PATH): Uint8Array {
  const indices = indicesOf(path)
  if (indices.length !== 5 || !/^\/?m\/44\D\/354\D/.test(path))
    fail(
      'invalid-argument',
      `The Ledger's Polkadot app takes a path of five steps that starts m/44'/354', on every chain`,
    )
  return concat(...indices.map((index) => [...littleU16(index & 0xffff), ...littleU16(index >>> 16)]))
}

/** One command. It gives the reply's data, or fails with what to do. */
export async function send(
  exchange: Exchange,
  instruction: number,
  first: number,
  scheme: LedgerScheme,
  data: Uint8Array,
): Promise<Uint8Array> {
  if (typeof exchange !== 'function') expected('a function for exchange', exchange, 'invalid-argument')
  const reply = toBytes(
    await exchange(concat([CLASS, instruction, first, CURVES[scheme], data.length], data)),
  )
  if (reply.length < 2)
    fail('device-refused', "The Ledger's reply has no status. The transport must give it whole")
  const [body, status] = [reply.slice(0, -2), (reply[reply.length - 2] << 8) | reply[reply.length - 1]]
  if (status === DONE) return body
  const reason = asText(body.subarray(0, 200))
  const advice = ADVICE.get(status) ?? 'The Ledger failed. Reconnect it, open the Polkadot app, and try again'
  return fail(
    'device-refused',
    `${advice} (status ${status.toString(16).padStart(4, '0')}${reason ? `: ${reason}` : ''})`,
  )
}

/** Sends bytes to be signed, and after them any proof. It gives the signature without a tag. */
export async function sendToSign(
  exchange: Exchange,
  instruction: number,
  { scheme, path }: { scheme: LedgerScheme; path: Uint8Array },
  payload: Uint8Array,
  proof: Uint8Array = new Uint8Array(),
): Promise<Uint8Array> {
  const all = concat(payload, proof)
  let reply = await send(exchange, instruction, FIRST, scheme, concat(path, littleU16(payload.length)))
  for (let at = 0; at < all.length; at += PIECE)
    reply = await send(
      exchange,
      instruction,
      at + PIECE < all.length ? MORE : LAST,
      scheme,
      all.subarray(at, at + PIECE),
    )
  if (reply.length !== 65 || (scheme === 'ed25519' && reply[0] !== 0))
    fail('bad-signature', `The Ledger's reply is no ${scheme} signature`)
  return scheme === 'ed25519' ? reply.slice(1) : reply
}
