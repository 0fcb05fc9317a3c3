import { fail } from './errors'

const encoder = /* @__PURE__ */ new TextEncoder()

export function utf8(text: string): Uint8Array {
  // TextEncoder would silently write U+FFFD in its place.
  if (/\p{Cs}/u.test(text)) fail('invalid-value', 'The string has a lone surrogate, which UTF-8 cannot hold')
  return encoder.encode(text)
}

/** Text in UTF-8 or UTF-16, without its BOM. With no BOM, the zero half of an ASCII character tells. */
export function decodeText(bytes: Uint8Array, fatal = false): string {
  const [first, second] = bytes
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0)
  return new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8', { fatal }).decode(bytes)
}

/** Writes what `unsafe` matches in JSON text as escapes, which leaves the value as it is. */
export const escapeJson = (text: string, unsafe: RegExp): string =>
  text.replace(unsafe, (found) =>
    found.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  )
