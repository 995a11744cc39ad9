<script setup lang="ts">
import PageHeader from '@/shared/components/PageHeader.vue'
import TabbedViews from '@/staff/components/TabbedViews.vue'
import type { Tab } from '@/staff/components/tabs'
import { t } from './messages'
import PlanList from './PlanList.vue'
import RulesView from './RulesView.vue'
import SettingHistory from './SettingHistory.vue'
import SiteView from './SiteView.vue'

const tabs: Tab[] = [
  { value: 'rules', title: ['价格与规则', 'Price and rules'], component: RulesView },
  { value: 'plans', title: ['机型', 'Plans'], component: PlanList },
  { value: 'site', title: ['站点', 'Site'], component: SiteView },
  { value: 'history', title: ['修改历史', 'History'], component: SettingHistory },
]
</script>

<template>
  <PageHeader />
  <TabbedViews :label="t('settings')" :tabs />
</template>
