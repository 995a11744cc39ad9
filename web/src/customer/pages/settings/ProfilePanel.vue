<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, reactive, ref } from 'vue'
import { api, type Schema } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import FactList from '@/shared/components/FactList.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { language } from '@/shared/i18n'
import { common } from '@/shared/messages'
import { useSite } from '@/shared/site'
import { stateText } from '@/shared/status'
import { canManage, isOwner, teamRoles } from '../../roles'
import { t } from './messages'

const { me } = defineProps<{ me: Schema<'Profile'> }>()
const emit = defineEmits<{ changed: [] }>()

const form = reactive({ company_name: me.company_name, contact_name: me.contact_name, email: me.email })
const site = useSite()
const password = ref('')
const isEmailNew = computed(() => form.email.trim() !== me.email)
const asksPassword = computed(
  () => site.facts?.password_reset_by_mail && form.email.trim() !== '' && (isEmailNew.value || me.email_unconfirmed),
)
const emailHint = computed(() => {
  const warnings = t(canManage.value ? 'emailHint' : 'emailHintMember')
  return site.facts?.password_reset_by_mail && !asksPassword.value ? `${warnings} ${t('emailResets')}` : warnings
})
const facts = computed(() => [
  { label: t('team'), value: me.company_name },
  { label: t('role'), value: stateText(teamRoles, me.role) },
])

async function submit() {
  const { company_name, ...own } = form
  if (asksPassword.value && password.value) {
    await api.put('/api/user/email', { body: { email: form.email, password: password.value } })
  }
  await api.put('/api/user/me', { body: { ...own, ...(isOwner.value && { company_name }), language: language.value } })
  password.value = ''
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
      <!-- The browser must not fill this in, or saving a name would confirm an address that somebody else set. -->
      <TextField
        v-if="asksPassword"
        v-model="password"
        name="password"
        :label="t('currentPassword')"
        :hint="t(isEmailNew ? 'emailNeedsPassword' : 'emailUnconfirmed')"
        type="password"
        autocomplete="new-password"
        :required="isEmailNew"
      />
      <div>
        <ElButton type="primary" native-type="submit" :loading="busy">{{ common('save') }}</ElButton>
      </div>
    </AppForm>
  </PanelCard>
</template>
