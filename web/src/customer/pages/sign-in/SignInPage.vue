<script setup lang="ts">
import { RouterLink } from 'vue-router'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import SignInForm from '@/shared/shell/SignInForm.vue'
import { useSite } from '@/shared/site'
import { t } from './messages'
import { signIn } from './signIn'
import WelcomeFrame from './WelcomeFrame.vue'

const site = useSite()
</script>

<template>
  <WelcomeFrame :title="t('title')">
    <SignInForm :account-label="t('phone')" account-type="tel" :sign-in />
    <NoticeBar v-if="site.facts?.demo" tone="neutral" class="small">
      {{ t('demo', { phone: '13800138000', password: 'Demo123@' }) }}
    </NoticeBar>
    <RouterLink v-if="site.facts?.self_registration" to="/register">{{ t('noAccount') }}</RouterLink>
    <p class="muted small">{{ t(site.facts?.self_registration ? 'forgotten' : 'forgottenOrNew') }}</p>
  </WelcomeFrame>
</template>
