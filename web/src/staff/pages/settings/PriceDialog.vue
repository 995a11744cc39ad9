<script setup lang="ts">
import { computed, ref } from 'vue'
import { api } from '@/shared/api'
import FormDialog from '@/shared/components/FormDialog.vue'
import LoadState from '@/shared/components/LoadState.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { toast } from '@/shared/feedback'
import { formatMoney, parseMoney } from '@/shared/format'
import { common } from '@/shared/messages'
import { allRows } from '@/shared/useList'
import { dialog, useDialogLoad } from '@/staff/dialog'
import { t } from './messages'

const props = defineProps<{ price: number }>()
const emit = defineEmits<{ done: [] }>()

const typed = ref(String(props.price))
const hourly = computed(() => {
  const price = parseMoney(typed.value)
  return price === undefined ? undefined : t('perHour', { amount: formatMoney(price * 60) })
})
const followers = useDialogLoad(async () => {
  const plans = await allRows('/api/admin/plans')
  return plans.filter((plan) => plan.enabled && plan.own_price === 0).map((plan) => plan.name)
})

async function submit() {
  await api.put('/api/admin/config/price', { body: { price_per_minute: typed.value } })
  toast(common('saved'))
  emit('done')
}
</script>

<template>
  <FormDialog
    v-model="dialog.open"
    :title="t('changePrice')"
    :action="t('confirmPrice')"
    :disabled="parseMoney(typed) === price"
    :submit
  >
    <MoneyField v-model="typed" :label="t('newPrice')" name="price_per_minute" :hint="hourly" required />
    <LoadState v-slot="{ data: names }" :load="followers">
      <NoticeBar tone="info">
        {{ names.length > 0 ? t('priceEffect', { plans: names.join(', ') }) : t('priceUnused') }}
      </NoticeBar>
    </LoadState>
    <p v-if="(parseMoney(typed) ?? price) < price" class="muted">{{ t('lowerAfterwards') }}</p>
  </FormDialog>
</template>
