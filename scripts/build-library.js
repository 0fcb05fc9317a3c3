import { rmSync } from 'node:fs'
import { build } from 'rolldown'
import { entries } from './entries.js'

// Each file costs a new process about a millisecond, so folders that are used together share one.
const CHUNKS = [
  ['core', 'scale'],
  ['hash', 'address'],
  ['metadata'],
  ['keys'],
  ['extrinsic', 'block'],
  ['vectors', 'codegen'],
]

rmSync('dist', { recursive: true, force: true })
await build({
  input: entries,
  platform: 'neutral',
  external: /^[^./]/,
  plugins: [
    {
      // The root would import each subpath's file for its side effects, of which there are none.
      name: 'no-bare-imports',
      renderChunk: (code, { isEntry }) =>
        isEntry ? { code: code.replace(/^import "\..*";$/gm, ''), map: null } : null,
    },
  ],
  transform: { target: 'es2022' },
  output: {
    dir: 'dist',
    sourcemap: true,
    chunkFileNames: 'parts/[name].js',
    comments: { jsdoc: false },
    minifyInternalExports: false,
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: CHUNKS.map((folders) => ({
        name: folders.join('-'),
        test: new RegExp(
          `src[\\\\/](${folders.join('|')})[\\\\/](?!index|arbitraries)[^.]+(\\.generated)?\\.ts$`,
        ),
      })),
    },
  },
  preserveEntrySignatures: 'allow-extension',
})
