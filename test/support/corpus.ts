import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'vitest'

const root = process.env.SUBSCALE_CORPUS ?? ''

export const corpusFiles = (folder) => readdirSync(join(root, folder)).sort()
export const corpusBytes = (path) => new Uint8Array(readFileSync(join(root, path)))
export const corpusJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'))

export function describeCorpus(name, body) {
  if (root) describe(name, body)
  else it.skip(`${name} (skipped: SUBSCALE_CORPUS is not set)`)
}
