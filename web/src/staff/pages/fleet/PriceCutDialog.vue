<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { api, type Schema } from '@/shared/api'
import FactList from '@/shared/components/FactList.vue'
import FormDialog from '@/shared/components/FormDialog.vue'
import LoadState from '@/shared/components/LoadState.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { formatMoney, parseMoney } from '@/shared/format'
import SelectField from '@/staff/components/SelectField.vue'
import { dialog, useDialogLoad } from '@/staff/dialog'
import { word } from '@/staff/words'
import { dearerThan, t } from './priceCut'

/** Lowers the price of one customer's existing PCs, or with no customer of everyone's. */
const { user } = defineProps<{ user?: Schema<'Profile'> }>()
const emit = defineEmits<{ done: [] }>()

const load = useDialogLoad(() => api.get('/api/admin/containers/prices', { query: { user_id: user?.id } }))
const plans = computed(() => load.data?.items ?? [])
const options = computed(() => plans.value.map(({ plan_id, name }) => ({ value: plan_id, label: name || t('noPlan') })))

const chosen = ref<number>()
const plan = computed(() => plans.value.find(({ plan_id }) => plan_id === chosen.value))
const typed = ref('')
const reason = ref('')
watch(plans, (all) => {
  chosen.value ??= (all.find((each) => dearerThan(each, each.price_per_minute).pcs > 0) ?? all[0])?.plan_id
})
watch(chosen, () => (typed.value = String(plan.value?.price_per_minute ?? '')))

const price = computed(() => parseMoney(typed.value))
const problem = computed(() => {
  if (!plan.value || typed.value === '') return undefined
  if (!price.value) return t('notAPrice')
  return !user && price.value < plan.value.price_per_minute ? t('belowPlan') : undefined
})
const effect = computed(() =>
  plan.value && price.value && !problem.value ? dearerThan(plan.value, price.value) : undefined,
)
const facts = computed(() =>
  (plan.value?.prices ?? []).map(({ price_per_minute, containers }) => ({
    label: t('at', { price: formatMoney(price_per_minute) }),
    value: t('pcs', { n: containers }),
  })),
)

async function submit() {
  if (!plan.value) return
  const { affected_containers: n, finished } = await api.post('/api/admin/containers/price-cut', {
    body: { user_id: user?.id ?? 0, plan_id: plan.value.plan_id, price_per_minute: typed.value, reason: reason.value },
  })
  toast(finished ? t('done', { n }) : t('underWay', { n }))
  emit('done')
}
</script>

<template>
  <FormDialog
    v-model="dialog.open"
    :title="`${t('title')} · ${user?.company_name ?? word('everyCustomer')}`"
    :action="t('confirm')"
    :disabled="!effect?.pcs"
    :submit
  >
    <LoadState :load>
      <template v-if="plan">
        <SelectField v-model="chosen" name="plan_id" :label="t('plan')" :options :disabled="options.length < 2" />
        <FactList :facts />
        <MoneyField
          v-model="typed"
          name="price_per_minute"
          :label="t('newPrice')"
          :hint="t('ofNewPC', { price: formatMoney(plan.price_per_minute) })"
          :problem
          required
        />
        <TextField v-model="reason" name="reason" :label="word('reason')" :hint="t('reasonHint')" maxlength="500" />
        <NoticeBar v-if="effect?.pcs" tone="warning">
          {{ t('effect', { n: effect.pcs, price: formatMoney(price), hourly: formatMoney((price ?? 0) * 60) }) }}
          <template v-if="effect.running">{{ t('running', { n: effect.running }) }}</template>
          {{ t('final') }}
        </NoticeBar>
        <NoticeBar v-else-if="effect" tone="info">{{ t('noneDearer') }}</NoticeBar>
      </template>
      <NoticeBar v-else tone="info">{{ t('noPCs') }}</NoticeBar>
    </LoadState>
  </FormDialog>
</template>
