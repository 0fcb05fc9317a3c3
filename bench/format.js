const threeDigits = (number) =>
  number >= 1000 ? number.toFixed(0) : number.toPrecision(3).replace('1.00e+3', '1000')

export const formatTime = (ms) => (ms < 1 ? `${threeDigits(ms * 1000)} µs` : `${threeDigits(ms)} ms`)
export const formatSize = (bytes) => `${threeDigits(bytes / 1000)} kB`
export const formatRatio = (ratio) => `${ratio.toFixed(2)}x`

/** Markdown, padded so that it reads well in a terminal too. */
export function formatTable(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)))
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))
  const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : ':'.padStart(width, '-')))
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n')
}
