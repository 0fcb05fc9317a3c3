// Builds the command into one file that needs nothing but Node, so that it can be carried to an offline machine.
import { mkdirSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { licencesOf } from './licences.js'
import { page } from './workbench-page.js'

// It is not minified, since people may want to read what they trust with a key.
const { outputFiles, metafile } = await build({
  entryPoints: ['src/cli/main.ts'],
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  legalComments: 'none',
  define: { WORKBENCH_PAGE: JSON.stringify(page) },
  // The argument parser is CommonJS, and requires Node's modules.
  banner: {
    js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
  },
  metafile: true,
  write: false,
})

mkdirSync('dist/cli', { recursive: true })
writeFileSync('dist/cli/subscale.js', `${outputFiles[0].text}\n/*\n${licencesOf(metafile)}\n*/\n`, {
  mode: 0o755,
})
