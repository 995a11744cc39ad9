<script setup lang="ts">
import { ElButton, ElDialog } from 'element-plus'
import type { Schema } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import { stateText } from '@/shared/status'
import TwoLines from '@/staff/components/TwoLines.vue'
import { dialog } from '@/staff/dialog'
import { channels } from '@/staff/pages/logs/states'
import { t } from './messages'
import { testStates } from './states'

defineProps<{ results: Schema<'TestAlertResult'>[] }>()
</script>

<template>
  <ElDialog v-model="dialog.open" :title="t('testAlert')" :width="520" :show-close="false" align-center append-to-body>
    <div class="stack">
      <NoticeBar v-if="results.length === 0" tone="warning">{{ t('noChannel') }}</NoticeBar>
      <ul v-else tabindex="0" :aria-label="t('testAlert')">
        <li v-for="({ channel, recipient, ok, error }, index) in results" :key="index">
          <div>
            <TwoLines :below="error">{{ stateText(channels, channel) }} · {{ recipient }}</TwoLines>
          </div>
          <StatusBadge :states="testStates" :value="ok ? 'accepted' : 'failed'" />
        </li>
      </ul>
      <p v-if="results.some(({ ok }) => ok)" class="muted small">{{ t('seeThatItArrived') }}</p>
      <div class="row buttons">
        <ElButton type="primary" @click="dialog.open = false">{{ t('close') }}</ElButton>
      </div>
    </div>
  </ElDialog>
</template>

<style scoped>
ul {
  max-height: 50vh;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: start;
  gap: 12px;
  padding: 9px 0;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}
.buttons {
  justify-content: flex-end;
}
</style>
