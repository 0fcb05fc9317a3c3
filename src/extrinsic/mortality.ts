import { checkKeys } from '../core/checks'
import { expected, fail } from '../core/errors'
import type { BytesLike } from '../core/hex'
import type { Context } from '../metadata/context'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { type Era, phaseStep } from '../scale/leaves/era'

/** `blockNumber` and `blockHash` name one block: the one that the era starts at. */
export type Mortality = 'immortal' | { period: number; blockNumber: number | bigint; blockHash: BytesLike }

/** The blocks in which a mortal transaction is valid. */
export interface Lifetime {
  era: Era
  /** The period asked for, rounded up to a power of two from 4 to 65536. */
  period: number
  /** The block whose hash is signed. Above a period of 4096 it may lie before the block given. */
  birthBlock: number
  /** The first and the last block that can include the transaction. */
  firstValidBlock: number
  lastValidBlock: number
}

function checkNumber(name: string, value: unknown, least: number): number {
  const number = typeof value === 'bigint' ? Number(value) : (value as number)
  if (!Number.isSafeInteger(number) || number < least)
    expected(`an integer of ${least} or more for mortality.${name}`, value, 'invalid-argument')
  return number
}

/** The era that Rust's `Era::mortal` makes. */
export function eraOf(
  askedPeriod: number,
  blockNumber: number,
): { period: number; phase: number; birthBlock: number } {
  let period = 4
  while (period < askedPeriod && period < 65536) period *= 2
  const birthBlock = blockNumber - (blockNumber % phaseStep(period))
  return { period, phase: birthBlock % period, birthBlock }
}

function lifetimeIn(context: Context, askedPeriod: unknown, blockNumber: unknown): Lifetime {
  const asked = checkNumber('period', askedPeriod, 1)
  const { period, phase, birthBlock } = eraOf(asked, checkNumber('blockNumber', blockNumber, 0))
  const kept = Number(context.systemConstant('BlockHashCount') ?? Number.POSITIVE_INFINITY)
  if (asked > kept)
    fail(
      'invalid-argument',
      `A period of ${asked} blocks exceeds the chain's BlockHashCount: it keeps only ${kept} block hashes`,
    )
  if (asked > period) fail('invalid-argument', `A period of ${asked} blocks exceeds the longest era, 65536`)
  // A hash is pruned at the end of the block `kept + 1` after it, and the genesis hash never is.
  const reach = birthBlock === 0 ? period - 1 : Math.min(period - 1, kept + 1)
  return {
    era: { type: 'Mortal', value: { period, phase } },
    period,
    birthBlock,
    firstValidBlock: birthBlock + 1,
    lastValidBlock: birthBlock + reach,
  }
}

/** When a transaction made at `blockNumber` is valid, and which block's hash it must sign. */
export function lifetimeOf(
  runtime: AnyRuntime,
  mortality: { period: number; blockNumber: number | bigint },
): Lifetime {
  return lifetimeIn(contextOf(runtime), mortality?.period, mortality?.blockNumber)
}

export function eraFor(context: Context, mortality: unknown): Era {
  if (mortality === 'immortal') return { type: 'Immortal' }
  if (typeof mortality !== 'object')
    expected("'immortal' or { period, blockNumber, blockHash } for mortality", mortality, 'invalid-argument')
  const names = ['period', 'blockNumber', 'blockHash']
  checkKeys(mortality, names, 'mortality field', 'invalid-argument')
  for (const name of names)
    if (mortality[name] === undefined) fail('missing-input', `A mortal transaction needs mortality.${name}`)
  const { era, period, birthBlock } = lifetimeIn(context, mortality.period, mortality.blockNumber)
  if (birthBlock !== Number(mortality.blockNumber))
    fail(
      'invalid-argument',
      `An era of ${period} blocks cannot start at block ${mortality.blockNumber}: give the number and hash of its birth block, ${birthBlock}`,
    )
  return era
}
