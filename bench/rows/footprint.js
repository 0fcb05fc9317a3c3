const rival = 'polkadot-api'

export const footprintRows = [
  { name: 'New process to signed transfer', parts: ['transfer'], measure: 'startup', rival },
  { name: 'Heap kept by a used runtime', parts: ['load', 'codecs'], measure: 'heap', rival },
  { name: 'Bundle: runtime alone', parts: ['load'], measure: 'bundle', rival },
  { name: 'Bundle: with signing', parts: ['load', 'transfer'], measure: 'bundle', rival },
]
