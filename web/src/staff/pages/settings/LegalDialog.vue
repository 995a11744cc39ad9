<script setup lang="ts">
import { computed, reactive } from 'vue'
import { api, type Schema } from '@/shared/api'
import FormDialog from '@/shared/components/FormDialog.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { say } from '@/shared/i18n'
import { legalTitles, type LegalKind } from '@/shared/legal'
import { common } from '@/shared/messages'
import { dialog } from '@/staff/dialog'
import { changedFields } from '@/staff/forms'
import { t } from './messages'

const props = defineProps<{ kind: LegalKind; text: Schema<'LegalText'> }>()
const emit = defineEmits<{ done: [] }>()

const published = { content_zh: props.text.content_zh, content_en: props.text.content_en }
const form = reactive({ ...published })
const changes = computed(() => changedFields(published, form))
const withdraws = computed(() => props.text.version > 0 && !form.content_zh.trim() && !form.content_en.trim())

async function submit() {
  await api.put('/api/admin/config/legal/{kind}', { path: { kind: props.kind }, body: changes.value })
  toast(common('saved'))
  emit('done')
}
</script>

<template>
  <FormDialog
    v-model="dialog.open"
    :title="say(legalTitles[kind])"
    :action="t(withdraws ? 'withdraw' : 'publish')"
    :danger="withdraws"
    :disabled="Object.keys(changes).length === 0"
    :width="760"
    :submit
  >
    <NoticeBar :tone="withdraws ? 'warning' : 'info'">
      {{ t(withdraws ? 'withdrawEffect' : 'publishEffect') }}
    </NoticeBar>
    <TextField
      v-for="name in ['content_zh', 'content_en'] as const"
      :key="name"
      v-model="form[name]"
      :name
      :label="t(name)"
      :hint="t('legalHint')"
      type="textarea"
      :rows="8"
    />
  </FormDialog>
</template>
