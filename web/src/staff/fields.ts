import type { Schema } from '@/shared/api'
import { formatMoney, formatTime } from '@/shared/format'
import { say, type Text } from '@/shared/i18n'
import { formatRate } from '@/shared/metering'
import { invoiceStates, refundStates } from '@/shared/payments'
import { pcStates, stateText, type States } from '@/shared/status'
import { roleStates } from './roles'
import { accountStates, imageStates, languages, orphanStates, pricings, reportKinds, tiers } from './states'
import { word } from './words'

/** How a field of the API is named and its value worded, in the settings and in the logs of changes. */
interface Field {
  text: Text
  format?: (value: never) => string
}

const money = (...text: Text): Field => ({ text, format: formatMoney })
const plain = (...text: Text): Field => ({ text })
/** The console counts a session's minutes from 1. */
const minuteIndex = (...text: Text): Field => ({ text, format: (index: number) => String(index + 1) })
const oneOf = (states: States, ...text: Text): Field => ({ text, format: (value: string) => stateText(states, value) })

const settingFields = {
  price_per_minute: money('每分钟价格', 'Price a minute'),
  min_balance_to_start: money('开机最低余额', 'Least balance to start'),
  auto_stop_threshold: money('自动关机阈值', 'Auto-stop threshold'),
  keep_alive: plain('保活开机', 'Keep-alive boots'),
  unused_pc_days: plain('未使用多少天后删除云电脑', 'Delete a PC unused for (days)'),
  image_cost_per_gb_day: money('镜像每 GB 每天成本', 'Cost of an image, a GB a day'),
  idle_stop_minutes: plain('默认空闲关机时间（分钟）', 'Default idle time (minutes)'),
  long_session_hours: plain('长时间运行提醒（小时）', 'Long-session reminder (hours)'),
  cloud_balance_alert: money('云账户余额告警线', 'Cloud balance alert'),
  min_recharge_amount: money('自定义金额下限', 'Least custom amount'),
  max_recharge_amount: money('自定义金额上限', 'Largest custom amount'),
  large_recharge_alert: money('大额充值告警金额', 'Alert on a top-up from'),
  order_expire_minutes: plain('订单有效期（分钟）', 'An order lasts (minutes)'),
  receipt_issuer: plain('收据开具方', 'Issuer of receipts'),
  site_name: plain('站点名称', 'Site name'),
  accent_color: plain('主题色', 'Accent colour'),
  icp_number: plain('ICP 备案号', 'ICP filing number'),
  public_security_number: plain('公安备案号', 'Public-security filing number'),
  browser_desktop: plain('允许在浏览器中打开桌面', 'Desktop in the browser'),
  self_registration: plain('允许自助注册', 'Self-registration'),
  default_max_members: plain('默认成员人数上限', 'Default limit on members'),
  support_contact: plain('客服联系方式', 'Support contact'),
  tier_normal_spend: money('普通用户月消费门槛', 'Monthly spending for Normal'),
  tier_vip_spend: money('VIP 月消费门槛', 'Monthly spending for VIP'),
  low_balance_trial: money('试用用户余额提醒线', 'Low balance for Trial'),
  low_balance_normal: money('普通用户余额提醒线', 'Low balance for Normal'),
  low_balance_vip: money('VIP 余额提醒线', 'Low balance for VIP'),
  max_login_attempts: plain('锁定前可输错次数', 'Wrong passwords before a lockout'),
  lockout_duration: plain('锁定时长（秒）', 'Lockout (seconds)'),
  token_expire_hours: plain('登录有效期（小时）', 'A sign-in lasts (hours)'),
  log_retention_days: plain('日志保留天数', 'Days to keep logs'),
  admin_log_retention_days: plain('管理员日志保留天数', 'Days to keep staff logs'),
} satisfies Record<keyof Schema<'Settings'>, Field>

const version = (...text: Text): Field => ({ text, format: (number: number) => (number ? String(number) : '—') })

/** The settings that have a history. Some have routes of their own. */
export const recordedSettings = {
  ...settingFields,
  site_logo: plain('站点标志', 'Logo'),
  terms_version: version('服务条款版本', 'Version of the terms'),
  privacy_version: version('隐私政策版本', 'Version of the privacy policy'),
}

