// Tells a signatory what the job is, and what to ask a node.

import { table } from '../output'
import type { Job } from './job'
import { pendingKey } from './pending'
import { weightQuery, weightSyntax } from './weight'

export const factLines = (job: Job, more: string[][] = []): string[] =>
  table([
    ['Multisig', `${job.account} (${job.threshold} of ${job.signatories.length})`],
    ['Call hash', job.callHash],
    ...more,
  ])

export const pendingLines = (job: Job): string[] => [
  `The timepoint and the approvals so far are in ${job.pallet}.Multisigs. Ask a node:`,
  `  state_getStorage ["${pendingKey(job)}"]`,
  'Give its answer as --pending @pending.json. To read it:',
  `  subscale decode storage ${job.pallet}.Multisigs @pending.json`,
]

export function weightLines(job: Job): string[] {
  const query = weightQuery(job)
  if (!job.call) return ['The last approval needs the call itself, and its weight.']
  if (!query)
    return [
      `This runtime has no API that weighs a call. Give the last approval --weight ${weightSyntax(job)}.`,
    ]
  return [
    "The last approval needs the call's weight. Ask a node:",
    `  state_call ${JSON.stringify(query)}`,
    `Give its answer as --weight @weight.json, which decodes and shows it, or give ${weightSyntax(job)}.`,
  ]
}
