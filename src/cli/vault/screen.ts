// QR codes in a terminal. A character is one module wide and two high.

import { Failure } from '../failure'
import { openTerminal } from '../prompt'
import { FRAME_MILLISECONDS, loadQr } from './pictures'

/** Themes change the first sixteen colours, so those only stand in where a terminal lacks the others. */
const BLACK_ON_WHITE = '\x1b[0;30;107m\x1b[38;5;16;48;5;231m'
const PLAIN = '\x1b[0m'
/** A screen of its own, without a cursor. */
const [ENTER, LEAVE] = ['\x1b[?1049h\x1b[?25l', `${PLAIN}\x1b[?25h\x1b[?1049l`]
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const
const CTRL_C = 3
/** The standard's quiet border, and the least that readers take. With that a signature fits in 24 rows. */
const [BORDER, LEAST_BORDER] = [4, 2]

export const hasScreen = (): boolean => Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb'

const screenSize = (): { columns: number; rows: number } => ({
  columns: process.stderr.columns || 80,
  rows: process.stderr.rows || 24,
})

/** The modules that fit each way, above `spareRows` of text. */
function room(spareRows = 1): number {
  const { columns, rows } = screenSize()
  return Math.min(columns, 2 * (rows - spareRows))
}

/** A code's modules, with the standard's border. */
type Grid = boolean[][]

async function gridsOf(codes: readonly Uint8Array[]): Promise<Grid[]> {
  const { qrModules } = await loadQr()
  return codes.map((code) => qrModules(code, BORDER))
}

/** The most bytes, up to `most`, of a code that fits this terminal. */
export async function bytesThatFit(most: number): Promise<number> {
  let [fits, tooMany] = [0, most + 1]
  while (tooMany - fits > 1) {
    const length = (fits + tooMany) >> 1
    const [grid] = await gridsOf([new Uint8Array(length)])
    if (grid.length <= room()) fits = length
    else tooMany = length
  }
  return fits
}

function codeLines(whole: Grid, border = BORDER, coloured = true): string[] {
  const crop = <T>(line: T[]): T[] => line.slice(BORDER - border, line.length - BORDER + border)
  const grid = crop(whole).map(crop)
  return Array.from({ length: Math.ceil(grid.length / 2) }, (_, row) => {
    const line = grid[2 * row]
      .map((top, x) => ' ▀▄█'[Number(top) + (grid[2 * row + 1]?.[x] ? 2 : 0)])
      .join('')
    return coloured ? BLACK_ON_WHITE + line + PLAIN : line
  })
}

const counter = (i: number, total: number): string => `Frame ${i + 1} of ${total}`

/** Each code once. On a terminal its colours are what is read, so `NO_COLOR` does not take them away. */
export async function printCodes(codes: readonly Uint8Array[], stream: NodeJS.WriteStream): Promise<void> {
  const coloured = process.env.TERM !== 'dumb' && (Boolean(stream.isTTY) || !process.env.NO_COLOR)
  for (const [i, grid] of (await gridsOf(codes)).entries())
    stream.write(
      `${[...codeLines(grid, BORDER, coloured), ...(codes.length > 1 ? [counter(i, codes.length)] : [])].join('\n')}\n`,
    )
}

function screenText(codes: readonly Grid[], i: number): string {
  const side = codes[i].length - 2 * BORDER
  const border = Math.min(BORDER, (room() - side) >> 1)
  const needed = side + 2 * LEAST_BORDER
  if (border < LEAST_BORDER)
    return `\x1b[H\x1b[JThe code needs ${needed} columns and ${Math.ceil(needed / 2) + 1} rows. Enlarge the window or shrink its font. Any key ends this.`
  const caption = `${codes.length > 1 ? `${counter(i, codes.length)}. ` : ''}Any key ends this.`
  // Each row is placed and drawn over, since clearing the screen first would flicker.
  const rows = [...codeLines(codes[i], border), caption.slice(0, screenSize().columns - 1)]
  const erase = side + 2 * border < screenSize().columns ? '\x1b[K' : ''
  return `${rows.map((row, y) => `\x1b[${y + 1}H${row}${erase}`).join('')}\x1b[J`
}

/** Shows codes in a loop until a key is pressed. A single one that has room to stay in view is only printed. */
export async function showCodes(codes: readonly Uint8Array[]): Promise<void> {
  const { stderr } = process
  const grids = await gridsOf(codes)
  const staysInView = codes.length === 1 && grids[0].length <= room(4)
  const keys = staysInView ? undefined : openTerminal()
  if (!keys) return printCodes(codes, stderr)
  let shown = 0
  const draw = (): void => void stderr.write(screenText(grids, shown++ % codes.length))
  let end = (_wasInterrupted: boolean): void => {}
  const ending = new Promise<boolean>((resolve) => {
    end = resolve
  })
  const interrupt = (): void => end(true)
  for (const signal of SIGNALS) process.on(signal, interrupt)
  keys.setRawMode(true)
  keys
    .once('data', (typed: Buffer) => end(typed.includes(CTRL_C)))
    .once('end', interrupt)
    .resume()
  stderr.on('resize', draw).write(ENTER)
  const timer = codes.length > 1 ? setInterval(draw, FRAME_MILLISECONDS) : undefined
  try {
    draw()
    if (await ending) throw new Failure('Cancelled')
  } finally {
    clearInterval(timer)
    stderr.off('resize', draw).write(LEAVE)
    for (const signal of SIGNALS) process.off(signal, interrupt)
    keys.setRawMode(false).pause()
    if (keys !== process.stdin) keys.destroy()
  }
}
