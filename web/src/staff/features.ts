import { useSite } from '@/shared/site'

/** Until an app is defined, only the page that defines one is offered. If that cannot be read, all are. */
export function hasApps() {
  const site = useSite()
  return site.facts?.has_apps ?? site.load.error !== undefined
}
