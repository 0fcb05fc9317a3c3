import { checkKeys, checkNoFields, unknownName } from '../../core/checks'
import { expected, fail } from '../../core/errors'
import { smallInteger } from './integers'
import type { Leaf } from './leaf'

/** A transaction's lifetime, as the chain stores it. */
export type Era = { type: 'Immortal' } | { type: 'Mortal'; value: { period: number; phase: number } }

/** Twelve bits hold the phase, so periods above 4096 keep it in coarser steps. */
export const phaseStep = (period: number): number => Math.max(period >> 12, 1)

export const eraLeaf: Leaf = {
  read(r): Era {
    const first = r.byte()
    if (first === 0) return { type: 'Immortal' }
    const encoded = first | (r.byte() << 8)
    const period = 2 << (encoded & 15)
    const phase = (encoded >> 4) * phaseStep(period)
    if (period < 4 || phase >= period) r.refuse(`No era has period ${period} and phase ${phase}`, 2)
    return { type: 'Mortal', value: { period, phase } }
  },
  write(w, era) {
    checkKeys(era, ['type', 'value'])
    if (era.type === 'Immortal') {
      checkNoFields(era.value)
      w.byte(0)
      return
    }
    if (era.type !== 'Mortal') unknownName('invalid-value', 'variant', era.type, ['Immortal', 'Mortal'])
    checkKeys(era.value, ['period', 'phase'])
    const [period, phase] = [era.value.period, era.value.phase].map(smallInteger)
    if (period < 4 || period > 65536 || period & (period - 1))
      expected('a period that is a power of two from 4 to 65536', period)
    const step = phaseStep(period)
    if (phase >= period || phase % step)
      fail('invalid-value', `The phase must be a multiple of ${step} below ${period}, got ${phase}`)
    w.uint16((30 - Math.clz32(period)) | ((phase / step) << 4))
  },
}
