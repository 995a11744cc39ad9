<script setup lang="ts">
import { computed, reactive } from 'vue'
import { api, type Schema } from '@/shared/api'
import FormDialog from '@/shared/components/FormDialog.vue'
import LoadState from '@/shared/components/LoadState.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { formatHardware, parseMoney } from '@/shared/format'
import { common } from '@/shared/messages'
import { allRows } from '@/shared/useList'
import CheckField from '@/staff/components/CheckField.vue'
import CountField from '@/staff/components/CountField.vue'
import FieldGrid from '@/staff/components/FieldGrid.vue'
import SelectField from '@/staff/components/SelectField.vue'
import { dialog, useDialogLoad } from '@/staff/dialog'
import { fieldName } from '@/staff/fields'
import { amountText, changedFields, orZero } from '@/staff/forms'
import { word } from '@/staff/words'
import { t } from './messages'

/** Changes the plan, or with no plan adds one. */
const { plan } = defineProps<{ plan?: Schema<'Plan'> }>()
const emit = defineEmits<{ done: [] }>()

const before = {
  name: plan?.name ?? '',
  price_per_minute: amountText(plan?.own_price),
  default_image_id: plan?.default_image_id ?? 0,
  enabled: plan?.enabled ?? true,
  is_default: plan?.is_default ?? false,
}
const terms = reactive({ ...before })
const hardware = reactive({ gpu_type: '', cpu_cores: 16, memory_gb: 64, storage_gb: 200 })

const images = useDialogLoad(async () => {
  const offered = await allRows('/api/admin/images', { enabled: true })
  const forEveryone = offered.filter((image) => image.user_id === 0)
  return [
    { value: 0, label: word('standardImage') },
    ...forEveryone.map(({ id, name, size_gb }) => ({ value: id, label: `${name} · ${size_gb} GB` })),
  ]
})

// To the API, a price of 0 follows the general price.
const sent = (form: typeof before) => ({ ...form, price_per_minute: orZero(form.price_per_minute) })
const isZero = computed(() => {
  const digits = terms.price_per_minute.normalize('NFKC').replace(/\D/g, '')
  return /^0+$/.test(digits)
})
const announced = computed(() => plan?.enabled && terms.enabled && terms.price_per_minute !== before.price_per_minute)
const isLowered = computed(() => plan && (parseMoney(terms.price_per_minute) ?? Infinity) < plan.price_per_minute)

async function submit() {
  if (plan)
    await api.put('/api/admin/plans/{id}', { path: { id: plan.id }, body: changedFields(sent(before), sent(terms)) })
  else await api.post('/api/admin/plans', { body: { ...sent(terms), ...hardware } })
  toast(common('saved'))
  emit('done')
}
</script>

<template>
  <FormDialog v-model="dialog.open" :title="t(plan ? 'editPlan' : 'addPlan')" :width="520" :submit>
    <p class="muted">{{ plan ? formatHardware(plan) : t('hardwareFixed') }}</p>
    <FieldGrid>
      <TextField v-model="terms.name" :label="word('name')" name="name" required />
      <template v-if="!plan">
        <TextField
          v-model="hardware.gpu_type"
          :label="fieldName('gpu_type')"
          name="gpu_type"
          :hint="t('gpuHint')"
          required
        />
        <CountField
          v-for="name in ['cpu_cores', 'memory_gb', 'storage_gb'] as const"
          :key="name"
          v-model="hardware[name]"
          :label="fieldName(name)"
          :name
          :min="1"
        />
      </template>
      <MoneyField
        v-model="terms.price_per_minute"
        :label="word('price')"
        name="price_per_minute"
        :hint="t('ownPriceHint')"
        :problem="isZero ? t('zeroPrice') : undefined"
      />
    </FieldGrid>
    <LoadState v-slot="{ data: options }" :load="images">
      <SelectField
        v-model="terms.default_image_id"
        name="default_image_id"
        :label="fieldName('default_image_id')"
        :hint="t('defaultImageHint')"
        :options
      />
    </LoadState>
    <FieldGrid>
      <CheckField v-model="terms.enabled" :label="t('onSale')" :disabled="plan?.is_default" />
      <CheckField v-model="terms.is_default" :label="t('default')" :disabled="plan?.is_default" />
    </FieldGrid>
    <NoticeBar v-if="announced" tone="info">{{ t('planPriceAnnounced') }}</NoticeBar>
    <p v-if="isLowered" class="muted">{{ t('lowerAfterwards') }}</p>
  </FormDialog>
</template>
