import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  admin: ['管理用户、云电脑、公告与告警。', 'Looks after customers, PCs, announcements and alerts.'],
  analyst: ['只能查看统计与报表。', 'Only reads statistics and reports.'],
  changeRole: ['修改角色', 'Change role'],
  createdBy: ['创建者', 'Created by'],
  deleteAdmin: ['删除管理员', 'Delete this account'],
  deleteEffect: [
    '{name} 将无法再登录，其操作日志会保留。此操作无法撤销。',
    '{name} can no longer sign in. The log keeps what they did. This cannot be undone.',
  ],
  disableAdmin: ['禁用管理员', 'Disable this account'],
  disableEffect: [
    '{name} 将立即退出登录，直到重新启用。',
    '{name} is signed out at once, until you enable the account again.',
  ],
  finance: [
    '查看账目，调整余额，处理退款与发票。',
    'Reads the books, changes balances, and handles refunds and invoices.',
  ],
  me: ['当前账号', 'You'],
  newAdmin: ['创建管理员', 'New staff account'],
  role: ['角色', 'Role'],
  secondFactor: ['两步验证', 'Second factor'],
  staff: ['管理员', 'Staff'],
  super_admin: [
    '拥有全部权限，包括系统配置和管理员账号。',
    'May do everything, including settings and staff accounts.',
  ],
  username: ['用户名', 'User name'],
})
