import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import { expect, it } from 'vitest'
import { ROOT, runNode, userFolder } from './support/project'

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

/** A page's `js` blocks as one program, in which `a // → b` checks that a equals b, and `a // ✗ b` that a throws b. */
function programOf(page) {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)]
  return blocks
    .map(([, code]) => code)
    .join('\n')
    .replace(/^(.+) \/\/ → (.+)$/gm, ';check.deepStrictEqual(($1), ($2));')
    .replace(
      /^(.+) \/\/ ✗ (.+)$/gm,
      (_, code, message) =>
        `;await check.rejects(async () => ${code}, { message: ${JSON.stringify(message)} });`,
    )
}

it.each(pages.filter(programOf))('the examples of %s run', (page) => {
  const cwd = userFolder({
    'chainspec.json': chainSpec,
    'page.mjs': `import check from 'node:assert'\n${programOf(page)}`,
  })
  expect(runNode(['page.mjs'], { cwd })).toMatchObject({ stderr: '', status: 0 })
})

it('the demo runs', () => {
  const { stdout } = runNode(['examples/demo.js'])
  expect(stdout).toMatch(/Balances\.Transfer.*Bob's balance: 1000000000000\n$/s)
  expect(stdout).toMatch(
    /success, for a fee of ([1-9]\d*)\. (Events:.*?\n\n).*executed it\. \2Fee paid: \1\n/s,
  )
})
