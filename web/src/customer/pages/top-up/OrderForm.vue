<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, ref, watch } from 'vue'
import { api, type Schema } from '@/shared/api'
import { ApiError } from '@/shared/api/transport'
import AppForm from '@/shared/components/AppForm.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { formatMinutes, formatMoney, fromUnits, parseMoney, toUnits } from '@/shared/format'
import { payMethods } from '@/shared/payments'
import { stateText } from '@/shared/status'
import ChoiceCard from '../../components/ChoiceCard.vue'
import { useLive } from '../../live'
import { runsTeam } from '../../roles'
import { t } from './messages'
import WayNotice from './WayNotice.vue'
import { methodsInOrder, wayToPay, type PayMethod } from './ways'

const { offer } = defineProps<{ offer: Schema<'Offer'> }>()
const emit = defineEmits<{ ordered: [orderNo: string]; outdated: [] }>()

const freeAmount = 0

const live = useLive()
const choice = ref(offer.items[0]?.id ?? freeAmount)
const typed = ref('')
/** Why the last order was not placed. It stands by the button, since a phone does not show the top of the form. */
const change = ref('')
const methods = computed(() => methodsInOrder(offer))
const method = ref(methods.value[0] ?? 'wechat')
const wayOf = (name: PayMethod) => wayToPay(name, offer.mobile_pay_methods)

function wayText(name: PayMethod) {
  const way = wayOf(name)
  if (way === 'scan') return ''
  if (way === 'browser') return t('needsBrowser')
  return t(way === 'otherDevice' ? 'needsOtherDevice' : 'worksHere')
}

const chosen = computed(() => offer.items.find(({ id }) => id === choice.value))
watch(chosen, (item) => {
  if (!item) choice.value = freeAmount
})
const price = computed(() => chosen.value?.price ?? parseMoney(typed.value))
const outcome = computed(() => {
  if (!price.value) return ''
  const units = toUnits(price.value) + toUnits(chosen.value?.bonus ?? 0)
  const repaid = Math.min(units, Math.max(0, -toUnits(live.balance ?? 0)))
  const parts = [t('gets', { amount: formatMoney(fromUnits(units)) })]
  if (repaid > 0) parts.push(t('repays', { amount: formatMoney(fromUnits(repaid)) }))
  if (live.pc && !runsTeam.value) {
    const minutes = Math.floor((units - repaid) / toUnits(live.pc.price_per_minute))
    parts.push(t('lasts', { time: formatMinutes(minutes) }))
  }
  return parts.join(' · ')
})

async function submit() {
  change.value = ''
  const item = chosen.value
  const what = item
    ? { package_id: item.id, shown_amount: item.price, shown_bonus: item.bonus }
    : { amount: typed.value }
  const body = { pay_method: method.value, mobile: wayOf(method.value) === 'cashier', ...what }
  try {
    const order = await api.post('/api/recharge/orders', { body })
    emit('ordered', order.order_no)
  } catch (thrown) {
    const outdated = thrown instanceof ApiError && ['PACKAGE_CHANGED', 'PACKAGE_NOT_AVAILABLE'].includes(thrown.code)
    if (!outdated) throw thrown
    change.value = thrown.message
    emit('outdated')
  }
}
</script>

<template>
  <AppForm v-slot="{ busy }" :submit class="order">
    <h2 id="top-up-amount">{{ t('choose') }}</h2>
    <div v-if="offer.items.length > 0" class="choices" role="radiogroup" aria-labelledby="top-up-amount">
      <ChoiceCard v-for="item in offer.items" :key="item.id" v-model="choice" name="package" :value="item.id">
        <span class="muted">{{ item.name }}</span>
        <b class="figure">{{ formatMoney(item.price) }}</b>
        <span class="row extras">
          <span v-if="item.bonus" class="bonus small">{{ t('plus', { amount: formatMoney(item.bonus) }) }}</span>
          <s v-if="item.original_price > item.price" class="muted small">
            <span class="visually-hidden">{{ t('listPrice') }}</span>
            {{ formatMoney(item.original_price) }}
          </s>
        </span>
        <span v-if="item.description" class="muted small">{{ item.description }}</span>
      </ChoiceCard>
      <ChoiceCard v-model="choice" name="package" :value="freeAmount">
        <span class="muted">{{ t('other') }}</span>
        <b class="figure" aria-hidden="true">¥ …</b>
      </ChoiceCard>
    </div>
    <div v-if="!chosen" class="amount">
      <MoneyField
        v-model="typed"
        name="amount"
        :label="t('otherAmount')"
        :hint="t('limits', { min: formatMoney(offer.min_amount), max: formatMoney(offer.max_amount) })"
        size="large"
        required
      />
    </div>

    <h2 id="top-up-method">{{ t('method') }}</h2>
    <div class="choices" role="radiogroup" aria-labelledby="top-up-method">
      <ChoiceCard v-for="name in methods" :key="name" v-model="method" name="method" :value="name">
        <span class="row method" :class="name">{{ stateText(payMethods, name) }}</span>
        <span v-if="wayText(name)" class="muted small">{{ wayText(name) }}</span>
      </ChoiceCard>
    </div>
    <WayNotice :way="wayOf(method)" :has-alipay="methods.includes('alipay')" />
    <NoticeBar v-if="change" tone="warning">{{ change }}</NoticeBar>
    <div class="row finish">
      <ElButton type="primary" size="large" native-type="submit" :loading="busy">
        {{ price ? t('payAmount', { amount: formatMoney(price) }) : t('pay') }}
      </ElButton>
      <span class="muted">{{ outcome }}</span>
    </div>
  </AppForm>
</template>

<style scoped>
.order {
  padding: 20px;
}
.choices {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(46%, 180px), 1fr));
  gap: 12px;
}
.extras {
  gap: 0 6px;
}
.figure {
  font-size: clamp(19px, 2vw, 24px);
  font-weight: 650;
  letter-spacing: -0.02em;
}
.bonus {
  padding: 0 6px;
  border-radius: 6px;
  background: var(--signal);
  color: var(--ink);
  font-weight: 600;
}
.amount {
  max-width: 300px;
}
.method {
  font-weight: 550;
}
.method::before {
  content: '';
  width: 12px;
  height: 12px;
  border-radius: 4px;
  background: #07c160;
}
.alipay::before {
  background: #1677ff;
}
.finish {
  gap: 8px 16px;
  margin-top: 4px;
}
.finish > :first-child {
  min-width: 180px;
}
</style>
