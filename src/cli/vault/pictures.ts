// QR codes in picture files, read and written.

import { Failure, refuse } from '../failure'
import { formatOf, type Patch, type Picture, type Pixels } from './picture-formats'

/** The most that the QR reader takes. */
const MAX_SIDE = 4096
const [BLACK, WHITE] = [0, 255]

/** On use, so that other commands do not wait for its tables. */
export const loadQr = () => import('../../devices/qr')

/** The whole picture after each step. The same pixels are drawn on again for the next. */
function* stepsOf({ width, height, patches }: Picture): Iterable<Pixels> {
  let data = new Uint8Array(4 * width * height)
  const rowOf = (patch: Patch, row: number): Uint8Array =>
    data.subarray(4 * ((patch.y + row) * width + patch.x)).subarray(0, 4 * patch.width)
  for (const patch of patches) {
    const before = patch.after === 'restore' ? data.slice() : data
    for (let row = 0; row < patch.height; row++) {
      const to = rowOf(patch, row)
      const from = patch.data.subarray(row * to.length, (row + 1) * to.length)
      if (!patch.blends) to.set(from)
      else for (let at = 0; at < to.length; at++) if (from[at | 3] > 127) to[at] = from[at]
    }
    yield { width, height, data }
    data = before
    if (patch.after === 'clear') for (let row = 0; row < patch.height; row++) rowOf(patch, row).fill(0)
  }
}

/** In grey on a backdrop, with each square of `shrink` pixels a side as one. */
function flatten(source: Pixels, backdrop: number, shrink: number): Pixels {
  const [width, height] = [Math.floor(source.width / shrink), Math.floor(source.height / shrink)]
  const from = source.data
  const data = new Uint8Array(4 * width * height).fill(255)
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++, to += 4) {
      let sum = 0
      for (let dy = 0; dy < shrink; dy++)
        for (let dx = 0; dx < shrink; dx++) {
          const at = 4 * ((y * shrink + dy) * source.width + x * shrink + dx)
          const grey = (from[at] + 2 * from[at + 1] + from[at + 2]) >> 2
          sum += grey * from[at + 3] + backdrop * (255 - from[at + 3])
        }
      data[to] = data[to + 1] = data[to + 2] = sum / (255 * shrink * shrink)
    }
  return { width, height, data }
}

async function codeIn(pixels: Pixels): Promise<Uint8Array | undefined> {
  const { readQr } = await loadQr()
  const least = Math.ceil(Math.max(pixels.width, pixels.height) / MAX_SIDE)
  // Shrinking evens out a photo's noise, and the pattern of the screen that it was taken of.
  const read = (backdrop: number, shrink: number): Uint8Array | undefined =>
    readQr(flatten(pixels, backdrop, shrink * least), { effort: 16, timeLimit: Number.POSITIVE_INFINITY })
  const isClear = (): boolean => pixels.data.some((value, at) => at % 4 === 3 && value < 255)
  return read(WHITE, 1) ?? read(WHITE, 3) ?? (isClear() ? read(BLACK, 1) : undefined)
}

/** The QR code of each step that has one, or `undefined` for a file that is no picture. */
export async function codesInPicture(bytes: Uint8Array, name: string): Promise<Uint8Array[] | undefined> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const format = formatOf(file)
  if (!format) return undefined
  try {
    const codes = []
    for (const step of stepsOf(await format.read(file))) codes.push(await codeIn(step))
    return codes.filter((code) => code !== undefined)
  } catch (error) {
    return refuse(
      `${name}: ${error instanceof Failure ? error.message : `This ${format.name} file is damaged or cut short`}`,
    )
  }
}

export const FRAME_MILLISECONDS = 250
const MODULE_PIXELS = 6

/** A GIF that shows the codes in a loop. */
export async function gifOf(codes: readonly Uint8Array[]): Promise<Uint8Array> {
  const { GifWriter } = await import('omggif')
  const { qrModules } = await loadQr()
  const grids = codes.map((code) => qrModules(code))
  const side = MODULE_PIXELS * grids.reduce((most, { length }) => Math.max(most, length), 0)
  const bytes: number[] = []
  const gif = new GifWriter(bytes, side, side, {
    palette: [0xffffff, 0],
    ...(codes.length > 1 && { loop: 0 }),
  })
  for (const grid of grids) {
    const scale = Math.floor(side / grid.length)
    const margin = (side - scale * grid.length) >> 1
    const moduleAt = (pixel: number): number => Math.floor((pixel - margin) / scale)
    const pixels = new Array<number>(side * side)
    for (let at = 0; at < pixels.length; at++)
      pixels[at] = grid[moduleAt(Math.floor(at / side))]?.[moduleAt(at % side)] ? 1 : 0
    gif.addFrame(0, 0, side, side, pixels, { delay: FRAME_MILLISECONDS / 10 })
  }
  return Uint8Array.from(bytes.slice(0, gif.end()))
}
