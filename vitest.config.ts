import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = fileURLToPath(new URL('src', import.meta.url))

// The modes `page` and `runtimes` run the tests that need Chromium, or the packed package and users' tools.
export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^subscale$/, replacement: `${source}/index.ts` },
      { find: /^subscale\/arbitraries$/, replacement: `${source}/vectors/arbitraries.ts` },
      { find: /^subscale\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: [`test/**/*.${mode}.ts`],
    setupFiles: ['test/support/setup.ts'],
    globalSetup: ['test/support/announce.ts', ...(mode === 'runtimes' ? ['test/runtimes/pack.ts'] : [])],
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}))
