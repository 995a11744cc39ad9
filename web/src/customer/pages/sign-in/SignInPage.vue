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
    <RouterLink to="/forgot-password">{{ t('forgotten') }}</RouterLink>
    <NoticeBar v-if="site.facts?.demo" tone="neutral" class="small">
      {{ t('demo', { phone: '13800138000', password: 'Demo123@' }) }}
    </NoticeBar>
    <RouterLink v-if="site.facts?.self_registration" to="/register">{{ t('noAccount') }}</RouterLink>
    <p v-else class="muted small">{{ t('needAccount') }}</p>
  </WelcomeFrame>
</template>
