const rival = 'polkadot-api'

export const footprintRows = [
  { name: 'New process to signed transfer', parts: ['transfer'], measure: 'startup', rival, target: 1.5 },
  { name: 'Heap kept by a used runtime', parts: ['load', 'codecs'], measure: 'heap', rival, target: 2 },
  { name: 'Bundle: runtime alone', parts: ['load'], measure: 'bundle', rival, maxBytes: 20_000 },
  { name: 'Bundle: with signing', parts: ['load', 'transfer'], measure: 'bundle', rival, maxBytes: 48_000 },
]
