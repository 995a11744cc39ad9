<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, reactive, ref, watch } from 'vue'
import { RouterLink } from 'vue-router'
import { api, ApiError } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import TextField from '@/shared/components/TextField.vue'
import { language } from '@/shared/i18n'
import { kindsInForce } from '@/shared/legal'
import { useSite } from '@/shared/site'
import ConsentField from './ConsentField.vue'
import { t } from './messages'
import { signIn } from './signIn'
import WelcomeFrame from './WelcomeFrame.vue'

const site = useSite()
const form = reactive({ company_name: '', contact_name: '', phone: '', email: '', password: '' })
const kinds = computed(() => kindsInForce(site.facts))
const accepted = ref(false)
const unticked = ref(false)
// A tick stands only for the versions that were in force when it was made.
watch([() => site.facts?.terms_version, () => site.facts?.privacy_version], () => (accepted.value = false))

async function register() {
  const { terms_version, privacy_version } = site.facts ?? {}
  try {
    await api.post('/api/auth/register', {
      body: { ...form, language: language.value, terms_version, privacy_version },
    })
  } catch (error) {
    if (error instanceof ApiError && error.code.startsWith('CONSENT_')) await site.load.reload()
    throw error
  }
}

async function submit() {
  unticked.value = kinds.value.length > 0 && !accepted.value
  if (unticked.value) return
  await register()
  await signIn(form.phone, form.password, false)
}
</script>

<template>
  <WelcomeFrame :title="t('registerTitle')">
    <NoticeBar v-if="site.facts?.self_registration === false" tone="info">{{ t('closed') }}</NoticeBar>
    <AppForm v-else v-slot="{ busy }" :submit size="large">
      <TextField
        v-model="form.company_name"
        name="company_name"
        :label="t('company')"
        autocomplete="organization"
        required
      />
      <TextField v-model="form.contact_name" name="contact_name" :label="t('contact')" autocomplete="name" required />
      <TextField v-model="form.phone" name="phone" :label="t('phone')" type="tel" autocomplete="username" required />
      <TextField
        v-if="site.facts?.password_reset_by_mail"
        v-model="form.email"
        name="email"
        :label="t('email')"
        :hint="t('emailHint')"
        inputmode="email"
        autocomplete="email"
      />
      <TextField
        v-model="form.password"
        name="password"
        :label="t('password')"
        :hint="t('passwordHint')"
        type="password"
        autocomplete="new-password"
        show-password
        required
      />
      <ConsentField v-if="kinds.length > 0" v-model="accepted" :kinds />
      <p v-if="unticked && !accepted" class="small danger toned" role="alert">{{ t('acceptFirst') }}</p>
      <ElButton type="primary" native-type="submit" :loading="busy">{{ t('register') }}</ElButton>
    </AppForm>
    <RouterLink to="/sign-in">{{ t('haveAccount') }}</RouterLink>
  </WelcomeFrame>
</template>
