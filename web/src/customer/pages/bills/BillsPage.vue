<script setup lang="ts">
import { computed } from 'vue'
import { api } from '@/shared/api'
import DataChart from '@/shared/components/DataChart.vue'
import LoadState from '@/shared/components/LoadState.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import SpendingStats from '@/shared/components/SpendingStats.vue'
import TabBar from '@/shared/components/TabBar.vue'
import { formatTotal } from '@/shared/format'
import { useFilters } from '@/shared/useFilters'
import { useLoad } from '@/shared/useLoad'
import { canManage, runsTeam } from '../../roles'
import ChangeList from './ChangeList.vue'
import MemberSpending from './MemberSpending.vue'
import { t } from './messages'
import MinuteList from './MinuteList.vue'
import SessionList from './SessionList.vue'
import StatementView from './StatementView.vue'

const view = useFilters({ tab: 'sessions', start_date: '', end_date: '', member_id: '' })
const tabs = computed(() => {
  const offered = {
    sessions: true,
    members: runsTeam.value,
    minutes: true,
    changes: canManage.value,
    statement: canManage.value,
  }
  const names = Object.keys(offered) as (keyof typeof offered)[]
  return names.filter((name) => offered[name]).map((value) => ({ value, label: t(value) }))
})
const tab = computed(() => tabs.value.find(({ value }) => value === view.tab)?.value ?? 'sessions')
const scope = computed(() => {
  if (runsTeam.value) return t('wholeTeam')
  return canManage.value ? undefined : t('ownOnly')
})

const totals = useLoad(() => Promise.all([api.get('/api/user/me'), api.get('/api/user/statistics')]), {
  everyMs: 15_000,
})

/** The chart holds 366 days, so of a longer period it shows the end. The server's today may be ahead of ours. */
function firstChartedDay() {
  const last = Date.parse(view.end_date) || Date.now()
  const earliest = new Date(last - (view.end_date ? 365 : 363) * 86_400_000).toISOString().slice(0, 10)
  return view.start_date && view.start_date < earliest ? earliest : view.start_date
}

/** The chart follows the list below it, and only these lists can be narrowed to one person. */
const chartedMember = computed(() =>
  runsTeam.value && ['sessions', 'minutes', 'changes'].includes(tab.value) ? view.member_id : '',
)
const chartTitle = computed(() => t(chartedMember.value ? 'dailyOfMember' : 'daily'))

const trend = useLoad(async () => {
  const member_id = chartedMember.value ? Number(chartedMember.value) : undefined
  const query = { start_date: firstChartedDay(), end_date: view.end_date, member_id }
  return (await api.get('/api/billing/trend', { query })).items
})
</script>

<template>
  <PageHeader :description="scope" />
  <LoadState v-slot="{ data: [user, statistics] }" :load="totals">
    <SpendingStats :statistics :user="canManage ? user : undefined" />
  </LoadState>
  <PanelCard
    :title="chartTitle"
    :description="trend.data?.length ? `${trend.data[0]?.date} – ${trend.data.at(-1)?.date}` : ''"
  >
    <LoadState v-slot="{ data: days }" :load="trend">
      <DataChart
        kind="bar"
        :label="chartTitle"
        :categories="days.map((day) => day.date)"
        :series="[{ name: t('spending'), values: days.map((day) => day.amount) }]"
        :format="formatTotal"
      />
    </LoadState>
  </PanelCard>
  <TabBar :label="t('views')" :tabs :current="tab" />
  <MinuteList v-if="tab === 'minutes'" />
  <ChangeList v-else-if="tab === 'changes'" />
  <StatementView v-else-if="tab === 'statement'" />
  <MemberSpending v-else-if="tab === 'members'" />
  <SessionList v-else />
</template>
