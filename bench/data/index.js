import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { readCorpus } from './corpus.js'
import { expectedAnswers } from './expected.js'
import { generateData } from './generated.js'

const defaultCorpus = fileURLToPath(new URL('../../../shared/corpus', import.meta.url))

export async function loadData() {
  const corpus = process.env.SUBSCALE_CORPUS ?? (existsSync(defaultCorpus) ? defaultCorpus : '')
  const data = corpus ? readCorpus(corpus) : await generateData()
  const count = (items) => `${items.length} (${Math.round(Buffer.concat(items).length / 1000)} kB)`
  const contents = ['events', 'extrinsics', 'accounts'].map((kind) => `${kind}: ${count(data[kind])}`)
  return {
    ...data,
    expected: expectedAnswers(data),
    description: `${data.origin}\nValues of ${contents.join('; ')}`,
  }
}
