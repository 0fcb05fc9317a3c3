import { fromCodes } from '../core/text'

// QR codes of raw bytes, for the command and the page. The library's entry points leave this out.

import { encodeQR } from 'qr'
import { decodeQR, type Image } from 'qr/decode.js'

/** The modules of a code with one segment of bytes, dark as `true`, with its quiet border. */
export const qrModules = (bytes: Uint8Array, border = 4): boolean[][] =>
  encodeQR(fromCodes(bytes), 'raw', { encoding: 'byte', textEncoder: () => bytes, ecc: 'low', border })

/** The bytes of the QR code in a picture of RGBA pixels, or `undefined` where none can be read. */
export function readQr(
  image: Image,
  options: { effort?: number; timeLimit?: number } = {},
): Uint8Array | undefined {
  try {
    return Uint8Array.from(decodeQR(image, { ...options, textDecoder: fromCodes }), (char) =>
      char.charCodeAt(0),
    )
  } catch {
    return undefined
  }
}
