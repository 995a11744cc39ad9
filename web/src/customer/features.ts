import { defineStore } from 'pinia'
import { api, type Schema } from '@/shared/api'
import { useLoad } from '@/shared/useLoad'
import { useReloadOnNotice } from './live'
import { isOwner } from './roles'

/** Which pages about metered apps are in the menu. Only the owner has any. */
export const useFeatures = defineStore('features', () => {
  const load = useLoad(async () => (isOwner.value ? api.get('/api/user/features') : undefined))
  useReloadOnNotice(load)
  /** If that cannot be read, all are offered, so that nobody is kept from their records. */
  const inUse = (name: keyof Schema<'Features'>) => load.data?.[name] ?? load.error !== undefined
  return { inUse }
})
