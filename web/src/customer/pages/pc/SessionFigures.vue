<script setup lang="ts">
import { computed } from 'vue'
import { formatMinutes, formatMoney } from '@/shared/format'
import FigureRow from '../../components/FigureRow.vue'
import type { LivePC } from '../../live'
import { word } from '../../words'
import { t } from './messages'

const props = defineProps<{ pc: LivePC }>()

const figures = computed(() => [
  { label: t('sessionTime'), value: formatMinutes(props.pc.current_running_minutes) },
  { label: t('sessionCost'), value: formatMoney(props.pc.current_session_cost) },
  { label: word('price'), value: word('perMinute', { price: formatMoney(props.pc.price_per_minute) }) },
  ...(props.pc.next_price_per_minute === props.pc.price_per_minute
    ? []
    : [{ label: t('nextPrice'), value: word('perMinute', { price: formatMoney(props.pc.next_price_per_minute) }) }]),
])
</script>

<template>
  <FigureRow :figures />
</template>
