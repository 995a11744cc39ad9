import type { Page } from '@playwright/test'
import { checkPage, expect, serveFrom, signIn, staffClient, test } from '../support'
import { startServer } from '../support/demo'
import { button, customerWithRunningPC, dialog, newCustomer, openConsole } from './support'

const name = `星云<b>"{x}'🚀${'W'.repeat(29)}`
const filings = { icp_number: '京ICP备12345678号-1', public_security_number: '京公网安备11010502030123号' }
const terms = '一、<script>alert(1)</script>\n\n二、按分钟计费。'
let wasOpen = false

test.beforeEach(async ({ admin }) => {
  wasOpen = (await admin.get('/api/admin/config')).self_registration
})

test.afterEach(async ({ admin }) => {
  const unset = { site_name: '', accent_color: '', icp_number: '', public_security_number: '' }
  await admin.put('/api/admin/config', { ...unset, self_registration: wasOpen })
  await admin.delete('/api/admin/config/logo')
  await admin.put('/api/admin/config/legal/terms', { content_zh: '', content_en: '' })
})

async function upload(page: Page, buffer: Buffer) {
  const chooser = page.waitForEvent('filechooser')
  await button(page, '上传图片').click()
  await (await chooser).setFiles({ name: 'logo.png', mimeType: 'image/png', buffer })
}

async function fillRegistration(page: Page, phone: string) {
  const form = { 公司或团队名称: '远山', 联系人: '李', 手机号: phone, 密码: 'Pass123@' }
  for (const [label, value] of Object.entries(form)) await page.getByLabel(label, { exact: true }).fill(value)
}

