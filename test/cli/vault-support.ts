import { spawn } from 'node:child_process'
import { PNG } from 'pngjs'
import { qrModules } from '../../src/devices/qr'
import { COMMAND } from '../support/cli'
import { readQrCode } from '../support/qr'

const [BLACK, WHITE] = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
]

/** RGBA pixels of a grid of modules, at the top left of a picture that may be larger. */
export function pixelsOf(
  grid,
  { scale = 4, dark = BLACK, light = WHITE, width = grid[0].length * scale } = {},
) {
  const height = grid.length * scale
  const data = Buffer.alloc(4 * width * height)
  for (let at = 0; at < width * height; at++)
    data.set(grid[Math.floor(at / width / scale)][Math.floor((at % width) / scale)] ? dark : light, 4 * at)
  return { width, height, data }
}

export const pngOf = (code, options?) => PNG.sync.write(pixelsOf(qrModules(Buffer.from(code)), options))

/** A code as a camera sees it: askew, unevenly lit and noisy. */
export function photoOf(code) {
  const grid = qrModules(code)
  const [width, height, scale] = [1200, 900, 640 / grid.length]
  const data = Buffer.alloc(4 * width * height, 255)
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [(at % width) - width / 2, Math.floor(at / width) - height / 2]
    const depth = scale * (1 + x / 8000)
    const [u, v] = [0.98 * x + 0.2 * y, 0.98 * y - 0.2 * x].map((part) =>
      Math.floor(part / depth + grid.length / 2),
    )
    data.fill(
      (grid[v]?.[u] === false ? 190 : 60) + x / 25 + ((Math.imul(at, at + 7919) >>> 9) % 24),
      4 * at,
      4 * at + 3,
    )
  }
  return { width, height, data }
}

/** What an independent reader makes of each code that a terminal was sent. */
export async function codesIn(output) {
  const codes = []
  for (const part of output.split(/Frame \d+ of \d+|Any key/)) {
    const lines = [...part.matchAll(/38;5;16;48;5;231m([ ▀▄█]+)/g)].map(([, line]) => [...line])
    const grid = lines.flatMap((line) => ['▀█', '▄█'].map((dark) => line.map((char) => dark.includes(char))))
    if (grid.length) codes.push((await readQrCode(pixelsOf(grid))).bytes)
  }
  return codes
}

/** Runs the command in a real terminal, and types each of `keys` once its pattern has been shown. */
export function inTerminal(cli, args, keys = [], [rows, columns] = [24, 80]) {
  const command = `stty rows ${rows} cols ${columns}; "${process.execPath}" "${COMMAND}" ${args}; echo "exit $?"; stty -a`
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    cwd: cli.cwd,
    env: { PATH: process.env.PATH, NO_COLOR: '1', SUBSCALE_METADATA: 'polkadot.scale' },
    timeout: 25_000,
  })
  let output = ''
  const waiting = [...keys]
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text
    if (waiting[0]?.[0].test(output)) child.stdin.write(waiting.shift()[1])
  })
  return new Promise<string>((resolve) => child.on('close', () => resolve(output)))
}
