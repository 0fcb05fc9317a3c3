import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import {
  BOB,
  callOf,
  def,
  editedMetadata,
  GENESIS,
  polkadotV14,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'
import { peerOf } from '../support/polkadot-api'
import { registryOf } from '../support/polkadot-js'

const { diffRuntimes, loadRuntime, trimMetadata } = lib
const lines = (before, after) =>
  diffRuntimes(loadRuntime(before), loadRuntime(after)).map(
    ({ breaking, area, change, path }) => `${breaking ? '!' : ''}${area} ${change} ${path}`,
  )
const small = trimMetadata(loadRuntime(polkadotV15), ['Balances', 'Utility'])

const upgrade = (edit) =>
  editedMetadata(small, (metadata, addType) => {
    const balances = metadata.pallets.find(({ name }) => name === 'Balances')
    const calls = metadata.types[balances.calls.type].def.value
    edit({
      ...metadata,
      addType,
      balances,
      calls,
      transfer: calls.find(({ name }) => name === 'transfer_keep_alive'),
    })
  })

describe('diff', () => {
  const at = 'Balances.transfer_keep_alive'
  it.each([
    [
      'a new id for the same type',
      ({ transfer, types, addType }) =>
        (transfer.fields[1].type = addType(types[transfer.fields[1].type].def)),
      [],
    ],
    [
      'a new call',
      ({ calls }) => calls.push({ name: 'fresh', index: 99, fields: [], docs: [] }),
      ['call added Balances.fresh'],
    ],
    ['a moved call', ({ transfer }) => (transfer.index = 99), [`!call reindexed ${at}`]],
    ['a renamed field', ({ transfer }) => (transfer.fields[1].name = 'amount'), [`call renamed ${at}.value`]],
    [
      'swapped fields',
      ({ transfer }) => transfer.fields.reverse(),
      [`!call reindexed ${at}.dest`, `!call reindexed ${at}.value`],
    ],
    [
      'a new field',
      ({ transfer }) => transfer.fields.push({ ...transfer.fields[1], name: 'fee' }),
      [`!call added ${at}.fee`],
    ],
    [
      'another integer',
      ({ transfer, addType }) => (transfer.fields[1].type = addType(def.primitive('u128'))),
      [`!call changed ${at}.value`],
    ],
    [
      'a wrapper',
      ({ transfer, addType }) =>
        (transfer.fields[1].type = addType(def.composite(['inner', transfer.fields[1].type]))),
      [`call changed ${at}.value`],
    ],
    ['a moved pallet', ({ balances }) => (balances.index = 99), ['!pallet reindexed Balances']],
    [
      'another hasher',
      ({ balances }) =>
        (balances.storage.entries.find(({ name }) => name === 'Locks').type.value.hashers[0].type =
          'Identity'),
      ['!storage changed Balances.Locks'],
    ],
    [
      'a constant',
      ({ balances }) => (balances.constants[0].value[0] ^= 1),
      ['constant changed Balances.ExistentialDeposit'],
    ],
    [
      'an empty extension less',
      ({ extrinsic }) => extrinsic.extensions.shift(),
      ['extension removed CheckNonZeroSender'],
    ],
    ['reordered extensions', ({ extrinsic }) => extrinsic.extensions.reverse(), ['!extension changed order']],
  ])('%s', (_, edit, expected) => expect(lines(small, upgrade(edit))).toEqual(expected))

  it('exits 1 only for a chosen pallet', () => {
    const cli = commandIn({ old: small, new: upgrade(({ transfer }) => (transfer.index = 99)) })
    expect(
      ['', ' -p balances', ' -p Utility,System'].map((flags) => cli.run(`diff old new${flags}`).status),
    ).toEqual([1, 1, 0])
    expect(cli.run('diff old old')).toMatchObject({ status: 0, stdout: '' })
    expect(cli.run('metadata trim -p balances --to hex')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/digest is not the chain's/),
    })
  })
})

async function expectFaithfulTrim(source, pair, extensions?) {
  const whole = loadRuntime(source)
  const bytes = trimMetadata(whole, ['Timestamp'])
  const params = { genesisHash: GENESIS, nonce: 1, mortality: 'immortal', extensions }
  const [before, after] = await Promise.all(
    [whole, loadRuntime(bytes)].map((runtime) =>
      lib.signExtrinsic(runtime, callOf('Timestamp', 'set', { now: 5 }), pair, params),
    ),
  )
  expect(after).toEqual(before)
  expect(peerOf(bytes).metadata.pallets.map(({ name }) => name)).toEqual(['System', 'Timestamp'])
  expect(lines(source, bytes).filter((line) => !/(pallet|api) removed/.test(line))).toEqual([])
  return { bytes, hex: after.hex }
}

it.each([[polkadotV14], [polkadotV15], [substrateV16]])(
  'trimmed metadata signs the same bytes, and peers load it %#',
  async (source) => {
    const { bytes, hex } = await expectFaithfulTrim(source, lib.ed25519.fromUri('//Alice'))
    expect(bytes.length).toBeLessThan(source.length / 20)
    expect(registryOf(bytes).createType('Extrinsic', hex).toHuman()).toMatchObject({
      nonce: '1',
      method: { section: 'timestamp', args: { now: '5' } },
    })
    expect(() =>
      loadRuntime(bytes).calls.encode(callOf('Balances', 'transfer_all', { dest: BOB, keep_alive: true })),
    ).toThrow(/Unknown variant "Balances"/)
  },
)

describeCorpus('corpus diffs', () => {
  it.each(corpusFiles('metadata'))('%s equals itself, and trims faithfully', async (name) => {
    const bytes = corpusBytes(`metadata/${name}`)
    expect(lines(bytes, bytes)).toEqual([])
    const pair = /moonbeam|mythos/.test(name) ? lib.ethereum.fromUri('/m/0') : lib.ed25519.fromUri('//Alice')
    await expectFaithfulTrim(bytes, pair, name.startsWith('avail') ? { CheckAppId: { value: 0 } } : undefined)
  })

  it('Polkadot 9370 to 1004001', () => {
    const found = lines(
      corpusBytes('metadata/polkadot-9370-v14.scale'),
      corpusBytes('metadata/polkadot-1004001-v15.scale'),
    )
    expect(found[0]).toBe('!extension added CheckMetadataHash')
    expect(found).toContain('!call removed Balances.transfer')
  })
})
