import { formatRatio, formatSize, formatTable } from '../format.js'
import { hasPart, us } from '../libraries/index.js'
import { measures } from '../measure/index.js'
import { rows } from '../rows/index.js'

const absent = '–'
const legend = `Less is better, and a ratio above 1x is our lead. Codec rows time all the values; other rows, one operation.
scure is @scure/sr25519, schnorrkel is Rust's in WebAssembly, and polkadot-api signs with @polkadot-labs/hdkd.`

const canDo = (library, row) =>
  !row.except?.includes(library) && row.parts.every((part) => hasPart(library, part))

function lead(figures, rival) {
  if (!figures.has(us) || !figures.has(rival)) return absent
  return `${formatRatio(figures.get(rival) / figures.get(us))} ${rival}`
}

function bestRival(figures) {
  const rivals = [...figures.keys()].filter((library) => library !== us)
  return rivals.sort((a, b) => figures.get(a) - figures.get(b))[0]
}

function verdict({ rival, target, maxBytes }, figures) {
  const goal = maxBytes ? `≤ ${formatSize(maxBytes)}` : `${target}x`
  const limit = maxBytes ?? figures.get(rival) / target
  if (!figures.has(us) || Number.isNaN(limit)) return goal
  return `${goal} ${figures.get(us) <= limit ? 'met' : 'MISSED'}`
}

export async function comparison(data, { libraries, matches }) {
  const results = []
  for (const row of rows.filter(({ name }) => matches(name))) {
    const entrants = libraries.filter((library) => canDo(library, row))
    if (entrants.length === 0) continue
    if (process.stderr.isTTY) console.error(`${row.name}…`)
    const measured = await measures[row.measure].run(row, entrants, data)
    results.push({ row, figures: new Map(entrants.map((library, index) => [library, measured[index]])) })
  }
  if (results.length === 0) return undefined

  const columns = libraries.filter((library) => results.some(({ figures }) => figures.has(library)))
  const lines = results.map(({ row, figures }) => [
    row.name,
    ...columns.map((library) =>
      figures.has(library) ? measures[row.measure].format(figures.get(library)) : absent,
    ),
    lead(figures, bestRival(figures)),
    lead(figures, row.rival),
    verdict(row, figures),
  ])
  const table = formatTable(['Work', ...columns, 'To best rival', 'To named rival', 'Target'], lines)
  return `## Beside the rivals\n\n${table}\n\n${legend}`
}
