import type { Schema } from './api'
import { say, type Text } from './i18n'

export type Tone = 'neutral' | 'success' | 'info' | 'warning' | 'danger'

/** How each value of an enumeration is worded and coloured. `live` makes its dot pulse. */
export type States<K extends string | number = string> = Record<K, { text: Text; tone?: Tone; live?: boolean }>

export interface Option {
  value: string | number
  label: string
}

/** Words a value; one that this build does not know is shown as it came. */
export function stateText(states: States, value: string | number): string {
  const state = states[value]
  return state ? say(state.text) : String(value)
}

export function stateOptions(states: States): Option[] {
  return Object.entries(states).map(([value, { text }]) => ({ value, label: say(text) }))
}

export const pcStates = {
  creating: { text: ['创建中', 'Creating'], tone: 'info', live: true },
  stopped: { text: ['已关机', 'Stopped'] },
  starting: { text: ['开机中', 'Starting'], tone: 'info', live: true },
  running: { text: ['运行中', 'Running'], tone: 'success', live: true },
  stopping: { text: ['关机中', 'Stopping'], tone: 'warning', live: true },
  deleting: { text: ['删除中', 'Deleting'], tone: 'warning', live: true },
  deleted: { text: ['已删除', 'Deleted'] },
  error: { text: ['异常', 'Error'], tone: 'danger' },
} satisfies States

export const enabledStates = {
  true: { text: ['已启用', 'Enabled'], tone: 'success' },
  false: { text: ['已停用', 'Disabled'] },
} satisfies States

export const loginResults = {
  success: { text: ['成功', 'Signed in'], tone: 'success' },
  wrong_code: { text: ['验证码错误', 'Wrong code'], tone: 'danger' },
  wrong_password: { text: ['密码错误', 'Wrong password'], tone: 'danger' },
  locked: { text: ['账号已锁定', 'Locked out'], tone: 'warning' },
  disabled: { text: ['账号已禁用', 'Disabled'], tone: 'warning' },
} satisfies States<Schema<'Login'>['result']>

/** What every request that staff decide has in common. */
export const reviewStates = {
  pending: { text: ['待审核', 'In review'], tone: 'warning' },
  rejected: { text: ['已驳回', 'Rejected'], tone: 'danger' },
} satisfies States
