<script setup lang="ts">
import { ElButton } from 'element-plus'
import { reactive } from 'vue'
import { api, type Schema } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { defineMessages } from '@/shared/i18n'
import { common } from '@/shared/messages'
import { stateOptions } from '@/shared/status'
import { useLoad } from '@/shared/useLoad'
import CheckField from '@/staff/components/CheckField.vue'
import SelectField from '@/staff/components/SelectField.vue'
import { fieldName } from '@/staff/fields'
import { languages } from '@/staff/states'

const t = defineMessages({
  description: [
    '每天凌晨 1 点发送前一天的日报，内容与“报表”中的相同。',
    'Yesterday’s figures, as under Reports, sent at 01:00 each day.',
  ],
  language: ['邮件语言', 'Language of the mail'],
  lastSent: ['最近一份是 {date} 的日报。', 'The latest was the report for {date}.'],
  noMail: [
    '尚未配置邮件服务器（SMTP_ADDR），无法发送日报。',
    'No mail server is set up (SMTP_ADDR), so no report can be sent.',
  ],
  title: ['日报邮件', 'Daily report by mail'],
  wanted: ['把日报发给我', 'Send me the daily report'],
})

const form = reactive({ enabled: false, email: '', language: 'zh' as Schema<'ReportMail'>['language'] })
const load = useLoad(async () => {
  const mail = await api.get('/api/admin/me/report-mail')
  Object.assign(form, { enabled: mail.enabled, email: mail.email, language: mail.language })
  return mail
})

async function submit() {
  await api.put('/api/admin/me/report-mail', { body: form })
  toast(common('saved'))
  await load.reload()
}
</script>

<template>
  <PanelCard :title="t('title')" :description="t('description')">
    <LoadState v-slot="{ data: mail }" :load>
      <NoticeBar v-if="!mail.mail_configured" tone="info">{{ t('noMail') }}</NoticeBar>
      <AppForm v-if="mail.mail_configured || mail.enabled" v-slot="{ busy }" :submit>
        <CheckField
          v-model="form.enabled"
          :label="t('wanted')"
          :hint="mail.last_report_date ? t('lastSent', { date: mail.last_report_date }) : undefined"
        />
        <TextField
          v-model="form.email"
          :label="fieldName('email')"
          name="email"
          type="email"
          autocomplete="email"
          maxlength="254"
          :required="form.enabled"
        />
        <SelectField
          v-model="form.language"
          :label="t('language')"
          name="language"
          :options="stateOptions(languages)"
        />
        <div>
          <ElButton type="primary" native-type="submit" :loading="busy">{{ common('save') }}</ElButton>
        </div>
      </AppForm>
    </LoadState>
  </PanelCard>
</template>
