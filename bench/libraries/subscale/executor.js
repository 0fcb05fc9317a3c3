import { dryRun, loadCode } from '../../../dist/executor.js'

export function dryRunner({ wasm, state, header, extrinsic }) {
  let code
  const further = () => dryRun(code, extrinsic, { header, state })
  return {
    async first() {
      code = await loadCode(wasm)
      return further()
    },
    further,
    eventsOf: ({ changes }, key) => `0x${Buffer.from(changes.get(key)).toString('hex')}`,
  }
}
