import type { Context } from '../metadata/context'
import { integerConstant } from './pallets'
import type { Subject } from './subject'

/** A parachain's metadata shows its slots, in each of which it may make several blocks. */
const BLOCK_SECONDS = [2, 12]

function duration(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`
  if (seconds < 2 * 3600) return `${Math.round(seconds / 60)} min`
  return seconds < 2 * 86400 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`
}

function timeOf(context: Context, blocks: number): string {
  const milliseconds = integerConstant(context, 'Babe', 'ExpectedBlockTime')
  if (milliseconds) return `about ${duration((blocks * Number(milliseconds)) / 1000)}`
  return BLOCK_SECONDS.map((seconds) => `${duration(blocks * seconds)} at ${seconds} s a block`).join(', ')
}

export function lifetimeText(context: Context, { period, lifetime }: Subject): string {
  if (period === undefined) return 'immortal: it stays valid for ever'
  if (!lifetime) return `${period} blocks from its birth block: ${timeOf(context, period)}`
  const { firstValidBlock: first, lastValidBlock: last } = lifetime
  return `blocks ${first} to ${last} (period ${period}): ${timeOf(context, last - first + 1)}`
}
