import { Network } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { useFeatures } from '@/customer/features'
import { groups } from '@/customer/groups'
import { owners } from '@/customer/roles'

export default definePages(
  {
    path: '/nodes',
    title: ['贡献节点', 'Nodes'],
    component: () => import('./NodesPage.vue'),
    nav: { icon: Network, order: 58, group: groups.apps, shown: () => useFeatures().inUse('nodes') },
    roles: owners,
  },
  { path: '/nodes/:id(\\d+)', title: ['节点', 'Node'], component: () => import('./NodePage.vue'), roles: owners },
)
