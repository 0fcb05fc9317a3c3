import { codecRows } from './codecs.js'

/**
 * A row names the adapter `parts` it needs, how to `measure` it, the `rival` to beat and the `target` ratio.
 * A timed row's `task(adapter, data)` gives `inputs()` for one pass, `run(input)` and `check(output, input)`.
 */
export const rows = [...codecRows]
