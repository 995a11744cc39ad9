<script setup lang="ts">
import { Download } from '@lucide/vue'
import { useEventListener } from '@vueuse/core'
import { ElButton, ElDialog } from 'element-plus'
import { onUnmounted, ref } from 'vue'
import { useRouter } from 'vue-router'
import { saveBlob, type Schema } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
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

// The passwords exist nowhere else, so the page is not left by a slip.
const wouldLosePasswords = () => dialog.open && !isDownloaded.value
onUnmounted(useRouter().beforeEach(() => !wouldLosePasswords()))
useEventListener('beforeunload', (event) => wouldLosePasswords() && event.preventDefault())
</script>

<template>
  <ElDialog
    v-model="dialog.open"
    :title="t('done')"
    :width="460"
    :close-on-click-modal="false"
    :close-on-press-escape="false"
    :show-close="false"
    align-center
    append-to-body
  >
    <div class="stack">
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
    </div>
  </ElDialog>
</template>

<style scoped>
.buttons > * {
  flex: 1;
}
</style>
