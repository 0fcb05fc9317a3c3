import { isDeepStrictEqual } from 'node:util'
import { type Command, Option } from 'commander'
import { toAccountId } from '../../address/account'
import { sameBytes } from '../../core/bytes'
import { tolerating } from '../../core/errors'
import { toHex } from '../../core/hex'
import { decodeText } from '../../core/text'
import {
  attachSignature,
  decodeRequest,
  placeholderExtrinsic,
  signingBytes,
  signingPayload,
} from '../../extrinsic/air-gap'
import { decodeExtrinsic, readPreamble } from '../../extrinsic/codec'
import { GENERAL_V5 } from '../../extrinsic/layout'
import { PLACEHOLDER_NOTE } from '../../extrinsic/placeholder'
import { paramsFromJson, type SigningRequest } from '../../extrinsic/request'
import { diagnoseExtrinsic, type VerificationInputs } from '../../extrinsic/verify'
import type { SchemeName } from '../../keys/key-pair'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { otherChain } from '../../review/chain'
import { toJson } from '../../scale/json'
import { bytesOf, jsonOf, optionalBytes, parseHex } from '../arguments'
import { genesisOf, typingOf, withGenesis } from '../chain'
import { action, type CommonOptions, define, runtimeOf, withOutput } from '../command'
import { allowFailureOption, type EvidenceFlags, openForReview, withEvidence } from '../evidence'
import { about, refuse } from '../failure'
import { type OutputOptions, readBytes } from '../files'
import { callOf } from '../lookup'
import { heading, report, tell } from '../output'
import { readRequest, withRequest, writeRequest } from '../request'
import { reviewLines } from '../review'
import { schemeOption, withSecret } from '../secrets'
import { type ParamOptions, withImplicits, withParams } from '../tx-options'
import { addPayout } from './tx-payout'
import { sign, writeSigned } from './tx-sign'

type Options = CommonOptions &
  OutputOptions &
  EvidenceFlags &
  ParamOptions & { from: string; signature: string; scheme: SchemeName; request?: string }

function prepare(options: Options, call: string, args?: string): void {
  const runtime = runtimeOf(options)
  writeRequest(runtime, options, callOf(typingOf(runtime, options), call, args))
}

async function show(options: Options, file: string): Promise<void> {
  const { runtime, request, review } = await openForReview(options, file)
  const { call, lifetime } = decodeRequest(runtime, request)
  const [bytes, payload] = [signingBytes, signingPayload].map((make) => toHex(make(runtime, request)))
  report(
    options,
    () => ({
      request,
      call: toJson(runtime.calls, call),
      lifetime,
      payload,
      signingBytes: bytes,
      review: tolerating(undefined, review),
    }),
    () => {
      const signed = [heading('Bytes to sign'), `  ${bytes}`]
      // A person needs the summary last, and a script the bytes.
      return process.stdout.isTTY
        ? reviewLines(review(), process.stdout, signed)
        : [...reviewLines(review(), process.stdout), ...signed]
    },
  )
}

function placeholder(options: Options, file: string): void {
  const runtime = runtimeOf(options)
  const bytes = placeholderExtrinsic(runtime, readRequest(runtime, file), { scheme: options.scheme })
  const hex = toHex(bytes)
  report(
    options,
    () => ({ placeholder: true, hex, length: bytes.length }),
    () => [hex],
  )
  if (!options.json) tell([`This extrinsic of ${bytes.length} bytes is not signed. ${PLACEHOLDER_NOTE}`])
}

/** Hex, or a file of the bytes themselves, as `openssl` and key services write DER. */
function signatureOf(argument: string): Uint8Array {
  if (argument !== '-' && !argument.startsWith('@')) return bytesOf(argument)
  const bytes = readBytes(argument.replace(/^@/, ''))
  // As hex, the shortest signature takes 128 bytes.
  const isBinary = bytes.length < 80 && bytes.some((byte) => byte > 0x7f)
  return isBinary
    ? bytes
    : parseHex(decodeText(bytes)?.trim() ?? refuse('Expected a signature, as hex or as bytes'))
}

function attach(options: Options, file: string): void {
  const runtime = runtimeOf(options)
  const signature = about('--signature', () => signatureOf(options.signature))
  writeSigned(options, [
    attachSignature(runtime, readRequest(runtime, file), { scheme: options.scheme, signature }),
  ])
}

function inputsOf(
  runtime: Runtime,
  options: Options,
  extrinsic: Uint8Array,
  request?: SigningRequest,
): VerificationInputs {
  const context = contextOf(runtime)
  if (request) {
    const { genesisHash, mortality, metadataHash, extensions } = paramsFromJson(context, {
      ...request,
    })
    return {
      genesisHash,
      metadataHash,
      extensions,
      blockHash: typeof mortality === 'object' ? mortality.blockHash : undefined,
    }
  }
  const { byte, extensionVersion } = readPreamble(context, extrinsic)
  const json = {
    version: byte === GENERAL_V5 ? 5 : 4,
    extensionVersion,
    extensions: options.extensions && jsonOf(options.extensions),
  }
  return {
    genesisHash: genesisOf(options),
    blockHash: optionalBytes('--block-hash', options.blockHash),
    metadataHash: optionalBytes('--metadata-hash', options.metadataHash),
    extensions: json.extensions ? paramsFromJson(context, json).extensions : undefined,
  }
}

