<script setup lang="ts">
import { nextTick, ref } from 'vue'
import { api, ApiError } from '@/shared/api'
import { useSession } from '@/shared/session'
import SignInForm from '@/shared/shell/SignInForm.vue'
import SignInFrame from '@/shared/shell/SignInFrame.vue'
import CodeField from '@/staff/components/CodeField.vue'
import { t } from './messages'

const session = useSession()
/** The account that has been asked for a code, if one has. */
const askedOf = ref('')
const code = ref('')

async function signIn(username: string, password: string, remember: boolean) {
  const body = { username, password, code: code.value || undefined }
  try {
    const { admin, ...grant } = await api.post('/api/auth/admin/login', { body })
    session.begin(grant, { id: admin.id, name: admin.username, role: admin.role }, remember)
  } catch (error) {
    if (!(error instanceof ApiError && error.code === 'SECOND_FACTOR_REQUIRED')) throw error
    askedOf.value = username
    await nextTick()
    document.querySelector<HTMLElement>('[autocomplete=one-time-code]')?.focus()
  }
}
</script>

<template>
  <SignInFrame :title="t('title')" :headline="t('headline')" :points="[t('fleet'), t('books'), t('log')]">
    <SignInForm :account-label="t('username')" :sign-in>
      <template #default="{ account }"><CodeField v-if="askedOf && askedOf === account" v-model="code" /></template>
    </SignInForm>
    <p class="muted small">{{ t(askedOf ? 'lostPhone' : 'forgotten') }}</p>
  </SignInFrame>
</template>
