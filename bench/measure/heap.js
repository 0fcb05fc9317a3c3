import { inProcess, withRemotes } from './remote.js'

export const measureHeaps = (row, libraries, data) =>
  withRemotes(
    libraries.map((library) => inProcess(`${row.name}, ${library}`)),
    (remotes) =>
      Promise.all(remotes.map((remote, index) => remote.call('heapOfRuntime', libraries[index], data))),
  )
