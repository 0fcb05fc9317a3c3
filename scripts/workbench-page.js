// Builds the workbench into the one HTML file that `subscale workbench` hands out.
import { createHash } from 'node:crypto'
import { build } from 'esbuild'
import { licencesOf } from './licences.js'

const { outputFiles, metafile } = await build({
  entryPoints: ['src/workbench/main.tsx', 'src/workbench/style.css'],
  outdir: 'unused',
  bundle: true,
  minify: true,
  format: 'iife',
  target: ['es2022', 'chrome111', 'firefox115', 'safari16.4'],
  legalComments: 'none',
  metafile: true,
  write: false,
})

const [script, style] = ['.js', '.css'].map(
  (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text,
)
if (/<\/script|<!--/i.test(script)) throw new Error('The script holds text that would end its element')
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`
const policy = `default-src 'none'; script-src ${hashOf(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`

export const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>subscale workbench</title>
<style>${style}</style>
</head>
<body>
<div id="app"></div>
<noscript>This page needs JavaScript.</noscript>
<script type="text/plain" id="metadata"></script>
<script>${script}</script>
<!--
${licencesOf(metafile).replaceAll('--', '- -')}
-->
</body>
</html>
`
