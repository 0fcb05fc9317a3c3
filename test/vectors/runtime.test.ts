import { decodeMetadata, encodeMetadata, generateVectors, loadRuntime, toHex, toJson } from 'subscale'
import { loadCode } from 'subscale/executor'
import { describe, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { runtimeFile, runtimeNames, SUITE_RUNTIME } from '../support/worlds'

const spec = runtimeFile(SUITE_RUNTIME)
const metadata = await (await loadCode(spec)).metadata()
const runtime = loadRuntime(metadata)
const alone = { env: { SUBSCALE_METADATA: '' } }

describe('vectors --runtime', () => {
  const cli = commandIn({ 'spec.json': spec, 'own.scale': metadata })
  const file = generateVectors(runtime, { seed: 1, kinds: ['call'], pallets: ['PolkadotXcm'] })

  it.each(['', ' --metadata own.scale'])('keeps what the runtime takes%s', (flag) => {
    const { stdout, stderr } = cli.run(
      `vectors --seed 1 --kind call -p PolkadotXcm --runtime spec.json${flag}`,
      alone,
    )
    expect(stderr).toContain(`took ${file.vectors.length} of ${file.vectors.length} call vectors`)
    expect(JSON.parse(stdout)).toEqual(file)
  })

  it('refuses other metadata, of the same version too', () => {
    const edited = decodeMetadata(metadata)
    edited.pallets.at(-1).index = 200
    cli.write('edited.scale', encodeMetadata(edited))
    for (const other of ['polkadot.scale', 'edited.scale'])
      expect(cli.failing(`vectors --runtime spec.json --metadata ${other}`)).toMatch(
        /metadata is not that of spec.json/,
      )
  })

  it('refuses a file without code, and the plain set', () => {
    expect(cli.failing('vectors --runtime own.scale')).toMatch(/^error: own.scale: /)
    expect(cli.failing('vectors --plain --runtime spec.json', 2)).toMatch(/cannot be used with/)
  })

  it('lets check list a call that only the runtime refuses', () => {
    const value = {
      type: 'System',
      value: { type: 'fill_block', value: { ratio: 1_000_000_001 } },
    }
    const vector = {
      kind: 'call',
      pallet: 'System',
      name: 'fill_block',
      value: toJson(runtime.calls, value),
      hex: toHex(runtime.calls.encode(value)),
    }
    cli.write('theirs.json', JSON.stringify({ ...file, vectors: [vector, ...file.vectors] }))
    expect(cli.ok('vectors check theirs.json --metadata own.scale')).toMatch(/^All/)
    expect(cli.run('vectors check theirs.json --runtime spec.json', alone)).toMatchObject({
      status: 1,
      stdout: "vectors[0], call System.fill_block: The runtime's decoder refuses it\n",
    })
  })

  // This chain has bounds that its metadata does not hold.
  it.runIf(runtimeNames().includes('people-next.json'))('moves what the runtime refuses to skipped', () => {
    cli.write('people.json', runtimeFile('people-next.json'))
    const { stderr } = cli.run(
      'vectors --seed 10 --kind call -p Identity --runtime people.json --out kept.json',
      alone,
    )
    const { skipped } = JSON.parse(cli.read('kept.json'))
    const line = "call Identity.personal_credential_judged: The runtime's decoder refuses it"
    expect(stderr).toContain(line)
    expect(skipped.join()).toContain(`${line}: 0x`)
    expect(cli.ok('vectors check kept.json --runtime people.json', alone)).toMatch(/^All/)
  })
})
