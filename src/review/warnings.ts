/** Something that a signer should think about first. */
export interface ReviewWarning {
  /** Stable, for programs. A later release may add some. */
  code:
    | 'unknown-chain'
    | 'unknown-runtime'
    | 'address-format'
    | 'hands-over'
    | 'unreadable-call'
    | 'zero-account'
    | 'multisig'
    | 'large-tip'
    | 'immortal'
    | 'would-fail'
    | 'xcm-not-run'
  /** A few words, for a screen with no room for the message. */
  title: string
  message: string
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** `a`, `a and b`, or `a, b and c`. */
export const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`

/** How often each item comes, in the order in which they first do. */
export function tally(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1)
  return counts
}