/** A good signature on some other transaction must not pass for the one that was asked for. */
function checkIntent(runtime: Runtime, options: Options, bytes: Uint8Array, request?: SigningRequest): void {
  const { address, call, extensions = {} } = decodeExtrinsic(runtime, bytes)
  const { VerifyMultiSignature: signed, ...data } = extensions
  if (options.metadataHash !== undefined && extensions.CheckMetadataHash?.mode?.type !== 'Enabled')
    refuse('The extrinsic was signed without a metadata hash')
  if (!request) return
  const asked = decodeRequest(runtime, request)
  const signer = signed?.value?.account ?? address?.value ?? address
  const differing = [
    ...(sameBytes(toAccountId(signer), toAccountId(asked.address)) ? [] : ['signer']),
    ...(isDeepStrictEqual(call, asked.call) ? [] : ['call']),
    ...Object.keys(data).filter((name) => !isDeepStrictEqual(data[name], asked.extensions[name])),
  ]
  if (differing.length)
    refuse(`This is not the request's transaction. They differ in: ${differing.join(', ')}`)
}

function verify(options: Options, hex: string): void {
  const runtime = runtimeOf(options)
  const extrinsic = bytesOf(hex)
  const request = options.request === undefined ? undefined : readRequest(runtime, options.request)
  const other = request && otherChain(genesisOf(options), request.genesisHash)
  if (other) refuse(other)
  const diagnosis = diagnoseExtrinsic(runtime, extrinsic, inputsOf(runtime, options, extrinsic, request))
  checkIntent(runtime, options, extrinsic, request)
  report(
    options,
    () => diagnosis,
    () => (diagnosis.valid ? ['The signature is valid'] : []),
  )
  if (!diagnosis.valid)
    refuse(
      `${diagnosis.mistake === 'placeholder' ? 'The extrinsic is not signed' : 'The signature is bad'}. ${diagnosis.explanation}`,
    )
}

export function addTx(program: Command): void {
  const params = '--chain polkadot --nonce 0 --block-number 17844552 --block-hash HASH'
  const tx = define(
    program,
    'tx',
    'prepare, sign and verify transactions',
    'tx sign request.json --secret-file secret.txt --out signed.hex',
  )

  withRequest(
    define(
      tx,
      'prepare <call> [args]',
      'make a signing request; no secret is needed',
      `tx prepare System.remark '{"remark":"0x6869"}' --from ADDRESS ${params} --out request.json`,
    ),
  ).action(action(prepare))

  addPayout(tx)

  withEvidence(
    withGenesis(
      define(
        tx,
        'show <request>',
        'show all that a request asks for, and the bytes to sign',
        'tx show request.json',
      ),
    ),
  ).action(action(show))

  define(
    tx,
    'placeholder <request>',
    "print a request's extrinsic with a placeholder signature, to ask a node for its fee",
    'tx placeholder request.json',
  )
    .addOption(schemeOption("the scheme that will sign (default: sr25519, or else the chain's)"))
    .action(action(placeholder))

  const signCommand = define(
    tx,
    'sign [request]',
    'show a request or a batch of calls, ask, and sign',
    'tx sign request.json --secret-file secret.txt --out signed.hex',
    'tx sign request.json --evidence evidence.json --secret-file secret.txt --out signed.hex',
    `tx sign --batch calls.jsonl --keystore savings.json ${params}`,
  )
  withOutput(
    withSecret(
      withEvidence(signCommand),
      "the key scheme (default: the one that gives the signer's address)",
    ),
  )
    .option('-y, --yes', 'sign without asking')
    .addOption(allowFailureOption())
    .optionsGroup('The chain, and options for a batch:')
    .option('--batch <file>', 'JSON Lines of calls, signed with consecutive nonces')
    .option('--from <address>', 'refuse a key of any other account')
  withParams(signCommand).action(action(sign))

  withOutput(
    define(
      tx,
      'attach <request>',
      'complete a request with a signature made elsewhere',
      'tx attach request.json --scheme ed25519 --signature @signature.hex',
    ),
  )
    .requiredOption(
      '--signature <hex>',
      'raw or after its scheme byte; for ecdsa and ethereum also r and s alone, or DER',
    )
    .addOption(schemeOption('its scheme').makeOptionMandatory())
    .action(action(attach))

  withImplicits(
    define(
      tx,
      'verify <hex>',
      "check an extrinsic's signature, and say why it is bad",
      'tx verify @signed.hex --genesis-hash HASH --block-hash HASH',
    ),
  )
    .addOption(
      new Option(
        '--request <file>',
        'take those four from a request, and check that this is its transaction',
      ).conflicts(['genesisHash', 'blockHash', 'metadataHash', 'extensions']),
    )
    .action(action(verify))
}
