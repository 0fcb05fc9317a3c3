import { type Command, Option } from 'commander'
import { generateTypes } from '../../codegen/declarations'
import { diffRuntimes } from '../../codegen/diff'
import { generateReference } from '../../codegen/reference'
import { checkVectors } from '../../vectors/check'
import { VECTOR_KINDS, type Vector, type VectorFile, type VectorKind } from '../../vectors/format'
import { generateScaleVectors, generateVectors } from '../../vectors/generate'
import { integerOf, parseJson } from '../arguments'
import { sourceOf } from '../code'
import { action, type CommonOptions, define, listOption, runtimeOf, withOutput } from '../command'
import { about, misuse, refuse } from '../failure'
import { checkOutput, type OutputOptions, readText, writeOutput } from '../files'
import { type Judged, openJudge } from '../judge'
import { palletNames } from '../lookup'
import { jsonText, report, tell } from '../output'

type Options = CommonOptions &
  OutputOptions & {
    seed: string
    pallet?: string[]
    kind?: string[]
    plain?: boolean
    runtime?: string
    name?: string
  }

/** One vector a line, which keeps the file small and easy to search. */
function vectorText({ vectors, ...head }: VectorFile): string {
  return `${jsonText(head).slice(0, -3)},\n  "vectors": [\n${vectors.map((vector) => `    ${jsonText(vector, 0).trimEnd()}`).join(',\n')}\n  ]\n}\n`
}

function writeText(options: Options, text: string): void {
  if (options.json) misuse('This command has no JSON form')
  writeOutput(options, text)
}

const judgeFor = async (options: Options): Promise<Judged | undefined> =>
  options.runtime === undefined ? undefined : openJudge(options.runtime, options)

/** Moves the calls that the runtime refuses to `skipped`, and gives the lines that say so. */
function dropRefused(file: VectorFile, judged: Judged): string[] {
  const calls = file.vectors.filter(({ kind }) => kind === 'call').length
  const refusals = new Map(judged.refusals(file.vectors).map(({ index, message }) => [index, message]))
  const lines = [...refusals].map(([index, message]) => {
    const { pallet, name, hex } = file.vectors[index] as Extract<Vector, { kind: 'call' | 'event' }>
    return { hex, text: `call ${pallet}.${name}: ${message}` }
  })
  file.vectors = file.vectors.filter((_, index) => !refusals.has(index))
  if (lines.length)
    file.skipped = [...(file.skipped ?? []), ...lines.map(({ text, hex }) => `${text}: ${hex}`)]
  return [
    `The runtime took ${calls - lines.length} of ${calls} call vectors${lines.length ? '. These are left out:' : ''}`,
    ...lines.map(({ text }) => `  ${text}`),
  ]
}

async function writeVectors(options: Options): Promise<void> {
  checkOutput(options)
  const seed = options.seed.startsWith('-')
    ? -integerOf('--seed', options.seed.slice(1))
    : integerOf('--seed', options.seed)
  const kinds = options.kind as VectorKind[] | undefined
  if (!options.plain && !options.metadata && options.runtime === undefined)
    misuse('Give --metadata FILE for a chain, or --plain for SCALE itself')
  const judged = await judgeFor(options)
  const runtime = options.plain ? undefined : (judged?.runtime ?? runtimeOf(options))
  const file = runtime
    ? generateVectors(runtime, { seed, kinds, pallets: palletNames([runtime], options.pallet) })
    : generateScaleVectors({ seed, kinds })
  if (file.vectors.length === 0) refuse('No vector is of those kinds and pallets')
  const verdict = judged ? dropRefused(file, judged) : []
  if (file.vectors.length === 0) refuse('The runtime refuses every vector of those kinds and pallets')
  writeOutput(options, vectorText(file))
  tell([
    ...verdict,
    `${file.vectors.length} vectors${file.skipped ? `; "skipped" names ${file.skipped.length} items that ${judged ? 'are left out' : 'have none'}` : ''}`,
  ])
}

