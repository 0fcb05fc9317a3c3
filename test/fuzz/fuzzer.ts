// Mutates real metadata, extrinsics and events. The only allowed outcomes are a result or a
// SubscaleError, and the two back ends must agree.
import { deepStrictEqual } from 'node:assert'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import polkadotV14 from '@polkadot/types-support/metadata/v14/polkadot-hex'
import polkadotV15 from '@polkadot/types-support/metadata/v15/polkadot-hex'
import substrateV16 from '@polkadot/types-support/metadata/v16/substrate-hex'
import * as subscale from '../../src'
import { readPreamble } from '../../src/extrinsic/codec'
import { withLength } from '../../src/extrinsic/draft'
import { contextOf } from '../../src/metadata/runtime'
import { Reader } from '../../src/scale/reader'
import { chooseBytes, pick, seededChoices } from '../../src/vectors/random'
import { generateValue } from '../../src/vectors/values'
import { decodeOnBoth, encodeOnBoth, REFUSED } from '../support/back-ends'

const { loadRuntime, SubscaleError, toBytes } = subscale

const TELLING_BYTES = [
  [0],
  [1],
  [2],
  [3],
  [4],
  [0x7f],
  [0x80],
  [0xfc],
  [0xff],
  [0xfe, 0xff, 0xff, 0xff],
  [3, 0xff, 0xff, 0xff, 0xff],
]

function mutate(original, choose) {
  let bytes = original.slice()
  for (let edits = 1 + choose(3); edits > 0 && bytes.length; edits--) {
    const at = choose(bytes.length)
    const splice = (removed, added) => {
      bytes = new Uint8Array(
        Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]),
      )
    }
    const kind = choose(10)
    if (kind < 3) bytes[at] ^= 1 << choose(8)
    else if (kind < 5) bytes[at] = choose(256)
    else if (kind < 7) splice(1, pick(TELLING_BYTES, choose))
    else if (kind < 8) splice(choose(8), chooseBytes(choose(8), choose))
    else if (kind < 9) splice(0, bytes.subarray(at - choose(Math.min(at, 64) + 1), at))
    else bytes = bytes.slice(0, at)
  }
  return bytes
}

/** Most byte edits only break the framing or touch docs. These keep the framing and rewire the types. */
function rewire(metadata, choose) {
  const types = [...metadata.types]
  const edited = []
  for (let edits = 0; edits < 30; edits++) {
    const id = choose(types.length)
    const target = () => pick([id, choose(types.length), choose(types.length), types.length + 1], choose)
    const fields = () =>
      Array.from({ length: choose(3) }, () => ({
        name: pick([undefined, 'a', '__proto__'], choose),
        type: target(),
        docs: [],
      }))
    const defs = [
      { type: 'Composite', value: fields() },
      {
        type: 'Variant',
        value: ['None', 'Some'].map((name) => ({ name, index: choose(3), fields: fields(), docs: [] })),
      },
      { type: 'Sequence', value: target() },
      { type: 'Array', value: { type: target(), length: pick([0, 2, 2 ** 32 - 1], choose) } },
      { type: 'Tuple', value: fields().map((field) => field.type) },
      { type: 'Compact', value: target() },
      { type: 'BitSequence', value: { store: target(), order: target() } },
    ]
    types[id] = { ...types[id], def: pick(defs, choose) }
    edited.push(id)
  }
  return { bytes: subscale.encodeMetadata({ ...metadata, types }), edited }
}

const bodyOf = (extrinsic) => {
  const reader = new Reader(extrinsic)
  reader.compact()
  return extrinsic.slice(reader.at)
}

async function generatedChain(hex, choose) {
  const runtime = loadRuntime(hex)
  const params = { genesisHash: new Uint8Array(32), nonce: 1, mortality: 'immortal' }
  const signer = { ...subscale.sr25519.fromUri('//Alice'), sign: () => chooseBytes(64, choose) }
  const sample = (codec) => codec.encode(generateValue(codec.shape, choose))
  const extrinsics = []
  for (let i = 0; i < 100; i++)
    extrinsics.push(
      toBytes((await subscale.signExtrinsic(runtime, sample(runtime.calls), signer, params)).hex),
    )
  return { runtime, extrinsics, events: extrinsics.map(() => sample(runtime.events)) }
}

function corpusChains(corpus) {
  return readdirSync(join(corpus, 'chain-data')).map((file) => {
    const data = JSON.parse(readFileSync(join(corpus, 'chain-data', file), 'utf8'))
    const runtime = loadRuntime(readFileSync(join(corpus, 'metadata', data.metadata)))
    return {
      runtime,
      extrinsics: (data.extrinsics ?? []).map(toBytes),
      events: (data.events ?? data.rebuiltEvents ?? []).map(toBytes),
    }
  })
}

