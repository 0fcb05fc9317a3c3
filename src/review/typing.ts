import { decodeAddress } from '../address/ss58'
import { describe, fail, within } from '../core/errors'
import { contextOf } from '../metadata/runtime'
import { parseAmount, type Token } from './amounts'
import { type ChainIdentity, formatWarning } from './chain'
import { nativePlaces } from './native-fields'
import type { ReviewWarning } from './warnings'

// Amounts in tokens and addresses of other networks, in what a person types into the command or the page.

import type { AnyRuntime } from '../metadata/runtime'
import type { Typing } from '../metadata/typed-json'

/** The codec takes the first, and says why it does not take hex, which could as well be SCALE's byte order. */
const BARE_INTEGER = /^(-?\d+|0x[\da-f]+)$/i
const AMOUNT = /^[-−]?[\d.][\d.,_' ’\s]*(e[+-]?\d+)?\s*(\p{L}\S*)?$/iu

/** A native amount as typed: tokens with their symbol, or a bare integer of the smallest unit. */
export function typedAmount(text: string, token: Token | undefined): bigint {
  if (/^(\d{1,100}|0x[\da-f]{1,100})$/i.test(text)) return BigInt(text)
  return token
    ? parseAmount(text, token)
    : fail(
        'missing-input',
        `The token is not known, so ${describe(text)} cannot be read: name the chain, or give its token. A whole number in the smallest unit needs neither`,
      )
}

export function typingFor(
  runtime: AnyRuntime,
  chain: ChainIdentity,
  warn: (warning: ReviewWarning) => void,
): Typing {
  const context = contextOf(runtime)
  const warned = new Set<unknown>()
  return {
    runtime,
    onArguments(pallet, call, args) {
      for (const { path, value, set } of nativePlaces(context, chain, pallet, call, args)) {
        if (typeof value !== 'string' || BARE_INTEGER.test(value)) continue
        try {
          set(String(typedAmount(value, chain.token)))
        } catch (error) {
          throw path.reduceRight(within, error)
        }
      }
    },
    onAddress(text, isInXcm) {
      const warning = formatWarning(context, text, chain.known, isInXcm)
      // A long batch may have hundreds in one format.
      const prefix = warning && decodeAddress(text).prefix
      if (warning && !warned.has(prefix)) warn(warning)
      warned.add(prefix)
    },
    explainText: (text) =>
      text.length < 100 && AMOUNT.test(text) && !BARE_INTEGER.test(text)
        ? `This field is not known to be in the chain's own token, so it takes only a whole number of its smallest unit, not ${describe(text)}`
        : undefined,
  }
}