async function check(options: Options, path: string): Promise<void> {
  if (options.pallet || options.kind || options.out)
    misuse('check takes the whole file and writes none: leave out --pallet, --kind and --out')
  const text = readText(path)
  const file = about(path, () => parseJson(text)) as VectorFile
  if (options.runtime !== undefined && file?.metadata !== undefined)
    refuse(`${path} is the plain set, which no runtime can judge: leave out --runtime`)
  const judged = await judgeFor(options)
  const disagreements = checkVectors(
    file,
    judged?.runtime ?? (options.metadata && file?.metadata === undefined ? runtimeOf(options) : undefined),
  )
  if (judged) {
    const wrong = new Set(disagreements.map(({ index }) => index))
    disagreements.push(
      ...judged.refusals(file.vectors.map((vector, index) => (wrong.has(index) ? undefined : vector))),
    )
    disagreements.sort((a, b) => a.index - b.index)
  }
  const total = file.vectors.length
  if (total === 0) refuse(`${path} holds no vector`)
  const nameOf = (index: number): string => {
    const { kind, pallet, name, type } = (file.vectors[index] ?? {}) as Record<string, unknown>
    return `${kind}${pallet === undefined ? '' : ` ${pallet}.${name}`}${type === undefined ? '' : ` of type ${type}`}`
  }
  report(
    options,
    () => ({ total, disagreements }),
    () =>
      disagreements.length
        ? disagreements.map(({ index, message }) => `vectors[${index}], ${nameOf(index)}: ${message}`)
        : [`All ${total} vectors agree`],
  )
  if (disagreements.length) refuse(`${disagreements.length} of ${total} vectors disagree`)
}

function diff(options: Options, oldFile: string, newFile: string): void {
  const runtimes = [sourceOf(oldFile).runtime(), sourceOf(newFile).runtime()] as const
  const chosen = palletNames(runtimes, options.pallet)
  const changes = diffRuntimes(...runtimes).filter(
    ({ area, pallet }) => !chosen || (pallet === undefined ? area !== 'api' : chosen.includes(pallet)),
  )
  report(
    options,
    () => changes,
    () =>
      changes.map(
        ({ area, path, change, detail, breaking }) =>
          `${breaking ? '!' : ' '} ${area.padEnd(9)} ${change.padEnd(9)} ${path}${detail ? `: ${detail}` : ''}`,
      ),
  )
  const breaking = changes.filter(
    (change) => change.breaking && (!chosen || change.pallet !== undefined),
  ).length
  if (breaking)
    refuse(
      `${breaking} change${breaking === 1 ? '' : 's'}${chosen ? ` in ${chosen.join(', ')}` : ''} would make old bytes fail or mean something else`,
    )
  if (!changes.length) tell(['No changes'])
}

export function addGenerators(program: Command): void {
  const palletOption = (description: string): Option => listOption('-p, --pallet <names>', description)
  const vectors = withOutput(
    define(
      program,
      'vectors',
      'write test vectors for another implementation',
      'vectors --seed 1 --pallet Balances --out vectors.json',
      'vectors --runtime runtime.wasm --out vectors.json',
      'vectors --plain --out scale.json',
    ),
  )
    .option('--seed <integer>', 'the same seed gives the same file', '0')
    .addOption(palletOption('only these pallets, and the types that they reach'))
    .addOption(listOption('--kind <kinds>', `only these of ${VECTOR_KINDS.join(', ')}`))
    .addOption(
      new Option('--plain', 'for SCALE itself, addresses and keys, without metadata').conflicts([
        'pallet',
        'runtime',
      ]),
    )
    .option('--runtime <file>', "a runtime's WASM or a raw chain spec, whose own decoder judges each call")
    .action(action(writeVectors))
  define(
    vectors,
    'check <file>',
    'list where a vector file disagrees with this library',
    'vectors check theirs.json',
  ).action(action(check))

  withOutput(define(program, 'types', "write a chain's TypeScript declarations", 'types --out polkadot.d.ts'))
    .option('--name <name>', "the chain's type, for loadRuntime<…> (default: from its spec name)")
    .action(
      action((options: Options) =>
        writeText(options, generateTypes(runtimeOf(options), { name: options.name })),
      ),
    )

  withOutput(
    define(program, 'docs', "write a chain's reference manual in Markdown", 'docs --out polkadot.md'),
  )
    .addOption(palletOption('only these pallets'))
    .action(
      action((options: Options) => {
        const runtime = runtimeOf(options)
        writeText(options, generateReference(runtime, { pallets: palletNames([runtime], options.pallet) }))
      }),
    )

  define(
    program,
    'diff <old> <new>',
    'list what an upgrade changed; exit 1 if bytes change their meaning',
    'diff old.scale new.scale --pallet Balances,Staking',
  )
    .addOption(palletOption('let only these pallets decide the exit code'))
    .action(action(diff))
}
