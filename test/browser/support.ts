import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { afterAll, expect, onTestFinished } from 'vitest'
import wabt from 'wabt'
import { commandIn } from '../support/cli'

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync)
if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path')

const launch = (args = []) =>
  chromium.launch({
    executablePath,
    args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', ...args],
  })
const browser = await launch()
afterAll(() => browser.close())

export const SCREENS = [
  ['wide', { viewport: { width: 1280, height: 800 } }],
  ['narrow', { viewport: { width: 375, height: 740 }, colorScheme: 'dark' }],
]

/** Opens a new page from `file://`. The test fails if the page makes a request, breaks its policy, throws or stores anything. With `flags` it gets a browser of its own. */
export async function openWorkbench({ builtIn, flags, beforeLoad, ...options } = {}) {
  const cli = commandIn(builtIn && { 'polkadot.scale': builtIn })
  cli.ok('workbench --out page.html', { env: builtIn ? {} : { SUBSCALE_METADATA: '' } })
  const url = pathToFileURL(join(cli.cwd, 'page.html')).href
  const own = flags && (await launch(flags))
  const context = await (own ?? browser).newContext({
    offline: true,
    viewport: { width: 1280, height: 800 },
    ...options,
  })
  const page = await context.newPage()
  page.setDefaultTimeout(15_000)
  const complaints = []
  // A blob is the worker's script, from the page's own memory.
  const isOwn = (address) => address === url || address.startsWith('blob:')
  page.on('request', (request) => isOwn(request.url()) || complaints.push(`request ${request.url()}`))
  page.on('pageerror', (error) => complaints.push(error.message))
  page.on('console', (message) => complaints.push(message.text()))
  await page.addInitScript(() =>
    document.addEventListener('securitypolicyviolation', (event) =>
      console.log(`violation ${event.violatedDirective}`),
    ),
  )
  await beforeLoad?.(page)
  await page.goto(url)
  onTestFinished(async () => {
    const stored = await page.evaluate(
      () => localStorage.length + sessionStorage.length + document.cookie.length,
    )
    await context.close()
    await own?.close()
    expect([complaints, stored]).toEqual([[], 0])
  })

  const shown = { visible: true }
  const field = (label) => page.getByLabel(label, { exact: true }).filter(shown)
  const click = (name) => page.getByRole('button', { name, exact: true }).first().click()
  return {
    page,
    html: cli.read('page.html'),
    field,
    click,
    tab: (name) => page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name }).click(),
    upload: (label, content, name = 'file') =>
      page
        .getByLabel(label)
        .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) }),
    alert: () => page.getByRole('alert').first().textContent(),
    async open(name, kind = 'call') {
      await field('Search').fill(name)
      await page.getByRole('button', { name: new RegExp(`^${name.replace('.', '\\. ?')} ${kind}$`) }).click()
    },
    /** With `SCREENSHOTS` set to a folder, saves the view there. */
    async shoot(name) {
      expect(
        await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
        `${name} overflows`,
      ).toBeLessThanOrEqual(0)
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true })
    },
  }
}

/** The text that is wholly on the screen, and under no header, once the button has just come into view. */
export const textBeside = (button) =>
  button.evaluate((element) => {
    element.scrollIntoView({ block: 'end' })
    const top = Math.max(0, document.querySelector('header').getBoundingClientRect().bottom)
    return [...document.querySelectorAll('.last-screen :is(dt, dd, p)')]
      .filter((each) => each.getBoundingClientRect().top >= top)
      .filter((each) => each.getBoundingClientRect().bottom <= innerHeight)
      .map((each) => each.textContent)
      .join('\n')
  })

/** A runtime that never returns from its first call. */
export async function endlessCode() {
  const text = `(module
    (import "env" "memory" (memory 1))
    (global (export "__heap_base") i32 (i32.const 1024))
    (func (export "Core_version") (param i32 i32) (result i64) (loop (br 0)) (i64.const 0)))`
  return (await wabt()).parseWat('endless.wat', text).toBinary({}).buffer
}
