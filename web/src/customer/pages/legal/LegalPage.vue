<script setup lang="ts">
import { FileText } from '@lucide/vue'
import { RouterLink } from 'vue-router'
import { api } from '@/shared/api'
import EmptyState from '@/shared/components/EmptyState.vue'
import LegalText from '@/shared/components/LegalText.vue'
import LoadState from '@/shared/components/LoadState.vue'
import { say } from '@/shared/i18n'
import { legalTitles, type LegalKind } from '@/shared/legal'
import BrandMark from '@/shared/shell/BrandMark.vue'
import PreferenceButtons from '@/shared/shell/PreferenceButtons.vue'
import SiteFooter from '@/shared/shell/SiteFooter.vue'
import { useLoad } from '@/shared/useLoad'
import { t } from './messages'

const props = defineProps<{ kind: LegalKind }>()
const load = useLoad(() => api.get('/api/site/legal/{kind}', { path: { kind: props.kind } }))
</script>

<template>
  <div class="stack legal">
    <header>
      <RouterLink to="/"><BrandMark /></RouterLink>
      <PreferenceButtons />
    </header>
    <main class="card stack">
      <h1>{{ say(legalTitles[kind]) }}</h1>
      <LoadState v-slot="{ data }" :load>
        <LegalText v-if="data.version" :text="data" />
        <EmptyState v-else :icon="FileText" :title="t('none')" />
      </LoadState>
    </main>
    <SiteFooter />
  </div>
</template>

<style scoped>
.legal {
  max-width: 820px;
  margin: 0 auto;
  padding: 20px 16px;
}
header {
  display: flex;
  align-items: center;
  justify-content: space-between;
}
header a {
  min-width: 0;
  color: inherit;
  text-decoration: none;
}
main {
  padding: clamp(18px, 5vw, 44px);
}
</style>
