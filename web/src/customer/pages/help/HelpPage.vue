<script setup lang="ts">
import { computed } from 'vue'
import LoadState from '@/shared/components/LoadState.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import { say } from '@/shared/i18n'
import { useSession } from '@/shared/session'
import { useSite } from '@/shared/site'
import StepList from '../../components/StepList.vue'
import { useLive } from '../../live'
import LauncherSetup from '../../native/LauncherSetup.vue'
import { useLaunchers } from '../../native/useLaunchers'
import { word } from '../../words'
import { questions, t } from './messages'

const session = useSession()
const site = useSite()
const live = useLive()
const launchers = useLaunchers()
// The stream follows a change by staff, but only for a customer who has a PC.
const inBrowser = computed(() => live.pc?.browser_desktop ?? site.facts?.browser_desktop)
const ownQuestions = computed(() => questions.filter(({ roles }) => session.may(roles)))
</script>

<template>
  <PageHeader :description="site.facts?.support_contact && word('support', { contact: site.facts.support_contact })" />
  <PanelCard v-if="inBrowser" :title="t('browser')" :description="t('browserAbout')">
    <ul>
      <li>{{ t('browserOpen') }}</li>
      <li>{{ t('browserInput') }}</li>
      <li>{{ t('browserText') }}</li>
      <li>{{ t('browserLimits') }}</li>
      <li>
        <b>{{ t('browserBilling') }}</b>
      </li>
    </ul>
  </PanelCard>
  <div class="columns">
    <PanelCard :title="t('launcher')" :description="t('launcherAbout')">
      <LoadState v-slot="{ data }" :load="launchers"><LauncherSetup :launchers="data" /></LoadState>
    </PanelCard>
    <PanelCard :title="t('file')" :description="t('fileAbout')">
      <StepList>
        <li>{{ t('fileClient') }}</li>
        <li>{{ t('fileDownload') }}</li>
        <li>{{ t('filePassword') }}</li>
      </StepList>
      <h3>{{ t('warning') }}</h3>
      <p class="muted">{{ t('warningWhy') }}</p>
      <ul>
        <li>{{ t('warningFirst') }}</li>
        <li>{{ t('warningEachTime') }}</li>
        <li>{{ t('warningStrangers') }}</li>
      </ul>
    </PanelCard>
  </div>
  <PanelCard :title="t('questions')" flush>
    <details v-for="({ question, answer }, index) in ownQuestions" :key="index" :open="index === 0">
      <summary>{{ say(question) }}</summary>
      <p class="muted">{{ say(answer) }}</p>
    </details>
  </PanelCard>
</template>

<style scoped>
ul {
  display: grid;
  gap: 10px;
  margin: 0;
  padding-left: 20px;
}
details {
  border-top: 1px solid var(--line);
}
summary {
  padding: 14px 20px;
  font-weight: 550;
  outline-offset: -2px;
  cursor: pointer;
}
details p {
  max-width: 860px;
  padding: 0 20px 16px 35px;
}
</style>
