// PNG, JPEG and GIF files as pixels. The decoders are loaded on use, so that other commands do not wait for them.

import { runInNewContext } from 'node:vm'
import { inflateSync } from 'node:zlib'
import { refuse } from '../failure'

/** RGBA. */
export interface Pixels {
  width: number
  height: number
  data: Uint8Array
}

/** A still picture, or one step of an animation. */
export interface Patch extends Pixels {
  x: number
  y: number
  /** Whether its clear pixels let the step before show through. */
  blends: boolean
  /** What becomes of its area before the next step. */
  after?: 'clear' | 'restore'
}

export interface Picture {
  width: number
  height: number
  patches: Iterable<Patch>
}

const MAX_MEGAPIXELS = 64
const MAX_ANIMATION_MEGAPIXELS = 1000
const MAX_STEPS = 10_000
const TOO_LARGE = `The picture has more than ${MAX_MEGAPIXELS} million pixels. Crop it, or scale it down`

/** Before anything is unpacked, since a small file can claim any size. */
function checkSize(width: number, height: number, steps: number): void {
  if (!width || !height || !steps) throw new Error('empty')
  if (width * height > MAX_MEGAPIXELS * 1e6) refuse(TOO_LARGE)
  if (steps > MAX_STEPS || width * height * steps > MAX_ANIMATION_MEGAPIXELS * 1e6)
    refuse(
      `The animation has more than ${MAX_STEPS} steps, or ${MAX_ANIMATION_MEGAPIXELS} million pixels in all`,
    )
}

function checkInside(area: Omit<Patch, 'data' | 'blends'>, width: number, height: number): void {
  if (area.x + area.width > width || area.y + area.height > height) throw new Error('outside')
}

function chunksOf(file: Buffer): { type: string; body: Buffer }[] {
  const chunks = []
  for (let at = 8; ; ) {
    const [length, type] = [file.readUInt32BE(at), file.toString('latin1', at + 4, at + 8)]
    if (type === 'IEND') return chunks
    chunks.push({ type, body: file.subarray(at + 8, at + 8 + length) })
    at += length + 12
  }
}

/** With an empty checksum: the pixels have zlib's. */
function chunk(type: string, body: Buffer = Buffer.alloc(0)): Buffer {
  const bytes = Buffer.concat([Buffer.from(`size${type}`), body, Buffer.alloc(4)])
  bytes.writeUInt32BE(body.length)
  return bytes
}

/** The decoder knows no APNG, so each step goes to it as a PNG of its own. */
async function readPng(file: Buffer): Promise<Picture> {
  const { PNG } = await import('pngjs')
  const [{ body: header }, ...chunks] = chunksOf(file)
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)]
  const colours = chunks
    .filter(({ type }) => /PLTE|tRNS/.test(type))
    .map(({ type, body }) => chunk(type, body))
  const all: { control?: Buffer; parts: Buffer[] }[] = [{ parts: [] }]
  for (const { type, body } of chunks)
    if (type === 'fcTL') all.push({ control: body, parts: [] })
    else if (type === 'IDAT' || type === 'fdAT')
      all[all.length - 1].parts.push(body.subarray(type === 'IDAT' ? 0 : 4))
  const steps = all.filter(({ parts }) => parts.length)
  checkSize(width, height, steps.length)

  function* patches(): Iterable<Patch> {
    for (const { control, parts } of steps) {
      const [w, h, x, y] = control
        ? [4, 8, 12, 16].map((at) => control.readUInt32BE(at))
        : [width, height, 0, 0]
      const area = { x, y, width: w, height: h }
      checkInside(area, width, height)
      const packed = Buffer.concat(parts)
      // The decoder sets no limit on interlaced data, and fills what is missing from whatever was in memory.
      const { length } = inflateSync(packed, { maxOutputLength: (8 * w + 8) * h + 64 })
      const channels = [1, 0, 3, 1, 2, 0, 4][header[9]]
      if (length < (Math.ceil((w * channels * header[8]) / 8) + 1) * h) throw new Error('short')
      const head = chunk(
        'IHDR',
        Buffer.concat([control?.subarray(4, 12) ?? header.subarray(0, 8), header.subarray(8)]),
      )
      const png = Buffer.concat([file.subarray(0, 8), head, ...colours, chunk('IDAT', packed), chunk('IEND')])
      yield {
        ...area,
        data: PNG.sync.read(png, { checkCRC: false }).data,
        blends: control?.[25] === 1,
        after: control ? ([undefined, 'clear', 'restore'] as const)[control[24]] : 'clear',
      }
    }
  }
  return { width, height, patches: patches() }
}

async function readJpeg(file: Buffer): Promise<Picture> {
  const { decode } = await import('jpeg-js')
  try {
    const { width, height, data } = decode(file, {
      useTArray: true,
      maxResolutionInMP: MAX_MEGAPIXELS,
      maxMemoryUsageInMB: 1536,
    })
    checkSize(width, height, 1)
    return { width, height, patches: [{ x: 0, y: 0, width, height, data, blends: false }] }
  } catch (error) {
    if (/limit exceeded/.test((error as Error).message)) refuse(TOO_LARGE)
    throw error
  }
}

async function readGif(file: Buffer): Promise<Picture> {
  const { GifReader } = await import('omggif')
  const gif = new GifReader(file)
  const { width, height } = gif
  checkSize(width, height, gif.numFrames())

  function* patches(): Iterable<Patch> {
    for (let i = 0; i < gif.numFrames(); i++) {
      const info = gif.frameInfo(i)
      const area = { x: info.x, y: info.y, width: info.width, height: info.height }
      checkInside(area, width, height)
      const whole = new Uint8Array(4 * width * height)
      // The decoder reports damage by a line on standard output, which is for results.
      const { log } = console
      console.log = (message) => {
        throw new Error(message)
      }
      try {
        // Some damage sends it round in circles.
        const step = (): void => gif.decodeAndBlitFrameRGBA(i, whole)
        runInNewContext('step()', { step }, { timeout: 3000 + Math.ceil((width * height) / 2000) })
      } finally {
        console.log = log
      }
      const rows = Array.from({ length: area.height }, (_, row) =>
        whole.subarray(4 * ((area.y + row) * width + area.x)).subarray(0, 4 * area.width),
      )
      const after = ([undefined, undefined, 'clear', 'restore'] as const)[info.disposal]
      yield { ...area, data: Buffer.concat(rows), blends: true, after }
    }
  }
  return { width, height, patches: patches() }
}

const FORMATS = [
  { name: 'PNG', start: /^\x89PNG/, read: readPng },
  { name: 'JPEG', start: /^\xff\xd8\xff/, read: readJpeg },
  { name: 'GIF', start: /^GIF8[79]a/, read: readGif },
]

export const formatOf = (file: Buffer): (typeof FORMATS)[number] | undefined =>
  FORMATS.find(({ start }) => start.test(file.toString('latin1', 0, 6)))
