<script setup lang="ts">
import { computed } from 'vue'
import { RouterLink } from 'vue-router'
import { lastActivity } from '@/shared/activity'
import type { Schema } from '@/shared/api'
import FactList from '@/shared/components/FactList.vue'
import { formatHardware, formatMinutes, formatMoney, formatTime } from '@/shared/format'
import { common } from '@/shared/messages'
import { stateText } from '@/shared/status'
import { causeText } from '@/staff/causes'
import CloudError from '@/staff/components/CloudError.vue'
import SessionLink from '@/staff/components/SessionLink.vue'
import TemporalLink from '@/staff/components/TemporalLink.vue'
import { admins, may } from '@/staff/roles'
import { word } from '@/staff/words'
import { t } from './messages'
import PCStatus from './PCStatus.vue'
import { desktopStates, stopTimerText, taskStepText } from './states'

const props = defineProps<{ pc: Schema<'FleetRow'> }>()

function idleChoice({ idle_stop_minutes: minutes, idle_whatever_the_load: whateverTheLoad }: Schema<'FleetRow'>) {
  if (minutes === null) return t('idleDefault')
  if (minutes === 0) return t('idleOff')
  return whateverTheLoad ? t('idleAnyLoad', { time: formatMinutes(minutes) }) : formatMinutes(minutes)
}

const facts = computed(() => {
  const { pc } = props
  const activity = lastActivity(pc)
  return [
    { label: common('status'), slot: 'status' },
    ...(pc.cause_text || pc.cloud_error ? [{ label: word('reason'), slot: 'cause' }] : []),
    ...(pc.task_step
      ? [
          { label: t('task'), value: taskStepText(pc) },
          { label: t('taskDeadline'), value: formatTime(pc.task_deadline) },
        ]
      : []),
    ...(pc.unused_delete_at ? [{ label: t('unusedDeletion'), value: formatTime(pc.unused_delete_at) }] : []),
    ...(pc.cloud_contact === 'lost' ? [{ label: t('lastSeen'), value: formatTime(pc.last_seen_at) }] : []),
    ...(pc.desktop ? [{ label: t('desktop'), value: stateText(desktopStates, pc.desktop) }] : []),
    ...(pc.last_activity_at ? [{ label: t('lastActivity'), value: `${activity.time} · ${activity.source}` }] : []),
    ...(stopTimerText(pc) ? [{ label: t('stopTimer'), value: stopTimerText(pc) }] : []),
    ...(pc.next_start
      ? [{ label: t('nextRun'), value: `${formatTime(pc.next_start)} – ${formatTime(pc.next_stop)}` }]
      : []),
    { label: t('idleStop'), value: idleChoice(pc) },
    ...(pc.session_id ? [{ label: t('latestSession'), slot: 'session' }] : []),
    ...(pc.member_id ? [{ label: word('member'), value: `${pc.member_name} · ${pc.member_phone}` }] : []),
    { label: word('name'), value: `${pc.instance_name} · #${pc.id}` },
    { label: word('hardware'), value: formatHardware(pc) },
    { label: word('image'), value: pc.image_id ? `${pc.image_name} · #${pc.image_id}` : word('standardImage') },
    { label: word('price'), value: formatMoney(pc.price_per_minute) },
    ...(pc.next_price_per_minute === pc.price_per_minute
      ? []
      : [{ label: t('nextPrice'), value: formatMoney(pc.next_price_per_minute) }]),
    { label: t('cost'), value: `${formatMoney(pc.total_cost)} · ${formatMinutes(pc.total_running_minutes)}` },
    pc.status === 'running'
      ? { label: t('deadman'), value: formatTime(pc.deadman_at) }
      : { label: t('reclaim'), value: formatTime(pc.reclaim_at) },
    { label: word('created'), value: formatTime(pc.created_at) },
    { label: word('zone'), value: pc.zone },
    { label: word('cloudID'), value: pc.ucloud_instance_id },
    ...(pc.disk_image_cloud_id ? [{ label: t('diskImage'), slot: 'diskImage' }] : []),
    ...(pc.new_instance_id ? [{ label: t('newMachine'), value: pc.new_instance_id }] : []),
    ...(may(admins) ? [{ label: t('workflow'), slot: 'workflow' }] : []),
  ]
})
</script>

<template>
  <FactList :facts>
    <template #status><PCStatus :pc /></template>
    <template #cause>
      <div>
        {{ causeText(pc.cause, pc.cause_text) }}
        <CloudError :text="pc.cloud_error" />
      </div>
    </template>
    <template #diskImage>
      <RouterLink
        v-if="may(admins)"
        :to="{ path: '/images', query: { tab: 'saved', keyword: pc.disk_image_cloud_id } }"
      >
        {{ pc.disk_image_cloud_id }}
      </RouterLink>
      <template v-else>{{ pc.disk_image_cloud_id }}</template>
    </template>
    <template #session><SessionLink :id="pc.session_id" /></template>
    <template #workflow><TemporalLink :path="`workflows/${pc.workflow_id}`" :fallback="pc.workflow_id" /></template>
  </FactList>
</template>
