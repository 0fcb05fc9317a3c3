// The entry of a child process or worker thread, which does one task with one library.
import { parentPort } from 'node:worker_threads'
import { importAdapter } from '../libraries/index.js'
import { rows } from '../rows/index.js'
import { sample, warmUp } from './sampler.js'

let task

const commands = {
  async prepareRow(library, name, data) {
    const row = rows.find((row) => row.name === name)
    task = await row.task(await importAdapter(library, row.parts), data)
  },
  warmUp: () => warmUp(task),
  sample: (duration) => sample(task, duration),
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
