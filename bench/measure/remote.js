import { fork } from 'node:child_process'
import { Worker } from 'node:worker_threads'

const entry = new URL('./contender.js', import.meta.url)

function connect(label, peer, send, stop) {
  let pending
  const fail = (reason) => pending?.reject(new Error(`${label}: ${reason}`))
  peer.on('message', ({ result, error }) => (error ? fail(error) : pending.resolve(result)))
  peer.on('error', (error) => fail(error.stack))
  peer.on('exit', (code) => fail(`exited with code ${code}`))
  const call = (command, ...args) =>
    new Promise((resolve, reject) => {
      pending = { resolve, reject }
      send({ command, args })
    })
  return { call, stop }
}

/** A process of its own keeps one library's garbage and type feedback away from another's figures. */
export function inProcess(label) {
  const child = fork(entry, { execArgv: ['--expose-gc'], serialization: 'advanced' })
  return connect(label, child, child.send.bind(child), () => child.kill())
}

export function inThread(label) {
  const worker = new Worker(entry)
  return connect(label, worker, worker.postMessage.bind(worker), () => worker.terminate())
}

export async function withRemotes(remotes, use) {
  try {
    return await use(remotes)
  } finally {
    await Promise.all(remotes.map((remote) => remote.stop()))
  }
}
