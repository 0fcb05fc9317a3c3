// QR codes for the page to read, drawn by zxing-wasm, and the page's own codes as zxing-wasm reads them.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect } from 'vitest'
import { prepareZXingModule, writeBarcode } from 'zxing-wasm/writer'
import { commandIn } from '../support/cli'
import { readQrCode } from '../support/qr'

const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/writer/zxing_writer.wasm'))
prepareZXingModule({ overrides: { wasmBinary } })

const draw = (code) => writeBarcode(new Uint8Array(Buffer.from(code)), { format: 'QRCode', scale: 4 })

export const picturesOf = (codes) =>
  Promise.all(
    codes.map(async (code, i) => ({
      name: `${i}.png`,
      mimeType: 'image/png',
      buffer: Buffer.from(await (await draw(code)).image.arrayBuffer()),
    })),
  )

const [WIDTH, HEIGHT] = [1280, 720]

/** Grey on grey, and askew, as a screen in a hand. */
function filmed({ data, width }) {
  const luma = Buffer.alloc(WIDTH * HEIGHT, 200)
  const [cos, sin] = [Math.cos(0.1), Math.sin(0.1)].map((part) => (part * width) / 560)
  for (let y = 0; y < HEIGHT; y++)
    for (let x = 0; x < WIDTH; x++) {
      const [dx, dy] = [x - WIDTH / 2, y - HEIGHT / 2]
      const [u, v] = [dx * cos + dy * sin, dy * cos - dx * sin].map((at) => Math.floor(at + width / 2))
      if (u >= 0 && v >= 0 && u < width && v < width && data[v * width + u] === 0) luma[y * WIDTH + x] = 50
    }
  return Buffer.concat([Buffer.from('FRAME\n'), luma, Buffer.alloc((WIDTH * HEIGHT) / 2, 128)])
}

/** The options of `openWorkbench` for a camera that sees these codes in a loop. */
export async function cameraShowing(codes, { allowed = true } = {}) {
  const frames = await Promise.all(codes.map(async (code) => filmed((await draw(code)).symbol)))
  const head = Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F4:1 Ip A1:1 C420jpeg\n`)
  const { cwd } = commandIn({ 'camera.y4m': Buffer.concat([head, ...frames]) })
  return {
    flags: [
      '--use-fake-device-for-media-stream',
      `--use-fake-ui-for-media-stream${allowed ? '' : '=deny'}`,
      `--use-file-for-fake-video-capture=${join(cwd, 'camera.y4m')}`,
    ],
    beforeLoad: (page) =>
      page.addInitScript(() => {
        const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices)
        window.streams = []
        navigator.mediaDevices.getUserMedia = async (wanted) => {
          const stream = await open(wanted)
          window.streams.push(stream)
          return stream
        }
      }),
  }
}

/** Waits until the cameras that were ever opened are on or off like this. */
export const camerasAre = (page, states) =>
  expectSoon(() => page.evaluate(() => window.streams.map(({ active }) => active))).toEqual(states)

export const expectSoon = (read) => expect.poll(read, { timeout: 15_000 })

/** The bytes of each frame of the page's code with that label, from screenshots. */
export async function framesShown({ page, click }, label) {
  const code = page.getByRole('img', { name: `QR code of ${label}` })
  async function read() {
    // A click may have scrolled it under the header.
    await code.evaluate((element) => element.scrollIntoView({ block: 'center' }))
    return new Uint8Array((await readQrCode(await code.screenshot())).bytes)
  }
  await code.waitFor()
  const counter = page.getByText(/^Frame \d+ of/)
  if (!(await counter.count())) return [await read()]
  await click('Pause')
  const frames = []
  for (;;) {
    const index = Number(/\d+/.exec(await counter.textContent())[0]) - 1
    if (frames[index]) return frames
    frames[index] = await read()
    await click('Next frame')
  }
}
