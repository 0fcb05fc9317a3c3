export { loadRuntime as load } from '../../../dist/index.js'
