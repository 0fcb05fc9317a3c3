// A Ledger by WebHID, of which TypeScript has no types.

import { fail } from '../core/errors'
import type { Exchange } from '../devices/ledger-app'
import { messageOf } from './attempt'
import { reportReader, toReports } from './hid-framing'

interface HidDevice extends EventTarget {
  vendorId: number
  collections: { usagePage?: number }[]
  open(): Promise<void>
  close(): Promise<void>
  sendReport(id: number, report: Uint8Array): Promise<void>
}

interface Hid extends EventTarget {
  getDevices(): Promise<HidDevice[]>
  requestDevice(options: { filters: { vendorId: number }[] }): Promise<HidDevice[]>
}

const LEDGER = 0x2c97
/** A Ledger may have other interfaces, such as a security key's. */
const COMMANDS_PAGE = 0xffa0

export const NO_HID =
  'This browser has no WebHID, so it cannot reach a Ledger. Use Chrome, Chromium or Edge on a computer'

export const webHid = (): Hid | undefined => (navigator as { hid?: Hid }).hid

const takesCommands = ({ vendorId, collections }: HidDevice): boolean =>
  vendorId === LEDGER && collections.some(({ usagePage }) => usagePage === COMMANDS_PAGE)

const unreachable = (error: unknown): never =>
  fail(
    'device-refused',
    `The Ledger cannot be reached. Close other programs that use it, and try again (${messageOf(error)})`,
  )

async function chooseLedger(hid: Hid): Promise<HidDevice> {
  const allowed = (await hid.getDevices()).filter(takesCommands)
  const devices =
    allowed.length === 1
      ? allowed
      : await hid.requestDevice({ filters: [{ vendorId: LEDGER }] }).catch(unreachable)
  return (
    devices.find(takesCommands) ??
    fail('device-refused', 'No Ledger was chosen. Connect it, unlock it, and open its Polkadot app')
  )
}

async function exchangeWith(
  hid: Hid,
  device: HidDevice,
  command: Uint8Array,
  cancel: AbortSignal,
): Promise<Uint8Array> {
  cancel.throwIfAborted()
  const [channel] = crypto.getRandomValues(new Uint16Array(1))
  const read = reportReader(channel)
  const listening = new AbortController()
  return new Promise<Uint8Array>((resolve, reject) => {
    const on = <Detail>(target: EventTarget, type: string, handle: (event: Detail) => void): void =>
      target.addEventListener(
        type,
        (event) => {
          try {
            handle(event as Detail)
          } catch (error) {
            reject(error)
          }
        },
        { signal: listening.signal },
      )
    on(cancel, 'abort', () => cancel.throwIfAborted())
    on<{ device: HidDevice }>(hid, 'disconnect', (event) => {
      if (event.device === device)
        fail('device-refused', 'The Ledger was disconnected. Connect it, and try again')
    })
    on<{ data: DataView }>(device, 'inputreport', ({ data }) => {
      const reply = read(new Uint8Array(data.buffer, data.byteOffset, data.byteLength))
      if (reply) resolve(reply)
    })
    const send = async (): Promise<void> => {
      for (const report of toReports(channel, command)) await device.sendReport(0, report).catch(unreachable)
    }
    send().catch(reject)
  }).finally(() => listening.abort())
}

/** Connects at the first command, so that what is refused beforehand asks for no device. Lets go of it afterwards. */
export async function withLedger<T>(
  task: (exchange: Exchange) => Promise<T>,
  cancel: AbortSignal,
): Promise<T> {
  const hid = webHid() ?? fail('unsupported', NO_HID)
  let device: HidDevice | undefined
  try {
    return await task(async (command) => {
      if (!device) {
        const chosen = await chooseLedger(hid)
        await chosen.open().catch(unreachable)
        device = chosen
      }
      return exchangeWith(hid, device, command, cancel)
    })
  } finally {
    // One that is gone cannot be closed, and needs not be.
    await device?.close().catch(() => {})
  }
}
