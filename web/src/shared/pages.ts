import type { Component, InjectionKey } from 'vue'
import type { Text } from './i18n'

/** What a folder under an app's `pages/` says about itself, in its `page.ts`. */
export interface Page {
  /** A vue-router path. Its parameters reach the component as props. */
  path: string
  title: Text
  component: () => Promise<Component>
  /** Left out for a page that is reached by links only. */
  nav?: {
    icon: Component
    /** Lower comes first. Groups follow the order of their first entries. */
    order: number
    group?: Text
    /** Also in the phone's bottom bar, which holds four. */
    tab?: boolean | (() => boolean)
    /** Leaves the entry out while it is of no use to the account. The page can still be opened. */
    shown?: () => boolean
    /** A count to show beside the entry. */
    badge?: () => number
  }
  /** The roles that may open it; left out, everyone signed in. */
  roles?: readonly string[]
  /** Shown without the shell, to people who are not signed in. */
  public?: boolean
  /** Shown without the shell, whether or not anyone is signed in. */
  forEveryone?: boolean
  /** Fills a tab of its own, without the shell. */
  ownTab?: boolean
}

export const definePages = (...pages: Page[]) => pages

interface AppInfo {
  name: Text
  pages: Page[]
}

export const appInfo: InjectionKey<AppInfo> = Symbol('app')

declare module 'vue-router' {
  interface RouteMeta {
    page?: Page
  }
}
