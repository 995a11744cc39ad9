import type { Schema } from '@/shared/api'
import type { Text } from '@/shared/i18n'

export interface Setting {
  name: keyof Schema<'Settings'>
  kind: 'money' | 'count' | 'check' | 'text' | 'colour'
  hint?: Text
}

export const siteSettings: Setting[] = [
  {
    name: 'site_name',
    kind: 'text',
    hint: ['显示在网页、邮件和收据上，最多 40 个字。', 'On the pages, in mail and on receipts. Up to 40 characters.'],
  },
  {
    name: 'accent_color',
    kind: 'colour',
    hint: [
      '如 #1a66ff，留空则用默认配色。网页会调整它的深浅，保证文字清晰。',
      'Such as #1a66ff, or empty for the default. Pages darken or lighten it to keep text readable.',
    ],
  },
  {
    name: 'icp_number',
    kind: 'text',
    hint: ['显示在页脚，链接到工信部备案系统。', 'In the footer, linked to the ministry’s register.'],
  },
  {
    name: 'public_security_number',
    kind: 'text',
    hint: ['显示在页脚，链接到公安备案查询页。', 'In the footer, linked to its public-security record.'],
  },
]

/** The settings as the page groups them. The price has a panel of its own. */
export const sections: { title: Text; settings: Setting[] }[] = [
  {
    title: ['开机与关机', 'Starting and stopping'],
    settings: [
      {
        name: 'min_balance_to_start',
        kind: 'money',
        hint: ['余额低于此数不能创建或开机。', 'With less, no PC is created or started.'],
      },
      {
        name: 'auto_stop_threshold',
        kind: 'money',
        hint: ['再扣一分钟就会低于此数时，自动关机。', 'A PC stops before a minute would take the balance below this.'],
      },
      {
        name: 'cloud_balance_alert',
        kind: 'money',
        hint: ['CompShare 账户低于此数时告警。', 'Staff are alerted when CompShare holds less.'],
      },
      {
        name: 'keep_alive',
        kind: 'check',
        hint: [
          '在云端回收磁盘前免费开机一次。关闭后，关机满 7 天的磁盘会被销毁。',
          'A free boot before the cloud reclaims a disk. Without it, seven days stopped destroys the disk.',
        ],
      },
      {
        name: 'browser_desktop',
        kind: 'check',
        hint: [
          '画面流量经过本服务器。关闭后，已打开的桌面立即断开，云电脑继续运行，用户改用客户端连接。',
          'Screen traffic crosses this server. Turning it off closes open desktops; the PCs run on, and native clients still work.',
        ],
      },
    ],
  },
  {
    title: ['忘记关机', 'Forgotten PCs'],
    settings: [
      {
        name: 'idle_stop_minutes',
        kind: 'count',
        hint: [
          '10 至 1440，0 表示关闭。立即适用于未自行设置的用户，包括运行中的云电脑。自带客户端的轻度使用可能被当作空闲。',
          'From 10 to 1440, or 0 for off. It applies at once to customers who have not chosen, also to running PCs. Light work in their own client can pass for idleness.',
        ],
      },
      {
        name: 'long_session_hours',
        kind: 'count',
        hint: [
          '运行超过此时长时提醒用户一次，并告知费用。最多 720，0 表示关闭。',
          'A session that runs longer sends one reminder with its cost. Up to 720, or 0 for off.',
        ],
      },
    ],
  },
  {
    title: ['未使用的云电脑与镜像', 'Unused PCs and images'],
    settings: [
      {
        name: 'unused_pc_days',
        kind: 'count',
        hint: [
          '到期后永久删除云电脑及其磁盘上的全部文件，提前一周和两天通知用户。14 至 3650，0 表示从不删除。',
          'This deletes the PC and every file on its disk, for good, after warnings a week and two days ahead. From 14 to 3650, or 0 for never.',
        ],
      },
      {
        name: 'image_cost_per_gb_day',
        kind: 'money',
        hint: ['云端的镜像单价，只用于估算成本。', 'What the cloud charges. It only goes into the cost estimates.'],
      },
    ],
  },
  {
    title: ['在线充值与收据', 'Top-ups and receipts'],
    settings: [
      { name: 'min_recharge_amount', kind: 'money' },
      { name: 'max_recharge_amount', kind: 'money' },
      {
        name: 'large_recharge_alert',
        kind: 'money',
        hint: ['在线支付和手动充值都算。0 表示不告警。', 'Paid online, or credited by staff. 0 is off.'],
      },
      { name: 'order_expire_minutes', kind: 'count' },
      { name: 'receipt_issuer', kind: 'text', hint: ['印在收据上的公司名称。', 'The company’s name on receipts.'] },
    ],
  },
  {
    title: ['用户等级与余额提醒', 'Tiers and low-balance notices'],
    settings: [
      { name: 'tier_normal_spend', kind: 'money' },
      { name: 'tier_vip_spend', kind: 'money' },
      { name: 'low_balance_trial', kind: 'money' },
      { name: 'low_balance_normal', kind: 'money' },
      { name: 'low_balance_vip', kind: 'money' },
    ],
  },
  {
    title: ['注册与登录', 'Registration and sign-in'],
    settings: [
      { name: 'max_login_attempts', kind: 'count' },
      { name: 'lockout_duration', kind: 'count' },
      { name: 'token_expire_hours', kind: 'count' },
      { name: 'support_contact', kind: 'text', hint: ['显示给需要帮助的用户。', 'Shown to customers who need help.'] },
      {
        name: 'default_max_members',
        kind: 'count',
        hint: [
          '适用于未单独设置的用户，最多 1000。0 表示不能添加成员。',
          'For customers with no limit of their own. Up to 1000; 0 allows no members.',
        ],
      },
      {
        name: 'self_registration',
        kind: 'check',
        hint: ['关闭时，只有管理员能创建用户。', 'Otherwise only staff create customers.'],
      },
    ],
  },
  {
    title: ['数据保留', 'Retention'],
    settings: [
      {
        name: 'log_retention_days',
        kind: 'count',
        hint: ['更早的账目会先归档到文件。', 'Older ledger rows are archived to files first.'],
      },
      { name: 'admin_log_retention_days', kind: 'count' },
    ],
  },
]
