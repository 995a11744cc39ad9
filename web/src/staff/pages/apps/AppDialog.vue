<script setup lang="ts">
import { h, computed, reactive, type Component, type FunctionalComponent } from 'vue'
import { api, type Schema } from '@/shared/api'
import FormDialog from '@/shared/components/FormDialog.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { common } from '@/shared/messages'
import { formatRate, rateText } from '@/shared/metering'
import { stateOptions } from '@/shared/status'
import { useSite } from '@/shared/site'
import CheckField from '@/staff/components/CheckField.vue'
import CountField from '@/staff/components/CountField.vue'
import FieldGrid from '@/staff/components/FieldGrid.vue'
import SelectField from '@/staff/components/SelectField.vue'
import { dialog } from '@/staff/dialog'
import { fieldName } from '@/staff/fields'
import { amountText, changedFields, orZero } from '@/staff/forms'
import { pricings } from '@/staff/states'
import { word } from '@/staff/words'
import DisableWarning from './DisableWarning.vue'
import { t } from './messages'
import { rateLimits, termsOf, type Term } from './terms'

/** Changes the app, or with no app makes one. */
const { app } = defineProps<{ app?: Schema<'App'> }>()
const emit = defineEmits<{ done: [] }>()

const general = {
  name: app?.name ?? '',
  description: app?.description ?? '',
  pricing: app?.pricing ?? 'per_seat',
  customer_rate_limit: app?.customer_rate_limit ?? 10,
  ip_rate_limit: app?.ip_rate_limit ?? 100,
  open_to_all: app?.open_to_all ?? false,
  enabled: app?.enabled ?? true,
}
// Amounts are held as text and counts as numbers, which also chooses each one's input.
const initialTerms: Record<Term, string | number> = {
  unit_price: amountText(app?.unit_price),
  input_price: app?.input_price ? rateText(app.input_price) : '',
  output_price: app?.output_price ? rateText(app.output_price) : '',
  multiplier: String(app?.multiplier || 1),
  free_daily_amount: amountText(app?.free_daily_amount),
  node_reward: amountText(app?.node_reward),
  min_seats: app?.min_seats || 1,
  max_seats: app?.max_seats || 100,
  overdraft_minutes: app?.overdraft_minutes ?? 0,
  session_timeout_minutes: app?.session_timeout_minutes ?? 10,
}
const form = reactive({ ...general })
const terms = reactive({ ...initialTerms })

const FactorField: FunctionalComponent<{ label: string; name: string; modelValue: string }> = (props) =>
  h(MoneyField, { ...props, unit: '×' })
const inputOf = (name: Term): Component =>
  name === 'multiplier' ? FactorField : typeof initialTerms[name] === 'number' ? CountField : MoneyField

/** Vendors quote a million tokens, and a misplaced zero is easier to see that way. */
function rateHint(typed: string | number) {
  const rate = Number(typed)
  return rate > 0 ? t('perMillion', { amount: formatRate(rate * 1000) }) : t('rateHint')
}
const disabling = computed(() => !!app?.enabled && !form.enabled)
const hints = computed<Partial<Record<Term, string>>>(() => ({
  input_price: rateHint(terms.input_price),
  output_price: rateHint(terms.output_price),
  free_daily_amount: t('freeHint'),
  node_reward: t('rewardHint'),
  overdraft_minutes: t('overdraftHint'),
  session_timeout_minutes: t('timeoutHint'),
}))

function sent(fields: typeof general, values: typeof initialTerms) {
  const own = termsOf[fields.pricing].map((name) => [
    name,
    typeof values[name] === 'string' ? orZero(values[name]) : values[name],
  ])
  return { ...fields, ...(Object.fromEntries(own) as object) }
}

async function submit() {
  const body = sent(form, terms)
  if (app) {
    // A new pricing starts with none of the old one's fields, so all of them are sent.
    const changes = form.pricing === app.pricing ? changedFields(sent(general, initialTerms), body) : body
    await api.put('/api/admin/apps/{id}', { path: { id: app.id }, body: changes })
  } else {
    await api.post('/api/admin/apps', { body })
    await useSite().load.reload() // The first app brings its pages into the menu.
  }
  toast(common('saved'))
  emit('done')
}
</script>

<template>
  <FormDialog
    v-model="dialog.open"
    :title="t(app ? 'editApp' : 'newApp')"
    :action="disabling ? t('saveAndDisable') : undefined"
    :danger="disabling"
    :width="680"
    :submit
  >
    <FieldGrid>
      <TextField v-model="form.name" :label="word('name')" name="name" required />
      <SelectField
        v-model="form.pricing"
        :label="fieldName('pricing')"
        name="pricing"
        :options="stateOptions(pricings)"
      />
    </FieldGrid>
    <TextField
      v-model="form.description"
      :label="fieldName('description')"
      name="description"
      type="textarea"
      :rows="2"
    />
    <FieldGrid>
      <component
        :is="inputOf(name)"
        v-for="name in termsOf[form.pricing]"
        :key="name"
        v-model="terms[name]"
        :label="fieldName(name)"
        :name
        :hint="hints[name]"
      />
      <CountField
        v-for="name in rateLimits"
        :key="name"
        v-model="form[name]"
        :label="fieldName(name)"
        :name
        :hint="t('limitHint')"
      />
    </FieldGrid>
    <FieldGrid>
      <CheckField v-model="form.open_to_all" :label="fieldName('open_to_all')" :hint="t('openHint')" />
      <CheckField v-model="form.enabled" :label="fieldName('enabled')" />
    </FieldGrid>
    <DisableWarning v-if="app && disabling" :app-id="app.id" :timed="app.pricing === 'per_minute'" />
    <p v-if="app" class="muted small">{{ t('priceEffect') }}</p>
  </FormDialog>
</template>
