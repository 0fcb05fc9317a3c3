import { formatTime } from '../format.js'
import { measureTimes } from './time.js'

/** `run(row, libraries, data)` gives one figure for each library. Less is always better. */
export const measures = {
  timePerPass: { run: measureTimes('perPass'), format: formatTime },
}
