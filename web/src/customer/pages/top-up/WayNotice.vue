<script setup lang="ts">
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { t } from './messages'
import { hostApp, type Way } from './ways'

/** Says why a gateway cannot be paid here and what to do, and shows nothing if it can. */
defineProps<{
  way: Way
  /** Alipay is offered too. */
  hasAlipay: boolean
}>()
</script>

<template>
  <NoticeBar v-if="way === 'browser'" tone="warning" class="way">
    {{ t(hostApp === 'wechat' ? 'insideWeChat' : 'insideAlipay') }}
  </NoticeBar>
  <NoticeBar v-else-if="way === 'otherDevice'" tone="warning" class="way">
    {{ t(hasAlipay ? 'otherDeviceOrAlipay' : 'otherDevice') }}
  </NoticeBar>
</template>

<style scoped>
.way {
  text-align: start;
}
</style>
