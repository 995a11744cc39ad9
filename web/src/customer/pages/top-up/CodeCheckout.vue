<script setup lang="ts">
import { ExternalLink } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { computed } from 'vue'
import type { Schema } from '@/shared/api'
import QRCode from '@/shared/components/QRCode.vue'
import { payMethods } from '@/shared/payments'
import { useSite } from '@/shared/site'
import { stateText } from '@/shared/status'
import { t } from './messages'
import type { Way } from './ways'

/** How to pay an order that is not for a phone's cashier: a QR code, or Alipay's cashier for computers. */
const { order, way } = defineProps<{ order: Schema<'TopUpOrder'>; way: Way; busy: boolean }>()
defineEmits<{ payHere: [] }>()

const site = useSite()
const opensHere = computed(() => {
  if (!/^https?:\/\//.test(order.qr_code)) return false
  return way === 'link' || (way === 'scan' && (order.opens_page || site.facts?.demo))
})
const caption = computed(() => {
  if (way === 'scan') return 'scan'
  return way === 'cashier' || opensHere.value ? 'orScanFromOther' : 'scanFromOther'
})
</script>

<template>
  <ElButton v-if="way === 'cashier'" type="primary" size="large" :loading="busy" @click="$emit('payHere')">
    {{ t('payHere') }}
  </ElButton>
  <ElButton
    v-else-if="opensHere"
    tag="a"
    :href="order.qr_code"
    target="_blank"
    rel="noopener noreferrer"
    type="primary"
    size="large"
    :icon="ExternalLink"
  >
    {{ t('openPage') }}
  </ElButton>
  <template v-if="order.qr_code && !order.opens_page">
    <QRCode :text="order.qr_code" :label="t('qrCode')" />
    <h3>{{ t(caption, { method: stateText(payMethods, order.pay_method) }) }}</h3>
  </template>
</template>
