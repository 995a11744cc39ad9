import { Wallet } from '@lucide/vue'
import { definePages } from '@/shared/pages'
import { managers, runsTeam } from '@/customer/roles'

export default definePages(
  {
    path: '/top-up',
    title: ['充值', 'Top up'],
    component: () => import('./TopUpPage.vue'),
    // The team takes its place in the phone's bar. The balance in the header leads here too.
    nav: { icon: Wallet, order: 20, tab: () => !runsTeam.value },
    roles: managers,
  },
  {
    // A phone comes back here from a gateway's cashier.
    path: '/top-up/return/:orderNo',
    title: ['充值', 'Top up'],
    component: () => import('./ReturnPage.vue'),
    roles: managers,
  },
)
