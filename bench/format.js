const threeDigits = (number) =>
  number >= 1000 ? number.toFixed(0) : number.toPrecision(3).replace('1.00e+3', '1000')

export const formatTime = (ms) => (ms < 1 ? `${threeDigits(ms * 1000)} µs` : `${threeDigits(ms)} ms`)
export const formatSize = (bytes) => `${threeDigits(bytes / 1000)} kB`
export const formatMemory = (bytes) => `${threeDigits(bytes / 1e6)} MB`
export const formatRatio = (ratio) => `${ratio.toFixed(2)}x`

export const formatTable = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')

export function median(figures) {
  const sorted = figures.toSorted((a, b) => a - b)
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2
}

/** The median, and the range in the median's unit. */
export function formatSpread(figures, format) {
  const middle = median(figures)
  const [digits] = format(middle).split(/[ x]/)
  const ends = [Math.min(...figures), Math.max(...figures)].map((end) =>
    threeDigits((end / middle) * Number(digits)),
  )
  return ends[0] === ends[1] ? format(middle) : `${format(middle)} (${ends.join('–')})`
}
