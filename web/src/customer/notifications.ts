import { ref } from 'vue'
import { useSite } from '@/shared/site'

const supported = 'Notification' in window && isSecureContext

export const permission = ref<NotificationPermission | 'unsupported'>(
  supported ? Notification.permission : 'unsupported',
)

export async function askPermission() {
  permission.value = await Notification.requestPermission()
}

/** Reaches someone who is in the remote desktop and not looking at this tab. Tabs that share a tag show one. */
export function notify(tag: string, title: string, body: string) {
  if (!supported || Notification.permission !== 'granted') return
  try {
    new Notification(title, { body, tag, icon: useSite().look?.logo, requireInteraction: true }).onclick = () =>
      window.focus()
  } catch {
    permission.value = 'unsupported' // Android lets only a service worker show one.
  }
}
