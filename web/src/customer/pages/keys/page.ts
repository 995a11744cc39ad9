import { KeyRound } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { useFeatures } from '@/customer/features'
import { groups } from '@/customer/groups'
import { owners } from '@/customer/roles'

export default definePages({
  path: '/keys',
  title: ['密钥与设备', 'Keys and devices'],
  component: () => import('./KeysPage.vue'),
  nav: { icon: KeyRound, order: 56, group: groups.apps, shown: () => useFeatures().inUse('keys') },
  roles: owners,
})
