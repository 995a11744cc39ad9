import { Gauge } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { hasApps } from '@/staff/features'
import { groups } from '@/staff/groups'

export default definePages({
  path: '/usage',
  title: ['用量', 'Usage'],
  component: () => import('./UsagePage.vue'),
  nav: { icon: Gauge, order: 31, group: groups.metering, shown: hasApps },
})
