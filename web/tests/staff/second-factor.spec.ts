import { createHmac } from 'node:crypto'
import jsQR from 'jsqr'
import { PNG } from 'pngjs'
import { checkPage, expect, test } from '../support'
import { button, createStaff, dialog, download, fill, openConsole, row, submit } from './support'

/** What an authenticator app shows, by RFC 6238 and with none of the server's code. */
function codeFor(secret: string, stepsAhead = 0) {
  const bits = [...secret].map((c) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(c).toString(2).padStart(5, '0'))
  const key = Buffer.from((bits.join('').match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2)))
  const step = Buffer.alloc(8)
  step.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + stepsAhead))
  const mac = createHmac('sha1', key).update(step).digest()
  return String((mac.readUInt32BE(mac.readUInt8(19) & 15) & 0x7fffffff) % 1_000_000).padStart(6, '0')
}

test('staff turn a second factor on, sign in with it, and turn it off', async ({ page, admin, allowErrors }) => {
  allowErrors(/status of 40[01]/)
  const account = await createStaff(admin, 'super_admin')
  await openConsole(page, '/account', account)
  await button(page, '开启两步验证').click()
  await fill(dialog(page), { 当前密码: account.password })
  await button(dialog(page), '下一步').click()
  const { data, width, height } = PNG.sync.read(await page.getByRole('img', { name: /二维码/ }).screenshot())
  const scanned = new URL(jsQR(new Uint8ClampedArray(data), width, height)?.data ?? '')
  const secret = scanned.searchParams.get('secret') ?? ''
  expect(scanned.href).toMatch(new RegExp(`^otpauth://totp/.+:${account.username}\\?`))
  await expect(dialog(page)).toContainText(secret)
  await fill(dialog(page), { 验证码: codeFor(secret, 9) })
  await button(dialog(page), '确认开启').click()
  await expect(dialog(page).getByRole('alert')).toContainText('不正确')
  await checkPage(page, 'staff-second-factor-setup')
  const usedCode = codeFor(secret)
  await fill(dialog(page), { 验证码: usedCode })
  await button(dialog(page), '确认开启').click()
  const file = await download(page, () => button(page, '下载').click())
  const [recoveryCode = '', ...otherCodes] = file.content.toString().trim().split('\n')
  expect(otherCodes).toHaveLength(9)
  await expect(dialog(page)).toHaveCount(1)
  await checkPage(page, 'staff-recovery-codes')
  await submit(page, '我已保存')
  await expect(page.getByText('还剩 10 个恢复码')).toBeVisible()

  await page.evaluate(() => sessionStorage.clear())
  await page.goto(`/admin/admins?keyword=${account.username}`)
  await fill(page.locator('form'), { 用户名: account.username, 密码: account.password })
  await button(page, '登录').click()
  await expect(page.getByLabel('验证码')).toBeFocused()
  await page.getByLabel('验证码').fill(usedCode)
  await button(page, '登录').click()
  await expect(page.getByRole('alert')).toContainText('验证码不正确或已用过')
  await checkPage(page, 'staff-sign-in-code')
  await page.getByLabel('验证码').fill(codeFor(secret, 1))
  await button(page, '登录').click()
  await expect(row(page, account.username)).toContainText('已开启')

  await page.evaluate(() => localStorage.setItem('cloudpc.language', 'en'))
  await page.goto('/admin/account')
  await expect(page.getByText('with 10 recovery codes left')).toBeVisible()
  await checkPage(page, 'staff-second-factor-en')
  await button(page, 'Renew recovery codes').click()
  await fill(dialog(page), { 'Current password': account.password, Code: recoveryCode })
  await button(dialog(page), 'Renew recovery codes').click()
  const [renewedCode = ''] = (await dialog(page).locator('pre').innerText()).split('\n')
  await expect(dialog(page)).toHaveCount(1)
  await submit(page, 'I have saved them')
  await button(page, 'Turn off').click()
  await fill(dialog(page), { 'Current password': account.password, Code: renewedCode })
  await checkPage(page, 'staff-second-factor-off-en')
  await submit(page, 'Turn off')
  await expect(button(page, 'Set up a second factor')).toBeVisible()
  await admin.delete(`/api/admin/admins/${account.id}`)
})
