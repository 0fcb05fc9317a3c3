import { runtimeCodes } from '../data/dry-runs.js'

const FIGURES = {
  first: 'Code to a first dry run',
  further: 'A further dry run',
  peak: 'Peak memory of dry runs',
}

/** One process gives all three figures of a runtime. */
export const dryRunRows = Object.keys(runtimeCodes).flatMap((runtime) =>
  Object.entries(FIGURES).map(([key, name]) => ({
    name: `${name}, ${runtime}`,
    parts: ['executor'],
    measure: 'dry-run',
    rival: 'chopsticks',
    runtime,
    key,
  })),
)
