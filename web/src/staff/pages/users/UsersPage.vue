<script setup lang="ts">
import { Plus, Upload } from '@lucide/vue'
import { ElButton, ElCheckbox } from 'element-plus'
import { computed, shallowRef } from 'vue'
import { api, type Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import ExportButtons from '@/shared/components/ExportButtons.vue'
import MoneyText from '@/shared/components/MoneyText.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import SearchFilter from '@/shared/components/SearchFilter.vue'
import SelectFilter from '@/shared/components/SelectFilter.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import { formatDate, formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { pcStates, stateOptions } from '@/shared/status'
import { useList } from '@/shared/useList'
import { useLoad } from '@/shared/useLoad'
import AccountStatus from '@/staff/components/AccountStatus.vue'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import type { Action } from '@/staff/components/actions'
import CustomerLink from '@/staff/components/CustomerLink.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { openDialog } from '@/staff/dialog'
import { admins, may } from '@/staff/roles'
import { accountStates, tiers, yesOrNo } from '@/staff/states'
import { word } from '@/staff/words'
import { setStatus, userActions } from './actions'
import ImportDialog from './import/ImportDialog.vue'
import { t } from './messages'
import NewUserDialog from './NewUserDialog.vue'

type User = Schema<'Profile'>

const list = useList('/api/admin/users', {
  filters: ['keyword', 'status', 'tier', 'has_container', 'container_status', 'include_deleted'],
})
const plans = useLoad(() => api.get('/api/admin/plans', { query: { page_size: 1 } }))
/** The default plan comes first, and a balance that cannot start it is low. */
const enough = computed(() => plans.data?.items[0]?.required_balance ?? 0)
const isLow = (user: User) => !user.deleted_at && user.balance < enough.value
const selected = shallowRef<User[]>([])

const liveStates = computed(() => stateOptions(pcStates).filter(({ value }) => value !== 'deleted'))
const columns = computed<Column<User>[]>(() => [
  { key: 'company', label: t('company'), wrap: true },
  { key: 'contact_name', label: t('contact'), wrap: true },
  { key: 'balance', label: word('balance'), align: 'end' },
  { key: 'pc', label: word('pc') },
  { key: 'status', label: common('status') },
  { key: 'created', label: word('created'), text: (row) => formatDate(row.created_at), desktopOnly: true },
  {
    key: 'login',
    label: word('lastLogin'),
    text: (row) => formatTime(row.last_login_at),
    wrap: true,
    desktopOnly: true,
  },
  { key: 'actions', label: common('actions'), align: 'end' },
])
const changeable = computed(() => selected.value.filter((user) => !user.deleted_at))
const bulk = computed<Action[]>(() => [
  {
    label: word('enable'),
    roles: admins,
    when: changeable.value.length > 0,
    run: () => setStatus(changeable.value, 1, list.reload),
  },
  {
    label: word('disable'),
    roles: admins,
    when: changeable.value.length > 0,
    danger: true,
    run: () => setStatus(changeable.value, 0, list.reload),
  },
  {
    label: t('exportChosen'),
    run: () =>
      api.download('/api/admin/users', {
        query: { ids: selected.value.map(({ id }) => id), include_deleted: true, format: 'xlsx' },
      }),
  },
])
</script>

<template>
  <PageHeader>
    <ExportButtons :download="list.download" />
    <ElButton v-if="may(admins)" :icon="Upload" @click="openDialog(ImportDialog, { reload: list.reload })">
      {{ t('import') }}
    </ElButton>
    <ElButton
      v-if="may(admins)"
      type="primary"
      :icon="Plus"
      @click="openDialog(NewUserDialog, { onDone: list.reload })"
    >
      {{ t('newUser') }}
    </ElButton>
  </PageHeader>
  <DataList v-model:selected="selected" :list :columns :label="word('customer')">
    <template #filters>
      <SearchFilter v-model="list.filters.keyword" :label="word('findCustomer')" />
      <SelectFilter v-model="list.filters.status" :label="common('status')" :options="stateOptions(accountStates)" />
      <SelectFilter v-model="list.filters.tier" :label="t('tier')" :options="stateOptions(tiers)" />
      <SelectFilter v-model="list.filters.has_container" :label="t('hasPC')" :options="stateOptions(yesOrNo)" />
      <SelectFilter v-model="list.filters.container_status" :label="t('pcState')" :options="liveStates" />
      <ElCheckbox v-model="list.filters.include_deleted" true-value="true" false-value="">
        {{ t('withDeleted') }}
      </ElCheckbox>
    </template>
    <!-- Always there, so that the rows do not move under the pointer when the first is ticked. -->
    <template #summary>
      <span class="tally">{{ selected.length > 0 ? t('selected', { n: selected.length }) : t('selectHint') }}</span>
      <ActionButtons v-if="selected.length > 0" :actions="bulk" :shown="3" />
    </template>
    <template #company="{ row }"><CustomerLink :of="{ ...row, user_id: row.id }" /></template>
    <template #balance="{ row }">
      <TwoLines :below="isLow(row) && t('low')">
        <MoneyText :amount="row.balance" :class="{ 'danger toned': isLow(row) }" />
      </TwoLines>
    </template>
    <template #pc="{ row }">
      <StatusBadge v-if="row.container_status" :states="pcStates" :value="row.container_status" />
      <span v-else class="muted">{{ t('none') }}</span>
      <div v-if="row.member_count" class="muted small">{{ t('memberCount', { n: row.member_count }) }}</div>
    </template>
    <template #status="{ row }"><AccountStatus :account="row" /></template>
    <template #actions="{ row }"><ActionButtons :actions="userActions(row, list.reload)" /></template>
  </DataList>
</template>

<style scoped>
.tally {
  line-height: 28px;
}
</style>
