import { formatAccount, toAccountId } from '../address/account'
import { innerOrigin } from '../block/call-tree'
import { isBytes } from '../core/bytes'
import { getField } from '../core/checks'
import { toHex } from '../core/hex'
import { refuseMetadata } from '../metadata/input'
import { amountText } from './amounts'
import type { ChainIdentity } from './chain'
import { leafText, percentText } from './leaf-text'
import { nativePlaces } from './native-fields'
import { isXcmPallet } from './pallets'

// One walk over a call gives every field as it is shown, and every call in it at any depth.

import { callTypes, isOpaqueField } from '../block/call-types'
import type { Origin } from '../block/origin'
import { type Wrapper, wrapperOf } from '../block/wrappers'
import { fail, type Path, printable, tolerating } from '../core/errors'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { type EnumShape, type Field, type LeafShape, resolveShape, type Shape } from '../scale/shape'

/** One line of a review's tree. All of its text is safe to print. */
export interface ReviewField {
  /** A field's name or an index. Empty at a root. */
  key: string | number
  /** The variants that it selects, outermost first. For a call, its pallet and its name. */
  variants: string[]
  /** The exact value of a leaf. */
  text?: string
  /** What the value means: `2.5 DOT`, `10%`, or the text of bytes. */
  note?: string
  children?: ReviewField[]
}

export interface SeenCall {
  pallet: string
  name: string
  /** `Pallet.name`. */
  title: string
  args: Untyped
  /** As whom it runs, where that is known. */
  origin: Origin | undefined
  wrapper: Wrapper | undefined
  /** False where it is only stored, as a proposal is, or is one of two alternatives. */
  runs: boolean
  /** Its index in each list of calls around it. */
  position: number[]
  /** The native amounts, by their paths joined with dots. */
  amounts: Map<string, bigint>
  /** The accounts that its XCM names, by their paths. */
  xcmAccounts: { path: Path; address: string }[]
  namesZeroAccount: boolean
  /** What it carries that could not be read. */
  unread?: 'call' | 'transact'
  field: ReviewField
}

/** A field takes some 200 bytes of memory, however few bytes it is about. */
const MAX_FIELDS = 2 ** 20
/** A call takes several times that. One batch may hold about 11,000. */
const MAX_CALLS = 2 ** 17
/** Each call held as bytes is decoded anew, to the codec's full depth. */
const MAX_ENCODED_DEPTH = 8
const ZERO = /^0x0+$/
/** The member of each XCM junction that is an account. */
const JUNCTION_ACCOUNTS = new Map<unknown, string>([
  ['AccountId32', 'id'],
  ['AccountKey20', 'key'],
])

/** Where the walk is: in which call, and where in its arguments. */
interface Site {
  call?: SeenCall
  native?: Set<string>
  path: Path
  /** Within a call that was given as bytes, which are then on show already. */
  inBytes?: boolean
  depth: number
}

const down = (site: Site, key: string | number): Site => ({ ...site, path: [...site.path, key] })

export class ReviewWalk {
  readonly calls: SeenCall[] = []
  private readonly context: Context
  private readonly chain: ChainIdentity
  private readonly signer: Origin | undefined
  private fields = 0

  constructor(context: Context, chain: ChainIdentity, signer: Origin | undefined) {
    this.context = context
    this.chain = chain
    this.signer = signer
  }

  field(
    key: string | number,
    shape: Shape,
    value: unknown,
    site: Site = { path: [], depth: 0 },
  ): ReviewField {
    const field = this.emptyField(key)
    this.fill(field, shape, value, site)
    return field
  }

  private emptyField(key: string | number): ReviewField {
    if (++this.fields > MAX_FIELDS)
      fail('limit-exceeded', `The call has more than ${MAX_FIELDS} fields to review`)
    return { key: typeof key === 'string' ? printable(key) : key, variants: [] }
  }

  private fill(field: ReviewField, type: Shape, value: Untyped, site: Site): void {
    const { isCall, isEncodedCall } = callTypes(this.context)
    const shape = resolveShape(type)
    if (isCall(type) && shape.kind === 'enum') this.fillCall(field, shape, value, site)
    else if (isEncodedCall(type) && (isBytes(value) || value?.type === 'Inline')) {
      if (!isBytes(value)) field.variants.push('Inline')
      this.fillEncodedCall(field, isBytes(value) ? value : value.value, site)
    } else if (shape.kind === 'enum') {
      field.variants.push(printable(value.type))
      const inner = shape.variants.find(({ name }) => name === value.type)?.shape
      if (inner) this.fill(field, inner, value.value, down(site, value.type))
    } else if (shape.kind === 'option') {
      if (value === undefined || value === null) field.variants.push('None')
      else this.fill(field, shape.some, value, site)
    } else if (shape.kind === 'framed') this.fill(field, shape.inner, value, site)
    else if (shape.kind === 'struct')
      field.children = shape.fields.map((member) =>
        this.member(member, getField(value, member.name), down(site, member.name)),
      )
    else if (shape.kind === 'tuple' || 'item' in shape)
      field.children = (value as unknown[]).map((item, i) =>
        this.field(i, shape.kind === 'tuple' ? shape.items[i] : shape.item, item, down(site, i)),
      )
    else this.fillLeaf(field, type, shape, value, site)
  }

