<script setup lang="ts">
import { QrCode } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import { api } from '@/shared/api'
import EmptyState from '@/shared/components/EmptyState.vue'
import LoadState from '@/shared/components/LoadState.vue'
import PageHeader from '@/shared/components/PageHeader.vue'
import { useSite } from '@/shared/site'
import { useFilters } from '@/shared/useFilters'
import { useLoad } from '@/shared/useLoad'
import { word } from '../../words'
import { t } from './messages'
import OrderForm from './OrderForm.vue'
import OrderList from './OrderList.vue'
import PaymentDialog from './PaymentDialog.vue'

const site = useSite()
const offer = useLoad(() => api.get('/api/recharge/packages'))
// The order being paid is in the URL: a phone may reload the page on the way back from the wallet app.
const paying = useFilters({ order: '' }, 'pay_')
const orders = useTemplateRef('orders')
</script>

<template>
  <PageHeader :description="t('terms')" />
  <div class="card">
    <LoadState v-slot="{ data }" :load="offer">
      <OrderForm
        v-if="data.pay_methods.length > 0"
        :offer="data"
        @ordered="paying.order = $event"
        @outdated="offer.reload()"
      />
      <EmptyState v-else :icon="QrCode" :title="t('offline')" :description="t('offlineAbout')">
        {{ site.facts?.support_contact && word('support', { contact: site.facts.support_contact }) }}
      </EmptyState>
    </LoadState>
  </div>
  <h2>{{ t('orders') }}</h2>
  <OrderList ref="orders" @pay="paying.order = $event" />
  <PaymentDialog v-if="paying.order" v-model="paying.order" :offer="offer.data" @changed="orders?.reload()" />
</template>
