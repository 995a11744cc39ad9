import { pcStates, type States } from '@/shared/status'
import type { LivePC } from './live'

/** The statuses, and the cases in which a status alone would mislead. */
export const conditions = {
  ...pcStates,
  change_plan: { text: ['更换配置中', 'Changing plan'], tone: 'info', live: true },
  contact_lost: { text: ['失去联系', 'Contact lost'], tone: 'warning' },
  create_failed: { text: ['创建失败', 'Not created'], tone: 'danger' },
  lost: { text: ['已丢失', 'Lost'], tone: 'danger' },
  rebooting: { text: ['重启中', 'Rebooting'], tone: 'info', live: true },
  reinstall: { text: ['重装中', 'Reinstalling'], tone: 'info', live: true },
  save_image: { text: ['保存镜像中', 'Saving an image'], tone: 'info', live: true },
  still_deleting: { text: ['仍在删除', 'Still deleting'], tone: 'warning', live: true },
  waiting: { text: ['排队中', 'Waiting'], tone: 'info', live: true },
} satisfies States

type Condition = keyof typeof conditions

/** What the customer's own PC and a row of the team page have in common. */
export type PCState = Pick<
  LivePC,
  'status' | 'goal' | 'cause' | 'cause_text' | 'failed_command' | 'cloud_contact' | 'task' | 'waiting_for_gpu'
>

const diskTasks = ['save_image', 'reinstall', 'change_plan'] as const

/** Work on the disk. The PC's status stays `stopped` throughout, but it cannot be started. */
export type DiskTask = (typeof diskTasks)[number]

export const asDiskTask = (task: string) => diskTasks.find((known) => known === task)

export const takesDiskTask = (pc: PCState) => conditionOf(pc) === 'stopped' && pc.task === ''

/** When the cloud destroys the disk, unless the PC is deleted as unused before that. */
export function reclaimTimeOf({ reclaim_at, unused_delete_at }: Pick<LivePC, 'reclaim_at' | 'unused_delete_at'>) {
  const isDeletedFirst = reclaim_at && unused_delete_at && Date.parse(unused_delete_at) <= Date.parse(reclaim_at)
  return isDeletedFirst ? null : reclaim_at
}

/** What the customer is told that their PC is doing. Every badge shows this, and never the bare status. */
export function conditionOf(pc: PCState): Condition {
  if (pc.status === 'error') {
    if (pc.goal === 'deleted') return 'still_deleting'
    if (pc.cause === 'machine_gone') return 'lost'
    if (pc.failed_command === 'create') return 'create_failed'
  }
  const settled = ['running', 'stopped', 'error'].includes(pc.status)
  if (settled && pc.cloud_contact === 'lost') return 'contact_lost'
  if (isRebooting(pc)) return 'rebooting'
  return pc.waiting_for_gpu ? 'waiting' : (asDiskTask(pc.task) ?? pc.status)
}

/** Without contact nobody learns that a reboot has ended, so the customer is not kept from trying to connect. */
export const isRebooting = (pc: PCState) =>
  pc.status === 'running' && pc.task === 'reboot' && pc.cloud_contact !== 'lost'

/** Nobody needs to hear of a stop that they asked for, nor of the one by which the PC left the person before them. */
export const hasCauseToTell = (pc: PCState) =>
  pc.cause_text !== '' && !['requested', 'handed_over', 'member_removed'].includes(pc.cause)
