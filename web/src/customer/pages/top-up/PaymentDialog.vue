<script setup lang="ts">
import { CircleCheck, Clock } from '@lucide/vue'
import { ElButton, ElDialog } from 'element-plus'
import { computed, ref, watch } from 'vue'
import { api, type Schema } from '@/shared/api'
import { ApiError } from '@/shared/api/transport'
import LoadState from '@/shared/components/LoadState.vue'
import OutdatedNotice from '@/shared/components/OutdatedNotice.vue'
import { confirm } from '@/shared/feedback'
import { formatMoney, formatTime, fromUnits, toUnits } from '@/shared/format'
import { orderStates } from '@/shared/payments'
import { stateText } from '@/shared/status'
import { useAction } from '@/shared/useAction'
import { useLoad } from '@/shared/useLoad'
import { useLive } from '../../live'
import { word } from '../../words'
import CodeCheckout from './CodeCheckout.vue'
import { t } from './messages'
import MobileCheckout from './MobileCheckout.vue'
import WayNotice from './WayNotice.vue'
import { wayToPay } from './ways'

const { offer } = defineProps<{ offer?: Schema<'Offer'> }>()
/** The order's number. Closing the dialog empties it, and a new code replaces it. */
const orderNo = defineModel<string>({ required: true })
const emit = defineEmits<{ changed: [] }>()

const live = useLive()
const open = ref(true)
const path = computed(() => ({ order_no: orderNo.value }))
// A cancelled or expired order is watched too, since a late payment is still credited.
const load = useLoad(() => api.get('/api/recharge/orders/{order_no}', { path: path.value }), { everyMs: 2000 })

const way = computed(() => {
  const method = load.data?.pay_method ?? 'wechat'
  // An order that has a cashier can be paid there, whatever the offer says by now.
  const hasCashier = load.data?.mobile && load.data.status === 'pending'
  return wayToPay(method, hasCashier ? [method] : (offer?.mobile_pay_methods ?? []))
})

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

async function replaceOrder(old: Terms, mobile: boolean, shown = old) {
  try {
    const body = { shown_amount: shown.amount, shown_bonus: shown.bonus, mobile }
    const fresh = await api.post('/api/recharge/orders/{order_no}/refresh', { path: path.value, body })
    orderNo.value = fresh.order_no
  } catch (thrown) {
    if (!(thrown instanceof ApiError) || thrown.code !== 'PACKAGE_CHANGED') throw thrown
    const now = thrown.data as Terms
    const accepted = await acceptsChange(old, now)
    if (accepted) await replaceOrder(old, mobile, now)
  }
}

const renew = useAction((order: Terms, mobile: boolean) => replaceOrder(order, mobile))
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
          <WayNotice :way :has-alipay="offer?.pay_methods.includes('alipay') ?? false" />
          <MobileCheckout v-if="order.mobile" :order :way :busy="renew.busy" @renew="renew.run(order, true)" />
          <CodeCheckout v-else :order :way :busy="renew.busy" @pay-here="renew.run(order, true)" />
          <p v-if="order.qr_code" class="muted small">
            {{ t('deadline', { time: formatTime(order.link_expire_time ?? order.expire_time) }) }}
          </p>
          <div class="row actions">
            <ElButton
              v-if="order.mobile && order.qr_code && way === 'cashier'"
              link
              type="primary"
              :disabled="renew.busy"
              @click="renew.run(order, true)"
            >
              {{ t('freshLink') }}
            </ElButton>
            <ElButton link type="primary" :loading="renew.busy" @click="renew.run(order, false)">
              {{ t(order.mobile ? 'codeInstead' : 'freshCode') }}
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
          <ElButton type="primary" size="large" :loading="renew.busy" @click="renew.run(order, way === 'cashier')">
            {{ t(way === 'cashier' ? 'freshLink' : 'freshCode') }}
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
.actions {
  justify-content: center;
}
.figure {
  font-size: 26px;
  font-weight: 650;
  letter-spacing: -0.02em;
}
</style>
