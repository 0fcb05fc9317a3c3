// node run.js [words of a row's name] [--only subscale,subsquid] [--processes 5]
import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { serialize } from 'node:v8'
import { loadData } from './data/corpus.js'
import { dryRunJob } from './data/dry-runs.js'
import {
  formatMemory,
  formatRatio,
  formatSize,
  formatSpread,
  formatTable,
  formatTime,
  median,
} from './format.js'
import { hasPart, libraries, us } from './libraries/index.js'
import { bundleSize } from './measure/bundle.js'
import { startupTime } from './measure/startup.js'
import { dryRunRows } from './rows/dry-runs.js'
import { rows } from './rows/index.js'

const { values, positionals: words } = parseArgs({
  options: {
    only: { type: 'string', default: libraries.join() },
    processes: { type: 'string', default: '5' },
  },
  allowPositionals: true,
})
const chosen = values.only.split(',')
const unknown = chosen.find((library) => !libraries.includes(library))
if (unknown !== undefined)
  throw new Error(`Unknown library "${unknown}". Choose from: ${libraries.join(', ')}`)
if (!/^[1-9]\d*$/.test(values.processes)) throw new Error('--processes takes a count')
const wanted = [...rows, ...dryRunRows].filter(({ name }) =>
  words.every((word) => new RegExp(word, 'i').test(name)),
)
if (wanted.length === 0) throw new Error('No row matches all of those words')

const data = loadData()
const folder = mkdtempSync(join(tmpdir(), 'subscale-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))
const [dataFile, metadataFile] = ['data', 'metadata.scale'].map((name) => join(folder, name))
writeFileSync(dataFile, serialize(data))
writeFileSync(metadataFile, data.recentMetadata)
const contender = fileURLToPath(new URL('./measure/contender.js', import.meta.url))

const dryRunner = fileURLToPath(new URL('./measure/dry-run.js', import.meta.url))
const dryRuns = new Map()

/** A runtime's rows share the process of each turn. */
async function dryRunFigures(runtime, library, turn) {
  const jobFile = join(folder, runtime)
  if (!existsSync(jobFile)) writeFileSync(jobFile, serialize(await dryRunJob(runtime)))
  const id = [runtime, library, turn].join()
  if (!dryRuns.has(id))
    dryRuns.set(id, JSON.parse(execFileSync(process.execPath, [dryRunner, library, jobFile])))
  return dryRuns.get(id)
}

async function sample(row, library, turn) {
  if (row.measure === 'dry-run') return { figure: (await dryRunFigures(row.runtime, library, turn))[row.key] }
  if (row.measure === 'bundle') return { figure: await bundleSize(library, row.parts) }
  if (row.measure === 'startup') return { figure: startupTime(library, metadataFile, data.expected.transfer) }
  const flags = row.measure === 'heap' ? ['--expose-gc'] : []
  return JSON.parse(execFileSync(process.execPath, [...flags, contender, library, row.name, dataFile]))
}

/** Libraries take turns, so that a busy moment on the machine falls on all of them alike. */
async function measure(row) {
  const entrants = chosen.filter(
    (library) => !row.except?.includes(library) && row.parts.every((part) => hasPart(library, part)),
  )
  const samples = new Map(entrants.map((library) => [library, []]))
  const turns = row.measure === 'bundle' ? 1 : Number(values.processes) * (row.measure === 'startup' ? 3 : 1)
  if (process.stderr.isTTY) console.error(`${row.name}…`)
  for (let turn = 0; turn < turns; turn++)
    for (const [library, list] of samples) list.push(await sample(row, library, turn))
  return { row, samples }
}

function print(title, results, key) {
  if (results.length === 0) return
  const columns = chosen.filter((library) => results.some(({ samples }) => samples.has(library)))
  const lines = results.map(({ row, samples }) => {
    const figuresOf = (library) => samples.get(library)?.map((each) => each[key])
    const isSize = ['heap', 'bundle'].includes(row.measure)
    const format = row.key === 'peak' ? formatMemory : isSize ? formatSize : formatTime
    const [ours, theirs] = [us, row.rival].map(figuresOf)
    const lead =
      ours &&
      theirs &&
      formatSpread(
        ours.map((figure) => median(theirs) / figure),
        formatRatio,
      )
    return [
      row.name,
      ...columns.map((library) => (samples.has(library) ? formatSpread(figuresOf(library), format) : '–')),
      lead ?? '–',
    ]
  })
  console.log(
    `\n## ${title}\n\n${formatTable(['Work', ...columns, `Lead over ${results[0].row.rival}`], lines)}`,
  )
}

console.log(
  `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0]?.model}`,
)
console.log(`The median and the range of ${values.processes} processes each. Less is better.`)
const groups = new Map()
for (const row of wanted) {
  const title = row.showsFirstPass ? "An indexer's job" : `Other work, beside ${row.rival}`
  groups.set(title, [...(groups.get(title) ?? []), row])
}
for (const [title, group] of groups) {
  const results = []
  for (const row of group) results.push(await measure(row))
  print(title, results, 'figure')
  if (group[0].showsFirstPass)
    print("From the metadata's bytes to the end of the first pass", results, 'first')
}
