// Opening an HRMP channel. The relay chain takes that call only from the sending parachain itself, so the
// parachain sends it inside an XCM `Transact`, and its sovereign account pays the fee and the deposit.
import { formatAccount, sovereignAccount } from 'subscale'

const variant = (type, value) => ({ type, value })
const HERE = variant('Here')

/**
 * `call` is for the parachain, to be dispatched by its root origin, as through governance. Fund `sovereign`
 * on the relay chain first, with `fee` and the `hrmp_sender_deposit` of `Configuration.ActiveConfig`. The
 * recipient then answers with `Hrmp.hrmp_accept_open_channel` in the same way.
 */
export function openChannel(relay, parachain, { sender, recipient, capacity, messageSize, fee }) {
  const relayCall = relay.call('Hrmp', 'hrmp_init_open_channel').encode({
    recipient,
    proposed_max_capacity: capacity,
    proposed_max_message_size: messageSize,
  })

  // The relay chain reads the message, so "here" is the relay chain, and the asset is its token.
  const payment = { id: { parents: 0, interior: HERE }, fun: variant('Fungible', fee) }
  const message = [
    variant('WithdrawAsset', [payment]),
    variant('BuyExecution', { fees: payment, weight_limit: variant('Unlimited') }),
    variant('Transact', {
      origin_kind: variant('Native'),
      require_weight_at_most: { ref_time: 1_000_000_000, proof_size: 65_536 },
      call: { encoded: relayCall },
    }),
    variant('RefundSurplus'),
    variant('DepositAsset', {
      assets: variant('Wild', variant('AllCounted', 1)),
      beneficiary: { parents: 0, interior: variant('X1', [variant('Parachain', sender)]) },
    }),
  ]

  return {
    relayCall,
    call: parachain.call('PolkadotXcm', 'send').encode({
      dest: variant('V4', { parents: 1, interior: HERE }),
      message: variant('V4', message),
    }),
    sovereign: formatAccount(sovereignAccount(sender, 'relay'), relay.ss58Prefix),
  }
}
