import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { test as base, expect, type BrowserContext, type Page } from '@playwright/test'
import { accessibilityFindings, contrastFindings } from './axe'
import { staffClient, type Client } from './client'
import { startDemo, type Demo } from './demo'

export { expect }
export * from './client'

interface Fixtures {
  /** Lets console errors that match pass. Chromium logs each refused request: `allowErrors(/status of 401/)`. */
  allowErrors: (pattern: RegExp) => void
}

export const test = base.extend<Fixtures, { demo: Demo; admin: Client }>({
  demo: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const demo = await startDemo()
      await use(demo)
      await demo.stop()
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  admin: [async ({ demo }, use) => use(await staffClient(demo.url)), { scope: 'worker' }],
  baseURL: ({ demo }, use) => use(demo.url),
  context: async ({ context, demo }, use) => {
    if (process.env.WEB_DIST) await serveFrom(process.env.WEB_DIST, context, demo.url)
    await use(context)
  },
  allowErrors: [
    async ({ context }, use) => {
      const errors: string[] = []
      const allowed: RegExp[] = []
      context.on('console', (message) => {
        if (message.type() === 'error') errors.push(`${message.text()} at ${message.location().url}`)
      })
      context.on('weberror', (error) => errors.push(String(error.error().stack)))
      context.on('dialog', (dialog) => {
        errors.push(`a script opened a dialog: ${dialog.message()}`)
        return dialog.dismiss()
      })
      await use((pattern) => allowed.push(pattern))
      const unexpected = errors.filter((error) => !allowed.some((pattern) => pattern.test(error)))
      expect(unexpected, 'errors in the console').toEqual([])
    },
    { auto: true },
  ],
})

/** Serves the pages from a folder, under the binary's policies, so that trying a change needs no new binary. */
export async function serveFrom(folder: string, context: BrowserContext, url: string) {
  const served = (await fetch(url)).headers
  const policies = ['Content-Security-Policy', 'Referrer-Policy']
  const headers = Object.fromEntries(policies.map((name) => [name, served.get(name) ?? '']))
  await context.route(new RegExp(`^${url}/(?!api/|health|demo/)`), (route) => {
    const { pathname } = new URL(route.request().url())
    const file = join(folder, pathname)
    const app = join(folder, pathname.startsWith('/admin') ? 'admin' : '', 'index.html')
    return route.fulfill({ path: existsSync(file) && statSync(file).isFile() ? file : app, headers })
  })
  // Playwright routes no request that follows a redirect, so a cashier's way back would load the embedded pages.
  await context.route(`${url}/demo/pay/*`, async (route) => {
    if (route.request().method() !== 'POST') return route.continue()
    const response = await route.fetch({ maxRedirects: 0 })
    const { location } = response.headers()
    return route.fulfill(
      location ? { contentType: 'text/html', headers: { refresh: `0; url=${location}` } } : { response },
    )
  })
}

/** Fills in the sign-in form that the page shows, in either app. */
export async function signIn(page: Page, account: string, password: string) {
  await page.locator('[autocomplete=username]').fill(account)
  await page.locator('[autocomplete=current-password]').fill(password)
  await page.locator('button[type=submit]').click()
  await expect(page).not.toHaveURL(/\/sign-in/)
}

/** Follows a navigation entry, which on a phone is behind "More". */
export async function navigate(page: Page, name: string) {
  await expect(page.locator('#main')).toBeVisible()
  const more = page.getByRole('button', { name: /^(更多|More)$/ }).and(page.locator('.tabs *'))
  if (await more.isVisible()) await more.click()
  await page
    .getByRole('navigation', { name: /^(主导航|Main navigation)$/ })
    .getByRole('link', { name })
    .click()
  await expect(page.getByRole('dialog')).toBeHidden()
}

/**
 * Checks what is on screen once it has loaded, in both themes: no serious axe finding, and nothing wider than the
 * window. With SCREENSHOTS set to a folder, it also saves a picture of each theme there.
 */
export async function checkPage(page: Page, name: string) {
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))))
    if (process.env.SCREENSHOTS) {
      const path = join(process.env.SCREENSHOTS, `${name}-${test.info().project.name}-${colorScheme}.png`)
      await page.evaluate(() => scrollTo(0, 0))
      await page.screenshot({ path, fullPage: !(await page.getByRole('dialog').first().isVisible()) })
    }
    const findings = await (colorScheme === 'dark' ? contrastFindings(page) : accessibilityFindings(page))
    expect.soft(findings, `axe findings on ${name} (${colorScheme})`).toEqual([])
  }
  const width = await page.evaluate(() => document.documentElement.scrollWidth)
  expect.soft(width, `the width of ${name}`).toBeLessThanOrEqual(page.viewportSize()?.width ?? 0)
}
