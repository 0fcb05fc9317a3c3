const BOB = '5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty'
const HASH = `0x${'42'.repeat(32)}`

/** Uses every part of the root with a Polkadot runtime, and gives the results as text that is the same everywhere. */
export async function tour(lib, runtime) {
  const results = []
  const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: BOB, value: 7 })
  const token = { decimals: 10, tokenSymbol: 'DOT' }
  const metadataHash = lib.metadataDigest(runtime, token)
  const params = {
    genesisHash: HASH,
    nonce: 0,
    mortality: { period: 64, blockNumber: 9, blockHash: HASH },
    metadataHash,
  }
  const signed = { genesisHash: HASH, blockHash: HASH, metadataHash }
  for (const scheme of ['sr25519', 'ed25519', 'ecdsa']) {
    const pair = lib[scheme].fromUri('//Älice')
    const { hex } = await lib.signExtrinsic(runtime, call, pair, params)
    const request = lib.prepareExtrinsic(runtime, call, pair.accountId, params)
    const attached = lib.attachSignature(runtime, request, {
      scheme,
      signature: pair.sign(lib.signingBytes(runtime, request)),
    })
    results.push(
      lib.verifyExtrinsic(runtime, attached.hex, signed),
      lib.diagnoseExtrinsic(runtime, hex, { ...signed, blockHash: metadataHash }),
      lib.decodeRequest(runtime, request),
      lib.metadataProof(runtime, { request }, token).length,
      lib.verifyMessage('0x01', await lib.signMessage(pair, '0x01'), pair.accountId),
    )
  }
  const batch = {
    type: 'Utility',
    value: { type: 'batch', value: { calls: Array(300).fill(runtime.calls.decode(call)) } },
  }
  const decoded = runtime.calls.decode(lib.toHex(runtime.calls.encode(batch)))
  const accounts = runtime.storage('System', 'Account')
  const small = lib.loadRuntime(lib.trimMetadata(runtime, ['Balances']))
  const vectors = lib.generateVectors(runtime, {
    seed: 1,
    pallets: ['Indices'],
    kinds: ['call', 'storage', 'key'],
  })
  const fresh = lib.ethereum.fromUri(lib.generateMnemonic())
  const reopened = await lib.importKeystore(await lib.exportKeystore(fresh, 'pässword'), 'pässword')
  results.push(
    lib.fromJson(runtime.calls, lib.toJson(runtime.calls, decoded)).value.value.calls[299],
    accounts.decodeKey(accounts.key(BOB)),
    runtime.explainError('0x030502000000'),
    lib.describeRuntime(runtime).pallets[0].calls[0],
    lib.diffRuntimes(runtime, small).length,
    lib.generateTypes(small).length,
    lib.generateReference(runtime, { pallets: ['System'] }).length,
    vectors.vectors.at(-1),
    lib.checkVectors(vectors, runtime),
    lib.toHex(reopened.accountId) === lib.toHex(fresh.accountId),
    lib.toHex(lib.multisigAccount([BOB, HASH], 2)),
  )
  return JSON.stringify(results, (_, value) => (typeof value === 'bigint' ? String(value) : value))
}
