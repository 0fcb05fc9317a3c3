import { calculate_state_root, decode_proof } from '@acala-network/chopsticks-executor'
import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import fc from 'fast-check'
import { decodeExtrinsic, decodeHeader, encodeHeader, loadRuntime, SubscaleError, toHex } from 'subscale'
import { blake2b256, keccak256 } from 'subscale/hash'
import { extrinsicsRoot, readProof, trieRoot } from 'subscale/trie'
import { expect, it } from 'vitest'
import { genesisOfSpec } from '../../src/executor/genesis'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import { errorOf } from '../support/fixtures'
import { wholeTrie } from '../support/trie'

const hexOrNull = (bytes) => bytes && toHex(bytes)
const hasherOf = (name) => (name === 'keccak256' ? keccak256 : undefined)

// Few digits make keys that share their starts, and the long ones need a longer header.
const key = fc
  .tuple(
    fc.constantFrom('', 'ab'.repeat(7), 'ab'.repeat(31), 'ab'.repeat(159)),
    fc.array(fc.constantFrom('00', '01', '10', 'f0', 'ff'), { maxLength: 3 }),
  )
  .map(([start, rest]) => `0x${start}${rest.join('')}`)
const value = fc
  .constantFrom(0, 1, 28, 32, 33, 90)
  .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }).map(toHex))
const entries = fc.uniqueArray(fc.tuple(key, value), { selector: ([each]) => each, maxLength: 25 })
const version = fc.constantFrom(0, 1)

it("random tries have the oracle's root", async () => {
  await fc.assert(
    fc.asyncProperty(entries, version, async (list, version) => {
      expect(trieRoot(list, { version })).toBe(await calculate_state_root(list, version))
    }),
    { seed: 1, numRuns: 200 },
  )
})

it('a proof with nodes left out gives the true answer, or none', () => {
  let refused = 0
  fc.assert(
    fc.property(entries, version, key, fc.nat(), (list, version, asked, lost) => {
      const { root, nodes } = wholeTrie(list, version)
      const sorted = list.map(([each]) => each).sort()
      const truth = {
        get: new Map(list).get(asked) ?? null,
        nextKey: sorted.find((each) => each > asked) ?? null,
      }
      for (const read of ['get', 'nextKey']) {
        expect(hexOrNull(readProof(root, nodes)[read](asked))).toBe(truth[read])
        try {
          expect(hexOrNull(readProof(root, nodes.toSpliced(lost % nodes.length, 1))[read](asked))).toBe(
            truth[read],
          )
        } catch (error) {
          expect(error.code).toBe('incomplete-proof')
          refused++
        }
      }
    }),
    { seed: 2, numRuns: 400 },
  )
  expect(refused).toBeGreaterThan(100)
})

it('any bytes as a root node give an answer or a SubscaleError', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 60 }), key, (node, asked) => {
      const state = readProof(blake2b256(node), [node])
      for (const read of [state.get, state.nextKey])
        try {
          read(asked)
        } catch (error) {
          expect(error).toBeInstanceOf(SubscaleError)
        }
    }),
    { seed: 3, numRuns: 2000 },
  )
})

it.each([
  ['0x01', /Unknown kind/],
  ['0x411500', /padding/],
  ['0x800000', /no children/],
])('refuses the node %s as Rust does', (node, message) =>
  expect(errorOf(() => readProof(blake2b256(node), [node]).get('0x')).message).toMatch(message),
)

it('refuses a circle, another root, a repeated key and a missing version', () => {
  const hash = new Uint8Array(32).fill(7)
  const hasher = (bytes) => (bytes.length > 1 ? hash : blake2b256(bytes))
  const circle = readProof(hash, [`0x80010080${'07'.repeat(32)}`], { hasher })
  expect(errorOf(() => circle.nextKey('0x')).message).toMatch(/circle/)
  expect(errorOf(() => readProof(hash, wholeTrie([['0x01', '0x02']], 1).nodes).get('0x01')).code).toBe(
    'incomplete-proof',
  )
  expect(
    errorOf(() =>
      trieRoot(
        [
          ['0xAB', '0x'],
          ['0xab', '0x01'],
        ],
        { version: 1 },
      ),
    ).message,
  ).toMatch(/twice/)
  expect(errorOf(() => trieRoot([], {})).message).toMatch(/state version/)
})

