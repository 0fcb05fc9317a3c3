import { defineConfig } from 'tsup'

const folders = ['scale', 'hash', 'address', 'metadata', 'keys', 'extrinsic']

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    ...Object.fromEntries(folders.map((folder) => [folder, `src/${folder}/index.ts`])),
  },
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  dts: true,
  clean: true,
  silent: true,
})
