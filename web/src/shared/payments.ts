import type { Schema } from './api'
import { reviewStates, type States } from './status'

export const changeTypes = {
  recharge: { text: ['充值', 'Top-up'], tone: 'success' },
  deduct: { text: ['扣费', 'Debit'] },
  refund: { text: ['退还', 'Given back'], tone: 'info' },
  payout: { text: ['退款', 'Refund'], tone: 'warning' },
  node_credit: { text: ['节点额度', 'Node credit'], tone: 'info' },
  opening: { text: ['期初余额', 'Opening balance'], tone: 'info' },
} satisfies States<Schema<'BalanceLog'>['change_type']>

export const payMethods = {
  wechat: { text: ['微信支付', 'WeChat Pay'] },
  alipay: { text: ['支付宝', 'Alipay'] },
} satisfies States<Schema<'TopUpOrder'>['pay_method']>

export const orderStates = {
  pending: { text: ['待支付', 'Awaiting payment'], tone: 'warning' },
  paid: { text: ['已支付', 'Paid'], tone: 'success' },
  failed: { text: ['支付失败', 'Failed'], tone: 'danger' },
  cancelled: { text: ['已取消', 'Cancelled'] },
  expired: { text: ['已过期', 'Expired'] },
} satisfies States<Schema<'TopUpOrder'>['status']>

export const refundStates = {
  ...reviewStates,
  cancelled: { text: ['已撤销', 'Withdrawn'] },
  processing: { text: ['正在退回', 'On its way'], tone: 'info', live: true },
  unknown: { text: ['结果待确认', 'Being confirmed'], tone: 'info', live: true },
  stuck: { text: ['到账异常', 'Stuck'], tone: 'danger' },
  by_hand: { text: ['待人工打款', 'To be paid by hand'], tone: 'warning' },
  paid: { text: ['已退款', 'Refunded'], tone: 'success' },
  partly_paid: { text: ['已部分退款', 'Partly refunded'], tone: 'warning' },
  failed: { text: ['退款失败', 'Failed'], tone: 'danger' },
} satisfies States<Schema<'RefundRequest'>['status']>

export const invoiceStates = {
  ...reviewStates,
  cancelled: refundStates.cancelled,
  issued: { text: ['已开具', 'Issued'], tone: 'success' },
  void: { text: ['已作废', 'Void'] },
} satisfies States<Schema<'Invoice'>['status']>
