// One executor's dry runs, in a process of its own: node dry-run.js <library> <job file>
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { deserialize } from 'node:v8'
import { median } from '../format.js'
import { importAdapter } from '../libraries/index.js'

const DURATION_MS = 1000

const [library, file] = process.argv.slice(2)
const job = deserialize(readFileSync(file))
const runner = (await importAdapter(library, ['executor'])).dryRunner(job)

async function time(run) {
  const start = performance.now()
  const output = await run()
  const elapsed = performance.now() - start
  assert.equal(runner.eventsOf(output, job.eventsKey), job.events)
  return elapsed
}

const first = await time(runner.first)
const times = []
for (const deadline = performance.now() + DURATION_MS; performance.now() < deadline || times.length < 4; )
  times.push(await time(runner.further))
const further = median(times.slice(times.length >> 1))
console.log(JSON.stringify({ first, further, peak: process.resourceUsage().maxRSS * 1024 }))
