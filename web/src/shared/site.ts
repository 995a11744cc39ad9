import { StorageSerializers, useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, watch, watchEffect } from 'vue'
import { accentShades } from './accent'
import { api } from './api'
import { useLoad } from './useLoad'

interface Look {
  /** Empty if the operator has set none, as is the accent. */
  name: string
  accent: string
  logo: string
  /** Empty unless the logo is wide. */
  wideLogo: string
}

/** The installation's public facts. Pages must make sense without them. */
export const useSite = defineStore('site', () => {
  const load = useLoad(() => api.get('/api/site'))
  // The last look is kept on the device, so that a page is drawn in it at once, even while the server fails.
  const look = useLocalStorage<Look | null>('cloudpc.look', null, { serializer: StorageSerializers.object })
  watch(
    () => load.data,
    (site) => {
      if (!site) return
      const logo = site.logo_url || '/favicon.svg'
      look.value = { name: site.site_name, accent: site.accent_color, logo, wideLogo: site.wide_logo_url }
    },
  )
  watchEffect(() => look.value && paint(look.value))
  return { load, facts: computed(() => load.data), look: computed(() => look.value) }
})

function paint({ accent, logo }: Look) {
  const { style } = document.documentElement
  for (const name of [...style].filter((name) => name.startsWith('--accent-'))) style.removeProperty(name)
  for (const [name, shade] of Object.entries(accent ? accentShades(accent) : {})) style.setProperty(name, shade)
  document.querySelector('link[rel=icon]')?.setAttribute('href', logo)
}
