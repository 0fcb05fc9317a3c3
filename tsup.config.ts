import { defineConfig } from 'tsup'
import { entries } from './scripts/entries.js'

// Only the declarations are made here.
export default defineConfig({ entry: entries, format: 'esm', dts: { only: true }, silent: true })
