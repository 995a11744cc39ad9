<script setup lang="ts">
import { ElDialog } from 'element-plus'
import { api, type Schema } from '@/shared/api'
import LegalText from '@/shared/components/LegalText.vue'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { formatTime } from '@/shared/format'
import { say } from '@/shared/i18n'
import { legalTitles } from '@/shared/legal'
import { dialog, useDialogLoad } from '@/staff/dialog'
import { t } from './messages'

const { consent } = defineProps<{ consent: Schema<'Consent'> }>()

const load = useDialogLoad(() =>
  api.get('/api/admin/config/legal/{kind}', { path: { kind: consent.kind }, query: { version: consent.version } }),
)
</script>

<template>
  <ElDialog v-model="dialog.open" :title="say(legalTitles[consent.kind])" :width="760" align-center>
    <div class="stack">
      <NoticeBar tone="neutral">
        <p>
          {{ t('acceptedAt', { time: formatTime(consent.accepted_at, { seconds: true }), ip: consent.ip_address }) }}
        </p>
        <p class="small">{{ consent.user_agent }}</p>
      </NoticeBar>
      <LoadState v-slot="{ data }" :load><LegalText v-if="data" :text="data" /></LoadState>
    </div>
  </ElDialog>
</template>
