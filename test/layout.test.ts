import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT, userFolder } from './support/project'

const LIBRARY =
  'core hash scale address metadata keys trie extrinsic block executor review devices vectors codegen'.split(
    ' ',
  )
const FACES = ['cli', 'workbench']
const FOLDERS = [...LIBRARY, ...FACES]

it('every folder of src has a place in the order', () => {
  expect([...FOLDERS, 'index.ts']).toEqual(expect.arrayContaining(readdirSync(join(ROOT, 'src'))))
})

it('the linter refuses exactly the imports that go against the order', () => {
  const cwd = userFolder({ '.gitignore': 'node_modules' })
  for (const name of ['biome.json', 'import-order.grit']) cpSync(join(ROOT, name), join(cwd, name))
  const wrong = []
  const add = (file, path, isAllowed) => {
    mkdirSync(dirname(join(cwd, file)), { recursive: true })
    writeFileSync(join(cwd, file), `import { a } from '${path}'\n\nexport const b = a\n`)
    if (!isAllowed) wrong.push(file)
  }
  for (const [i, from] of FOLDERS.entries()) {
    for (const [j, to] of FOLDERS.entries()) {
      const isAllowed = i === j || (j < i && LIBRARY.includes(to))
      add(`src/${from}/${to}-file.ts`, `../${to}/file`, isAllowed)
      add(`src/${from}/inner/${to}-index.ts`, `../../${to}`, isAllowed)
    }
    add(`src/${from}/root.ts`, '../index', FACES.includes(from))
    add(`src/${from}/node.ts`, 'node:fs', from === 'cli')
  }
  const { stdout, stderr } = spawnSync(
    join(ROOT, 'node_modules/.bin/biome'),
    ['lint', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd, encoding: 'utf8' },
  )
  const refused = [...stdout.matchAll(/plugin,file=.*?(src\/[^,]+)/g)].map(([, file]) => file)
  expect(refused.sort(), stderr).toEqual(wrong.sort())
})
