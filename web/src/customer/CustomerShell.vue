<script setup lang="ts">
import { Wallet } from '@lucide/vue'
import { computed } from 'vue'
import { RouterLink, useRoute } from 'vue-router'
import { formatBalance } from '@/shared/format'
import AppShell from '@/shared/shell/AppShell.vue'
import ConditionBadge from './components/ConditionBadge.vue'
import ContactWarning from './ContactWarning.vue'
import EndingWarning from './EndingWarning.vue'
import { useFeatures } from './features'
import IdleWarning from './IdleWarning.vue'
import { saveLanguage } from './language'
import { useLive } from './live'
import { balanceLabel, word } from './words'
import { useProfile } from './profile'
import { canManage, runsTeam } from './roles'
import { useNoticeAlerts } from './useNoticeAlerts'

const route = useRoute()
const live = useLive()
const profile = useProfile()
const showsBadge = computed(() => live.pc?.status === 'running' && route.path !== '/')
useFeatures()
useNoticeAlerts()
</script>

<template>
  <AppShell
    :caption="profile.load.data?.phone"
    :outdated-note="live.pc || runsTeam ? word('stillBilled') : undefined"
    @language-chosen="saveLanguage"
  >
    <template #bar>
      <RouterLink v-if="live.pc && showsBadge" to="/" class="plain">
        <ConditionBadge :pc="live.pc" />
      </RouterLink>
      <RouterLink v-if="live.state" :to="canManage ? '/top-up' : '/bills'" class="plain balance">
        <Wallet :size="16" class="muted" />
        <span class="muted" :class="{ word: canManage || showsBadge }">{{ balanceLabel() }}</span>
        <b>{{ formatBalance(live.balance) }}</b>
      </RouterLink>
    </template>
    <template #banner>
      <ContactWarning />
      <EndingWarning />
      <IdleWarning />
    </template>
  </AppShell>
</template>

<style scoped>
.plain {
  display: flex;
  color: inherit;
  text-decoration: none;
  white-space: nowrap;
}
.balance {
  align-items: center;
  gap: 6px;
  padding: 5px 12px;
  border: 1px solid var(--line);
  border-radius: 99px;
  background: var(--surface);
}
b {
  font-weight: 620;
}
@media (max-width: 640px) {
  .word {
    display: none;
  }
  .plain + .balance svg {
    display: none;
  }
}
</style>
