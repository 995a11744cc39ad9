<script setup lang="ts">
import { computed } from 'vue'
import type { Schema } from '@/shared/api'
import FactList from '@/shared/components/FactList.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import { formatMoney } from '@/shared/format'
import { defineMessages } from '@/shared/i18n'

const props = defineProps<{ funds: Schema<'Funds'> }>()

const t = defineMessages({
  funds: ['用户当前资金', 'The customer’s money now'],
  cash_balance: ['现金余额', 'Cash balance'],
  bonus_balance: ['赠送余额', 'Bonus balance'],
  overdraft: ['欠费', 'Owed'],
  opening_cash: ['期初现金（不可开票）', 'Opening cash (not for invoices)'],
  total_paid: ['累计实付', 'Paid in all'],
  total_spent: ['累计消费', 'Spent in all'],
  total_refunded: ['已批准的退款', 'Refunds approved'],
  total_invoiced: ['已开票', 'Invoiced'],
  invoices_pending: ['开票申请中', 'Awaiting an invoice'],
})
const names = [
  'cash_balance',
  'bonus_balance',
  'opening_cash',
  'total_paid',
  'total_spent',
  'total_refunded',
  'total_invoiced',
  'invoices_pending',
] as const

function factOf(name: (typeof names)[number]) {
  const amount = props.funds[name]
  if (name === 'bonus_balance' && amount < 0) return { label: t('overdraft'), value: formatMoney(-amount) }
  return { label: t(name), value: formatMoney(amount) }
}
const facts = computed(() => names.filter((name) => name !== 'opening_cash' || props.funds[name] > 0).map(factOf))
</script>

<template>
  <PanelCard :title="t('funds')"><FactList :facts /></PanelCard>
</template>
