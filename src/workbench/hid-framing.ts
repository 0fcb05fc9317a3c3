// A Ledger's messages travel in reports of 64 bytes: channel ‖ 05 ‖ index ‖ a piece of (length ‖ message). Each
// number is a big-endian u16.

import { type ByteArray, concat } from '../core/bytes'
import { fail } from '../core/errors'

const REPORT = 64
const HEAD = 5
const TAG = 5
const PIECE = REPORT - HEAD

const bigU16 = (value: number): number[] => [value >> 8, value & 255]
const u16At = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1]

export function toReports(channel: number, message: Uint8Array): ByteArray[] {
  const all = concat(bigU16(message.length), message)
  return Array.from({ length: Math.ceil(all.length / PIECE) }, (_, i) => {
    const report = new Uint8Array(REPORT)
    report.set(concat(bigU16(channel), [TAG], bigU16(i), all.subarray(i * PIECE, (i + 1) * PIECE)))
    return report
  })
}

/** Takes one message's reports in turn, and gives the message with the last. */
export function reportReader(channel: number): (report: Uint8Array) => Uint8Array | undefined {
  let all: Uint8Array = new Uint8Array()
  let index = 0
  return (report) => {
    // Such as the late answer to a command that was cancelled.
    if (u16At(report, 0) !== channel) return undefined
    if (report.length !== REPORT || report[2] !== TAG || u16At(report, 3) !== index++)
      fail('device-refused', "The Ledger's reply is damaged. Close other programs that use it, and try again")
    all = concat(all, report.subarray(HEAD))
    const end = 2 + u16At(all, 0)
    return all.length >= end ? all.slice(2, end) : undefined
  }
}
