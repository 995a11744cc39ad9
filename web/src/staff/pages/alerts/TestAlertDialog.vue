<script setup lang="ts">
import type { Schema } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import { stateText } from '@/shared/status'
import OutcomeDialog from '@/staff/components/OutcomeDialog.vue'
import ResultList from '@/staff/components/ResultList.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { channels } from '@/staff/pages/logs/states'
import { t } from './messages'
import { testStates } from './states'

defineProps<{ results: Schema<'TestAlertResult'>[] }>()
</script>

<template>
  <OutcomeDialog :title="t('testAlert')">
    <NoticeBar v-if="results.length === 0" tone="warning">{{ t('noChannel') }}</NoticeBar>
    <ResultList v-else :label="t('testAlert')">
      <li v-for="({ channel, recipient, ok, error }, index) in results" :key="index">
        <div>
          <TwoLines :below="error">{{ stateText(channels, channel) }} · {{ recipient }}</TwoLines>
        </div>
        <StatusBadge :states="testStates" :value="ok ? 'accepted' : 'failed'" />
      </li>
    </ResultList>
    <p v-if="results.some(({ ok }) => ok)" class="muted small">{{ t('seeThatItArrived') }}</p>
  </OutcomeDialog>
</template>
