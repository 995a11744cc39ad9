import 'element-plus/theme-chalk/base.css'
import 'element-plus/theme-chalk/dark/css-vars.css'
import './styles/tokens.css'
import './styles/base.css'
import './styles/element.css'
import './theme'

import { until } from '@vueuse/core'
import { createPinia } from 'pinia'
import { createApp, watch, watchEffect, type Component } from 'vue'
import { createRouter, createWebHistory, type NavigationGuard, type Router } from 'vue-router'
import { toast } from './feedback'
import { locale, say, type Text } from './i18n'
import { common } from './messages'
import { appInfo, type Page } from './pages'
import { useSession } from './session'
import AppRoot from './shell/AppRoot.vue'
import { useSite } from './site'

interface AppOptions {
  /** The element to mount on. */
  root: string
  base: string
  name: Text
  /** What surrounds every page after sign-in: an AppShell with the app's own parts. */
  shell: Component
  /** The app's `page.ts` files, from import.meta.glob. */
  pages: Record<string, Page[]>
  /** The app's own check of each navigation, after that of the sign-in. */
  detour?: NavigationGuard
}

const notFound: Page = {
  path: '/:unknown(.*)*',
  title: ['页面不存在', 'Page not found'],
  component: () => import('./shell/NotFoundPage.vue'),
}

/** How long a first visit waits for the site's look, before it is drawn with no name or logo. */
const lookWaitMs = 3000

export function startApp({ root, base, name, shell, pages: modules, detour }: AppOptions) {
  const pages = Object.values(modules)
    .flat()
    .sort((a, b) => (a.nav?.order ?? 0) - (b.nav?.order ?? 0))
  const router = createRouter({
    history: createWebHistory(base),
    routes: [...pages, notFound].map((page) => ({
      path: page.path,
      component: page.component,
      props: page !== notFound,
      meta: { page },
    })),
    scrollBehavior: (to, from, saved) => saved ?? (to.path === from.path ? false : { top: 0 }),
  })
  const app = createApp(AppRoot, { shell }).use(createPinia()).provide(appInfo, { name, pages })
  guard(router, pages)
  if (detour) router.beforeEach(detour)
  // A page's script fails to load while the server is down, and after an upgrade has renamed it.
  router.onError(() => toast(common('pageNotLoaded'), 'error'))
  const site = useSite()
  watchEffect(() => {
    const title = router.currentRoute.value.meta.page?.title
    document.title = [title && say(title), site.look?.name, say(name)].filter(Boolean).join(' · ')
    document.documentElement.lang = locale.value
  })
  app.use(router)
  void until(() => site.look ?? site.load.error)
    .toBeTruthy({ timeout: lookWaitMs })
    .then(() => app.mount(root))
}

/** Leads to sign-in and back, and keeps each role to its pages. */
function guard(router: Router, pages: Page[]) {
  const session = useSession()
  const signIn = (from: string, ended?: '1') => ({
    path: '/sign-in',
    query: { next: from === '/' ? undefined : from, ended },
  })

  router.beforeEach(({ meta: { page }, query: { next }, path, fullPath }) => {
    if (page?.forEveryone) return true
    if (!session.account) return page?.public || signIn(fullPath)
    if (page?.public) return typeof next === 'string' && /^\/(?![/\\])/.test(next) ? next : '/'
    if (path === '/' && !session.may(page?.roles)) return pages.find((p) => p.nav && session.may(p.roles))?.path
  })

  watch(
    () => session.account && `${session.account.id} ${session.account.memberID ?? 0}`,
    (id, before) => {
      const { path, query, fullPath } = router.currentRoute.value
      if (before === undefined) return void router.replace({ path, query, force: true })
      // Loading afresh leaves nothing of one account in memory for the next.
      if (id !== undefined) return location.reload()
      location.replace(router.resolve(session.leaving ? signIn('/') : signIn(fullPath, '1')).href)
    },
  )
}
