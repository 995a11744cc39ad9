<script setup lang="ts">
import { ElButton } from 'element-plus'
import { ref } from 'vue'
import { RouterLink } from 'vue-router'
import { api } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import TextField from '@/shared/components/TextField.vue'
import { useSite } from '@/shared/site'
import { t } from './resetMessages'
import WelcomeFrame from './WelcomeFrame.vue'

const site = useSite()
const phone = ref('')
const askedFor = ref('')

async function submit() {
  askedFor.value = ''
  const typed = phone.value
  await api.post('/api/auth/forgot-password', { body: { phone: typed } })
  askedFor.value = typed
}
</script>

<template>
  <WelcomeFrame :title="t('forgotTitle')">
    <NoticeBar v-if="site.facts?.password_reset_by_mail === false" tone="info">
      {{ t('noMail') }} {{ t('whomToAsk') }}
    </NoticeBar>
    <template v-else>
      <NoticeBar v-if="askedFor" tone="info">{{ t('asked', { phone: askedFor }) }}</NoticeBar>
      <p v-else class="muted">{{ t('how') }}</p>
      <AppForm v-slot="{ busy }" :submit size="large">
        <TextField v-model="phone" name="phone" :label="t('phone')" type="tel" autocomplete="username" required />
        <ElButton :type="askedFor ? 'default' : 'primary'" native-type="submit" :loading="busy">
          {{ t(askedFor ? 'sendAgain' : 'send') }}
        </ElButton>
      </AppForm>
      <p class="muted small">{{ t('noLetter') }} {{ t('whomToAsk') }}</p>
    </template>
    <RouterLink to="/sign-in">{{ t('back') }}</RouterLink>
  </WelcomeFrame>
</template>
