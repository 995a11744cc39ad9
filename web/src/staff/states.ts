import type { Schema } from '@/shared/api'
import type { States } from '@/shared/status'

export const accountStates = {
  1: { text: ['正常', 'Active'], tone: 'success' },
  0: { text: ['已禁用', 'Disabled'], tone: 'danger' },
} satisfies States<0 | 1>

export const tiers = {
  trial: { text: ['试用', 'Trial'] },
  normal: { text: ['普通', 'Normal'], tone: 'info' },
  vip: { text: ['VIP', 'VIP'], tone: 'warning' },
} satisfies States<Schema<'Profile'>['tier']>

export const languages = {
  zh: { text: ['中文', 'Chinese'] },
  en: { text: ['英文', 'English'] },
} satisfies States<Schema<'Profile'>['language']>

export const orphanStates = {
  kept: { text: ['待处理', 'Kept'], tone: 'warning' },
  deleting: { text: ['删除中', 'Deleting'], tone: 'warning', live: true },
  assigned: { text: ['已分配', 'Given'], tone: 'success' },
  deleted: { text: ['已删除', 'Deleted'] },
} satisfies States<Schema<'Orphan'>['status']>

export const imageStates = {
  making: { text: ['制作中', 'Being made'], tone: 'info', live: true },
  available: { text: ['可用', 'Available'], tone: 'success' },
  failed: { text: ['不可用', 'Failed'], tone: 'danger' },
  deleting: orphanStates.deleting,
  deleted: orphanStates.deleted,
} satisfies States<Exclude<Schema<'SavedImage'>['status'], 'withdrawn'>>

export const saleStates = {
  true: { text: ['已上架', 'On sale'], tone: 'success' },
  false: { text: ['已下架', 'Off sale'] },
} satisfies States

export const yesOrNo = {
  true: { text: ['是', 'Yes'] },
  false: { text: ['否', 'No'] },
} satisfies States

export const spans = {
  day: { text: ['按日', 'By day'] },
  week: { text: ['按周', 'By week'] },
  month: { text: ['按月', 'By month'] },
} satisfies States

export const reportKinds = {
  day: { text: ['日报', 'Daily'] },
  week: { text: ['周报', 'Weekly'] },
  month: { text: ['月报', 'Monthly'] },
} satisfies States<Schema<'FinanceReport'>['period']>

export const pricings = {
  per_seat: { text: ['按人数', 'By the seat'] },
  per_use: { text: ['按次', 'By the use'] },
  per_minute: { text: ['按分钟', 'By the minute'] },
  per_token: { text: ['按 Token', 'By the token'] },
  free: { text: ['免费', 'Free'] },
} satisfies States<Schema<'App'>['pricing']>

export const secondFactorStates = {
  true: { text: ['已开启', 'On'], tone: 'success' },
  false: { text: ['未开启', 'Off'] },
} satisfies States
