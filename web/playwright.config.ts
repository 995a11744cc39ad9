import { defineConfig } from '@playwright/test'
import { chromiumPath } from './tests/support/chromium'

export default defineConfig({
  testDir: 'tests',
  outputDir: '.cache/results',
  globalSetup: './tests/support/setup.ts',
  forbidOnly: !!process.env.CI,
  // The two sizes run side by side. Each keeps to one worker, and so to one server and one order of journeys, because
  // the lists that roles.spec.ts checks are filled by the journeys before it.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    locale: 'zh-CN',
    timezoneId: 'Asia/Shanghai',
    reducedMotion: 'reduce',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] },
  },
  projects: [
    { name: 'desktop', workers: 1, use: { viewport: { width: 1360, height: 860 } } },
    { name: 'phone', workers: 1, use: { viewport: { width: 375, height: 760 }, isMobile: true, hasTouch: true } },
  ],
})
