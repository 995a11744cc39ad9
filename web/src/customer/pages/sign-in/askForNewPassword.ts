import type { RouteLocationNormalized } from 'vue-router'
import { useSession } from '@/shared/session'

const path = '/new-password'

/** Keeps someone whose password another person knows on the page that asks for a new one, and then leads them on. */
export function askForNewPassword(to: RouteLocationNormalized) {
  if (to.meta.page?.forEveryone) return true
  const mustChange = useSession().account?.mustChangePassword
  if (mustChange && to.path !== path) return { path, query: { next: to.fullPath === '/' ? undefined : to.fullPath } }
  if (mustChange || to.path !== path) return true
  const { next } = to.query
  return typeof next === 'string' && /^\/(?![/\\])/.test(next) ? next : '/'
}
