import { api, type Schema } from '@/shared/api'
import { confirm, toast } from '@/shared/feedback'
import { common } from '@/shared/messages'
import type { Action } from '@/staff/components/actions'
import ResetPasswordDialog from '@/staff/components/ResetPasswordDialog.vue'
import { openDialog } from '@/staff/dialog'
import { admins, superAdmins } from '@/staff/roles'
import { word } from '@/staff/words'
import { t as priceCut } from '../fleet/priceCut'
import PriceCutDialog from '../fleet/PriceCutDialog.vue'
import BalanceDialog from './BalanceDialog.vue'
import DailyCapDialog from './DailyCapDialog.vue'
import EditUserDialog from './EditUserDialog.vue'
import { t } from './messages'

type User = Schema<'Profile'>

export async function setStatus(users: User[], status: 0 | 1, reload: () => unknown) {
  const who = users.length === 1 && users[0] ? users[0].company_name : t('several', { n: users.length })
  const question = {
    title: t('disableUser'),
    message: t('disableEffect', { who }),
    action: word('disable'),
    danger: true,
  }
  if (status === 0 && !(await confirm(question))) return
  const { changed } = await api.post('/api/admin/users/batch-status', {
    body: { user_ids: users.map(({ id }) => id), status },
  })
  toast(t('statusChanged', { n: changed }))
  await reload()
}

/** What staff can do to a customer, in the list and on the customer's page. */
export function userActions(user: User, onDone: () => unknown, onDeleted = onDone): Action[] {
  if (user.deleted_at) return []
  const { id, company_name: name } = user

  async function unlock() {
    await api.post('/api/admin/users/{id}/unlock', { path: { id } })
    toast(word('unlocked'))
    await onDone()
  }

  async function remove() {
    const message = t('deleteEffect', { name })
    if (!(await confirm({ title: t('deleteUser'), message, action: common('delete'), danger: true }))) return
    await api.delete('/api/admin/users/{id}', { path: { id } })
    toast(word('deleted'))
    await onDeleted()
  }

  return [
    { label: t('topUp'), run: () => openDialog(BalanceDialog, { user, type: 'recharge', onDone }) },
    { label: common('edit'), roles: admins, run: () => openDialog(EditUserDialog, { user, onDone }) },
    { label: t('deduct'), run: () => openDialog(BalanceDialog, { user, type: 'deduct', onDone }) },
    { label: t('dailyCap'), roles: admins, run: () => openDialog(DailyCapDialog, { user, onDone }) },
    { label: priceCut('title'), roles: superAdmins, run: () => openDialog(PriceCutDialog, { user, onDone }) },
    {
      label: word('resetPassword'),
      roles: admins,
      run: () => openDialog(ResetPasswordDialog, { realm: 'users', id, name, onDone }),
    },
    { label: word('unlock'), roles: admins, when: !!user.locked_until, run: unlock },
    { label: word('enable'), roles: admins, when: user.status === 0, run: () => setStatus([user], 1, onDone) },
    {
      label: word('disable'),
      roles: admins,
      when: user.status === 1,
      danger: true,
      run: () => setStatus([user], 0, onDone),
    },
    { label: common('delete'), roles: superAdmins, danger: true, run: remove },
  ]
}
