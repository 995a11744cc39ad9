<script setup lang="ts">
import { computed } from 'vue'
import type { Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import DateFilter from '@/shared/components/DateFilter.vue'
import SelectFilter from '@/shared/components/SelectFilter.vue'
import type { Column } from '@/shared/components/table'
import { formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { useList } from '@/shared/useList'
import ValueChange from '@/staff/components/ValueChange.vue'
import { fieldName, recordedSettings } from '@/staff/fields'
import { word } from '@/staff/words'
import { t } from './messages'

const list = useList('/api/admin/config/history', { filters: ['config_key', 'start_date', 'end_date'] })
const options = computed(() => Object.keys(recordedSettings).map((value) => ({ value, label: fieldName(value) })))
const columns = computed<Column<Schema<'SettingChange'>>[]>(() => [
  { key: 'setting', label: t('setting'), text: (row) => fieldName(row.config_key) },
  { key: 'change', label: t('change'), wrap: true },
  { key: 'admin_name', label: word('operator') },
  { key: 'time', label: common('time'), text: (row) => formatTime(row.created_at, { seconds: true }) },
])
</script>

<template>
  <DataList :list :columns :label="t('history')" :empty="t('noHistory')" exportable>
    <template #filters>
      <SelectFilter v-model="list.filters.config_key" :label="t('setting')" :options />
      <DateFilter v-model:start="list.filters.start_date" v-model:end="list.filters.end_date" />
    </template>
    <template #change="{ row }">
      <ValueChange :name="row.config_key" :before="row.old_value" :after="row.new_value" />
    </template>
  </DataList>
</template>
