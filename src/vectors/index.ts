export { checkVectors } from './check'
export type { Vector, VectorFile } from './format'
export { generateScaleVectors, generateVectors } from './generate'
