import { MapPin } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { useFeatures } from '@/customer/features'
import { groups } from '@/customer/groups'
import { owners } from '@/customer/roles'

export default definePages({
  path: '/sites',
  title: ['运营点', 'Sites'],
  component: () => import('./SitesPage.vue'),
  nav: { icon: MapPin, order: 54, group: groups.apps, shown: () => useFeatures().inUse('sites') },
  roles: owners,
})
