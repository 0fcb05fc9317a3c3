// A request and its evidence, from read proofs at one finalized block.
import { runInNewContext } from 'node:vm'
import {
  decodeHeader,
  encodeHeader,
  formatAccount,
  lifetimeOf,
  loadRuntime,
  metadataDigest,
  toHex,
} from 'subscale'
import { gatherEvidence, loadCode } from 'subscale/executor'
import { blake2b256, keccak256 } from 'subscale/hash'
import { KNOWN_CHAINS, reviewEvidence } from 'subscale/review'
import { readProof } from 'subscale/trie'
import { checkNewFolder, Misuse, say, subscale, tell, writeFolder } from './support.js'

const CODE_KEY = '0x3a636f6465'
/** The longest lifetime that can start at any block. At two seconds a block, it is over two hours. */
const PERIOD = 4096
/** These go to `subscale tx prepare` as they are. */
const PASSED_ON = [
  'from',
  'chain',
  'symbol',
  'decimals',
  'tip',
  'fee-asset',
  'extensions',
  'extrinsic-version',
  'extension-version',
]

const PREDICTED_ROWS = ['Outcome', 'Fee', 'Balance']
const PREDICTED_WARNINGS = ['would-fail', 'xcm-not-run']

/** Stops a runtime that never ends. */
const guard = (step) => runInNewContext('step()', { step }, { timeout: 60_000 })

/** A block's runtime and state, all checked against its hash. */
async function openBlock(rpc, hash) {
  const header = encodeHeader(await rpc('chain_getHeader', hash))
  const hasher = [blake2b256, keccak256].find((each) => toHex(each(header)) === hash)
  if (!hasher) throw new Error("The node's header does not have its block's hash")
  const { number, stateRoot } = decodeHeader(header)

  // The code's proof takes megabytes, so nothing is asked for twice.
  const answers = new Map()
  async function prove(keys, childKey) {
    const question = childKey ? ['state_getChildReadProof', childKey, keys] : ['state_getReadProof', keys]
    const id = String(question)
    if (!answers.has(id)) answers.set(id, (await rpc(...question, hash))?.proof)
    return answers.get(id)
  }
  const read = async (key) => readProof(stateRoot, await prove([key]), { hasher }).get(key)

  const wasm = await read(CODE_KEY)
  const code = await loadCode(wasm, { guard, hasher })
  return { hash, header, number, prove, read, wasm, code, runtime: loadRuntime(await code.metadata()) }
}

function defaultPeriod(runtime) {
  const kept = Number(runtime.constant('System', 'BlockHashCount'))
  return Math.min(PERIOD, 2 ** Math.floor(Math.log2(kept)))
}

/** The newest finalized block at which the lifetime can start. */
async function birthBlock(rpc, askedPeriod) {
  const head = await openBlock(rpc, await rpc('chain_getFinalizedHead'))
  const period = askedPeriod ?? defaultPeriod(head.runtime)
  const number = lifetimeOf(head.runtime, { period, blockNumber: head.number }).birthBlock
  const block = number === head.number ? head : await openBlock(rpc, await rpc('chain_getBlockHash', number))
  return { ...block, period }
}

/** The nonce must be the proved one: with the pool's, the dry run would end in `Future`. */
async function provedNonce(rpc, { runtime, read, number }, from) {
  const accounts = runtime.storage('System', 'Account')
  const { nonce } = accounts.decode(await read(await naming('--from', () => accounts.key(from))))
  const next = await rpc('system_accountNextIndex', formatAccount(from, runtime.ss58Prefix))
  if (BigInt(next) > BigInt(nonce))
    tell(
      `warning: The nonce is ${nonce} in finalized block ${number}, but the node's next is ${next}. Another transaction of this account is on its way, and only one with nonce ${nonce} can be included. Prepare this again once that one is final.`,
    )
  return nonce
}

async function naming(flag, step) {
  try {
    return await step()
  } catch (error) {
    throw new Error(`${flag}: ${error.message}`)
  }
}

function wholeNumber(options, flag) {
  if (options[flag] === undefined) return undefined
  if (!/^\d+$/.test(options[flag])) throw new Misuse(`--${flag} takes a whole number`)
  return Number(options[flag])
}

function tokenOf(options, genesisHash) {
  const decimals = wholeNumber(options, 'decimals')
  if ((decimals === undefined) !== (options.symbol === undefined))
    throw new Misuse('A token needs both --symbol and --decimals')
  return decimals === undefined
    ? KNOWN_CHAINS.find((chain) => chain.genesisHash === genesisHash)?.token
    : { decimals, tokenSymbol: options.symbol }
}

async function digestOf(code, token) {
  if (!token) throw new Error("It needs this chain's --symbol and --decimals")
  return toHex(metadataDigest(loadRuntime(await code.metadata(15)), token))
}

export async function prepare({ rpc }, call, options) {
  checkNewFolder(options.out)
  const askedPeriod = wholeNumber(options, 'period')
  const genesisHash = await rpc('chain_getBlockHash', 0)
  const checkChain = (named) => {
    if (named && named.toLowerCase() !== genesisHash)
      throw new Error(`The node is of another chain than the one named: its genesis hash is ${genesisHash}`)
  }
  checkChain(options['genesis-hash'])
  const token = tokenOf(options, genesisHash)
  const block = await birthBlock(rpc, askedPeriod)
  const isNamed = options.chain || process.env.SUBSCALE_CHAIN
  const flags = {
    ...Object.fromEntries(PASSED_ON.map((flag) => [flag, options[flag]])),
    'genesis-hash': isNamed ? undefined : genesisHash,
    'block-hash': block.hash,
    'block-number': block.number,
    period: block.period,
    nonce: await provedNonce(rpc, block, options.from),
    'metadata-hash':
      options['metadata-hash'] && (await naming('--metadata-hash', () => digestOf(block.code, token))),
  }
  const given = Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : `--${flag}=${value}`,
  )
  const request = subscale(['tx', 'prepare', ...given, ...call], block.wasm)
  checkChain(JSON.parse(request).genesisHash)

  const { header, prove, wasm } = block
  const withoutCode = options['code-apart']
  const publicKey = options['public-key']
  const evidence = await gatherEvidence(request, { header, prove, withoutCode, publicKey, guard }).catch(
    (error) => {
      throw new Error(error.message.replace('publicKey', '--public-key'))
    },
  )
  // The offline side's own check, so that no trip is wasted.
  const { review } = await reviewEvidence(evidence, request, { genesisHash, token, code: wasm, guard })
  // `tx prepare` has shown the rest.
  for (const { label, text } of review.summary)
    if (PREDICTED_ROWS.includes(label)) say(`  ${label.padEnd(9)} ${text}`)
  for (const { code, message } of review.warnings)
    if (PREDICTED_WARNINGS.includes(code)) tell(`Warning: ${message}`)
  if (review.prediction.wouldFail) tell('It can be signed only with --allow-failure.')
  writeFolder(options.out, {
    'request.json': request,
    'evidence.json': `${JSON.stringify(evidence)}\n`,
    ...(withoutCode && { 'code.wasm': wasm }),
  })
}
