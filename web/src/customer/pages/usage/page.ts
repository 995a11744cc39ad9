import { ChartColumn } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { useFeatures } from '@/customer/features'
import { groups } from '@/customer/groups'
import { owners } from '@/customer/roles'

export default definePages({
  path: '/usage',
  title: ['应用用量', 'Usage'],
  component: () => import('./UsagePage.vue'),
  nav: { icon: ChartColumn, order: 52, group: groups.apps, shown: () => useFeatures().inUse('usage') },
  roles: owners,
})
