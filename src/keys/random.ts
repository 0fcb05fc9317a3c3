import { fail } from '../core/errors'

/** The only source of randomness for keys. There is no weaker one to fall back to. */
export function secureRandom(length: number): Uint8Array {
  if (typeof globalThis.crypto?.getRandomValues !== 'function')
    fail(
      'unsupported',
      'This needs secure randomness, but crypto.getRandomValues is missing: load a polyfill for it first',
    )
  return crypto.getRandomValues(new Uint8Array(length))
}
