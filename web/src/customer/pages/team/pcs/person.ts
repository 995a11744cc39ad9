import type { Schema } from '@/shared/api'
import { language } from '@/shared/i18n'
import type { States } from '@/shared/status'
import { asDiskTask, conditionOf } from '../../../condition'
import { lastRunFailed } from '../../../schedule/slots'
import { t } from './messages'

export type Team = Schema<'Team'>
export type Person = Schema<'TeamPerson'>

export const isActive = (person: Person) => person.status === 1 && !person.removed

export const nameOf = ({ name, removed }: Person) => (removed ? t('unassignedOf', { name }) : name)

const namesShown = 5

export function namesOf(people: Person[]): string {
  const names = people
    .slice(0, namesShown)
    .map(nameOf)
    .join(language.value === 'en' ? ', ' : '、')
  return people.length > namesShown ? t('andOthers', { names, n: people.length }) : names
}

/** Whether the PC is about to change by itself. A wait for a GPU can take hours, and does not count. */
export const isChanging = ({ container: pc }: Person) =>
  pc !== null &&
  (['creating', 'starting', 'stopping', 'deleting', 'rebooting'].includes(conditionOf(pc)) ||
    asDiskTask(pc.task) !== undefined)

function isTroubled(person: Person): boolean {
  const pc = person.container
  if (!pc) return false
  const missesItsSchedule = pc.schedule.paused !== '' || (lastRunFailed(pc.schedule) && pc.goal !== 'running')
  const foundNoGPU = pc.status === 'stopped' && pc.cause === 'no_gpu'
  const isBroken = pc.status === 'error' || pc.cloud_contact === 'lost' || pc.desktop === 'unreachable'
  const diskNeedsALook = pc.failed_task !== '' || pc.disk_may_be_erased || pc.unused_delete_at !== null
  return isBroken || diskNeedsALook || (isActive(person) && (missesItsSchedule || foundNoGPU))
}

/** The choices of the list's filter. */
export const groups = {
  running: { text: ['运行中', 'Running'], has: (person: Person) => person.container?.status === 'running' },
  stopped: { text: ['已关机', 'Stopped'], has: (person: Person) => person.container?.status === 'stopped' },
  none: { text: ['没有云电脑', 'No PC'], has: (person: Person) => !person.container },
  scheduled: {
    text: ['有每周计划', 'Scheduled'],
    has: (person: Person) => Boolean(person.container?.schedule.slots.length),
  },
  troubled: { text: ['需要留意', 'Needs a look'], has: isTroubled },
  unassigned: { text: ['未分配', 'Unassigned'], has: (person: Person) => person.removed },
} satisfies Record<string, States[string] & { has: (person: Person) => boolean }>

const folded = (text: string) => text.normalize('NFKC').toLowerCase().replace(/[\s-]/g, '')

export function matches(person: Person, { keyword, show }: Record<'keyword' | 'show', string>): boolean {
  const group = Object.entries(groups).find(([name]) => name === show)?.[1]
  const texts = [person.name, person.phone, person.container?.instance_name ?? '']
  return (group?.has(person) ?? true) && texts.some((text) => folded(text).includes(folded(keyword)))
}
