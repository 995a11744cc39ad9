import { checkPage, expect, test } from '../support'
import { button, dialog, openConsole } from './support'

test('a test alert says that no channel is set up, or how each one fared', async ({ page }) => {
  await openConsole(page, '/alerts')
  await button(page, '发送测试告警').click()
  await expect(dialog(page)).toContainText('尚未配置告警渠道')
  await button(dialog(page), '关闭').click()
  await expect(dialog(page)).toBeHidden()

  // The demo can reach nothing real, so only an altered reply has channels.
  const refusal = 'webhook at qyapi.weixin.qq.com: code 93000: invalid webhook url'
  const results = [
    { channel: 'alert_webhook', recipient: 'qyapi.weixin.qq.com', ok: false, error: refusal },
    { channel: 'mail', recipient: 'ops@example.com', ok: true, error: '' },
  ]
  await page.route('**/api/admin/alerts/test', (route) =>
    route.fulfill({ json: { code: 200, message: '', data: { results } } }),
  )
  await button(page, '发送测试告警').click()
  await expect(dialog(page).getByRole('listitem')).toHaveText([/code 93000.*失败/, /ops@example.com.*已接收/])
  await checkPage(page, 'staff-test-alert')
})
