import { LayoutGrid } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { useFeatures } from '@/customer/features'
import { groups } from '@/customer/groups'
import { owners } from '@/customer/roles'

export default definePages({
  path: '/apps',
  title: ['应用中心', 'Catalogue'],
  component: () => import('./AppsPage.vue'),
  nav: { icon: LayoutGrid, order: 50, group: groups.apps, shown: () => useFeatures().inUse('apps') },
  roles: owners,
})
