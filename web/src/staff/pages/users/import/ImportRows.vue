<script setup lang="ts">
import { ElPagination } from 'element-plus'
import { computed, ref, useTemplateRef, watch } from 'vue'
import type { Schema } from '@/shared/api'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import { formatMoney } from '@/shared/format'
import type { States } from '@/shared/status'
import { t } from './messages'

type Row = Schema<'ImportedUser'>

const { rows } = defineProps<{ rows: Row[] }>()

const results = {
  new: { text: ['将添加', 'To be added'], tone: 'success' },
  added: { text: ['已添加', 'Added'], tone: 'success' },
  exists: { text: ['已存在，不变', 'Exists; unchanged'] },
  skipped: { text: ['非用户，跳过', 'No customer; skipped'] },
  invalid: { text: ['有误', 'Wrong'], tone: 'danger' },
} satisfies States<Row['result']>

/** Among thousands of rows, those that need a look come first. */
const ordered = computed(() => [
  ...rows.filter((row) => row.problem),
  ...rows.filter((row) => row.warning),
  ...rows.filter((row) => row.result === 'skipped'),
  ...rows.filter((row) => !row.problem && !row.warning && row.result !== 'skipped'),
])

const pageSize = 100
const page = ref(1)
const shown = computed(() => ordered.value.slice((page.value - 1) * pageSize, page.value * pageSize))
const list = useTemplateRef('list')
watch(ordered, () => (page.value = 1))
watch(page, () => list.value?.scrollTo(0, 0))

const contactOf = (row: Row) => [row.contact_name, row.phone, row.email].filter(Boolean).join(' · ')
</script>

<template>
  <ul ref="list" tabindex="0" :aria-label="t('preview')">
    <li v-for="row in shown" :key="row.line">
      <div class="row heading">
        <p>
          <span class="muted small">{{ t('line', { n: row.line }) }}</span>
          <b>{{ row.company_name }}</b>
        </p>
        <StatusBadge :states="results" :value="row.result" />
      </div>
      <p class="small">{{ contactOf(row) }}</p>
      <p v-if="row.problem" class="small danger toned">{{ row.problem }}</p>
      <p v-else-if="row.result !== 'skipped'" class="small muted">
        {{ t('balances', { cash: formatMoney(row.cash_balance), bonus: formatMoney(row.bonus_balance) }) }}
      </p>
      <p v-if="row.warning" class="small warning toned">{{ row.warning }}</p>
    </li>
  </ul>
  <ElPagination
    v-if="rows.length > pageSize"
    v-model:current-page="page"
    layout="prev, pager, next"
    :total="rows.length"
    :page-size
    :pager-count="5"
    size="small"
  />
</template>

<style scoped>
ul {
  max-height: 34dvh;
  margin: 0;
  padding: 0;
  overflow-y: auto;
  list-style: none;
}
li {
  padding: 8px 0;
  border-bottom: 1px solid var(--line);
  overflow-wrap: anywhere;
}
.heading {
  flex-wrap: nowrap;
  align-items: start;
  justify-content: space-between;
}
b {
  margin-left: 6px;
  font-weight: 550;
}
</style>
