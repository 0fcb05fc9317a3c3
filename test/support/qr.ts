import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader'

// Without its code at hand, it would download it.
const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'))
prepareZXingModule({ overrides: { wasmBinary } })

/** The `text` and `bytes` of the QR code in a picture file or in RGBA pixels, by an independent reader. */
export const readQrCode = async (picture) => (await readBarcodes(picture, { formats: ['QRCode'] }))[0]
