<script setup lang="ts">
import { computed } from 'vue'
import { RouterLink } from 'vue-router'
import { api, type Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import DateFilter from '@/shared/components/DateFilter.vue'
import SelectFilter from '@/shared/components/SelectFilter.vue'
import type { Column } from '@/shared/components/table'
import { formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { stateOptions, stateText } from '@/shared/status'
import { allRows, useList } from '@/shared/useList'
import { customerColumn, onlyOf } from '@/staff/columns'
import CustomerLink from '@/staff/components/CustomerLink.vue'
import CustomerPicker from '@/staff/components/CustomerPicker.vue'
import PCLink from '@/staff/components/PCLink.vue'
import SearchPicker from '@/staff/components/SearchPicker.vue'
import ValueChange from '@/staff/components/ValueChange.vue'
import { fieldName } from '@/staff/fields'
import { word } from '@/staff/words'
import { t } from './messages'
import { staffActions, targets } from './staffActions'

type Entry = Schema<'AdminLog'>

const props = defineProps<{ userId?: number }>()

const list = useList('/api/admin/logs/admin-operations', {
  filters: ['user_id', 'admin_id', 'action', 'target_type', 'start_date', 'end_date'],
  query: onlyOf(props),
})
const searchStaff = (keyword: string) => api.get('/api/admin/admins', { query: { keyword } })
const findStaff = async (id: number) => (await allRows('/api/admin/admins')).find((member) => member.id === id)

const columns = computed<Column<Entry>[]>(() => [
  { key: 'time', label: common('time'), text: (row) => formatTime(row.created_at, { seconds: true }) },
  { key: 'admin_name', label: t('admin') },
  { key: 'what', label: t('action'), text: (row) => stateText(staffActions, row.action) },
  ...customerColumn(props),
  { key: 'target', label: t('target') },
  { key: 'change', label: t('change'), wrap: true },
  { key: 'ip_address', label: word('ip') },
])

const target = (row: Entry) => stateText(targets, row.target_type) + (row.target_id ? ` ${row.target_id}` : '')

/** The kinds of target that have a page, which their number completes. */
const pages: Record<string, string> = {
  user: '/users/',
  session: '/sessions/',
  refund: '/refunds/',
  invoice: '/invoices/',
  app: '/apps/',
  node: '/nodes/',
}

function imagePage({ action, target_id: id }: Entry) {
  const tab = action === 'add_image' || action === 'update_image' ? 'catalogue' : 'saved'
  return { path: '/images', query: { tab, keyword: `#${id}` } }
}

function changes(row: Entry) {
  const before = (row.old_value ?? {}) as Record<string, unknown>
  const after = (row.new_value ?? {}) as Record<string, unknown>
  return Object.keys({ ...before, ...after })
    .map((name) => ({ name, before: before[name], after: after[name] }))
    .filter((change) => (change.before ?? '') !== (change.after ?? ''))
}
</script>

<template>
  <DataList :list :columns :label="t('staffActions')" exportable>
    <template #filters>
      <CustomerPicker v-if="!userId" v-model="list.filters.user_id" filter />
      <SearchPicker
        v-model="list.filters.admin_id"
        :search="searchStaff"
        :find="findStaff"
        :name-of="(member) => member.username"
        :filter="t('admin')"
      />
      <SelectFilter v-model="list.filters.action" :label="t('action')" :options="stateOptions(staffActions)" />
      <SelectFilter v-model="list.filters.target_type" :label="t('target')" :options="stateOptions(targets)" />
      <DateFilter v-model:start="list.filters.start_date" v-model:end="list.filters.end_date" />
    </template>
    <template #customer="{ row }">
      <CustomerLink v-if="row.user_id" :of="row" />
      <template v-else>—</template>
    </template>
    <template #target="{ row }">
      <RouterLink v-if="pages[row.target_type] && row.target_id" :to="`${pages[row.target_type]}${row.target_id}`">
        {{ target(row) }}
      </RouterLink>
      <RouterLink v-else-if="row.target_type === 'image'" :to="imagePage(row)">{{ target(row) }}</RouterLink>
      <PCLink v-else-if="row.target_type === 'container'" :id="row.target_id" />
      <template v-else>{{ target(row) }}</template>
    </template>
    <template #change="{ row }">
      <div class="changes">
        <p v-for="change in changes(row)" :key="change.name">
          <span class="muted small">{{ fieldName(change.name) }}</span>
          <ValueChange v-bind="change" />
        </p>
      </div>
      <p v-if="row.description" class="muted small">{{ row.description }}</p>
    </template>
  </DataList>
</template>

<style scoped>
.changes p {
  display: inline-block;
  margin-right: 14px;
}
.changes .small {
  margin-right: 6px;
}
@media (max-width: 640px) {
  .changes p {
    display: block;
    margin: 0;
  }
}
</style>
