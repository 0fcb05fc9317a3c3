import { defineConfig } from 'tsup'

const folders = ['scale', 'hash', 'address', 'metadata', 'keys', 'extrinsic', 'vectors', 'codegen']
const common = { format: 'esm', target: 'es2022', silent: true } as const

export default defineConfig([
  {
    ...common,
    entry: {
      index: 'src/index.ts',
      arbitraries: 'src/vectors/arbitraries.ts',
      ...Object.fromEntries(folders.map((folder) => [folder, `src/${folder}/index.ts`])),
    },
    platform: 'neutral',
    dts: true,
    clean: ['!cli/**'],
  },
  {
    ...common,
    // Its dev dependencies are bundled, so that library users install nothing for it.
    entry: { subscale: 'src/cli/main.ts' },
    outDir: 'dist/cli',
    platform: 'node',
    clean: true,
    // The argument parser is CommonJS, and requires Node's modules.
    banner: {
      js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    },
  },
])
