<script setup lang="ts">
import { api } from '@/shared/api'
import LoadState from '@/shared/components/LoadState.vue'
import { legalKinds } from '@/shared/legal'
import { useLoad } from '@/shared/useLoad'
import LegalPanel from './LegalPanel.vue'
import LogoPanel from './LogoPanel.vue'
import { t } from './messages'
import { siteSettings } from './sections'
import SettingsForm from './SettingsForm.vue'

const load = useLoad(() => api.get('/api/admin/config'))
</script>

<template>
  <LoadState v-slot="{ data }" :load>
    <div class="columns">
      <SettingsForm :title="t('nameAndFilings')" :settings="siteSettings" :values="data" />
      <LogoPanel />
    </div>
    <div class="columns"><LegalPanel v-for="kind in legalKinds" :key="kind" :kind /></div>
  </LoadState>
</template>
