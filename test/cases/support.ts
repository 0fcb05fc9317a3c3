import { loadRuntime } from 'subscale'
import { commandIn } from '../support/cli'
import { corpusBytes } from '../support/corpus'

/** A chain of the corpus, in the library and in the command. */
export function chainOf(name, folder = 'metadata') {
  const metadata = corpusBytes(`${folder}/${name}.scale`)
  return { metadata, runtime: loadRuntime(metadata), cli: commandIn({ 'polkadot.scale': metadata }) }
}
