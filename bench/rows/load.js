import assert from 'node:assert/strict'
import { ownCopy, toHex } from '../bytes.js'
import { transfer } from '../data/transfer.js'

export const loadRow = {
  name: 'Load v15 metadata, build one call',
  parts: ['load', 'codecs'],
  // It reads no metadata after v14.
  except: ['subsquid'],
  measure: 'items',
  rival: 'polkadot-api',
  task: (adapter, data) => ({
    // A new copy each time, so that nothing can be remembered by the input's identity.
    inputs: () => [ownCopy(data.recentMetadata)],
    run: (metadata) => adapter.transferCall(adapter.load(metadata), transfer),
    check: (call) => assert.equal(toHex(call), toHex(data.expected.transfer.call)),
  }),
}
