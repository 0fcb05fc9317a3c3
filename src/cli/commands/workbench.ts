import { gzipSync } from 'node:zlib'
import type { Command } from 'commander'
import { contextOf } from '../../metadata/runtime'
import { action, type CommonOptions, define, runtimeOf, withOutput } from '../command'
import { misuse } from '../failure'
import { type OutputOptions, writeOutput } from '../files'
import { tell } from '../output'

/** The build puts the page's text here. */
declare const WORKBENCH_PAGE: string

const METADATA_SLOT = '<script type="text/plain" id="metadata">'

function writePage(options: CommonOptions & OutputOptions): void {
  if (options.out === undefined && process.stdout.isTTY) misuse('Give --out FILE for the page')
  const runtime = options.metadata ? runtimeOf(options) : undefined
  const packed = runtime ? gzipSync(contextOf(runtime).index.bytes, { level: 9 }).toString('base64') : ''
  if (runtime) tell([`Building in the metadata of ${runtime.specName} ${runtime.specVersion}`])
  writeOutput(options, WORKBENCH_PAGE.replace(METADATA_SLOT, METADATA_SLOT + packed))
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
