<script setup lang="ts">
import { computed } from 'vue'
import { formatMinutes, formatMoney, toUnits } from '@/shared/format'
import ConditionBadge from '../../../components/ConditionBadge.vue'
import { asDiskTask, hasCauseToTell, reclaimTimeOf } from '../../../condition'
import { formatRun } from '../../../schedule/slots'
import { word } from '../../../words'
import { t } from './messages'
import type { Person } from './person'

const { person, keepAlive } = defineProps<{ person: Person; keepAlive: boolean }>()

/** These stops were asked for or planned, or the row shows their cause otherwise. */
const expectedCauses = [
  'stopped_by_manager',
  'deleted_by_manager',
  'stop_timer',
  'schedule',
  'member_daily_cap',
  'member_monthly_cap',
  'member_disabled',
]

const notes = computed(() => {
  const pc = person.container
  if (!pc) return []
  const isRunning = pc.status === 'running'
  const passes = (cap: number, spent: number) => cap > 0 && toUnits(spent) + toUnits(pc.price_per_minute) > toUnits(cap)
  const isCapped = passes(person.daily_cap, person.today_cost) || passes(person.monthly_cap, person.this_month_cost)
  const tellsCause =
    pc.status === 'error' || (pc.goal !== 'running' && hasCauseToTell(pc) && !expectedCauses.includes(pc.cause))
  const price = word('perMinute', { price: formatMoney(pc.price_per_minute) })
  const failedTask = asDiskTask(pc.failed_task)
  const reclaimTime = reclaimTimeOf(pc)
  return [
    { text: isRunning ? `${formatMinutes(pc.current_running_minutes)} · ${price}` : `${pc.gpu_type} · ${price}` },
    {
      text:
        pc.next_price_per_minute !== pc.price_per_minute &&
        t('nextPrice', { price: formatMoney(pc.next_price_per_minute) }),
    },
    { text: pc.task_step === 'imaging' && t('progress', { percent: pc.task_progress }) },
    {
      text: pc.disk_may_be_erased
        ? t('mayBeErased')
        : failedTask && t(`failed_${failedTask}`, { cause: pc.failed_task_text }),
      isWarning: true,
    },
    { text: pc.unused_delete_at && t('unused', { time: formatRun(pc.unused_delete_at) }), isWarning: true },
    { text: pc.stop_at && t('stopsAt', { time: formatRun(pc.stop_at) }) },
    { text: pc.wait_until && t('waitsUntil', { time: formatRun(pc.wait_until) }) },
    { text: pc.desktop === 'unreachable' && t('unreachable'), isWarning: true },
    { text: isCapped && t('capReached'), isWarning: true },
    { text: tellsCause && pc.cause_text, isWarning: pc.status === 'error' || pc.cause === 'no_gpu' },
    {
      text: !isRunning && !keepAlive && reclaimTime && t('reclaim', { time: formatRun(reclaimTime) }),
      isWarning: true,
    },
  ].filter((note) => note.text)
})
</script>

<template>
  <ConditionBadge v-if="person.container" :pc="person.container" />
  <span v-else class="muted">{{ t('noPC') }}</span>
  <p v-for="(note, index) in notes" :key="index" class="small" :class="note.isWarning ? 'warning toned' : 'muted'">
    {{ note.text }}
  </p>
</template>
