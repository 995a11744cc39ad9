<script setup lang="ts">
import { Check, Copy, Download } from '@lucide/vue'
import { useClipboard } from '@vueuse/core'
import { ElButton } from 'element-plus'
import { ref } from 'vue'
import { saveBlob } from '@/shared/api'
import CopyButton from '@/shared/components/CopyButton.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import ShownOnceDialog from '@/shared/components/ShownOnceDialog.vue'
import { common } from '@/shared/messages'
import type { FirstPassword } from './member'
import { t } from './messages'

const { people } = defineProps<{ people: FirstPassword[] }>()

const site = location.origin
const open = ref(true)
const { copy, copied } = useClipboard({ legacy: true })

/** Plain text, since a spreadsheet that opens a CSV file would turn some passwords into numbers or formulas. */
function table() {
  const rows = people.map(({ name, phone, password }) => [name, phone, password || t('passwordLost')])
  const lines = [[t('signInAt', { site })], [t('name'), t('phone'), t('firstPassword')], ...rows]
  return lines.map((cells) => cells.join('\t')).join('\r\n')
}

const download = () => saveBlob(new Blob(['\ufeff', table()], { type: 'text/plain' }), t('fileName'))
</script>

<template>
  <ShownOnceDialog v-model="open" :title="t('passwords')" :width="560">
    <NoticeBar tone="warning">{{ t('once') }}</NoticeBar>
    <ul tabindex="0" :aria-label="t('passwords')">
      <li v-for="person in people" :key="person.phone">
        <div>
          <b>{{ person.name }}</b>
          <p class="muted small">{{ person.phone }}</p>
        </div>
        <template v-if="person.password">
          <code>{{ person.password }}</code>
          <CopyButton
            :text="t('invitation', { name: person.name, phone: person.phone, password: person.password, site })"
            :what="t('invitationOf', { name: person.name })"
          />
        </template>
        <span v-else class="small danger toned">{{ t('passwordLost') }}</span>
      </li>
    </ul>
    <div class="row buttons">
      <ElButton :icon="copied ? Check : Copy" @click="copy(table())">
        {{ copied ? common('copied') : t('copyAll') }}
      </ElButton>
      <ElButton :icon="Download" @click="download">{{ t('download') }}</ElButton>
      <ElButton type="primary" @click="open = false">{{ t('kept') }}</ElButton>
    </div>
  </ShownOnceDialog>
</template>

<style scoped>
ul {
  max-height: 44dvh;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
li {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 0;
  border-bottom: 1px solid var(--line);
}
li > div {
  flex: 1 0 100px;
  min-width: 0;
}
b {
  font-weight: 550;
}
code {
  font-size: 15px;
  overflow-wrap: anywhere;
}
.buttons > * {
  flex: 1;
}
</style>
