<script setup lang="ts">
import { ElButton, ElRadio, ElRadioGroup } from 'element-plus'
import { computed, ref } from 'vue'
import { api, type Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import FormDialog from '@/shared/components/FormDialog.vue'
import FormField from '@/shared/components/FormField.vue'
import LoadState from '@/shared/components/LoadState.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import StatCard from '@/shared/components/StatCard.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { formatMoney, formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { invoiceStates } from '@/shared/payments'
import { useSession } from '@/shared/session'
import { useAction } from '@/shared/useAction'
import { useList } from '@/shared/useList'
import { useLoad } from '@/shared/useLoad'
import { useReloadOnNotice } from '../../live'
import { word } from '../../words'
import { t } from './messages'

const session = useSession()
const funds = useLoad(() => api.get('/api/user/funds'))
const list = useList('/api/invoices')
const reload = useReloadOnNotice(funds, list)

const columns = computed<Column<Schema<'Invoice'>>[]>(() => [
  { key: 'created_at', label: word('applied'), text: (row) => formatTime(row.created_at) },
  { key: 'invoice_no', label: t('number'), desktopOnly: true },
  { key: 'title', label: t('title'), wrap: true },
  { key: 'amount', label: word('amount'), align: 'end', text: (row) => formatMoney(row.amount) },
  { key: 'status', label: common('status'), wrap: true },
  { key: 'actions', label: common('actions'), align: 'end' },
])

const open = ref(false)
const form = ref({ personal: false, title: '', tax_number: '', amount: '', remark: '' })

function begin() {
  const [last] = list.rows
  form.value = {
    personal: last?.tax_number === '',
    title: last?.title ?? session.account?.name ?? '',
    tax_number: last?.tax_number ?? '',
    amount: String(funds.data?.invoiceable ?? ''),
    remark: '',
  }
  open.value = true
}

async function submit() {
  await api.post('/api/invoices', {
    body: { ...form.value, tax_number: form.value.personal ? '' : form.value.tax_number },
  })
  toast(word('sent'))
  await reload()
}

const withdraw = useAction((id: number) => api.post('/api/invoices/{id}/cancel', { path: { id } }).finally(reload))
const download = useAction((id: number, what: 'receipt' | 'file') =>
  api.download(`/api/invoices/{id}/${what}`, { path: { id } }),
)
</script>

<template>
  <PageHeader :description="t('about')">
    <ElButton type="primary" :disabled="!funds.data?.invoiceable" @click="begin">{{ t('apply') }}</ElButton>
  </PageHeader>
  <LoadState v-slot="{ data }" :load="funds">
    <div class="stats">
      <StatCard :label="t('invoiceable')" :value="formatMoney(data.invoiceable)" :hint="t('invoiceableHint')" />
      <StatCard :label="t('inReview')" :value="formatMoney(data.invoices_pending)" />
      <StatCard :label="t('invoiced')" :value="formatMoney(data.total_invoiced)" />
    </div>
    <p v-if="data.opening_cash > 0" class="muted small">
      {{ t('openingCash', { amount: formatMoney(data.opening_cash) }) }}
    </p>
  </LoadState>
  <DataList :list :columns :label="t('invoices')" :empty="t('none')">
    <template #invoice_no="{ row }">
      <code>{{ row.invoice_no }}</code>
    </template>
    <template #title="{ row }">
      {{ row.title }}
      <p class="muted small">{{ row.tax_number }}</p>
    </template>
    <template #status="{ row }">
      <StatusBadge :states="invoiceStates" :value="row.status" />
      <p class="muted small">{{ row.review_note }}</p>
    </template>
    <template #actions="{ row }">
      <ElButton v-if="row.status === 'pending'" link type="primary" @click="withdraw.run(row.id)">
        {{ word('withdraw') }}
      </ElButton>
      <div v-else-if="row.status === 'issued'" class="row">
        <ElButton link type="primary" @click="download.run(row.id, 'receipt')">{{ t('receipt') }}</ElButton>
        <ElButton v-if="row.file_type" link type="primary" @click="download.run(row.id, 'file')">
          {{ t('taxInvoice') }}
        </ElButton>
      </div>
    </template>
  </DataList>
  <FormDialog v-model="open" :title="t('apply')" :action="word('send')" :submit>
    <FormField :label="t('kind')">
      <ElRadioGroup v-model="form.personal">
        <ElRadio :value="false">{{ t('company') }}</ElRadio>
        <ElRadio :value="true">{{ t('person') }}</ElRadio>
      </ElRadioGroup>
    </FormField>
    <TextField v-model="form.title" name="title" :label="t('title')" required />
    <TextField v-if="!form.personal" v-model="form.tax_number" name="tax_number" :label="t('taxNumber')" required />
    <MoneyField
      v-model="form.amount"
      name="amount"
      :label="t('amountYuan')"
      :hint="t('atMost', { amount: formatMoney(funds.data?.invoiceable) })"
      required
    />
    <TextField v-model="form.remark" name="remark" :label="t('remark')" />
  </FormDialog>
</template>
