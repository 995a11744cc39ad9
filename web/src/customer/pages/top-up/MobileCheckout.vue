<script setup lang="ts">
import { ElButton } from 'element-plus'
import type { Schema } from '@/shared/api'
import { payMethods } from '@/shared/payments'
import { stateText } from '@/shared/status'
import { t } from './messages'
import type { Way } from './ways'

/** How to pay an order that is for a phone's cashier. */
defineProps<{ order: Schema<'TopUpOrder'>; way: Way; busy: boolean }>()
defineEmits<{ renew: [] }>()
</script>

<template>
  <p v-if="way === 'scan'">{{ t('placedOnPhone') }}</p>
  <template v-else-if="way === 'cashier'">
    <!-- WeChat Pay refuses a visit with no Referer, which the site sends nowhere else. The sign-in may be this tab's alone, so the link stays in it. -->
    <ElButton
      v-if="/^https?:\/\//.test(order.qr_code)"
      tag="a"
      :href="order.qr_code"
      referrerpolicy="origin"
      type="primary"
      size="large"
    >
      {{ t('payWith', { method: stateText(payMethods, order.pay_method) }) }}
    </ElButton>
    <template v-else>
      <p>{{ t('linkExpired') }}</p>
      <ElButton type="primary" size="large" :loading="busy" @click="$emit('renew')">{{ t('freshLink') }}</ElButton>
    </template>
  </template>
  <p class="small">{{ t('paidAlready') }}</p>
</template>
