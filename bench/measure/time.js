import { inProcess, withRemotes } from './remote.js'
import { bestOfRounds } from './rounds.js'

const rounds = 15
const sampleMs = 60

export async function bestTimes(remotes, figure) {
  for (const remote of remotes) await remote.call('warmUp')
  return bestOfRounds(rounds, remotes, async (remote) => (await remote.call('sample', sampleMs))[figure])
}

export const measureTimes = (figure) => (row, libraries, data) =>
  withRemotes(
    libraries.map((library) => inProcess(`${row.name}, ${library}`)),
    async (remotes) => {
      await Promise.all(
        remotes.map((remote, index) => remote.call('prepareRow', libraries[index], row.name, data)),
      )
      return bestTimes(remotes, figure)
    },
  )
