<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, reactive } from 'vue'
import { api, ApiError } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import FactList from '@/shared/components/FactList.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { formatTime } from '@/shared/format'
import { useSession } from '@/shared/session'
import { stateText } from '@/shared/status'
import { useLoad } from '@/shared/useLoad'
import NewPasswordField from '@/staff/components/NewPasswordField.vue'
import { useMe } from '@/staff/me'
import { roleStates } from '@/staff/roles'
import { word } from '@/staff/words'
import { t } from './messages'
import ReportMailPanel from './ReportMailPanel.vue'
import SecondFactorPanel from './SecondFactorPanel.vue'

const session = useSession()
const me = useMe()
const site = useLoad(() => api.get('/api/site'))
const facts = computed(() => [
  { label: t('username'), value: session.account?.name },
  { label: t('role'), value: stateText(roleStates, session.account?.role ?? '') },
  { label: word('lastLogin'), value: formatTime(me.member?.last_login_at) },
  { label: word('ip'), value: me.member?.last_login_ip },
  { label: t('timezone'), value: site.data?.timezone },
  { label: t('version'), value: site.data?.version },
])

const blank = { old_password: '', new_password: '', again: '' }
const form = reactive({ ...blank })

async function submit() {
  const { again, ...body } = form
  if (again !== body.new_password) throw new ApiError(t('differs'), 0, '', { field: 'again' })
  await session.swapToken('PUT', '/api/admin/me/password', body)
  Object.assign(form, blank)
  toast(t('changed'))
}
</script>

<template>
  <PageHeader />
  <div class="columns">
    <PanelCard :title="t('account')"><FactList :facts /></PanelCard>
    <PanelCard :title="t('change')" :description="t('effect')">
      <AppForm v-slot="{ busy }" :submit>
        <TextField
          v-model="form.old_password"
          :label="t('current')"
          name="old_password"
          type="password"
          autocomplete="current-password"
          required
        />
        <NewPasswordField v-model="form.new_password" :label="word('newPassword')" name="new_password" />
        <TextField
          v-model="form.again"
          :label="t('again')"
          name="again"
          type="password"
          autocomplete="new-password"
          required
        />
        <div>
          <ElButton type="primary" native-type="submit" :loading="busy">{{ t('change') }}</ElButton>
        </div>
      </AppForm>
    </PanelCard>
    <SecondFactorPanel />
    <ReportMailPanel />
  </div>
</template>
