<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, reactive } from 'vue'
import { api, type Schema } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import FactList from '@/shared/components/FactList.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { language } from '@/shared/i18n'
import { common } from '@/shared/messages'
import { stateText } from '@/shared/status'
import { canManage, isOwner, teamRoles } from '../../roles'
import { useSite } from '@/shared/site'
import { t } from './messages'

const { me } = defineProps<{ me: Schema<'Profile'> }>()
const emit = defineEmits<{ changed: [] }>()

const form = reactive({ company_name: me.company_name, contact_name: me.contact_name, email: me.email })
const site = useSite()
const emailHint = computed(() => {
  const warnings = t(canManage.value ? 'emailHint' : 'emailHintMember')
  return site.facts?.password_reset_by_mail ? `${warnings} ${t('emailResets')}` : warnings
})
const facts = computed(() => [
  { label: t('team'), value: me.company_name },
  { label: t('role'), value: stateText(teamRoles, me.role) },
])

async function submit() {
  const { company_name, ...own } = form
  await api.put('/api/user/me', { body: { ...own, ...(isOwner.value && { company_name }), language: language.value } })
  toast(common('saved'))
  emit('changed')
}
</script>

<template>
  <PanelCard :title="t('profile')" :description="t('phone', { phone: me.phone })">
    <AppForm v-slot="{ busy }" :submit>
      <FactList v-if="!isOwner" :facts />
      <TextField
        v-else
        v-model="form.company_name"
        name="company_name"
        :label="t('company')"
        autocomplete="organization"
        required
      />
      <TextField
        v-model="form.contact_name"
        name="contact_name"
        :label="t(isOwner ? 'contact' : 'name')"
        autocomplete="name"
        required
      />
      <TextField
        v-model="form.email"
        name="email"
        :label="t('email')"
        :hint="emailHint"
        inputmode="email"
        autocomplete="email"
      />
      <div>
        <ElButton type="primary" native-type="submit" :loading="busy">{{ common('save') }}</ElButton>
      </div>
    </AppForm>
  </PanelCard>
</template>