function tolerate(action) {
  try {
    return action()
  } catch (error) {
    if (!(error instanceof SubscaleError)) throw error
    return undefined
  }
}

/** Whether the bytes decoded. */
function checkBackEnds(shape, bytes) {
  const { closures, compiled } = decodeOnBoth(shape, bytes)
  deepStrictEqual(compiled, closures)
  if (closures === REFUSED) return false
  const encoded = encodeOnBoth(shape, closures.result)
  deepStrictEqual(encoded.compiled, encoded.closures)
  return true
}

/** Whether the metadata loaded. */
function useMetadata(bytes, typeIds, chain, choose) {
  const runtime = tolerate(() => loadRuntime(bytes))
  if (!runtime) return false
  for (const id of typeIds) {
    const codec = tolerate(() => runtime.type(id))
    if (!codec) continue
    const sample = tolerate(() =>
      codec.encode(subscale.fromJson(codec, subscale.toJson(codec, generateValue(codec.shape, choose)))),
    )
    checkBackEnds(codec.shape, sample ?? new Uint8Array(choose(8)))
    tolerate(() => subscale.describeType(runtime, id))
  }
  tolerate(() => runtime.specName)
  tolerate(() => runtime.explainError('0x030502000000'))
  tolerate(() => runtime.storage('System', 'Account').key(new Uint8Array(32)))
  tolerate(() => runtime.events.decode(pick(chain.events, choose) ?? '0x00'))
  tolerate(() => subscale.decodeExtrinsic(runtime, pick(chain.extrinsics, choose) ?? '0x00'))
  if (choose(20) === 0) {
    subscale.describeRuntime(runtime)
    tolerate(() => subscale.decodeMetadata(bytes))
  }
  return true
}

export async function fuzz({ count, seed, corpus, onProgress = () => {} }) {
  const choose = seededChoices(seed)
  const chains = corpus && existsSync(corpus) ? corpusChains(corpus) : []
  for (const hex of [polkadotV14, polkadotV15, substrateV16]) chains.push(await generatedChain(hex, choose))
  // A long input is as likely to be hit as its cost allows.
  const sampleOf = (list) => [pick(list, choose), pick(list, choose)].sort((a, b) => a.length - b.length)[0]
  let parsed

  const targets = {
    extrinsic(chain) {
      const bytes = choose(8)
        ? withLength(mutate(bodyOf(sampleOf(chain.extrinsics)), choose))
        : mutate(sampleOf(chain.extrinsics), choose)
      const preamble = tolerate(() => readPreamble(contextOf(chain.runtime), bytes))
      const decoded = Boolean(preamble) && checkBackEnds(preamble.codec.shape, bytes)
      deepStrictEqual(Boolean(tolerate(() => subscale.decodeExtrinsic(chain.runtime, bytes))), decoded)
      return decoded
    },
    events: (chain) => checkBackEnds(chain.runtime.events.shape, mutate(sampleOf(chain.events), choose)),
    metadata(chain) {
      const { bytes, typeStarts } = contextOf(chain.runtime).index
      return useMetadata(
        mutate(bytes, choose),
        [choose(typeStarts.length), choose(typeStarts.length)],
        chain,
        choose,
      )
    },
    types(chain) {
      if (!parsed || choose(10) === 0)
        parsed = { chain, metadata: subscale.decodeMetadata(contextOf(chain.runtime).index.bytes) }
      const { bytes, edited } = rewire(parsed.metadata, choose)
      return useMetadata(bytes, edited, parsed.chain, choose)
    },
  }

  const tally = Object.fromEntries(Object.keys(targets).map((name) => [name, { accepted: 0, refused: 0 }]))
  for (let done = 0; done < count; ) {
    const chain = pick(chains, choose)
    const roll = choose(1000)
    const name = roll < 2 ? 'types' : roll < 30 ? 'metadata' : roll < 330 ? 'events' : 'extrinsic'
    if ((name === 'events' && !chain.events.length) || (name === 'extrinsic' && !chain.extrinsics.length))
      continue
    try {
      tally[name][targets[name](chain) ? 'accepted' : 'refused']++
    } catch (cause) {
      throw new Error(`Input ${done} (${name}) of seed ${seed} broke a rule`, { cause })
    }
    if (++done % 50_000 === 0) onProgress(done)
  }
  return tally
}
