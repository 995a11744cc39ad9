import type { Schema } from '@/shared/api'
import type { States } from '@/shared/status'

export const alertStates = {
  open: { text: ['待处理', 'Open'], tone: 'danger' },
  acknowledged: { text: ['已确认', 'Acknowledged'], tone: 'warning' },
  resolved: { text: ['已恢复', 'Resolved'], tone: 'success' },
} satisfies States

export const testStates = {
  accepted: { text: ['已接收', 'Accepted'], tone: 'success' },
  failed: { text: ['失败', 'Failed'], tone: 'danger' },
} satisfies States

export const stateOf = (alert: Schema<'Alert'>) =>
  alert.resolved_at ? 'resolved' : alert.acknowledged_at ? 'acknowledged' : 'open'