it("a chain spec's genesis hash is the published one", () => {
  expect(genesisOfSpec(chainSpec, 0).genesisHash).toBe(
    '0x7c34d42fc815d392057c78b49f2755c753440ccd38bcb0405b3bcfb601d08734',
  )
})

describeCorpus('the trie on real data', () => {
  it('published roots and genesis hashes', () => {
    const { empty, small, children, raw, rootOnly } = corpusJson('trie/roots.json')
    expect(trieRoot([], { version: 1 })).toBe(empty)
    for (const { entries, version, hash, root } of small)
      expect(trieRoot(entries, { version, hasher: hasherOf(hash) })).toBe(root)
    for (const { entries, childKey, keyInMainTrie, root } of children) {
      const [child, main] = [wholeTrie(entries, 1), wholeTrie([[keyInMainTrie, root]], 1)]
      expect(child.root).toBe(root)
      const [[key, value]] = entries
      expect(
        toHex(
          readProof(main.root, [...main.nodes, ...child.nodes])
            .child(childKey)
            .get(key),
        ),
      ).toBe(value)
      expect(errorOf(() => readProof(main.root, main.nodes).child(childKey).get(key)).code).toBe(
        'incomplete-proof',
      )
      expect(readProof(main.root, main.nodes).child('0x00').get(key)).toBe(null)
    }
    for (const { stateRoot, genesisHash } of [...raw, ...rootOnly]) {
      const header = {
        parentHash: new Uint8Array(32),
        number: 0,
        stateRoot,
        extrinsicsRoot: extrinsicsRoot([]),
        digest: [],
      }
      expect(toHex(blake2b256(encodeHeader(header)))).toBe(genesisHash)
    }
  })

  it('published proofs', () => {
    for (const { name, root, proof, reads, hash } of corpusJson('trie/proofs.json').proofs) {
      const state = readProof(root, proof, { hasher: hasherOf(hash) })
      for (const { key, value, error } of reads)
        if (error) expect(errorOf(() => state.get(key)).code, name).toBe('incomplete-proof')
        else expect(hexOrNull(state.get(key)), name).toBe(value)
    }
  })

  it("every parachain block's relay proof has the oracle's values", async () => {
    let count = 0
    for (const file of corpusFiles('chain-data')) {
      const runtime = loadRuntime(corpusBytes(`metadata/${file.replace('.json', '.scale')}`))
      const { extrinsics = [] } = corpusJson(`chain-data/${file}`)
      for (const hex of extrinsics) {
        const { value: call } = decodeExtrinsic(runtime, hex).call
        if (call.type !== 'set_validation_data') continue
        const { validation_data: data, relay_chain_state: nodes } = call.value.data
        const root = data.relay_parent_storage_root
        const state = readProof(root, nodes.trie_nodes)
        const values = await decode_proof(root, nodes.trie_nodes.map(toHex))
        expect(values.length).toBeGreaterThan(2)
        for (const [key, value] of values) expect(toHex(state.get(key))).toBe(value)
        count++
      }
    }
    expect(count).toBeGreaterThanOrEqual(44)
  })

  it('whole blocks have the extrinsics root of their header', () => {
    const whole = corpusFiles('chain-data').flatMap((file) => {
      const { blocks = [], extrinsics } = corpusJson(`chain-data/${file}`)
      return blocks
        .filter(({ header, complete }) => header && complete)
        .map((block) => ({ ...block, extrinsics: extrinsics.slice(...block.extrinsics) }))
    })
    expect(whole.length).toBeGreaterThan(5)
    for (const { header, extrinsics } of whole)
      expect(extrinsicsRoot(extrinsics)).toBe(decodeHeader(header).extrinsicsRoot)
  })
})
