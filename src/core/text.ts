import { fail } from './errors'
import { once } from './memo'

export const textEncoder: () => TextEncoder = /* @__PURE__ */ once(() => new TextEncoder())

export function utf8(text: string): Uint8Array {
  // TextEncoder would silently write U+FFFD in its place.
  if (/\p{Cs}/u.test(text)) fail('invalid-value', 'The string has a lone surrogate, which UTF-8 cannot hold')
  return textEncoder().encode(text)
}

/** One character for each number. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = ''
  // Engines limit the number of arguments.
  for (let at = 0; at < codes.length; at += 4096)
    text += String.fromCharCode.apply(null, codes.subarray(at, at + 4096) as unknown as number[])
  return text
}

const strictDecoder = /* @__PURE__ */ once((): { decode(bytes: Uint8Array): string } => {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  } catch {
    // Hermes has no TextDecoder, and some stand-ins refuse `fatal`. The URI decoder is as strict.
    const escaped = (char: string): string => `%${char.charCodeAt(0).toString(16)}`
    return { decode: (bytes) => decodeURIComponent(fromCodes(bytes).replace(/[%\x80-\xff]/g, escaped)) }
  }
})

/** The text of UTF-8 with any BOM kept, or `undefined` where it is not valid. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder().decode(bytes)
  } catch (error) {
    // A full stack says nothing of the bytes.
    if ((error as Error).name === 'RangeError') throw error
    return undefined
  }
}

/**
 * Text in UTF-8 or UTF-16 without its BOM, or `undefined` where it is neither. With no BOM, the zero half of an
 * ASCII character tells.
 */
export function decodeText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0)
  if (!little && !big) return fromUtf8(bytes)?.replace(/^\ufeff/, '')
  const units = new Uint16Array(bytes.length >> 1).map(
    (_, i) => bytes[2 * i + +big] | (bytes[2 * i + +little] << 8),
  )
  const text = fromCodes(units)
  return bytes.length & 1 || /\p{Cs}/u.test(text) ? undefined : text.replace(/^\ufeff/, '')
}

/** The text that bytes plainly are, as a remark often is. */
export function asText(bytes: Uint8Array): string | undefined {
  const text = fromUtf8(bytes)
  return text && !/[\p{Cc}\ufffd]/u.test(text) ? text : undefined
}

export function withoutSpace(text: string): string {
  let rest = ''
  // In pieces, since one replacement keeps all of its matches in memory.
  for (let at = 0; at < text.length; at += 65536)
    rest += text
      .slice(at, at + 65536)
      .split(/\s/)
      .join('')
  return rest
}

/** Writes what `unsafe` matches in JSON text as escapes, which leaves the value as it is. */
export const escapeJson = (text: string, unsafe: RegExp): string =>
  text.replace(unsafe, (found) =>
    found.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  )
