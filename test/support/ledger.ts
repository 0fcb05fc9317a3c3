import { ethereum, formatAccount, fromWallet } from 'subscale'
import { blake2b256 } from 'subscale/hash'

export const PHRASE = 'bottom drive obey lake curtain smoke basket hold race lonely fit walk'

export const ledgerKey = (path = "m/44'/354'/0'/0'/0'", isEthereum = false) =>
  isEthereum ? ethereum.fromUri(`${PHRASE}/${path}`) : fromWallet(PHRASE, { wallet: 'ledger', path })

/** The Polkadot app as its specification has it, approving everything. `commands` are those that it got, as hex. */
export function stubLedger() {
  const commands = []
  let pending: { pair: ReturnType<typeof ledgerKey>; length: number; bytes: Buffer }
  const done = (...parts) => Buffer.concat([...parts, Buffer.of(0x90, 0)])

  async function exchange(bytes) {
    const command = Buffer.from(bytes)
    commands.push(`0x${command.toString('hex')}`)
    const [, instruction, step, curve] = command
    const data = command.subarray(5)
    const key = () =>
      ledgerKey(
        `m/${[0, 4, 8, 12, 16].map((at) => `${data.readUInt32LE(at) - 2 ** 31}'`).join('/')}`,
        curve === 2,
      )
    if (instruction === 1) {
      const { publicKey, accountId } = key()
      return done(
        publicKey,
        curve === 2 ? accountId : Buffer.from(formatAccount(accountId, data.readUInt16LE(20))),
      )
    }
    if (step === 0) pending = { pair: key(), length: data.readUInt16LE(20), bytes: Buffer.alloc(0) }
    else pending.bytes = Buffer.concat([pending.bytes, data])
    if (step !== 2) return done()
    const payload = pending.bytes.subarray(0, pending.length)
    return done(
      Buffer.from(curve === 2 ? [] : [0]),
      pending.pair.sign(payload.length > 256 ? blake2b256(payload) : payload),
    )
  }
  return { exchange, commands }
}
