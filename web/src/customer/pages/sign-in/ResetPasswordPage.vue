<script setup lang="ts">
import { ElButton } from 'element-plus'
import { reactive, ref, watch } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { api, ApiError } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { useSession } from '@/shared/session'
import { useLoad } from '@/shared/useLoad'
import LinkButton from '../../components/LinkButton.vue'
import PasswordFields from '../../components/PasswordFields.vue'
import { t } from './resetMessages'
import WelcomeFrame from './WelcomeFrame.vue'

const route = useRoute()
const router = useRouter()
const session = useSession()
const token = ref<string>(history.state?.token ?? '')
const isDone = ref(false)
const form = reactive({ next: '', again: '' })

// The token leaves the address, which a later redirect could send to the server, and outlasts a reload in the history.
watch(
  () => route.hash,
  (hash) => {
    if (!hash) return
    token.value = hash.slice(1)
    isDone.value = false
    void router.replace({ hash: '', state: { token: token.value } })
  },
  { immediate: true },
)

const isVoid = (error: unknown) => error instanceof ApiError && error.code === 'RESET_LINK_INVALID'

const works = useLoad(async () => {
  if (!token.value) return false
  try {
    await api.post('/api/auth/reset-password/check', { body: { token: token.value } })
    return true
  } catch (error) {
    if (isVoid(error)) return false
    throw error
  }
})

async function submit() {
  try {
    await api.post('/api/auth/reset-password', { body: { token: token.value, new_password: form.next } })
    isDone.value = true
  } catch (error) {
    if (!isVoid(error)) throw error
  }
  token.value = ''
  Object.assign(form, { next: '', again: '' })
}

/** A sign-in that this browser still holds has just been revoked, or is somebody else's. */
const toSignIn = () => (session.account ? session.end() : router.replace('/sign-in'))
</script>

<template>
  <WelcomeFrame :title="t('resetTitle')">
    <template v-if="isDone">
      <NoticeBar tone="success">{{ t('done') }}</NoticeBar>
      <ElButton type="primary" size="large" @click="toSignIn">{{ t('toSignIn') }}</ElButton>
    </template>
    <LoadState v-else v-slot="{ data: isOpen }" :load="works">
      <AppForm v-if="isOpen" v-slot="{ busy }" :submit size="large">
        <PasswordFields v-model:next="form.next" v-model:again="form.again" />
        <ElButton type="primary" native-type="submit" :loading="busy" :disabled="form.next !== form.again">
          {{ t('save') }}
        </ElButton>
      </AppForm>
      <template v-else>
        <NoticeBar tone="warning">{{ t('void') }}</NoticeBar>
        <LinkButton to="/forgot-password" type="primary" size="large">{{ t('askAgain') }}</LinkButton>
      </template>
    </LoadState>
  </WelcomeFrame>
</template>
