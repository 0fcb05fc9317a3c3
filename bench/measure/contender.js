// The entry of a child process or worker thread, which does one task with one library.
import { parentPort } from 'node:worker_threads'
import { importAdapter } from '../libraries/index.js'
import { codecTask } from '../rows/codecs.js'
import { rows } from '../rows/index.js'
import { heapOfResult, heapOfRuntime } from './memory.js'
import { sample, warmUp } from './sampler.js'

const codecParts = ['load', 'codecs']
let task

const commands = {
  async prepareRow(library, name, data) {
    const row = rows.find((row) => row.name === name)
    task = await row.task(await importAdapter(library, row.parts), data)
  },
  async prepareCodec(library, direction, kind, data, options) {
    task = codecTask(direction, kind, await importAdapter(library, codecParts), data, options)
  },
  warmUp: () => warmUp(task),
  sample: (duration) => sample(task, duration),
  heapOfResult: (copies) => heapOfResult(task, copies),
  heapOfRuntime: async (library, data) => heapOfRuntime(await importAdapter(library, codecParts), data),
}

const reply = (message) => (parentPort ? parentPort.postMessage(message) : process.send(message))
const channel = parentPort ?? process

channel.on('message', async ({ command, args }) => {
  try {
    reply({ result: await commands[command](...args) })
  } catch (error) {
    reply({ error: error?.stack ?? String(error) })
  }
})
