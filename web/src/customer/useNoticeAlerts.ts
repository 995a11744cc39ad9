import { watch } from 'vue'
import { toast } from '@/shared/feedback'
import { useLive } from './live'
import { notify } from './notifications'

// The notices time_low and stop_soon are left out, because EndingWarning and IdleWarning already say the same.
const tones: Record<string, 'success' | 'info' | 'warning'> = {
  contact_lost: 'warning',
  contact_restored: 'success',
  create_failed: 'warning',
  deleted_by_manager: 'warning',
  desktop_unreachable: 'warning',
  force_deleted: 'warning',
  force_stopped: 'warning',
  image_failed: 'warning',
  image_gone: 'warning',
  image_saved: 'success',
  long_session: 'warning',
  machine_gone: 'warning',
  maybe_idle: 'warning',
  no_gpu: 'warning',
  pc_assigned: 'success',
  pc_handed_over: 'warning',
  plan_change_failed: 'warning',
  plan_changed: 'success',
  price_lowered: 'success',
  rebooted_by_staff: 'warning',
  reclaim: 'warning',
  reinstall_failed: 'warning',
  reinstalled: 'success',
  schedule_changed: 'info',
  schedule_not_started: 'warning',
  schedule_paused: 'warning',
  start_failed: 'warning',
  started_for_you: 'info',
  stop_timer_changed: 'info',
  stopped: 'warning',
  stopped_no_funds: 'warning',
  team_cap_reached: 'warning',
  team_no_funds: 'warning',
  team_reclaim: 'warning',
  team_schedule_not_started: 'warning',
  team_schedules_paused: 'warning',
  team_time_low: 'warning',
  unused_deleted: 'warning',
  unused_warning: 'warning',
}

/** Shows each notice that cannot wait in the inbox as a toast and as a browser notification. */
export function useNoticeAlerts() {
  const live = useLive()
  watch(
    () => live.notice,
    (notice) => {
      const tone = notice && tones[notice.type]
      if (!tone) return
      toast(notice.title, tone)
      notify(`notice-${notice.id}`, notice.title, notice.content)
    },
    { flush: 'sync' },
  )
}
