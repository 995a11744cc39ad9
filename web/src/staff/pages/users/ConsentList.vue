<script setup lang="ts">
import { ElButton } from 'element-plus'
import type { Schema } from '@/shared/api'
import { formatTime } from '@/shared/format'
import { say } from '@/shared/i18n'
import { legalTitles } from '@/shared/legal'
import { openDialog } from '@/staff/dialog'
import ConsentDialog from './ConsentDialog.vue'
import { t } from './messages'

defineProps<{ consents: Schema<'Consent'>[] }>()
</script>

<template>
  <div>
    <div v-for="consent in consents" :key="consent.kind">
      <ElButton link type="primary" @click="openDialog(ConsentDialog, { consent })">
        {{ t('textVersion', { title: say(legalTitles[consent.kind]), version: consent.version }) }}
      </ElButton>
      <p class="muted small">{{ formatTime(consent.accepted_at) }} · {{ consent.ip_address }}</p>
    </div>
    <template v-if="consents.length === 0">{{ t('noConsent') }}</template>
  </div>
</template>
