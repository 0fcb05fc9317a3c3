import { formatSize, formatTime } from '../format.js'
import { measureBundles } from './bundle.js'
import { measureHeaps } from './heap.js'
import { measureStartups } from './startup.js'
import { measureTimes } from './time.js'

/** `run(row, libraries, data)` gives one figure for each library. Less is always better. */
export const measures = {
  timePerPass: { run: measureTimes('perPass'), format: formatTime },
  timePerItem: { run: measureTimes('perItem'), format: formatTime },
  startup: { run: measureStartups, format: formatTime },
  heap: { run: measureHeaps, format: formatSize },
  bundle: { run: measureBundles, format: formatSize },
}
