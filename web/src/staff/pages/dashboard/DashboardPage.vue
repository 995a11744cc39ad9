<script setup lang="ts">
import { Activity, Monitor, TrendingUp, Users, Wallet } from '@lucide/vue'
import { ElSegmented } from 'element-plus'
import { computed } from 'vue'
import { api } from '@/shared/api'
import DataChart from '@/shared/components/DataChart.vue'
import LoadState from '@/shared/components/LoadState.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import StatCard from '@/shared/components/StatCard.vue'
import { formatMinutes, formatNumber, formatTotal } from '@/shared/format'
import { pcStates, stateText } from '@/shared/status'
import { useFilters } from '@/shared/useFilters'
import { useLoad } from '@/shared/useLoad'
import { bookkeepers, may, superAdmins } from '@/staff/roles'
import { word } from '@/staff/words'
import LiveLists from './LiveLists.vue'
import { t } from './messages'
import OpenAlerts from './OpenAlerts.vue'
import SetupChecklist from './SetupChecklist.vue'

const filters = useFilters({ days: '7' })
const periods = computed(() => [7, 30, 90].map((n) => ({ value: String(n), label: t('days', { n }) })))
const load = useLoad(() => api.get('/api/admin/dashboard', { query: { days: Number(filters.days) } }), {
  everyMs: 10_000,
})

const stateColors: Record<string, string> = {
  running: '--chart-1',
  creating: '--chart-2',
  starting: '--chart-3',
  stopping: '--chart-4',
  deleting: '--warning',
  error: '--chart-5',
}
const fleet = computed(() => Object.entries(load.data?.charts.container_status ?? {}))
</script>

<template>
  <PageHeader><ElSegmented v-model="filters.days" :options="periods" :aria-label="t('period')" /></PageHeader>
  <LoadState v-slot="{ data: { overview, statistics, charts } }" :load>
    <OpenAlerts v-if="overview.unresolved_alerts > 0 && may(bookkeepers)" :count="overview.unresolved_alerts" />
    <SetupChecklist v-if="may(superAdmins)" />
    <div class="stats">
      <StatCard
        :icon="Users"
        :label="t('users')"
        :value="formatNumber(overview.total_users)"
        :hint="t('newToday', { n: statistics.today.new_users })"
      />
      <StatCard
        :icon="Monitor"
        :label="t('pcs')"
        :value="formatNumber(overview.total_containers)"
        :hint="t('newToday', { n: statistics.today.new_containers })"
      />
      <StatCard
        :icon="Activity"
        :label="t('running')"
        :value="formatNumber(overview.running_containers)"
        :hint="t('ranToday', { time: formatMinutes(statistics.today.total_running_minutes) })"
      />
      <StatCard
        :icon="TrendingUp"
        :label="t('todayIncome')"
        :value="formatTotal(overview.today_income)"
        :hint="t('month', { amount: formatTotal(statistics.this_month.total_income) })"
      />
      <StatCard
        :icon="Wallet"
        :label="t('totalBalance')"
        :value="formatTotal(overview.total_balance)"
        :hint="t('balanceHint')"
      />
    </div>
    <div class="columns">
      <PanelCard :title="t('incomeTrend')">
        <DataChart
          kind="bar"
          :label="t('incomeTrend')"
          :categories="charts.income_trend.map((day) => day.date)"
          :series="[{ name: word('income'), values: charts.income_trend.map((day) => day.amount) }]"
          :format="formatTotal"
        />
      </PanelCard>
      <PanelCard :title="t('pcStatus')">
        <DataChart
          kind="pie"
          :label="t('pcStatus')"
          :categories="fleet.map(([state]) => stateText(pcStates, state))"
          :series="[{ name: word('pc'), values: fleet.map(([, count]) => count) }]"
          :colors="fleet.map(([state]) => stateColors[state] ?? '--chart-6')"
        />
      </PanelCard>
      <PanelCard :title="t('growth')">
        <DataChart
          kind="line"
          :label="t('growth')"
          :categories="charts.user_growth.map((day) => day.date)"
          :series="[{ name: t('users'), values: charts.user_growth.map((day) => day.total_users) }]"
        />
      </PanelCard>
    </div>
    <LiveLists v-if="may(bookkeepers)" />
  </LoadState>
</template>
