import { randomInt } from 'node:crypto'
import type { Page } from '@playwright/test'
import { checkPage, expect, signIn, test } from '../support'
import { button, dialog, download, openConsole, row, submit, unique } from './support'

async function chooseFile(page: Page, lines: string[]) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(dialog(page), '选择文件').click()])
  await chooser.setFiles({ name: '客户.csv', mimeType: 'text/csv', buffer: Buffer.from(lines.join('\r\n')) })
}

test('imports a file once it is right, and hands over the passwords although the reply is lost', async ({
  page,
  allowErrors,
}) => {
  allowErrors(/ERR_CONNECTION_RESET/)
  const company = unique('=星河设计')
  const phone = 13_500_000_000 + randomInt(99_999_990)
  const top = ['客户名单', '手机号,公司名称,联系人,现金余额,赠送余额,备注', `${phone},${company},张三,"1,200.50",20`]
  await openConsole(page, '/users')
  await button(page, '导入').click()
  expect((await download(page, () => button(dialog(page), '下载模板').click())).name).toBe('customers-template.xlsx')

  await chooseFile(page, [...top, `${phone + 1},远山影业,李四,1.500`])
  await expect(dialog(page).getByRole('listitem').first()).toContainText(/第 4 行.*含义不明确/s)
  await expect(button(dialog(page), '导入用户')).toBeDisabled()
  await chooseFile(page, [...top, `${phone + 1},远山影业,李四,1500`])
  await expect(dialog(page)).toContainText('合计现金 ¥2,700.50')
  await expect(dialog(page)).toContainText('以下列不会导入：备注')
  await checkPage(page, 'staff-import-preview')

  await page.route(
    '**/api/admin/users/import',
    async (route) => {
      await route.fetch()
      await route.abort('connectionreset')
    },
    { times: 1 },
  )
  await button(dialog(page), '导入 2 位用户').click()
  await expect(dialog(page)).toContainText('导入可能已经完成')
  await button(dialog(page), '导入 2 位用户').click()
  await expect(dialog(page)).toContainText('已导入 2 位用户')
  await expect(button(dialog(page), '我已保存')).toBeDisabled()
  const passwords = (await download(page, () => button(dialog(page), '下载初始密码').click())).content.toString()
  await submit(page, '我已保存')
  await expect(row(page, String(phone))).toContainText('1,220.50')

  const cells = passwords.split('\r\n')[1]?.replaceAll('"', '').split(',') ?? []
  expect(cells[0]).toBe(`'${company}`)
  await page.goto('/')
  await signIn(page, String(phone), cells[4] ?? '')
  await expect(page).toHaveURL(/new-password/)
})

test('leaves the passwords of a colleague who imported the file since the preview', async ({ page }) => {
  const phone = String(13_600_000_000 + randomInt(99_999_990))
  await openConsole(page, '/users')
  await button(page, '导入').click()
  await chooseFile(page, ['公司名称,联系人,手机号', `${unique('远山影业')},李四,${phone}`])
  await expect(button(dialog(page), '导入 1 位用户')).toBeEnabled()

  let password = ''
  await page.route(
    '**/api/admin/users/import',
    async (route) => {
      const colleagues = await route.fetch({ headers: { ...route.request().headers(), 'idempotency-key': phone } })
      const reply = (await colleagues.json()) as { data: { rows: { password: string }[] } }
      password = reply.data.rows[0]?.password ?? ''
      await route.continue()
    },
    { times: 1 },
  )
  await button(dialog(page), '导入 1 位用户').click()
  await expect(dialog(page)).toContainText('文件中没有需要添加的用户')
  await checkPage(page, 'staff-import-by-a-colleague')
  await page.goto('/')
  await signIn(page, phone, password)
  await expect(page).toHaveURL(/new-password/)
})
