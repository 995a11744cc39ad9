import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  about: [
    '审核通过后可下载收据；收据不是税务发票，正式发票由财务另行上传。',
    'Approval gives you a receipt. It is not a tax invoice: our finance team attaches that separately.',
  ],
  amountYuan: ['开票金额（元）', 'Amount (yuan)'],
  apply: ['申请开票', 'Ask for an invoice'],
  atMost: ['最多 {amount}', 'At most {amount}'],
  company: ['企业', 'A company'],
  inReview: ['待审核', 'In review'],
  invoiceable: ['可开票金额', 'Can be invoiced'],
  invoiceableHint: ['实付减去已退款和已申请', 'Paid, less refunds and invoices'],
  openingCash: [
    '从原系统转入的 {amount} 不能在这里再次开票。',
    'The {amount} that was brought from the earlier system cannot be invoiced again here.',
  ],
  invoiced: ['已开票', 'Invoiced'],
  invoices: ['开票记录', 'Invoices'],
  kind: ['抬头类型', 'Made out to'],
  none: ['没有开票记录', 'No invoices'],
  number: ['编号', 'Number'],
  person: ['个人', 'A person'],
  receipt: ['下载收据', 'Receipt'],
  remark: ['备注（选填）', 'Remark (optional)'],
  taxInvoice: ['下载发票', 'Tax invoice'],
  taxNumber: ['税号', 'Tax number'],
  title: ['发票抬头', 'Title'],
})
