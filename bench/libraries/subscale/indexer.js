import { decodeEvents, decodeToJsonText } from '../../../dist/index.js'

export const fromNode = (hex) => hex
export const eventsToText = (runtime) => (hex) => decodeToJsonText(runtime.events, hex)
export const onlyTransfers = (runtime) => (hex) => decodeEvents(runtime, hex, { only: ['Balances.Transfer'] })
