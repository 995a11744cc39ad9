<script setup lang="ts">
import TextField from '@/shared/components/TextField.vue'
import { defineMessages } from '@/shared/i18n'

/** The code of a second factor. */
const code = defineModel<string>({ required: true })

const t = defineMessages({
  code: ['验证码', 'Code'],
  hint: ['验证器应用显示的 6 位数字，或一个恢复码。', 'The 6 digits in your authenticator app, or a recovery code.'],
})
</script>

<template>
  <TextField
    v-model="code"
    name="code"
    :label="t('code')"
    :hint="t('hint')"
    autocomplete="one-time-code"
    autocapitalize="none"
    spellcheck="false"
    required
  />
</template>
