<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import { api, type Schema } from '@/shared/api'
import DataList from '@/shared/components/DataList.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import SearchFilter from '@/shared/components/SearchFilter.vue'
import SelectFilter from '@/shared/components/SelectFilter.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import type { Column } from '@/shared/components/table'
import { confirm, toast } from '@/shared/feedback'
import { formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { useSession } from '@/shared/session'
import { stateOptions } from '@/shared/status'
import { useList } from '@/shared/useList'
import AccountStatus from '@/staff/components/AccountStatus.vue'
import ActionButtons from '@/staff/components/ActionButtons.vue'
import type { Action } from '@/staff/components/actions'
import ResetPasswordDialog from '@/staff/components/ResetPasswordDialog.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { openDialog } from '@/staff/dialog'
import { roleStates } from '@/staff/roles'
import { accountStates, secondFactorStates } from '@/staff/states'
import { word } from '@/staff/words'
import AdminDialog from './AdminDialog.vue'
import { t } from './messages'

type Member = Schema<'Member'>

const router = useRouter()
const session = useSession()
const list = useList('/api/admin/admins', { filters: ['keyword', 'role', 'status'] })
const columns = computed<Column<Member>[]>(() => [
  { key: 'username', label: t('username'), wrap: true },
  { key: 'role', label: t('role') },
  { key: 'status', label: common('status') },
  { key: 'second_factor', label: t('secondFactor') },
  { key: 'login', label: word('lastLogin') },
  { key: 'created', label: word('created'), text: (row) => formatTime(row.created_at), desktopOnly: true },
  { key: 'created_by_name', label: t('createdBy'), desktopOnly: true },
  { key: 'actions', label: common('actions'), align: 'end' },
])

function actions(member: Member): Action[] {
  const { id, username: name } = member
  const path = { id }
  const other = id !== session.account?.id
  const onDone = list.reload

  async function setStatus(status: 0 | 1) {
    const question = {
      title: t('disableAdmin'),
      message: t('disableEffect', { name }),
      action: word('disable'),
      danger: true,
    }
    if (status === 0 && !(await confirm(question))) return
    await api.put('/api/admin/admins/{id}', { path, body: { status } })
    toast(common('saved'))
    await onDone()
  }

  async function unlock() {
    await api.post('/api/admin/admins/{id}/unlock', { path })
    toast(word('unlocked'))
    await onDone()
  }

  async function remove() {
    const message = t('deleteEffect', { name })
    if (!(await confirm({ title: t('deleteAdmin'), message, action: common('delete'), danger: true }))) return
    await api.delete('/api/admin/admins/{id}', { path })
    toast(word('deleted'))
    await onDone()
  }

  return [
    { label: word('logins'), run: () => router.push(`/admins/${id}/logins`) },
    { label: t('changeRole'), when: other, run: () => openDialog(AdminDialog, { member, onDone }) },
    {
      label: word('resetPassword'),
      when: other,
      run: () => openDialog(ResetPasswordDialog, { realm: 'admins', id, name, onDone }),
    },
    { label: word('unlock'), when: !!member.locked_until, run: unlock },
    { label: word('enable'), when: member.status === 0, run: () => setStatus(1) },
    { label: word('disable'), when: other && member.status === 1, danger: true, run: () => setStatus(0) },
    { label: common('delete'), when: other, danger: true, run: remove },
  ]
}
</script>

<template>
  <PageHeader>
    <ElButton type="primary" :icon="Plus" @click="openDialog(AdminDialog, { onDone: list.reload })">
      {{ t('newAdmin') }}
    </ElButton>
  </PageHeader>
  <DataList :list :columns :label="t('staff')" exportable>
    <template #filters>
      <SearchFilter v-model="list.filters.keyword" :label="t('username')" />
      <SelectFilter v-model="list.filters.role" :label="t('role')" :options="stateOptions(roleStates)" />
      <SelectFilter v-model="list.filters.status" :label="common('status')" :options="stateOptions(accountStates)" />
    </template>
    <template #username="{ row }">
      <TwoLines :below="row.id === session.account?.id && t('me')">{{ row.username }}</TwoLines>
    </template>
    <template #role="{ row }"><StatusBadge :states="roleStates" :value="row.role" /></template>
    <template #status="{ row }"><AccountStatus :account="row" /></template>
    <template #second_factor="{ row }">
      <StatusBadge :states="secondFactorStates" :value="String(row.second_factor)" />
    </template>
    <template #login="{ row }">
      <TwoLines :below="row.last_login_ip">{{ formatTime(row.last_login_at) }}</TwoLines>
    </template>
    <template #actions="{ row }"><ActionButtons :actions="actions(row)" /></template>
  </DataList>
</template>
