<script setup lang="ts">
import { ElButton } from 'element-plus'
import { ref } from 'vue'
import { api } from '@/shared/api'
import LoadState from '@/shared/components/LoadState.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import { toast } from '@/shared/feedback'
import { formatTime } from '@/shared/format'
import { useLoad } from '@/shared/useLoad'
import { openDialog } from '@/staff/dialog'
import { secondFactorStates } from '@/staff/states'
import ProofDialog, { type Proof } from './ProofDialog.vue'
import RecoveryCodesDialog from './RecoveryCodesDialog.vue'
import SecondFactorDialog from './SecondFactorDialog.vue'
import { t } from './secondFactorMessages'

const fewCodes = 3

const status = useLoad(() => api.get('/api/admin/me/second-factor'))
const recoveryCodes = ref<string[]>([])

/** Reads the status again after a failure too, since a reply can be lost after the change was made. */
async function change<T>(request: Promise<T>) {
  try {
    return await request
  } finally {
    void status.reload()
  }
}

async function confirm(code: string) {
  const reply = await change(api.post('/api/admin/me/second-factor/confirm', { body: { code } }))
  recoveryCodes.value = reply.recovery_codes
}

async function renew(body: Proof) {
  const reply = await change(api.post('/api/admin/me/second-factor/recovery-codes', { body }))
  recoveryCodes.value = reply.recovery_codes
}

async function turnOff(body: Proof) {
  await change(api.post('/api/admin/me/second-factor/disable', { body }))
  toast(t('turnedOff'))
}

const askToRenew = () => openDialog(ProofDialog, { title: t('renew'), effect: t('renewEffect'), act: renew })
const askToTurnOff = () =>
  openDialog(ProofDialog, { title: t('turnOff'), effect: t('turnOffEffect'), act: turnOff, danger: true })
</script>

<template>
  <PanelCard :title="t('title')" :description="t('purpose')">
    <template v-if="status.data && !status.error" #actions>
      <StatusBadge :states="secondFactorStates" :value="String(!!status.data.enabled_at)" />
    </template>
    <LoadState v-slot="{ data }" :load="status">
      <template v-if="data.enabled_at">
        <p>{{ t('since', { time: formatTime(data.enabled_at), n: data.recovery_codes_left }) }}</p>
        <NoticeBar v-if="data.recovery_codes_left <= fewCodes" tone="warning">{{ t('fewCodes') }}</NoticeBar>
        <div class="row">
          <ElButton @click="askToRenew">{{ t('renew') }}</ElButton>
          <ElButton @click="askToTurnOff">{{ t('turnOff') }}</ElButton>
        </div>
      </template>
      <div v-else>
        <ElButton type="primary" @click="openDialog(SecondFactorDialog, { confirm })">{{ t('turnOn') }}</ElButton>
      </div>
    </LoadState>
    <RecoveryCodesDialog v-if="recoveryCodes.length" :codes="recoveryCodes" @saved="recoveryCodes = []" />
  </PanelCard>
</template>
