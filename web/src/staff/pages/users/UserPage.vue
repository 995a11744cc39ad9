<script setup lang="ts">
import { Monitor } from '@lucide/vue'
import { computed, ref } from 'vue'
import { RouterLink, useRoute, useRouter } from 'vue-router'
import { api, type Schema } from '@/shared/api'
import DataChart from '@/shared/components/DataChart.vue'
import EmptyState from '@/shared/components/EmptyState.vue'
import FactList from '@/shared/components/FactList.vue'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import SpendingStats from '@/shared/components/SpendingStats.vue'
import { formatMoney, formatTime, formatTotal } from '@/shared/format'
import { common } from '@/shared/messages'
import { stateText } from '@/shared/status'
import { useLoad } from '@/shared/useLoad'
import AccountStatus from '@/staff/components/AccountStatus.vue'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import TabbedViews from '@/staff/components/TabbedViews.vue'
import type { Tab } from '@/staff/components/tabs'
import { hasApps } from '@/staff/features'
import { fieldName } from '@/staff/fields'
import { admins } from '@/staff/roles'
import { languages, tiers } from '@/staff/states'
import { word } from '@/staff/words'
import CustomerApps from '../apps/CustomerApps.vue'
import StatementView from '../finance/StatementView.vue'
import { createPC, deletePC, pcActions } from '../fleet/actions'
import PCFacts from '../fleet/PCFacts.vue'
import PCList from '../fleet/PCList.vue'
import SavedImageList from '../images/SavedImageList.vue'
import { customerLogs } from '../logs/tabs'
import OrderList from '../top-ups/OrderList.vue'
import UsageRecords from '../usage/UsageRecords.vue'
import { userActions } from './actions'
import ConsentList from './ConsentList.vue'
import MemberList from './MemberList.vue'
import { t } from './messages'

const props = defineProps<{ id: string }>()

const commonTabs: Tab[] = [
  ...customerLogs,
  { value: 'statement', title: ['对账单', 'Statement'], component: StatementView },
  { value: 'orders', title: ['充值订单', 'Orders'], component: OrderList },
  { value: 'images', title: ['镜像', 'Images'], component: SavedImageList, roles: admins },
]

const appTabs: Tab[] = [
  { value: 'apps', title: ['应用授权', 'Apps'], component: CustomerApps },
  { value: 'usage', title: ['应用用量', 'App usage'], component: UsageRecords },
]

const teamTabs: Tab[] = [
  { value: 'pcs', title: ['全部云电脑', 'All PCs'], component: PCList, roles: admins },
  { value: 'members', title: ['成员', 'Members'], component: MemberList },
]

/** Lowering the limit removes nobody. */
const hasTeam = (user: Schema<'Profile'>) => user.max_members > 0 || user.member_count > 0

function tabsOf(user: Schema<'Profile'>) {
  const tabs = hasApps() ? [...commonTabs, ...appTabs] : commonTabs
  // A deleted customer has no key, and can be entitled to nothing.
  if (user.deleted_at) return tabs.filter((tab) => tab.value !== 'apps')
  // Where the default allows everyone members, most customers still have none, and open on their balance.
  if (user.member_count > 0) return [...teamTabs, ...tabs]
  return hasTeam(user) ? [...tabs, ...teamTabs] : tabs
}

const route = useRoute()
const router = useRouter()
const load = useLoad(
  () => api.get('/api/admin/users/{id}', { path: { id: props.id }, query: { include_deleted: true } }),
  { everyMs: 10_000 },
)
/** Counts the changes made here, so that the records below are read again after each. */
const changes = ref(0)
/** An alert links here for its PC, which the customer may have replaced since. */
const linkedPC = computed(() => Number(route.query.container_id))

async function refresh() {
  await load.reload()
  changes.value++
}

function profile(user: Schema<'Profile'>) {
  const tier = stateText(tiers, user.tier)
  return [
    { label: common('status'), slot: 'status' },
    { label: t('contact'), value: user.contact_name },
    { label: t('phone'), value: user.phone },
    { label: t('emailAddress'), value: user.email },
    { label: t('tier'), value: user.tier_pinned ? t('pinned', { tier }) : tier },
    { label: t('dailyCap'), value: user.daily_cap ? formatMoney(user.daily_cap) : t('none') },
    ...(hasTeam(user)
      ? [{ label: word('members'), value: t('membersOfMax', { n: user.member_count, max: user.max_members }) }]
      : []),
    { label: fieldName('max_images'), value: user.max_images },
    { label: t('language'), value: stateText(languages, user.language) },
    { label: word('created'), value: formatTime(user.created_at) },
    { label: word('lastLogin'), value: formatTime(user.last_login_at) },
    { label: t('consents'), slot: 'consents' },
  ]
}
</script>

<template>
  <PageHeader :title="load.data?.user.company_name" :description="word('customerNumber', { id })" back="/users">
    <ActionButtons
      v-if="load.data"
      :actions="userActions(load.data.user, refresh, () => router.replace('/users'))"
      large
    />
  </PageHeader>
  <LoadState v-slot="{ data: { user, container, statistics, trend, consents } }" :load>
    <NoticeBar v-if="user.deleted_at" tone="info">
      {{ t('wasDeleted', { time: formatTime(user.deleted_at) }) }}
    </NoticeBar>
    <NoticeBar v-if="user.locked_until" tone="warning">
      {{ word('lockedUntil', { time: formatTime(user.locked_until) }) }}
    </NoticeBar>
    <NoticeBar v-if="linkedPC && linkedPC !== container?.id" tone="info">
      {{ t(hasTeam(user) ? 'notOwnersPC' : 'otherPC', { id: linkedPC }) }}
    </NoticeBar>
    <SpendingStats :statistics :user />
    <div class="columns">
      <PanelCard :title="t('profile')">
        <FactList :facts="profile(user)">
          <template #status><AccountStatus :account="user" /></template>
          <template #consents><ConsentList :consents /></template>
        </FactList>
        <p class="row">
          <RouterLink
            v-for="list in ['refunds', 'invoices', 'alerts'] as const"
            :key="list"
            :to="`/${list}?user_id=${id}`"
          >
            {{ t(`their_${list}`) }}
          </RouterLink>
        </p>
      </PanelCard>
      <PanelCard :title="user.member_count ? t('ownersPC') : word('pc')">
        <template v-if="container" #actions>
          <ActionButtons :actions="[...pcActions(container, refresh), deletePC(container, refresh)]" />
        </template>
        <PCFacts v-if="container" :pc="container" />
        <EmptyState v-else :icon="Monitor" :title="t(user.member_count ? 'ownerHasNoPC' : 'noPC')">
          <ActionButtons v-if="!user.deleted_at" :actions="[createPC({ userId: user.id, memberId: 0 }, refresh)]" />
        </EmptyState>
      </PanelCard>
    </div>
    <PanelCard :title="t('trend')">
      <DataChart
        kind="bar"
        :label="t('trend')"
        :categories="trend.map((day) => day.date)"
        :series="[{ name: t('spending'), values: trend.map((day) => day.amount) }]"
        :format="formatTotal"
      />
    </PanelCard>
    <TabbedViews :key="changes" :label="t('records')" :tabs="tabsOf(user)" :user-id="user.id" />
  </LoadState>
</template>
