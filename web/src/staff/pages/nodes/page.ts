import { Network } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { hasApps } from '@/staff/features'
import { groups } from '@/staff/groups'
import { bookkeepers } from '@/staff/roles'

export default definePages(
  {
    path: '/nodes',
    title: ['节点', 'Nodes'],
    component: () => import('./NodesPage.vue'),
    nav: { icon: Network, order: 32, group: groups.metering, shown: hasApps },
    roles: bookkeepers,
  },
  {
    path: '/nodes/:id(\\d+)',
    title: ['节点详情', 'Node'],
    component: () => import('./NodePage.vue'),
    roles: bookkeepers,
  },
)
