import { rmSync } from 'node:fs'
import { transform } from 'esbuild'
import { build } from 'rolldown'
import { entries } from './entries.js'

// Each file costs a new process about a millisecond, so folders that are used together share one.
const CHUNKS = [
  ['core', 'hash'],
  ['scale', 'address'],
  ['metadata'],
  ['keys'],
  ['extrinsic'],
  ['block', 'vectors', 'codegen'],
  ['trie'],
  ['executor'],
  ['review'],
  ['devices'],
]

// A user's bundler cannot know that these members are ours alone, and so cannot shorten them. None may be a name in
// the public types, in metadata or in generated code. The source maps lead back to them.
const INNER_NAMES =
  `typeStarts palletNames palletStarts findPallet allPallets systemConstant enumShape extrinsicType callShape
  addressPrefix registry buildOnce building specialComposite withoutLengthPrefix account32 callId primitive sections section
  emptyElements hexWindow hexStart copyWindow copyStart copyEnd longCompact tooShort refuse refuseUnused refuseMissing
  inputOf distrust accountFirst keepsKey operationStart endBlock absorb squeeze rekey permute witness challenge`.split(
    /\s+/,
  )
const mangleProps = new RegExp(`^(${INNER_NAMES.join('|')})$`)
const mangleCache = Object.fromEntries(INNER_NAMES.map((name, i) => [name, `$${i.toString(36)}`]))

rmSync('dist', { recursive: true, force: true })
await build({
  input: entries,
  platform: 'neutral',
  external: /^[^./]/,
  plugins: [
    {
      name: 'short-inner-names',
      renderChunk: (code, { fileName }) =>
        transform(code, { mangleProps, mangleCache, sourcemap: true, sourcefile: fileName }),
    },
    {
      // The root would import each subpath's file for its side effects, of which there are none.
      name: 'no-bare-imports',
      renderChunk: (code, { isEntry }) =>
        isEntry ? { code: code.replace(/^import "\..*";$/gm, ''), map: null } : null,
    },
  ],
  optimization: { inlineConst: true },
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
