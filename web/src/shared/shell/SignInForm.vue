<script setup lang="ts">
import { ElButton, ElCheckbox } from 'element-plus'
import { ref } from 'vue'
import { useRoute } from 'vue-router'
import AppForm from '../components/AppForm.vue'
import NoticeBar from '../components/NoticeBar.vue'
import TextField from '../components/TextField.vue'
import { t } from './messages'

const props = defineProps<{
  accountLabel: string
  accountType?: 'tel'
  /** Signs in and begins the session; the router then moves on by itself. */
  signIn: (account: string, password: string, remember: boolean) => Promise<void>
}>()

const route = useRoute()
const account = ref('')
const password = ref('')
const remember = ref(false)
const submit = () => props.signIn(account.value, password.value, remember.value)
</script>

<template>
  <NoticeBar v-if="route.query.ended" tone="info">{{ t('ended') }}</NoticeBar>
  <AppForm v-slot="{ busy }" :submit size="large">
    <TextField
      v-model="account"
      :label="accountLabel"
      :type="accountType"
      autocomplete="username"
      autocapitalize="none"
      required
    />
    <TextField
      v-model="password"
      :label="t('password')"
      type="password"
      autocomplete="current-password"
      show-password
      required
    />
    <slot :account />
    <ElCheckbox v-model="remember" size="default">{{ t('remember') }}</ElCheckbox>
    <ElButton type="primary" native-type="submit" :loading="busy">{{ t('signIn') }}</ElButton>
  </AppForm>
</template>
