import { addressRows } from './addresses.js'
import { codecRows } from './codecs.js'
import { footprintRows } from './footprint.js'
import { loadRow } from './load.js'
import { signatureRows } from './signatures.js'

/**
 * A row names the adapter `parts` it needs, how to `measure` it, the `rival` to beat and the `target` ratio.
 * A timed row's `task(adapter, data)` gives `inputs()` for one pass, `run(input)` and `check(output, input)`.
 */
export const rows = [...codecRows, loadRow, ...addressRows, ...signatureRows, ...footprintRows]
