/** Gives an integer from 0 to below `bound`, which is at most 2^32. Always giving 0 makes the simplest value. */
export type Choose = (bound: number) => number

/** A repeatable source for test data, never for keys: a Weyl sequence through MurmurHash3's finaliser. */
export function seededChoices(seed: string): Choose {
  const mix = (input: number): number => {
    let value = Math.imul(input ^ (input >>> 16), 0x85ebca6b)
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35)
    return (value ^ (value >>> 16)) >>> 0
  }
  let state = 0
  for (let i = 0; i < seed.length; i++) state = mix(state + seed.charCodeAt(i) + 1)
  return (bound) => {
    state = (state + 0x9e3779b9) >>> 0
    return mix(state) % bound
  }
}

export const pick = <T>(items: readonly T[], choose: Choose): T => items[choose(items.length)]

export const chooseBytes = (length: number, choose: Choose): Uint8Array =>
  Uint8Array.from({ length }, () => choose(256))
