<script setup lang="ts">
import { Download, Paperclip } from '@lucide/vue'
import { useFileDialog } from '@vueuse/core'
import { ElButton } from 'element-plus'
import { computed, ref, shallowRef } from 'vue'
import { api, ApiError, type Body, type Schema } from '@/shared/api'
import { asApiError } from '@/shared/api/transport'
import FormDialog from '@/shared/components/FormDialog.vue'
import FormField from '@/shared/components/FormField.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { formatMoney } from '@/shared/format'
import { useAction } from '@/shared/useAction'
import CheckField from '@/staff/components/CheckField.vue'
import { dialog, openDialog } from '@/staff/dialog'
import { base64Of } from '@/staff/forms'
import ImportRows from './ImportRows.vue'
import { t } from './messages'
import PasswordsDialog from './PasswordsDialog.vue'

type Row = Schema<'ImportedUser'>

const { reload } = defineProps<{ reload: () => unknown }>()

const maxBytes = 2 << 20
/** The content is kept, so that what is imported is what was previewed, even if the file changes on the disk. */
const chosen = shallowRef<{ name: string; file: string }>()
const preview = shallowRef<Schema<'ImportedUsers'>>()
const problem = ref('')
const renews = ref(false)
/** An import of the chosen file got no answer, so it may have added rows whose passwords nobody has. */
let wasUnanswered = false

const rows = computed(() => preview.value?.rows ?? [])
const count = (matches: (row: Row) => unknown) => rows.value.filter(matches).length
const invalid = computed(() => count((row) => row.result === 'invalid'))
const warned = computed(() => count((row) => row.warning))
const toAdd = computed(() => count((row) => row.result === 'new'))
const unused = computed(() => rows.value.filter((row) => row.password_unused))
const toRenew = computed(() => (renews.value ? unused.value : []))
const isReady = computed(() => invalid.value === 0 && toAdd.value + toRenew.value.length > 0)
const action = computed(() => {
  if (!preview.value) return chosen.value ? t('check') : t('import')
  if (!isReady.value) return t('import')
  return toAdd.value > 0 ? t('importCount', { n: toAdd.value }) : t('renewCount', { n: toRenew.value.length })
})

const send = (body: Body<'post', '/api/admin/users/import'>) => api.post('/api/admin/users/import', { body })
const idsOf = (some: Row[]) => some.map((row) => row.user_id)

async function check(file: string) {
  problem.value = ''
  try {
    preview.value = await send({ file, dry_run: true })
  } catch (thrown) {
    const error = asApiError(thrown)
    problem.value = error.status === 413 && !error.code ? t('refusedByProxy') : error.message
  }
}

const choose = useAction(async (picked: File) => {
  chosen.value = undefined
  preview.value = undefined
  renews.value = false
  wasUnanswered = false
  if (picked.size > maxBytes) {
    problem.value = t('tooLarge')
    return
  }
  chosen.value = { name: picked.name, file: await base64Of(picked) }
  await check(chosen.value.file)
})

// Without the reset, a file that has been corrected could not be chosen again under its name.
const picker = useFileDialog({ accept: '.csv,.xlsx,.txt,.tsv', multiple: false, reset: true })
picker.onChange((files) => files?.[0] && void choose.run(files[0]))

const template = useAction(() => api.download('/api/admin/users/import-template'))

/**
 * A repeat of a request whose reply was lost has no passwords, so those are made up again, for its rows only.
 * A row that a colleague has imported since the preview keeps the password that they were given.
 */
async function importWithPasswords(file: string) {
  let reply = await send({ file, renew_passwords_of: idsOf(toRenew.value) })
  const added = reply.rows.filter((row) => row.result === 'added')
  const maybeAdded = wasUnanswered ? rows.value.filter((row) => row.result === 'new') : []
  const wanted = new Set([...added, ...maybeAdded, ...toRenew.value].map((row) => row.line))
  const isOwed = (row: Row) => wanted.has(row.line) && !row.password && (row.result === 'added' || row.password_unused)
  // The first renewal may itself be the repeat of one whose reply was lost.
  for (let tries = 0; tries < 2 && reply.rows.some(isOwed) && !reply.rows.some((row) => row.password); tries++) {
    reply = await send({ file, renew_passwords_of: idsOf(reply.rows.filter(isOwed)) })
  }
  return { added: added.length, reply }
}

const isImporting = ref(false)

async function submit() {
  const file = chosen.value?.file ?? ''
  if (!preview.value) return check(file)
  isImporting.value = true
  try {
    const { added, reply } = await importWithPasswords(file)
    const withPasswords = reply.rows.filter((row) => row.password)
    reload()
    if (withPasswords.length > 0) openDialog(PasswordsDialog, { rows: withPasswords, added })
    else preview.value = reply
  } catch (thrown) {
    const error = asApiError(thrown)
    if (error.code === 'IMPORT_INVALID') preview.value = error.data as Schema<'ImportedUsers'>
    if (error.status > 0 && error.status < 500) throw error
    wasUnanswered = true
    throw new ApiError(t('noAnswer'))
  } finally {
    isImporting.value = false
  }
}
</script>

<template>
  <FormDialog
    v-model="dialog.open"
    :title="t('import')"
    :action
    :disabled="!chosen || choose.busy || (preview && !isReady)"
    :width="680"
    :submit
    stays-open
  >
    <p v-if="!preview" class="muted">{{ t('about') }}</p>
    <FormField :label="t('file')" :hint="preview ? undefined : t('fileHint')" :problem>
      <div class="row files">
        <ElButton :icon="Paperclip" :loading="choose.busy" :disabled="isImporting" @click="picker.open()">
          {{ t('chooseFile') }}
        </ElButton>
        {{ chosen?.name }}
      </div>
    </FormField>
    <div v-if="!preview">
      <ElButton link type="primary" :icon="Download" :loading="template.busy" @click="template.run()">
        {{ t('template') }}
      </ElButton>
    </div>
    <template v-else>
      <NoticeBar v-if="invalid > 0" tone="danger">{{ t('invalid', { n: invalid }) }}</NoticeBar>
      <NoticeBar v-else-if="toAdd === 0" tone="info">{{ t('nothingNew') }}</NoticeBar>
      <NoticeBar v-else tone="success">
        {{ t('ready', { n: toAdd, cash: formatMoney(preview.total_cash), bonus: formatMoney(preview.total_bonus) }) }}
        <p v-if="preview.total_cash > 0">{{ t('openingCashIs') }}</p>
      </NoticeBar>
      <NoticeBar v-if="warned > 0 || preview.ignored_columns.length > 0" tone="warning">
        <p v-if="warned > 0">{{ t('warned', { n: warned }) }}</p>
        <p v-if="preview.ignored_columns.length > 0">
          {{ t('ignored', { columns: preview.ignored_columns.join(' / ') }) }}
        </p>
      </NoticeBar>
      <ImportRows :rows />
      <CheckField
        v-if="invalid === 0 && unused.length > 0"
        v-model="renews"
        :label="t('renew', { n: unused.length })"
        :hint="t('renewHint')"
        :disabled="isImporting"
      />
    </template>
  </FormDialog>
</template>

<style scoped>
.files {
  overflow-wrap: anywhere;
}
</style>
