import { checkPage, expect, signIn, test } from '../support'
import { act, button, customerWithRunningPC, dialog, fill, objectionTo, openConsole, submit } from './support'

test('a customer’s lower price is previewed, and both apps show it beside the running one', async ({ page, admin }) => {
  const customer = await customerWithRunningPC(admin)
  await openConsole(page, `/users/${customer.id}`)
  await act(page.locator('.page-header'), '现有云电脑降价')
  await expect(dialog(page)).toContainText('没有高于此价格的云电脑')
  await expect(button(dialog(page), '确认降价')).toBeDisabled()
  await fill(dialog(page), { 新的每分钟价格: '0.3' })
  await expect(dialog(page)).toContainText(/1 台云电脑从下次开机起按每分钟 ¥0\.30.*其中 1 台正在运行/)
  await checkPage(page, 'price-cut')
  await submit(page, '确认降价')
  await expect(page.locator('#main')).toContainText(/¥0\.50\s*下次开机起的价格\s*¥0\.30/)

  await page.goto('/')
  await signIn(page, customer.phone, customer.password)
  await expect(page.locator('#main')).toContainText(/¥0\.50\/分钟\s*下次开机起\s*¥0\.30\/分钟/)
  await checkPage(page, 'next-price')
  await customer.api.post('/api/container/stop')
  await expect(page.locator('#main')).not.toContainText('¥0.50/分钟')
  await expect(page.locator('#main')).toContainText('¥0.30/分钟')
})

test.describe('after the general price has fallen', () => {
  test.beforeEach(({ admin }) => admin.put('/api/admin/config', { price_per_minute: 0.4 }))
  test.afterEach(({ admin }) => admin.put('/api/admin/config', { price_per_minute: 0.5 }))

  // It sends nothing, since a cut for everyone cannot be taken back from the shared server.
  test('the settings offer it to existing PCs, and nothing lower', async ({ page }) => {
    await openConsole(page, '/settings')
    await button(page, '为其降价').click()
    await expect(dialog(page)).toContainText(/[1-9]\d* 台云电脑从下次开机起按每分钟 ¥0\.40/)
    await fill(dialog(page), { 新的每分钟价格: '0.04' })
    await expect(objectionTo(page, '新的每分钟价格')).toContainText('不能低于新建云电脑的价格')
    await expect(button(dialog(page), '确认降价')).toBeDisabled()
  })
})
