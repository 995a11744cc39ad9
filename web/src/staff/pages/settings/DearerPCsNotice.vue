<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed } from 'vue'
import { api } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { useLoad } from '@/shared/useLoad'
import { openDialog } from '@/staff/dialog'
import { dearerThan } from '../fleet/priceCut'
import PriceCutDialog from '../fleet/PriceCutDialog.vue'
import { t } from './messages'

const load = useLoad(() => api.get('/api/admin/containers/prices'))
const count = computed(() =>
  (load.data?.items ?? []).reduce((sum, plan) => sum + dearerThan(plan, plan.price_per_minute).pcs, 0),
)
</script>

<template>
  <NoticeBar v-if="count > 0" tone="info">
    <div class="row">
      <span>{{ t('dearerPCs', { n: count }) }}</span>
      <ElButton @click="openDialog(PriceCutDialog, { onDone: load.reload })">{{ t('applyToExisting') }}</ElButton>
    </div>
  </NoticeBar>
</template>
