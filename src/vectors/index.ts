export { checkVectors, type Disagreement } from './check'
export type { Vector, VectorFile } from './format'
export { generateScaleVectors, generateVectors, type VectorOptions } from './generate'
