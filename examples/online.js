// The online side of an air gap. It holds no secret.
import { parseArgs } from 'node:util'
import { prepare } from './online/prepare.js'
import { submit } from './online/submit.js'
import { Misuse, printable, tell } from './online/support.js'
import { connect } from './rpc-client.js'

const HELP = `Usage: node online.js <command> --node <url>

  prepare <call> [args]     write a request and its evidence, and tell what it would do.
                            The call is written as for "subscale tx prepare"
    --from <address>        the account that will sign
    --out <folder>          a new folder, for request.json and evidence.json
    --chain <name>          refuse a node of any other chain (env: SUBSCALE_CHAIN)
    --genesis-hash <hex>    the same, for a chain that "subscale chains" does not list
    --symbol <symbol>       such a chain's token
    --decimals <number>     that token's decimals
    --period <blocks>       the lifetime (default: 4096, or as long as the chain allows)
    --tip <amount>          such as "0.01 DOT"
    --metadata-hash         have the chain check the metadata's hash too
    --code-apart            leave the runtime's code out of the evidence, and save it as code.wasm
    --public-key <hex>      the signer's, for an ecdsa or ethereum key
    --fee-asset, --extensions, --extrinsic-version, --extension-version
                            as for "subscale tx prepare"

  submit <file>             submit a signed extrinsic, and tell its result once it is final
    --request <file>        the request, which it must match

  metadata                  print the newest metadata that the chain offers, as hex
  ask <method> [text...]    print the node's reply to a JSON-RPC method

  --node <url>              a node's HTTP address (env: SUBSCALE_NODE)

Example:
  node online.js prepare Balances.transfer_keep_alive '{"dest":"ADDRESS","value":"2.5 DOT"}' \\
    --node http://127.0.0.1:9944 --from ADDRESS --out transfer`

/** `words` are the least and the most arguments. `required` and `optional` options take a value. */
const COMMANDS = {
  prepare: {
    run: prepare,
    words: [1, 2],
    required: ['from', 'out'],
    optional: [
      ...['chain', 'genesis-hash', 'symbol', 'decimals', 'period', 'tip', 'public-key'],
      ...['fee-asset', 'extensions', 'extrinsic-version', 'extension-version'],
    ],
    switches: ['metadata-hash', 'code-apart'],
  },
  submit: { run: submit, words: [1, 1], required: ['request'] },
  metadata: { run: async (client) => console.log(printable(await client.metadata())), words: [0, 0] },
  ask: {
    run: async ({ rpc }, words) => console.log(printable(JSON.stringify({ result: await rpc(...words) }))),
    words: [1, Number.POSITIVE_INFINITY],
  },
}

async function main([name, ...args]) {
  if ([name, ...args].some((word) => word === '--help' || word === '-h')) return console.log(HELP)
  if (!Object.hasOwn(COMMANDS, name))
    throw new Misuse(`Start with a command: ${Object.keys(COMMANDS).join(', ')}`)
  const { run, words, required = [], optional = [], switches = [] } = COMMANDS[name]
  const options = Object.fromEntries([
    ...['node', ...required, ...optional].map((flag) => [flag, { type: 'string' }]),
    ...switches.map((flag) => [flag, { type: 'boolean' }]),
  ])
  const { values, positionals, tokens } = parseArgs({ args, options, allowPositionals: true, tokens: true })
  const repeated = Object.keys(values).find(
    (flag) => tokens.filter((token) => token.name === flag).length > 1,
  )
  if (repeated) throw new Misuse(`--${repeated} is given twice`)
  if (positionals.length < words[0]) throw new Misuse(`${name} needs an argument`)
  if (positionals.length > words[1])
    throw new Misuse(`${name} has too many arguments. Quote JSON and amounts`)
  const missing = required.find((flag) => !values[flag])
  if (missing) throw new Misuse(`${name} needs --${missing}`)
  const url = values.node ?? process.env.SUBSCALE_NODE
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    throw new Misuse("Give a node's address, starting with http:// or https://, as --node or SUBSCALE_NODE")
  await run(connect(url), positionals, values)
}

await main(process.argv.slice(2)).catch((error) => {
  const isMisuse = error instanceof Misuse || /^ERR_PARSE_ARGS/.test(error.code)
  // The `subscale` command has told its own error.
  if (!error.status) tell(`error: ${error.message}`)
  if (isMisuse) tell('See --help.')
  process.exitCode = error.status ?? (isMisuse ? 2 : 1)
})
