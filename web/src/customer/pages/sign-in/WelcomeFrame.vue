<script setup lang="ts">
import { useSession } from '@/shared/session'
import SignInFrame from '@/shared/shell/SignInFrame.vue'
import { useSite } from '@/shared/site'
import { saveLanguage, saveLanguageAtSignIn } from '../../language'
import { word } from '../../words'
import { t } from './messages'

defineProps<{ title: string }>()
const session = useSession()
const site = useSite()
</script>

<template>
  <SignInFrame
    :title
    :headline="t('headline')"
    :points="[t('byMinute'), t('prepaid'), t('remote')]"
    @language-chosen="session.account ? saveLanguage() : saveLanguageAtSignIn()"
  >
    <slot />
    <div v-if="site.facts" class="muted small">
      <p v-if="site.facts.support_contact">{{ word('support', { contact: site.facts.support_contact }) }}</p>
      <p>{{ t('version', { version: site.facts.version }) }}</p>
    </div>
  </SignInFrame>
</template>