const fields: Record<string, Field> = {
  ...recordedSettings,
  acknowledged: plain('已确认', 'Acknowledged'),
  affected_containers: plain('涉及的云电脑数', 'PCs affected'),
  amount: money('金额', 'Amount'),
  app_id: plain('应用 ID', 'App ID'),
  balance: money('余额', 'Balance'),
  bonus: money('赠送', 'Bonus'),
  bonus_lapsed: money('作废的赠送余额', 'Bonus lapsed'),
  cloud_image_id: plain('云端镜像 ID', 'Image ID at the cloud'),
  company_name: plain('公司名称', 'Company'),
  contact_name: plain('联系人', 'Contact'),
  content: plain('内容', 'Content'),
  cost_per_day: money('每天成本', 'Cost a day'),
  cost_per_hour: money('每小时成本', 'Cost an hour'),
  cpu_cores: plain('CPU 核数', 'CPU cores'),
  customer_count: plain('用户数', 'Customers'),
  customer_rate_limit: plain('每用户每分钟限次', 'Charges a minute, by customer'),
  daily_cap: money('每日消费上限', 'Daily cap'),
  default_image_id: {
    text: ['默认镜像', 'Default image'],
    format: (id: number) => (id === 0 ? word('standardImage') : word('imageNumber', { id })),
  },
  description: plain('说明', 'Description'),
  dismissed: plain('已跳过', 'Dismissed'),
  email: plain('邮箱', 'E-mail'),
  enabled: plain('启用', 'Enabled'),
  expires_at: { text: ['到期时间', 'Ends'], format: (time: string) => formatTime(time) },
  format: plain('格式', 'Format'),
  free_daily_amount: money('每日免费额度', 'Free allowance a day'),
  from_minute: minuteIndex('从第几分钟', 'From minute'),
  gpu_type: plain('GPU 型号', 'GPU'),
  input_price: { text: ['每千输入 Token', '1,000 tokens in'], format: formatRate },
  internal_note: plain('内部备注', 'Internal note'),
  ip_rate_limit: plain('每 IP 每分钟限次', 'Charges a minute, by address'),
  is_default: plain('默认', 'Default'),
  key_id: plain('密钥 ID', 'Key ID'),
  language: oneOf(languages, '通知语言', 'Language'),
  locked: plain('已锁定', 'Locked'),
  max_images: plain('自有镜像上限', 'Limit on own images'),
  max_members: plain('成员人数上限', 'Limit on members'),
  max_members_pinned: plain('单独设置成员人数上限', 'Own limit on members'),
  max_seats: plain('最多人数', 'Most seats'),
  member_id: plain('成员 ID', 'Member ID'),
  memory_gb: plain('内存（GB）', 'Memory (GB)'),
  min_seats: plain('最少人数', 'Fewest seats'),
  minutes: plain('分钟数', 'Minutes'),
  monthly_cap: money('每月额度', 'Monthly cap'),
  multiplier: plain('倍率', 'Multiplier'),
  name: plain('名称', 'Name'),
  node_reward: money('节点每分钟奖励', 'A node’s reward a minute'),
  official_no: plain('税务发票号码', 'Tax invoice number'),
  open_to_all: plain('对所有用户开放', 'Open to all'),
  opening_bonus: money('期初赠送余额', 'Opening bonus'),
  opening_cash: money('期初现金余额', 'Opening cash'),
  original_price: money('划线原价', 'List price'),
  output_price: { text: ['每千输出 Token', '1,000 tokens out'], format: formatRate },
  overdraft_minutes: plain('可透支分钟数', 'Overdraft (minutes)'),
  period: oneOf(reportKinds, '类型', 'Type'),
  phone: plain('手机号', 'Phone'),
  plan_id: plain('机型 ID', 'Plan ID'),
  price: money('售价', 'Price'),
  // Only a plan's price can be 0.
  price_per_minute: {
    text: settingFields.price_per_minute.text,
    format: (price: number) => (price === 0 ? word('followsGeneralPrice') : formatMoney(price)),
  },
  pricing: oneOf(pricings, '计费方式', 'Pricing'),
  restored_to: { text: ['恢复到', 'Restored to'], format: (time: string) => formatTime(time) },
  role: oneOf(roleStates, '角色', 'Role'),
  session_timeout_minutes: plain('会话超时（分钟）', 'Session timeout (minutes)'),
  sort: plain('排序', 'Position'),
  start_date: plain('开始日期', 'From'),
  status: oneOf(
    { ...imageStates, ...accountStates, ...pcStates, ...orphanStates, ...refundStates, ...invoiceStates },
    '状态',
    'Status',
  ),
  step: plain('步骤', 'Step'),
  stop_after_minutes: plain('定时关机时长', 'Stop timer'),
  stop_at: { text: ['关机时间', 'Stop time'], format: (time: string) => formatTime(time) },
  storage_gb: plain('磁盘（GB）', 'Disk (GB)'),
  tier: oneOf(tiers, '等级', 'Tier'),
  tier_pinned: plain('固定等级', 'Tier kept'),
  title: plain('标题', 'Title'),
  to_minute: minuteIndex('到第几分钟', 'To minute'),
  unit_price: money('单价', 'Unit price'),
  // Only an image of the catalogue is logged with 0.
  user_id: {
    text: ['用户 ID', 'Customer ID'],
    format: (id: number) => (id === 0 ? word('everyCustomer') : String(id)),
  },
  username: plain('用户名', 'User name'),
}

/** A field that this build does not know keeps its API name. */
export const fieldName = (name: string) => (fields[name] ? say(fields[name].text) : name)

export function fieldValue(name: string, value: unknown): string {
  if (value == null || value === '') return '—'
  if (typeof value === 'boolean') return word(value ? 'yes' : 'no')
  if (typeof value === 'object') return JSON.stringify(value)
  return fields[name]?.format?.(value as never) ?? String(value)
}
