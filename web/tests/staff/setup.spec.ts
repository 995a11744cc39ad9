import type { Schema } from '../../src/shared/api'
import { checkPage, expect, test } from '../support'
import { button, fill, openConsole } from './support'

test('the dashboard lists what is left to set up, until nothing is', async ({ page, admin }) => {
  const { steps }: Schema<'Setup'> = await admin.get('/api/admin/setup')
  const left = steps.filter(({ done }) => !done).map(({ step }) => step)
  const dismiss = (step: string, dismissed: boolean) => admin.put('/api/admin/setup/dismissal', { step, dismissed })
  await openConsole(page, '/')
  const panel = page.getByRole('region', { name: '上线准备' })
  await button(panel, '展开').click()
  await expect(panel).toContainText(`还剩 ${left.length} 项`)
  await expect(panel).toContainText('演示模式不读取')
  await checkPage(page, 'setup')

  try {
    for (const step of left.filter((name) => name !== 'mail')) await dismiss(step, true)
    await button(panel.getByRole('listitem').filter({ hasText: 'SMTP_ADDR' }), '跳过').click()
    await expect(panel).toBeHidden()
  } finally {
    for (const step of left) await dismiss(step, false)
  }
})

test('staff ask for the daily report on their account page, which needs a mail server', async ({
  page,
  allowErrors,
}) => {
  allowErrors(/status of 400/)
  await openConsole(page, '/account')
  const panel = page.getByRole('region', { name: '日报邮件' })
  await expect(panel).toContainText('尚未配置邮件服务器')

  const data = { enabled: false, email: '', language: 'zh', last_report_date: null, mail_configured: true }
  await page.route('**/api/admin/me/report-mail', (route) => route.fulfill({ json: { data } }), { times: 1 })
  await page.reload()
  await panel.getByText('把日报发给我').click()
  await fill(panel, { 邮箱: 'boss@example.com' })
  await button(panel, '保存').click()
  await expect(panel).toContainText('需要先配置邮件服务器')
  await checkPage(page, 'report-mail')
})
