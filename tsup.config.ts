import { defineConfig } from 'tsup'

const folders = ['scale', 'hash', 'address', 'metadata', 'keys', 'extrinsic', 'vectors', 'codegen']

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    arbitraries: 'src/vectors/arbitraries.ts',
    ...Object.fromEntries(folders.map((folder) => [folder, `src/${folder}/index.ts`])),
  },
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  // This pass drops imports of chunks for their side effects, of which users' bundlers would warn.
  treeshake: 'smallest',
  dts: true,
  sourcemap: true,
  clean: true,
  silent: true,
})