test('a super admin makes the site their own, and a new customer accepts its terms', async ({
  page,
  admin,
  allowErrors,
}) => {
  allowErrors(/status of 400/)
  await admin.put('/api/admin/config', { ...filings, self_registration: true })
  await openConsole(page, '/settings?tab=site')
  await page.getByLabel('站点名称').fill(name)
  await page.getByRole('textbox', { name: '主题色' }).fill('FFEE00')
  await button(page, '保存').click()
  await expect(page).toHaveTitle(`系统配置 · ${name} · 管理后台`)
  await upload(page, Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'))
  await expect(page.getByText('不支持 SVG')).toBeVisible()
  await upload(page, await page.screenshot({ clip: { x: 0, y: 60, width: 300, height: 60 } }))
  await expect(page.locator('link[rel=icon]')).toHaveAttribute('href', /logo\?v=\w+$/)
  const preview = page.getByRole('img', { name: '站点标志' })
  await expect.poll(() => preview.evaluate((img) => Math.round(img.clientWidth / img.clientHeight))).toBe(5)
  await checkPage(page, 'staff-site')
  await button(page.getByRole('region', { name: '服务条款' }), '编辑').click()
  await dialog(page).getByLabel('中文正文').fill('草稿')
  await checkPage(page, 'staff-legal-dialog')
  await button(dialog(page), '发布新版本').click()
  await expect(page.getByRole('contentinfo').getByRole('link')).toHaveText(['服务条款', ...Object.values(filings)])

  await admin.put('/api/admin/config', { accent_color: '#0000aa' })
  await page.goto('/register')
  await expect(page.getByRole('link', { name: filings.icp_number })).toHaveAttribute('href', /beian\.miit\.gov\.cn/)
  await expect(page.getByRole('link', { name: '公网安备' })).toHaveAttribute('href', /mps\.gov\.cn.*=11010502030123$/)
  await expect(page.locator('body')).not.toContainText('cloudpc')
  const phone = `137${String(Date.now()).slice(-8)}`
  await fillRegistration(page, phone)
  await button(page, '注册并登录').click()
  await expect(page.getByRole('alert')).toContainText('勾选同意')
  await checkPage(page, 'register-with-terms')

  // The terms change while the form is open.
  const { version } = await admin.put('/api/admin/config/legal/terms', { content_zh: terms })
  await page.locator('.el-checkbox__input').click()
  await button(page, '注册并登录').click()
  await expect(page.getByText('已更新，请重新阅读')).toBeVisible()
  await expect(page.getByRole('checkbox')).not.toBeChecked()
  await page.goto('/terms')
  await expect(page.locator('.legal-text')).toHaveText(terms)
  await button(page, 'English').click()
  await expect(page.getByText('This text is in Chinese only.')).toBeVisible()
  await checkPage(page, 'terms')
  await button(page, '中文').click()

  await page.goto('/register')
  await fillRegistration(page, phone)
  await page.locator('.el-checkbox__input').click()
  await button(page, '注册并登录').click()
  await expect(page).toHaveTitle(`我的云电脑 · ${name} · 云电脑`)
  await checkPage(page, 'branded-home')

  await page.goto(`/admin/users/${(await admin.get(`/api/admin/users?keyword=${phone}`)).items[0].id}`)
  await button(page, `服务条款（第 ${version} 版）`).click()
  await expect(dialog(page)).toContainText('来自 127.0.0.1')
  await expect(dialog(page).locator('.legal-text')).toHaveText(terms)
  await checkPage(page, 'staff-consent')
})

test('a wide logo gives way to the balance in a phone’s header', async ({ page, admin, isMobile }) => {
  test.skip(!isMobile, 'Only a phone has the logo there.')
  const banner = await page.screenshot({ clip: { x: 0, y: 0, width: 360, height: 60 } })
  await admin.put('/api/admin/config/logo', { file: banner.toString('base64') })
  const customer = await customerWithRunningPC(admin)
  await page.goto('/bills')
  await signIn(page, customer.phone, customer.password)
  const badge = page.getByRole('banner').getByRole('link', { name: '运行中' })
  const logo = page.getByRole('banner').locator('img')
  await expect(logo).toBeVisible()
  const badgeStart = await badge.evaluate((link) => link.getBoundingClientRect().left)
  expect(await logo.evaluate((img) => img.getBoundingClientRect().right)).toBeLessThan(badgeStart)
  await checkPage(page, 'wide-logo')
  await customer.api.post('/api/container/stop')
})

test('our name never stands in for the operator’s while the server fails', async ({ page, admin, allowErrors }) => {
  allowErrors(/ERR_FAILED/)
  await admin.put('/api/admin/config', { site_name: name })
  await page.route('**/api/site', (route) => route.abort(), { times: 1 })
  await page.goto('/sign-in')
  await expect(page.locator('.brand')).toHaveText('云电脑')
  await page.reload()
  await expect(page.locator('.brand')).toContainText(name)
  await page.route('**/api/site', (route) => route.abort())
  await page.reload()
  await expect(page.locator('.brand')).toContainText(name)
})

test('the menus leave out metered apps until there is one', async ({ page, context, demo, isMobile }) => {
  test.skip(isMobile, 'It starts a server of its own, because the demo has apps. The menu is the same at any size.')
  const site = await startServer(demo.cloudURL, {})
  try {
    if (process.env.WEB_DIST) await serveFrom(process.env.WEB_DIST, context, site.url)
    const admin = await staffClient(site.url)
    const customer = await newCustomer(admin)
    const entries = page.locator('aside nav a').filter({ hasText: /应用|用量|节点|运营点|密钥/ })
    await page.goto(`${site.url}/admin/`)
    await signIn(page, 'admin', 'Admin123@')
    await expect(entries).toHaveText([/^\s*应用/])
    await page.goto(site.url)
    const featuresRead = page.waitForResponse('**/api/user/features')
    await signIn(page, customer.phone, customer.password)
    await featuresRead
    await expect(page.locator('aside nav').getByRole('link', { name: '充值' })).toBeVisible()
    await expect(entries).toHaveCount(0)

    await admin.post('/api/admin/apps', { name: '渲染', pricing: 'per_minute', unit_price: 1 })
    await page.reload()
    await expect(entries).toHaveCount(4)
    await page.goto(`${site.url}/admin/`)
    await expect(entries).toHaveCount(3)
  } finally {
    await page.close()
    await site.stop()
  }
})
