import { inProcess, withRemotes } from './remote.js'
import { medianOfRounds } from './rounds.js'

const rounds = 7
const sampleMs = 60

export async function medianTimes(remotes, figure) {
  for (const remote of remotes) await remote.call('warmUp')
  return medianOfRounds(rounds, remotes, async (remote) => (await remote.call('sample', sampleMs))[figure])
}

export const measureTimes = (figure) => (row, libraries, data) =>
  withRemotes(
    libraries.map((library) => inProcess(`${row.name}, ${library}`)),
    async (remotes) => {
      await Promise.all(
        remotes.map((remote, index) => remote.call('prepareRow', libraries[index], row.name, data)),
      )
      return medianTimes(remotes, figure)
    },
  )
