import { type Command, Option } from 'commander'
import { attachSignature, decodeRequest, signingBytes, signingPayload } from '../../extrinsic/air-gap'
import { readPreamble } from '../../extrinsic/codec'
import { GENERAL_V5 } from '../../extrinsic/layout'
import { paramsFromJson, prepareExtrinsic } from '../../extrinsic/request'
import { diagnoseExtrinsic, type VerificationInputs } from '../../extrinsic/verify'
import type { SchemeName } from '../../keys/key-pair'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { SubscaleError } from '../../scale/errors'
import { toHex } from '../../scale/hex'
import { toJson } from '../../scale/json'
import { accountOf, bytesOf, jsonOf, optionalBytes, textOf } from '../arguments'
import { action, type CommonOptions, define, runtimeOf, withOutput } from '../command'
import { about, refuse } from '../failure'
import { type OutputOptions, writeOutput } from '../files'
import { encodeCall } from '../lookup'
import { heading, jsonText, report } from '../output'
import { reviewLines } from '../review'
import { schemeOption, withSecret } from '../secrets'
import { type ParamOptions, paramsOf, withImplicits, withParams } from '../tx-options'
import { readRequest, sign, writeSigned } from './tx-sign'

type Options = CommonOptions &
  OutputOptions &
  ParamOptions & { from: string; signature: string; scheme: SchemeName; request?: string }

function prepare(options: Options, call: string, args?: string): void {
  const runtime = runtimeOf(options)
  const params = paramsOf(runtime, options)
  const bytes = encodeCall(runtime, textOf(call), args === undefined ? undefined : jsonOf(args))
  writeOutput(options, jsonText(prepareExtrinsic(runtime, bytes, accountOf(options.from), params)))
}

function show(options: Options, file: string): void {
  const runtime = runtimeOf(options)
  const request = readRequest(runtime, file)
  const { call, lifetime } = decodeRequest(runtime, request)
  const [bytes, payload] = [signingBytes, signingPayload].map((make) => toHex(make(runtime, request)))
  report(
    options,
    () => ({ request, call: toJson(runtime.calls, call), lifetime, payload, signingBytes: bytes }),
    () => [...reviewLines(runtime, [request]), heading('Bytes to sign'), `  ${bytes}`],
  )
}

function attach(options: Options, file: string): void {
  const runtime = runtimeOf(options)
  const signature = about('--signature', () => bytesOf(options.signature))
  writeSigned(options, [
    attachSignature(runtime, readRequest(runtime, file), { scheme: options.scheme, signature }),
  ])
}

function inputsOf(runtime: Runtime, options: Options, extrinsic: Uint8Array): VerificationInputs {
  const context = contextOf(runtime)
  if (options.request !== undefined) {
    const { genesisHash, mortality, metadataHash, extensions } = paramsFromJson(context, {
      ...readRequest(runtime, options.request),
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
    genesisHash: optionalBytes('--genesis-hash', options.genesisHash),
    blockHash: optionalBytes('--block-hash', options.blockHash),
    metadataHash: optionalBytes('--metadata-hash', options.metadataHash),
    extensions: json.extensions ? paramsFromJson(context, json).extensions : undefined,
  }
}

function verify(options: Options, hex: string): void {
  const runtime = runtimeOf(options)
  const extrinsic = bytesOf(hex)
  try {
    const diagnosis = diagnoseExtrinsic(runtime, extrinsic, inputsOf(runtime, options, extrinsic))
    report(
      options,
      () => diagnosis,
      () => (diagnosis.valid ? ['The signature is valid'] : []),
    )
    if (!diagnosis.valid) refuse(`The signature is bad. ${diagnosis.explanation}`)
  } catch (error) {
    if (!(error instanceof SubscaleError) || error.code !== 'missing-input') throw error
    refuse(error.message.replace(/\b(genesis|block|metadata)Hash\b/, '--$1-hash'))
  }
}

export function addTx(program: Command): void {
  const params = '--genesis-hash HASH --nonce 0 --block-number 17844552 --block-hash HASH'
  const tx = define(
    program,
    'tx',
    'prepare, sign and verify transactions',
    'tx sign request.json --secret-file secret.txt --out signed.hex',
  )

  withOutput(
    withParams(
      define(
        tx,
        'prepare <call> [args]',
        'make a signing request; no secret is needed',
        `tx prepare System.remark '{"remark":"0x6869"}' --from ADDRESS ${params} --out request.json`,
      ),
    ),
  )
    .requiredOption('--from <address>', 'the account that will sign')
    .action(action(prepare))

  define(
    tx,
    'show <request>',
    'show all that a request asks for, and the bytes to sign',
    'tx show request.json',
  ).action(action(show))

  const signCommand = define(
    tx,
    'sign [request]',
    'show a request or a batch of calls, ask, and sign',
    'tx sign request.json --secret-file secret.txt --out signed.hex',
    `tx sign --batch calls.jsonl --keystore savings.json ${params}`,
  )
  withOutput(withSecret(signCommand, "the key scheme (default: the one that gives the signer's address)"))
    .option('-y, --yes', 'sign without asking')
    .optionsGroup('Options for a batch:')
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
    .requiredOption('--signature <hex>', 'the raw signature, without a scheme byte')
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
      new Option('--request <file>', 'take those four from a request').conflicts([
        'genesisHash',
        'blockHash',
        'metadataHash',
        'extensions',
      ]),
    )
    .action(action(verify))
}
