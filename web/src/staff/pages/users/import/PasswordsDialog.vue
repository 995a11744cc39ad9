<script setup lang="ts">
import { Download } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { ref } from 'vue'
import { saveBlob, type Schema } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import ShownOnceDialog from '@/shared/components/ShownOnceDialog.vue'
import { dialog } from '@/staff/dialog'
import { t } from './messages'

const { rows, added } = defineProps<{ rows: Schema<'ImportedUser'>[]; added: number }>()

const isDownloaded = ref(false)

/** A spreadsheet would run a formula, drop a leading zero and shorten a long number. */
function csvCell(text: string) {
  const wouldChange = /^([=+\-@＝＋－＠]|0\d+$|\d{12,}$)/.test(text)
  return `"${wouldChange ? "'" : ''}${text.replaceAll('"', '""')}"`
}

function download() {
  const lines = [
    [t('company'), t('contact'), t('phone'), t('email'), t('firstPassword'), t('signInAt')],
    ...rows.map((row) => [row.company_name, row.contact_name, row.phone, row.email, row.password, location.origin]),
  ]
  const text = lines.map((cells) => cells.map(csvCell).join(',') + '\r\n').join('')
  saveBlob(new Blob(['\ufeff', text], { type: 'text/csv' }), t('passwordsFile'))
  isDownloaded.value = true
}
</script>

<template>
  <ShownOnceDialog v-model="dialog.open" :title="t('done')" :width="460" :is-saved="isDownloaded">
    <NoticeBar v-if="added > 0" tone="success">{{ t('imported', { n: added }) }}</NoticeBar>
    <NoticeBar tone="warning">{{ t('once', { n: rows.length }) }}</NoticeBar>
    <div class="row buttons">
      <ElButton :type="isDownloaded ? 'default' : 'primary'" :icon="Download" @click="download">
        {{ t('download') }}
      </ElButton>
      <ElButton :type="isDownloaded ? 'primary' : 'default'" :disabled="!isDownloaded" @click="dialog.open = false">
        {{ t('kept') }}
      </ElButton>
    </div>
  </ShownOnceDialog>
</template>

<style scoped>
.buttons > * {
  flex: 1;
}
</style>
