<script setup lang="ts">
import { computed, watch } from 'vue'
import { RouterLink } from 'vue-router'
import { api, type Schema } from '@/shared/api'
import DataTable from '@/shared/components/DataTable.vue'
import FactList from '@/shared/components/FactList.vue'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import { formatMoney, formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { payMethods, refundStates } from '@/shared/payments'
import { stateText } from '@/shared/status'
import { useLoad } from '@/shared/useLoad'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import FundsPanel from '@/staff/components/FundsPanel.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { countWaiting } from '@/staff/queues'
import { word } from '@/staff/words'
import { owedByHand, refundActions } from './actions'
import { t } from './messages'

const props = defineProps<{ id: string }>()

const load = useLoad(() => api.get('/api/admin/refunds/{id}', { path: { id: props.id } }), { everyMs: 3000 })
watch(() => load.data?.status, countWaiting)

const facts = (refund: Schema<'RefundDetail'>) =>
  [
    { label: common('status'), slot: 'status' },
    { label: word('customer'), slot: 'customer' },
    { label: t('requested'), value: formatMoney(refund.requested_amount) },
    { label: t('approved'), value: refund.amount && formatMoney(refund.amount) },
    {
      label: t(refund.bonus_restored ? 'restored' : 'lapsed'),
      value: refund.bonus_lapsed && formatMoney(refund.bonus_lapsed),
    },
    { label: t('returned'), value: refund.returned_amount && formatMoney(refund.returned_amount) },
    { label: word('reason'), value: refund.reason },
    { label: word('applied'), value: formatTime(refund.created_at) },
    {
      label: word('reviewed'),
      value: refund.reviewed_by && `${refund.reviewed_by} · ${formatTime(refund.reviewed_at)}`,
    },
    { label: word('noteToCustomer'), value: refund.review_note },
    { label: word('internalNote'), value: refund.internal_note?.replaceAll('\n', ' · ') },
    { label: t('finished'), value: refund.finished_at ? formatTime(refund.finished_at) : '' },
  ].filter((fact) => fact.slot ?? fact.value)

const columns = computed<Column<Schema<'RefundPart'>>[]>(() => [
  { key: 'order', label: t('order') },
  {
    key: 'route',
    label: t('route'),
    text: (row) => (row.pay_method === 'by_hand' ? t('byHand') : stateText(payMethods, row.pay_method)),
  },
  { key: 'amount', label: word('amount'), text: (row) => formatMoney(row.amount), align: 'end' },
  { key: 'status', label: common('status') },
  { key: 'detail', label: word('note'), wrap: true },
])
const has = (status: string) => load.data?.parts.some((part) => part.status === status)
</script>

<template>
  <PageHeader :description="load.data?.refund_no" back="/refunds">
    <ActionButtons v-if="load.data" :actions="refundActions(load.data, load.reload)" large />
  </PageHeader>
  <LoadState v-slot="{ data: refund }" :load>
    <NoticeBar v-if="has('unknown')" tone="info">{{ t('unknown') }}</NoticeBar>
    <NoticeBar v-if="owedByHand(refund) > 0" tone="warning">
      {{ t(has('stuck') ? 'stuck' : 'by_hand', { amount: formatMoney(owedByHand(refund)) }) }}
    </NoticeBar>
    <div class="columns">
      <PanelCard :title="t('request')">
        <FactList :facts="facts(refund)">
          <template #status><StatusBadge :states="refundStates" :value="refund.status" /></template>
          <template #customer>
            <RouterLink :to="`/users/${refund.user_id}`">{{ refund.company_name }}</RouterLink>
          </template>
        </FactList>
      </PanelCard>
      <FundsPanel :funds="refund.funds" />
    </div>
    <PanelCard v-if="refund.parts.length > 0" :title="t('parts')" flush>
      <DataTable :rows="refund.parts" :columns :label="t('parts')">
        <template #order="{ row }">
          <TwoLines :below="row.part_no">
            <RouterLink v-if="row.order_no" :to="{ path: '/top-ups', query: { keyword: row.order_no } }">
              {{ row.order_no }}
            </RouterLink>
            <template v-else>{{ row.of_opening_cash ? t('openingCash') : t('offline') }}</template>
          </TwoLines>
        </template>
        <template #status="{ row }"><StatusBadge :states="refundStates" :value="row.status" /></template>
      </DataTable>
    </PanelCard>
  </LoadState>
</template>
