<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, watch } from 'vue'
import { api, type Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import DateFilter from '@/shared/components/DateFilter.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import SelectFilter from '@/shared/components/SelectFilter.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import { confirm } from '@/shared/feedback'
import { formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { stateOptions } from '@/shared/status'
import { useAction } from '@/shared/useAction'
import { useList } from '@/shared/useList'
import { actionsColumn } from '@/staff/columns'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import CustomerLink from '@/staff/components/CustomerLink.vue'
import CustomerPicker from '@/staff/components/CustomerPicker.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { openDialog } from '@/staff/dialog'
import { countWaiting } from '@/staff/queues'
import { admins, bookkeepers, may } from '@/staff/roles'
import { yesOrNo } from '@/staff/states'
import { word } from '@/staff/words'
import AlertLinks from './AlertLinks.vue'
import { alertKinds } from './kinds'
import { t } from './messages'
import { alertStates, stateOf } from './states'
import TestAlertDialog from './TestAlertDialog.vue'

type Alert = Schema<'Alert'>

const list = useList('/api/admin/alerts', {
  filters: ['user_id', 'type', 'resolved', 'acknowledged', 'start_date', 'end_date'],
  everyMs: 10_000,
})
watch(() => list.data, countWaiting)
const columns = computed<Column<Alert>[]>(() => [
  { key: 'alert', label: t('alert'), wrap: true },
  { key: 'customer', label: word('customer'), wrap: true },
  { key: 'time', label: common('time') },
  { key: 'status', label: common('status') },
  ...actionsColumn(bookkeepers),
])

async function acknowledge({ id, type, title }: Alert) {
  // This one acknowledgement has an effect: it lets the sweep believe that the machines are gone.
  const question = { title, message: t('goneEffect'), action: t('acknowledge'), danger: true }
  if (type === 'many_missing' && !(await confirm(question))) return
  await api.post('/api/admin/alerts/{id}/acknowledge', { path: { id } })
  await list.reload()
}

const testAlert = useAction(async () => openDialog(TestAlertDialog, await api.post('/api/admin/alerts/test')))

const actions = (alert: Alert) => [
  {
    label: t('acknowledge'),
    roles: alert.type === 'many_missing' ? admins : bookkeepers,
    when: stateOf(alert) === 'open',
    run: () => acknowledge(alert),
  },
]
</script>

<template>
  <PageHeader :description="t('description')">
    <ElButton v-if="may(admins)" :loading="testAlert.busy" @click="testAlert.run">{{ t('sendTest') }}</ElButton>
  </PageHeader>
  <DataList :list :columns :label="t('alert')" :empty="t('none')" exportable>
    <template #filters>
      <CustomerPicker v-model="list.filters.user_id" filter />
      <SelectFilter v-model="list.filters.type" :label="word('type')" :options="stateOptions(alertKinds)" />
      <SelectFilter v-model="list.filters.resolved" :label="t('resolved')" :options="stateOptions(yesOrNo)" />
      <SelectFilter v-model="list.filters.acknowledged" :label="t('acknowledged')" :options="stateOptions(yesOrNo)" />
      <DateFilter v-model:start="list.filters.start_date" v-model:end="list.filters.end_date" />
    </template>
    <template #alert="{ row }">
      <TwoLines :below="row.content">{{ row.title }}</TwoLines>
      <AlertLinks :alert="row" />
    </template>
    <template #customer="{ row }">
      <CustomerLink v-if="row.user_id" :of="row" />
      <template v-else>—</template>
    </template>
    <template #time="{ row }">
      <TwoLines :below="row.updated_at && t('updated', { time: formatTime(row.updated_at) })">
        {{ formatTime(row.created_at) }}
      </TwoLines>
    </template>
    <template #status="{ row }">
      <TwoLines :below="row.resolved_at ? formatTime(row.resolved_at) : row.acknowledged_by">
        <StatusBadge :states="alertStates" :value="stateOf(row)" />
      </TwoLines>
    </template>
    <template #actions="{ row }">
      <ActionButtons :actions="actions(row)" />
    </template>
  </DataList>
</template>
