<script setup lang="ts">
import { ElButton } from 'element-plus'
import { api, type Schema } from '@/shared/api'
import LoadState from '@/shared/components/LoadState.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import { formatTime } from '@/shared/format'
import { say } from '@/shared/i18n'
import { legalTitles, type LegalKind } from '@/shared/legal'
import { common } from '@/shared/messages'
import { useSite } from '@/shared/site'
import { useLoad } from '@/shared/useLoad'
import { openDialog } from '@/staff/dialog'
import LegalDialog from './LegalDialog.vue'
import { t } from './messages'

const props = defineProps<{ kind: LegalKind }>()

const site = useSite()
const load = useLoad(() => api.get('/api/admin/config/legal/{kind}', { path: { kind: props.kind } }))
const reload = () => Promise.all([load.reload(), site.load.reload()])
const edit = (text: Schema<'LegalText'>) => openDialog(LegalDialog, { kind: props.kind, text, onDone: reload })
</script>

<template>
  <PanelCard :title="say(legalTitles[kind])">
    <LoadState v-slot="{ data }" :load>
      <p v-if="data.version">{{ t('inForce', { version: data.version, time: formatTime(data.published_at) }) }}</p>
      <p v-else class="muted">{{ t('unpublished') }}</p>
      <div class="row">
        <ElButton @click="edit(data)">{{ common('edit') }}</ElButton>
        <ElButton v-if="data.version" tag="a" :href="`/${kind}`" target="_blank">{{ t('openPage') }}</ElButton>
      </div>
    </LoadState>
  </PanelCard>
</template>
