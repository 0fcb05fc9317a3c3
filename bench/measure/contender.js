// One library at one row, in a process of its own: node contender.js <library> <row> <data file>
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { deserialize } from 'node:v8'
import { fromHex, ownCopy } from '../bytes.js'
import { median } from '../format.js'
import { importAdapter } from '../libraries/index.js'
import { rows } from '../rows/index.js'

const DURATION_MS = 1000

const [library, name, file] = process.argv.slice(2)
const row = rows.find((each) => each.name === name)
const data = deserialize(readFileSync(file))
data.metadata = ownCopy(data.metadata)
const adapter = await importAdapter(library, row.parts)

/** Reading a character makes the engine finish a string that it had only promised to join. */
const finished = (result) => (typeof result === 'string' && result.charCodeAt(0) < 0 ? '' : result)

/** Its results live until it ends. */
function pass(task, isChecked) {
  const inputs = task.inputs()
  const start = performance.now()
  const outputs = inputs.map((input) => finished(task.run(input)))
  const end = performance.now()
  if (isChecked) for (const [index, output] of outputs.entries()) task.check(output, inputs[index], index)
  return { end, time: (end - start) / (row.measure === 'items' ? inputs.length : 1) }
}

async function time() {
  const start = performance.now()
  const task = await row.task(adapter, data)
  const first = pass(task, false).end - start
  const times = []
  for (const deadline = performance.now() + DURATION_MS; performance.now() < deadline || times.length < 6; )
    times.push(pass(task, false).time)
  // Checking comes last, since it would change what the engine has learnt.
  pass(task, true)
  return { figure: median(times.slice(times.length >> 1)), first }
}

async function liveBytes() {
  // Buffers are freed some time after a collection, and caches may be emptied by timers.
  for (let round = 0; round < 3; round++) {
    await setTimeout(10)
    globalThis.gc()
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** The metadata's bytes count against a library that holds on to them. */
async function heap() {
  const before = await liveBytes()
  const runtime = adapter.load(ownCopy(data.metadata))
  const codec = adapter.events(runtime)
  for (const hex of data.events) codec.decode(adapter.toInput?.(fromHex(hex)) ?? fromHex(hex))
  globalThis.keptAlive = [runtime, codec]
  return { figure: (await liveBytes()) - before }
}

console.log(JSON.stringify(await (row.measure === 'heap' ? heap() : time())))
