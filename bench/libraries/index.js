import { existsSync } from 'node:fs'

export const us = 'subscale'
export const libraries = [
  us,
  'polkadot-js',
  'polkadot-api',
  'dedot',
  'subsquid',
  'scure',
  'schnorrkel',
  'chopsticks',
]

/** An adapter is a folder with one part for each kind of work that the library can do. */
export const partUrl = (library, part) => new URL(`./${library}/${part}.js`, import.meta.url)
export const hasPart = (library, part) => existsSync(partUrl(library, part))

export async function importAdapter(library, parts) {
  const modules = await Promise.all(parts.map((part) => import(partUrl(library, part))))
  return Object.assign({}, ...modules)
}
