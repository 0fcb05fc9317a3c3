import { addressRows } from './addresses.js'
import { codecRows } from './codecs.js'
import { footprintRows } from './footprint.js'
import { indexerRows } from './indexer.js'
import { loadRow } from './load.js'
import { signatureRows } from './signatures.js'

/**
 * A row names the adapter `parts` it needs, how to `measure` it, and the `rival` to compare with. A timed row's
 * `task(adapter, data)` gives `inputs()` for one pass, `run(input)` and `check(output, input, index)`.
 */
export const rows = [
  ...indexerRows,
  ...codecRows,
  loadRow,
  ...addressRows,
  ...signatureRows,
  ...footprintRows,
]