  private member(member: Field, value: Untyped, site: Site): ReviewField {
    const isTransact = member.name === 'encoded' && site.path.at(-3) === 'Transact' && isBytes(value)
    if (isTransact && !this.runsHere(site)) {
      if (site.call) site.call.unread = 'transact'
    } else if (isTransact || (isOpaqueField(member) && isBytes(value))) {
      const field = this.emptyField(member.name)
      this.fillEncodedCall(field, value, site, isTransact ? 'transact' : 'call')
      return field
    }
    return this.field(member.name, member.shape, value, site)
  }

  /** Only these instructions are this chain's to run. Our metadata would misread a call meant for another. */
  private runsHere({ call, path }: Site): boolean {
    const isLocal = (key: string | number): boolean =>
      typeof key === 'number' ||
      /^(message|V\d+|SetAppendix|SetErrorHandler|Transact|call|encoded)$/.test(key)
    return call?.name === 'execute' && isXcmPallet(this.context, call.pallet) && path.every(isLocal)
  }

  private fillEncodedCall(
    field: ReviewField,
    bytes: Uint8Array,
    site: Site,
    kind: SeenCall['unread'] = 'call',
  ): void {
    const shape = this.context.callShape()
    const read =
      site.depth < MAX_ENCODED_DEPTH &&
      tolerating(undefined, () => this.context.codec(shape).decodePrefix(bytes))
    if (!read || !site.inBytes) field.text = toHex(bytes)
    if (read)
      field.children = [this.field('', shape, read.value, { ...site, inBytes: true, depth: site.depth + 1 })]
    else if (site.call) site.call.unread = kind
  }

  private fillCall(field: ReviewField, calls: EnumShape, value: Untyped, site: Site): void {
    const { context } = this
    const outer = site.call
    const [pallet, name, args] = [value.type, value.value?.type, value.value?.value]
    const palletShape = calls.variants.find((variant) => variant.name === pallet)?.shape
    const palletCalls = palletShape && resolveShape(palletShape)
    if (palletCalls?.kind !== 'enum') refuseMetadata(`The calls of ${pallet} should be an enum`)
    const call: SeenCall = {
      pallet,
      name,
      title: printable(`${pallet}.${name}`),
      args,
      origin: outer
        ? innerOrigin(context, { ...outer, call: { type: outer.pallet, value: { value: outer.args } } })
        : this.signer,
      wrapper: wrapperOf(context, value),
      runs: !outer || (outer.runs && outer.wrapper !== undefined && outer.wrapper.kind !== 'ifElse'),
      position: [...(outer?.position ?? []), ...site.path.filter((key) => typeof key === 'number')],
      amounts: new Map(),
      xcmAccounts: [],
      namesZeroAccount: false,
      field,
    }
    if (this.calls.push(call) > MAX_CALLS)
      fail('limit-exceeded', `The transaction has more than ${MAX_CALLS} calls to review`)
    field.variants.push(printable(pallet), printable(name))
    const shape = palletCalls.variants.find((variant) => variant.name === name)?.shape
    const native = new Set(
      nativePlaces(context, this.chain, pallet, name, args).map(({ path }) => path.join('.')),
    )
    if (shape) this.fill(field, shape, args, { ...site, call, native, path: [] })
  }

  private fillLeaf(
    field: ReviewField,
    type: Shape,
    shape: LeafShape,
    value: Untyped,
    { call, native, path }: Site,
  ): void {
    Object.assign(field, leafText(shape, value))
    if (shape.kind === 'int' || shape.kind === 'compact') {
      const isNative = native?.has(path.join('.'))
      if (isNative) call?.amounts.set(path.join('.'), BigInt(value))
      const note = isNative
        ? amountText(BigInt(value), this.chain.token)
        : percentText(this.context, type, BigInt(value))
      if (note) field.note = note
      return
    }
    const hasAccountSize = shape.kind === 'fixedBytes' && (shape.length === 32 || shape.length === 20)
    const isJunction = hasAccountSize && path.length > 1 && JUNCTION_ACCOUNTS.get(path.at(-2)) === path.at(-1)
    if (isJunction) {
      field.text = formatAccount(value, this.context.addressPrefix())
      call?.xcmAccounts.push({ path, address: field.text })
    }
    const isAccount =
      isJunction || shape.kind === 'account' || (hasAccountSize && /^Address\d+$/.test(String(path.at(-1))))
    if (call && isAccount && ZERO.test(toHex(toAccountId(value)))) {
      call.namesZeroAccount = true
      field.note = 'the zero account'
    }
  }
}
