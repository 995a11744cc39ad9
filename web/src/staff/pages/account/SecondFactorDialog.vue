<script setup lang="ts">
import { ref } from 'vue'
import { api, type Schema } from '@/shared/api'
import CodeBlock from '@/shared/components/CodeBlock.vue'
import FormDialog from '@/shared/components/FormDialog.vue'
import QRCode from '@/shared/components/QRCode.vue'
import TextField from '@/shared/components/TextField.vue'
import { dialog } from '@/staff/dialog'
import { t } from './secondFactorMessages'

const props = defineProps<{ confirm: (code: string) => Promise<void> }>()

const password = ref('')
const code = ref('')
const setup = ref<Schema<'SecondFactorSetup'>>()

async function submit() {
  if (setup.value) {
    await props.confirm(code.value)
    dialog.open = false
    return
  }
  setup.value = await api.post('/api/admin/me/second-factor/setup', { body: { password: password.value } })
  password.value = ''
}
</script>

<template>
  <FormDialog v-model="dialog.open" :title="t('turnOn')" :action="t(setup ? 'confirm' : 'next')" :submit stays-open>
    <template v-if="setup">
      <p class="muted">{{ t('scan') }}</p>
      <QRCode class="qr" :text="setup.otpauth_uri" :label="t('qrCode')" />
      <CodeBlock :text="setup.secret" :what="t('secret')" />
      <TextField
        v-model="code"
        name="code"
        :label="t('code')"
        :hint="t('confirmEffect')"
        inputmode="numeric"
        autocomplete="one-time-code"
        required
      />
    </template>
    <TextField
      v-else
      v-model="password"
      name="password"
      :label="t('password')"
      type="password"
      autocomplete="current-password"
      required
    />
  </FormDialog>
</template>

<style scoped>
.qr {
  margin-inline: auto;
}
</style>
