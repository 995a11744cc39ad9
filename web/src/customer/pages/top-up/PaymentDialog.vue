<script setup lang="ts">
import { CircleCheck, Clock, ExternalLink } from '@lucide/vue'
import { useMediaQuery } from '@vueuse/core'
import { ElButton, ElDialog } from 'element-plus'
import { computed, ref, watch } from 'vue'
import { api, type Schema } from '@/shared/api'
import { ApiError } from '@/shared/api/transport'
import LoadState from '@/shared/components/LoadState.vue'
import OutdatedNotice from '@/shared/components/OutdatedNotice.vue'
import { confirm } from '@/shared/feedback'
import { formatMoney, formatTime, fromUnits, toUnits } from '@/shared/format'
import { orderStates, payMethods } from '@/shared/payments'
import { useSite } from '@/shared/site'
import { stateText } from '@/shared/status'
import { useAction } from '@/shared/useAction'
import { useLoad } from '@/shared/useLoad'
import { useLive } from '../../live'
import { word } from '../../words'
import { t } from './messages'
import QRCode from './QRCode.vue'

/** The order's number. Closing the dialog empties it, and a new code replaces it. */
const orderNo = defineModel<string>({ required: true })
const emit = defineEmits<{ changed: [] }>()

const live = useLive()
const site = useSite()
const open = ref(true)
const touch = useMediaQuery('(pointer: coarse)')
const path = computed(() => ({ order_no: orderNo.value }))
// A cancelled or expired order is watched too, since a late payment is still credited.
const load = useLoad(() => api.get('/api/recharge/orders/{order_no}', { path: path.value }), { everyMs: 2000 })

watch(
  () => `${load.data?.order_no} ${load.data?.status}`,
  () => {
    emit('changed')
    void live.refresh()
  },
)

type Terms = Pick<Schema<'TopUpOrder'>, 'amount' | 'bonus'>

const acceptsChange = (old: Terms, now: Terms) =>
  confirm({
    title: t('changed'),
    message: t('changedAbout', {
      oldAmount: formatMoney(old.amount),
      oldBonus: formatMoney(old.bonus),
      amount: formatMoney(now.amount),
      bonus: formatMoney(now.bonus),
    }),
    action: t('acceptChange'),
  })

async function replaceOrder(old: Terms, shown = old) {
  try {
    const body = { shown_amount: shown.amount, shown_bonus: shown.bonus }
    const fresh = await api.post('/api/recharge/orders/{order_no}/refresh', { path: path.value, body })
    orderNo.value = fresh.order_no
  } catch (thrown) {
    if (!(thrown instanceof ApiError) || thrown.code !== 'PACKAGE_CHANGED') throw thrown
    const now = thrown.data as Terms
    const accepted = await acceptsChange(old, now)
    if (accepted) await replaceOrder(old, now)
  }
}

const renew = useAction((order: Terms) => replaceOrder(order))
const cancel = useAction(async () => {
  await api.post('/api/recharge/orders/{order_no}/cancel', { path: path.value })
  emit('changed')
  open.value = false
})
</script>

<template>
  <ElDialog
    v-model="open"
    :title="word('topUp')"
    width="400"
    :close-on-click-modal="false"
    align-center
    append-to-body
    @closed="orderNo = ''"
  >
    <LoadState v-slot="{ data: order }" :load>
      <div class="payment" aria-live="polite">
        <OutdatedNotice />
        <template v-if="order.status === 'pending'">
          <p class="figure">{{ formatMoney(order.amount) }}</p>
          <p v-if="order.bonus" class="muted">{{ t('plus', { amount: formatMoney(order.bonus) }) }}</p>
          <template v-if="order.qr_code && !order.opens_page">
            <QRCode :text="order.qr_code" :label="t('qrCode')" />
            <h3>{{ t('scan', { method: stateText(payMethods, order.pay_method) }) }}</h3>
          </template>
          <ElButton
            v-if="/^https?:\/\//.test(order.qr_code) && (order.opens_page || touch || site.facts?.demo)"
            tag="a"
            :href="order.qr_code"
            target="_blank"
            rel="noopener noreferrer"
            type="primary"
            :icon="ExternalLink"
          >
            {{ t('openPage') }}
          </ElButton>
          <p v-else-if="touch && order.pay_method === 'wechat'" class="small">{{ t('otherDevice') }}</p>
          <p class="muted small">{{ t('deadline', { time: formatTime(order.expire_time) }) }}</p>
          <div class="row">
            <ElButton link type="primary" :loading="renew.busy" @click="renew.run(order)">
              {{ t('freshCode') }}
            </ElButton>
            <ElButton link type="primary" :loading="cancel.busy" @click="cancel.run()">{{ t('cancelOrder') }}</ElButton>
          </div>
        </template>
        <template v-else-if="order.status === 'paid'">
          <CircleCheck :size="56" :stroke-width="1.5" class="success toned" />
          <p class="figure">
            {{ t('credited', { amount: formatMoney(fromUnits(toUnits(order.amount) + toUnits(order.bonus))) }) }}
          </p>
          <p class="muted">{{ word('balance') }} {{ formatMoney(live.balance) }}</p>
          <ElButton type="primary" size="large" @click="open = false">{{ t('done') }}</ElButton>
        </template>
        <template v-else>
          <Clock :size="56" :stroke-width="1.5" class="muted" />
          <p class="figure">{{ stateText(orderStates, order.status) }}</p>
          <p class="muted">{{ t('closedAbout') }}</p>
          <ElButton type="primary" size="large" :loading="renew.busy" @click="renew.run(order)">
            {{ t('freshCode') }}
          </ElButton>
        </template>
        <p class="muted small">{{ t('orderNo') }} {{ order.order_no }}</p>
      </div>
    </LoadState>
  </ElDialog>
</template>

<style scoped>
.payment {
  display: grid;
  justify-items: center;
  gap: 10px;
  text-align: center;
}
.figure {
  font-size: 26px;
  font-weight: 650;
  letter-spacing: -0.02em;
}
</style>
