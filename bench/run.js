import { cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import { loadData } from './data/index.js'
import { libraries } from './libraries/index.js'
import { comparison } from './sections/comparison.js'
import { scaling } from './sections/scaling.js'
import { threads } from './sections/threads.js'

const sections = [comparison, threads, scaling]

const { values, positionals: words } = parseArgs({
  options: { only: { type: 'string', default: libraries.join() } },
  allowPositionals: true,
})
const chosen = values.only.split(',')
const unknown = chosen.find((library) => !libraries.includes(library))
if (unknown !== undefined) fail(`Unknown library "${unknown}". Choose from: ${libraries.join(', ')}.`)

const selection = {
  libraries: libraries.filter((library) => chosen.includes(library)),
  matches: (name) => words.every((word) => name.toLowerCase().includes(word.toLowerCase())),
}
const data = await loadData()
const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`
console.log(`Node ${process.version}, ${process.platform} ${process.arch}`)
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory}`)
console.log(data.description)

let reported = false
for (const section of sections) {
  const report = await section(data, selection).catch((error) => fail(error.message))
  if (report) console.log(`\n${report}`)
  reported ||= Boolean(report)
}
if (!reported) fail('No row matches all of those words for those libraries.')

function fail(message) {
  console.error(message)
  process.exit(1)
}
