import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { COMMAND, commandIn } from '../support/cli'
import { ALICE, BLOCK_HASH, BOB, CHARLIE, polkadotV15 } from '../support/fixtures'
import { ROOT } from '../support/project'

const hasJq = spawnSync('jq', ['--version']).status === 0

it.skipIf(!hasJq)('the everyday recipes run (needs jq)', { timeout: 120_000 }, () => {
  const runtime = lib.loadRuntime(polkadotV15)
  const cli = commandIn({ 'metadata.hex': polkadotV15 })
  const blocks = [
    ...readFileSync(join(ROOT, 'docs/everyday.md'), 'utf8').matchAll(/^```sh\n(.*?)^```/gms),
  ].map(([, code]) => code.replace('polkadot-asset-hub', 'polkadot'))
  const [when, weight] = [
    { height: 101, index: 2 },
    { ref_time: 145_000_000n, proof_size: 3593n },
  ]
  const record = { when, deposit: 1, depositor: ALICE, approvals: [ALICE] }
  const info = { weight, class: { type: 'Normal' }, partial_fee: 1 }
  const script = [
    `subscale() { "${process.execPath}" "${COMMAND}" "$@"; }`,
    // No runtime of the suite has these pallets, so this stands in for the node and leaves out the evidence.
    `online() { "online_$@"; }`,
    `online_ask() { [[ "\${*:2}" =~ ^([A-Za-z_]+\\ )?0x[0-9a-f]+$ ]] || exit 1; echo "{\\"result\\":\${!1}}"; }`,
    `online_prepare() { subscale tx prepare "$@" --nonce 0 --block-number 100 --block-hash ${BLOCK_HASH}; }`,
    'state_getStorage=null',
    `state_call='"${lib.toHex(runtime.api('TransactionPaymentCallApi', 'query_call_info').result.encode(info))}"'`,
    ...blocks,
    `FROM=$BOB state_getStorage='"${lib.toHex(runtime.storage('Multisig', 'Multisigs').value.encode(record))}"'`,
    blocks.at(-1),
  ].join('\n')
  const accounts = {
    ALICE,
    BOB,
    CAROL: CHARLIE,
    FROM: ALICE,
    VALIDATOR: BOB,
    PROXY: BOB,
    REAL: BOB,
    PAYEE: BOB,
  }
  const { status, stderr } = spawnSync('bash', ['-euc', script], {
    cwd: cli.cwd,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, ...accounts },
  })
  expect(status, stderr).toBe(0)

  const argsOf = (name) => lib.decodeRequest(runtime, JSON.parse(cli.read(name))).call.value.value
  const DOT = 10n ** 10n
  expect(argsOf('stake').calls[0].value.value.value).toBe(500n * DOT)
  expect(argsOf('vote').vote.value).toEqual({ vote: { aye: false, conviction: 1 }, balance: 100n * DOT })
  expect(argsOf('proxied').call.value.value).toEqual({ max_additional: 10n * DOT })
  expect(argsOf(`approval-${ALICE}`).maybe_timepoint).toBeUndefined()
  expect(argsOf(`approval-${BOB}`)).toMatchObject({ maybe_timepoint: when, max_weight: weight })
})
