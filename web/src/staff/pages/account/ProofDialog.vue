<script setup lang="ts">
import { reactive } from 'vue'
import FormDialog from '@/shared/components/FormDialog.vue'
import TextField from '@/shared/components/TextField.vue'
import CodeField from '@/staff/components/CodeField.vue'
import { dialog } from '@/staff/dialog'
import { t } from './secondFactorMessages'

export interface Proof {
  password: string
  code: string
}

/** Asks for both factors before a change to the second. */
const props = defineProps<{ title: string; effect: string; act: (proof: Proof) => Promise<void>; danger?: boolean }>()

const proof = reactive<Proof>({ password: '', code: '' })
const submit = () => props.act({ ...proof })
</script>

<template>
  <FormDialog v-model="dialog.open" :title :action="title" :danger :submit>
    <p class="muted">{{ effect }}</p>
    <TextField
      v-model="proof.password"
      name="password"
      :label="t('password')"
      type="password"
      autocomplete="current-password"
      required
    />
    <CodeField v-model="proof.code" />
  </FormDialog>
</template>
