import { readFileSync } from 'node:fs'

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
const SOURCES = { index: 'src/index.ts', arbitraries: 'src/vectors/arbitraries.ts' }

/** The source of each entry point that `package.json` names. */
export const entries = Object.fromEntries(
  Object.values(exports).flatMap((target) => {
    const name = /(\w+)\.js$/.exec(target.default)?.[1]
    return name ? [[name, SOURCES[name] ?? `src/${name}/index.ts`]] : []
  }),
)
