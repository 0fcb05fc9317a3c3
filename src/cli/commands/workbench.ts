import { gzipSync } from 'node:zlib'
import type { Command } from 'commander'
import { readCodeInput } from '../../executor/code-input'
import { contextOf } from '../../metadata/runtime'
import { sourceOf } from '../code'
import { action, type CommonOptions, define, withOutput } from '../command'
import { misuse } from '../failure'
import { type OutputOptions, writeOutput } from '../files'
import { tell } from '../output'

/** The build puts the page's text here. */
declare const WORKBENCH_PAGE: string

const METADATA_SLOT = '<script type="text/plain" id="metadata">'

/** Code goes in whole, so that the page has its hash and each version of its metadata. */
function packed(path: string): string {
  const source = sourceOf(path)
  const runtime = source.runtime()
  tell([`Building in the ${source.code ? 'code' : 'metadata'} of ${runtime.specName} ${runtime.specVersion}`])
  const bytes = source.code ? readCodeInput(source.bytes) : contextOf(runtime).index.bytes
  return gzipSync(bytes, { level: 9 }).toString('base64')
}

function writePage(options: CommonOptions & OutputOptions): void {
  if (options.out === undefined && process.stdout.isTTY) misuse('Give --out FILE for the page')
  const builtIn = options.metadata ? packed(options.metadata) : ''
  writeOutput(options, WORKBENCH_PAGE.replace(METADATA_SLOT, METADATA_SLOT + builtIn))
}

export function addWorkbench(program: Command): void {
  withOutput(
    define(
      program,
      'workbench',
      'write an offline web page to browse, decode and sign',
      'workbench --out page.html',
      'workbench --metadata polkadot.scale --out polkadot.html',
    ),
  ).action(action(writePage))
}
