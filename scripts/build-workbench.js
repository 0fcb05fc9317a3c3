// Builds the workbench into the one HTML file that `subscale workbench` hands out.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

/** Bundled packages ask that their licence travels with them. Those with the same terms share one copy. */
function licencesOf(folders) {
  const holdersByTerms = new Map()
  for (const folder of folders) {
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))
    const text = readFileSync(`${folder}/${file}`, 'utf8')
    const start = text.indexOf('Permission is hereby granted')
    const terms = text.slice(Math.max(start, 0)).replace(/\s+/g, ' ').replace(/[“”']/g, '"').trim()
    const holder = `${folder === '.' ? 'subscale' : folder.replace('node_modules/', '')}: ${text.slice(0, Math.max(start, 0)).replace(/\s+/g, ' ')}`
    holdersByTerms.set(terms, [...(holdersByTerms.get(terms) ?? []), holder])
  }
  return [...holdersByTerms].map(([terms, holders]) => `${holders.join('\n')}\n\n${terms}`).join('\n\n')
}

const { outputFiles, metafile } = await build({
  entryPoints: ['src/workbench/main.tsx', 'src/workbench/style.css'],
  outdir: 'unused',
  bundle: true,
  minify: true,
  format: 'iife',
  target: ['es2022', 'chrome111', 'firefox115', 'safari16.4'],
  legalComments: 'none',
  // The page's policy forbids WebAssembly, and reports even an attempt. The kernels fall back to JavaScript.
  define: { WebAssembly: 'undefined' },
  metafile: true,
  write: false,
})

const [script, style] = ['.js', '.css'].map(
  (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text,
)
if (/<\/script|<!--/i.test(script)) throw new Error('The script holds text that would end its element')
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`
const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
)

writeFileSync(
  'dist/cli/workbench.html',
  `<!doctype html>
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
${licencesOf(['.', ...[...packages].sort()]).replaceAll('--', '- -')}
-->
</body>
</html>
`,
)
writeFileSync(
  'dist/cli/LICENSES.txt',
  `${licencesOf(['node_modules/commander', 'node_modules/lossless-json'])}\n`,
)
