<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { computed } from 'vue'
import { RouterLink } from 'vue-router'
import type { Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import { formatHardware, formatMoney } from '@/shared/format'
import { common } from '@/shared/messages'
import type { States } from '@/shared/status'
import { allRows, useList } from '@/shared/useList'
import { useLoad } from '@/shared/useLoad'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { openDialog } from '@/staff/dialog'
import { fieldName, fieldValue } from '@/staff/fields'
import { saleStates } from '@/staff/states'
import { word } from '@/staff/words'
import DearerPCsNotice from './DearerPCsNotice.vue'
import { t } from './messages'
import PlanDialog from './PlanDialog.vue'

const list = useList('/api/admin/plans', { everyMs: 30_000 })
const images = useLoad(() => allRows('/api/admin/images'))
const imageName = ({ default_image_id: id }: Schema<'Plan'>) =>
  images.data?.find((image) => image.id === id)?.name ?? fieldValue('default_image_id', id)
/** The notice counts again whenever this changes. */
const prices = computed(() => list.data?.items.map((plan) => plan.price_per_minute).join())

const stockStates = {
  true: { text: ['有货', 'In stock'], tone: 'success' },
  false: { text: ['售罄', 'Sold out'], tone: 'warning' },
  null: { text: ['未知', 'Not known'] },
} satisfies States

const columns = computed<Column<Schema<'Plan'>>[]>(() => [
  { key: 'name', label: word('name'), wrap: true },
  { key: 'hardware', label: word('hardware'), text: formatHardware, wrap: true },
  { key: 'image', label: fieldName('default_image_id'), text: imageName, wrap: true },
  { key: 'price', label: word('price'), align: 'end' },
  { key: 'required', label: t('required'), text: (row) => formatMoney(row.required_balance), align: 'end' },
  { key: 'status', label: common('status') },
  { key: 'stock', label: t('stock') },
  { key: 'actions', label: common('actions'), align: 'end' },
])
</script>

<template>
  <DearerPCsNotice v-if="prices" :key="prices" />
  <DataList :list :columns :label="t('plans')">
    <template #filters>
      <RouterLink to="/logs?tab=staff&target_type=plan">{{ t('planHistory') }}</RouterLink>
    </template>
    <template #toolbar>
      <ElButton type="primary" :icon="Plus" @click="openDialog(PlanDialog, { onDone: list.reload })">
        {{ t('addPlan') }}
      </ElButton>
    </template>
    <template #name="{ row }">
      <TwoLines :below="row.is_default && t('default')">{{ row.name }}</TwoLines>
    </template>
    <template #price="{ row }">
      <TwoLines :below="row.own_price === 0 && word('followsGeneralPrice')">
        {{ formatMoney(row.price_per_minute) }}
      </TwoLines>
    </template>
    <template #status="{ row }"><StatusBadge :states="saleStates" :value="String(row.enabled)" /></template>
    <template #stock="{ row }">
      <StatusBadge v-if="row.enabled" :states="stockStates" :value="String(row.in_stock)" />
      <template v-else>—</template>
    </template>
    <template #actions="{ row }">
      <ActionButtons
        :actions="[{ label: common('edit'), run: () => openDialog(PlanDialog, { plan: row, onDone: list.reload }) }]"
      />
    </template>
  </DataList>
</template>
