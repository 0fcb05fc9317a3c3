// polkadot-api as an independent decoder. `expectSameValue` walks the raw type definitions, so that
// neither side's shapes decide what counts as equal.
import { deepStrictEqual } from 'node:assert'
import { getDynamicBuilder, getLookupFn } from '@polkadot-api/metadata-builders'
import { decAnyMetadata, getSs58AddressInfo, unifyMetadata } from '@polkadot-api/substrate-bindings'
import { toHex } from 'subscale'

const isHex = (value) => typeof value === 'string' && /^0x([\da-f]{2})*$/i.test(value)

function asHex(value) {
  if (typeof value === 'number') return toHex(Uint8Array.of(value))
  if (value === undefined) return '0x'
  if (typeof value !== 'string') return toHex(Uint8Array.from(value))
  return isHex(value) ? value.toLowerCase() : toHex(getSs58AddressInfo(value).publicKey)
}

export function peerOf(metadataBytes) {
  const metadata = unifyMetadata(decAnyMetadata(metadataBytes))
  // It reads a module error as a known pallet's error: it drops the data, and throws for any other.
  // Under other field names it decodes that type like the rest.
  const moduleError = metadata.lookup.find(({ path }) => path.at(-1) === 'ModuleError')
  const peerView = structuredClone(metadata)
  for (const field of moduleError ? peerView.lookup[moduleError.id].def.value : []) field.name = undefined
  const lookup = getLookupFn(peerView)
  const builder = getDynamicBuilder(lookup)
  const isVoid = (id) => lookup(id).type === 'void'
  const primitiveOf = (id) => metadata.lookup[id].def.value?.tag

  function sameFields(fields, ours, theirs) {
    if (fields.length === 0) return
    if (fields[0].name !== undefined)
      for (const { name, type } of fields) same(type, ours[name], theirs?.[name])
    else if (fields.length === 1) same(fields[0].type, ours, theirs)
    else {
      // It leaves out unnamed fields that take no bytes.
      const kept = [...fields.keys()].filter((i) => !isVoid(fields[i].type))
      sameList(
        kept.map((i) => fields[i].type),
        kept.map((i) => ours[i]),
        theirs,
      )
    }
  }

  function sameList(types, ours, theirs) {
    if (types.length && types.every((type) => isByte(type)) && !Array.isArray(theirs))
      theirs = [...Buffer.from(asHex(theirs).slice(2), 'hex')]
    else if (types.length === 0) return deepStrictEqual(asHex(theirs), '0x')
    deepStrictEqual(theirs.length, types.length)
    types.forEach((type, i) => {
      same(type, ours[i], theirs[i])
    })
  }

  function isByte(id) {
    const { def } = metadata.lookup[id]
    return (
      primitiveOf(id) === 'u8' ||
      (def.tag === 'composite' && def.value.length === 1 && isByte(def.value[0].type))
    )
  }

  function sameVariant(name, variants, ours, theirs) {
    if (name === 'Option') {
      const tagged = ours?.type === 'Some' || ours?.type === 'None'
      const some = variants.find((variant) => variant.name === 'Some').fields[0].type
      // It turns Option<()> into a boolean.
      if (isVoid(some)) return deepStrictEqual(tagged ? ours.type === 'Some' : ours !== undefined, theirs)
      const isOwnVariant = tagged && theirs?.type === ours.type
      const inner = tagged && !isOwnVariant ? ours.value : ours
      // It gives `undefined` for None and Some(None) alike.
      return inner === undefined || inner === null
        ? deepStrictEqual(theirs, undefined)
        : same(some, inner, theirs)
    }
    if (name === 'Result' && 'success' in theirs)
      theirs = { type: theirs.success ? 'Ok' : 'Err', value: theirs.value }
    if (name === 'Era' && ours.type === 'Mortal') {
      const encoded = Number(theirs.type.slice(6)) | (theirs.value << 8)
      const period = 2 << (encoded % 16)
      return deepStrictEqual(ours.value, { period, phase: (encoded >> 4) * Math.max(period >> 12, 1) })
    }
    deepStrictEqual(ours.type, theirs.type)
    sameFields(variants.find((variant) => variant.name === ours.type).fields, ours.value, theirs.value)
  }

  function sameComposite(name, fields, ours, theirs) {
    if (/^AccountId(32|20)$/.test(name) && typeof ours === 'string')
      return deepStrictEqual(asHex(ours), asHex(theirs))
    if (name === 'U256' && Array.isArray(theirs))
      return deepStrictEqual(
        ours,
        theirs.reduceRight((sum, word) => (sum << 64n) | word),
      )
    if (name === 'Vote' && typeof theirs === 'number')
      return deepStrictEqual(ours, { aye: theirs > 127, conviction: theirs & 127 })
    if (name === 'ModuleError') return sameFields(fields, ours, { index: theirs[0], error: theirs[1] })
    if (name === 'WrapperOpaque') return same(fields[1].type, ours, theirs[1])
    if (name === 'BTreeSet' && !Array.isArray(theirs)) return deepStrictEqual(asHex(ours), asHex(theirs))
    // It drops the name of a struct's only field.
    if (fields.length === 1 && fields[0].name !== undefined)
      return same(fields[0].type, ours[fields[0].name], theirs)
    sameFields(fields, ours, theirs)
  }

  function same(id, ours, theirs) {
    const { def, path } = metadata.lookup[id]
    if (isVoid(id)) return deepStrictEqual(theirs, undefined)
    switch (def.tag) {
      case 'composite':
        return sameComposite(path.at(-1), def.value, ours, theirs)
      case 'variant':
        return sameVariant(path.at(-1), def.value, ours, theirs)
      case 'tuple':
        return def.value.length === 1
          ? same(def.value[0], ours[0], theirs)
          : sameList(def.value, ours, theirs)
      case 'array':
      case 'sequence': {
        const item = def.value.type ?? def.value
        if (primitiveOf(item) === 'u8') return deepStrictEqual(asHex(ours), asHex(theirs))
        // It turns an array of one into that one.
        if (def.value.len === 1) return same(item, ours[0], theirs)
        return sameList(
          ours.map(() => item),
          ours,
          theirs,
        )
      }
      case 'compact':
        return deepStrictEqual(
          ours === null ? undefined : BigInt(ours),
          theirs === undefined ? undefined : BigInt(theirs),
        )
      default:
        // A fault of the peer: it drops a string's leading BOM, which Rust keeps.
        return deepStrictEqual(typeof ours === 'string' ? ours.replace(/^\ufeff/, '') : ours, theirs)
    }
  }

  return {
    metadata,
    builder,
    expectSameValue: (id, bytes, ours) => same(id, ours, builder.buildDefinition(id).dec(bytes)),
  }
}
