import { builtinModules } from 'node:module'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { partUrl } from '../libraries/index.js'

/** Bundles the very adapter parts that other rows run and check. */
export async function bundleSize(library, parts) {
  const { outputFiles } = await build({
    stdin: {
      contents: parts.map((part) => `export * from './${part}.js'`).join('\n'),
      resolveDir: fileURLToPath(new URL('.', partUrl(library, parts[0]))),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
    // Subsquid needs some of Node's modules. It is not charged for their stand-ins.
    external: builtinModules,
  })
  return gzipSync(outputFiles[0].contents, { level: 9 }).length
}
