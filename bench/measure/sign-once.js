// The whole of a new process: node sign-once.js <library> <metadata file>
import { readFileSync } from 'node:fs'
import { transfer } from '../data/transfer.js'

const [library, metadataFile] = process.argv.slice(2)
const { signTransfer } = await import(`../libraries/${library}/transfer.js`)
process.stdout.write(await signTransfer(new Uint8Array(readFileSync(metadataFile)), transfer))
