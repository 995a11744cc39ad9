import { shallowRef } from 'vue'

export interface Account {
  id: number
  name: string
  role?: string
  /** For a customer, whose `id` is the company's: which of its people this is. */
  memberID?: number
  mustChangePassword?: boolean
  hasTeam?: boolean
  hasImages?: boolean
}

interface Credentials {
  token: string
  /** When half of the token's life is over, in milliseconds. */
  renewAt: number
  account: Account
  /** Whether the sign-in outlives the tab. */
  remember: boolean
}

// The two apps share an origin, and one person may be signed in to both.
const key = /^\/admin(\/|$)/.test(location.pathname) ? 'cloudpc.staff' : 'cloudpc.customer'

function read(): Credentials | null {
  try {
    const stored = JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? 'null') as Credentials | null
    return stored?.token && stored.account ? stored : null
  } catch {
    return null
  }
}

let current = read()
let queue: Promise<unknown> = Promise.resolve()

export const credentials = shallowRef(current)

/** The token, read without making the caller depend on it: a renewal should reload nothing. */
export const currentToken = () => current?.token

/** Runs work that replaces the token, or waits for such work. The lock spans tabs where the browser has locks. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then<T>(async () => (navigator.locks ? await navigator.locks.request(key, work) : work()))
  queue = result.catch(() => undefined)
  return result
}

// A sign-in that is not remembered is copied to each tab that this one opens, such as the desktop's. Replacing its
// token revokes those copies, so they are told the new one.
const copies = 'BroadcastChannel' in window ? new BroadcastChannel(key) : undefined
copies?.addEventListener('message', ({ data }: MessageEvent<{ replaced: string; next: Credentials }>) => {
  if (data.replaced === current?.token) store(data.next)
})

export function storeCredentials(next: Credentials | null) {
  if (current && next && !next.remember) copies?.postMessage({ replaced: current.token, next })
  store(next)
}

function store(next: Credentials | null) {
  sessionStorage.removeItem(key)
  if (current?.remember && !next?.remember) localStorage.removeItem(key)
  if (next) (next.remember ? localStorage : sessionStorage).setItem(key, JSON.stringify(next))
  credentials.value = current = next
}

addEventListener('storage', (event) => {
  if (event.key === key || event.key === null) credentials.value = current = read()
})
