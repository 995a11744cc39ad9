<script setup lang="ts">
import { Paperclip } from '@lucide/vue'
import { useFileDialog } from '@vueuse/core'
import { ElButton } from 'element-plus'
import { computed, ref } from 'vue'
import { api, type Schema } from '@/shared/api'
import FormDialog from '@/shared/components/FormDialog.vue'
import FormField from '@/shared/components/FormField.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { dialog } from '@/staff/dialog'
import { base64Of } from '@/staff/forms'
import { t } from './messages'

const props = defineProps<{ invoice: Schema<'Invoice'> }>()
const emit = defineEmits<{ done: [] }>()

const maxBytes = 750_000
const number = ref(props.invoice.official_no)
const picker = useFileDialog({ accept: '.pdf,.ofd', multiple: false })
const file = computed(() => picker.files.value?.[0])
const tooLarge = computed(() => (file.value?.size ?? 0) > maxBytes)

async function submit() {
  if (!file.value) return
  const body = { official_no: number.value, file: await base64Of(file.value) }
  await api.put('/api/admin/invoices/{id}/file', { path: { id: props.invoice.id }, body })
  toast(t('attached'))
  emit('done')
}
</script>

<template>
  <FormDialog v-model="dialog.open" :title="t('attach')" :action="t('upload')" :disabled="!file || tooLarge" :submit>
    <TextField v-model="number" :label="t('officialNo')" name="official_no" />
    <FormField :label="t('file')" name="file" :hint="t('fileHint')" :problem="tooLarge ? t('tooLarge') : undefined">
      <div class="row">
        <ElButton :icon="Paperclip" @click="picker.open()">{{ t('chooseFile') }}</ElButton>
        {{ file?.name }}
      </div>
    </FormField>
  </FormDialog>
</template>
