import { checkPage, customerClient, expect, serveFrom, signIn, staffClient, test } from '../support'
import { startServer } from '../support/demo'
import { startMailbox } from '../support/mailbox'

test('without mail, a forgotten password leads to whom to ask', async ({ page }) => {
  await page.goto('/')
  await page.getByRole('link', { name: '忘记密码？' }).click()
  await expect(page.getByText(/本站不能通过邮件重置密码.*负责人.*管理员/)).toBeVisible()
  await expect(page.getByLabel('手机号')).toBeHidden()
  await checkPage(page, 'forgot-without-mail')
})

test('a link in a letter resets a forgotten password, once', async ({ page, context, demo, isMobile, allowErrors }) => {
  test.skip(!isMobile, 'It starts a server of its own, and its pages are one narrow column at any size.')
  allowErrors(/status of 400|status of 401.*(logout|user\/email)|ERR_FAILED/)
  const mailbox = await startMailbox()
  const site = await startServer(demo.cloudURL, {
    SMTP_ADDR: mailbox.address,
    SMTP_FROM: 'pc@example.com',
    SMTP_TLS: 'none',
  })
  try {
    if (process.env.WEB_DIST) await serveFrom(process.env.WEB_DIST, context, site.url)
    const staff = await staffClient(site.url)
    await staff.put('/api/admin/config', { self_registration: true })
    const customer = { phone: '13900139000', password: 'First123@' }
    await page.goto(`${site.url}/register`)
    await page.getByLabel('公司或团队名称').fill('青禾动画')
    await page.getByLabel('联系人').fill('林')
    await page.getByLabel('手机号').fill(customer.phone)
    await page.getByLabel('邮箱').fill('lin@example.com')
    await page.getByLabel('密码', { exact: true }).fill(customer.password)
    await checkPage(page, 'register-with-mail')
    await page.getByRole('button', { name: '注册并登录' }).click()
    await expect(page.getByRole('heading', { name: '您还没有云电脑' })).toBeVisible()
    await page.evaluate(() => sessionStorage.clear())
    const elsewhere = await customerClient(site.url, customer.phone, customer.password)

    await page.goto(`${site.url}/forgot-password`)
    await page.getByLabel('手机号').fill(customer.phone)
    await page.getByRole('button', { name: '发送重置链接' }).click()
    await expect(page.getByText(`如果 ${customer.phone} 的账号留有已确认的邮箱`)).toBeVisible()
    await checkPage(page, 'forgot-asked')
    const findLink = () => mailbox.letters.join('\n').match(/http\S+#\w+/)?.[0] ?? ''
    await expect.poll(findLink).toContain(`${site.url}/reset-password#`)

    // Whoever has forgotten a password is often still signed in somewhere.
    await page.getByRole('link', { name: '返回登录' }).click()
    await expect(page.getByRole('heading', { name: '欢迎回来' })).toBeVisible()
    await signIn(page, customer.phone, customer.password)
    await page.route('**/reset-password/check', (route) => route.abort(), { times: 1 })
    await page.goto(findLink())
    await expect(page.getByRole('alert')).toContainText('连不上服务器')
    await expect(page).toHaveURL(`${site.url}/reset-password`)
    await checkPage(page, 'reset-offline')
    await page.reload()
    await page.getByLabel('新密码', { exact: true }).fill('Another123@')
    await page.getByLabel('再次输入新密码').fill('Another123@')
    await checkPage(page, 'reset-password')
    await page.getByRole('button', { name: '重置密码' }).click()
    await page.getByRole('button', { name: '用新密码登录' }).click()
    await expect(page).toHaveURL(/\/sign-in/)
    await expect(elsewhere.get('/api/user/me')).rejects.toThrow('401')
    await signIn(page, customer.phone, 'Another123@')

    const again = await customerClient(site.url, customer.phone, 'Another123@')
    await again.put('/api/user/me', { email: 'borrower@example.com' })
    await page.goto(`${site.url}/settings`)
    await expect(page.getByText('这个邮箱尚未确认')).toBeVisible()
    await checkPage(page, 'email-unconfirmed')
    await page.evaluate(() => localStorage.setItem('cloudpc.language', 'en'))
    await page.reload()
    await page.getByLabel('E-mail').fill('lin@example.com')
    await page.getByLabel('Current password').fill('wrong')
    await page.getByRole('button', { name: 'Save' }).click()
    await expect(page.getByRole('alert')).toContainText('password')
    await checkPage(page, 'email-wrong-password-en')
    await page.getByLabel('Current password').fill('Another123@')
    await page.getByRole('button', { name: 'Save' }).click()
    await expect(page.getByText('A link to reset a forgotten password also goes here.')).toBeVisible()
    expect(await again.get('/api/user/me')).toMatchObject({ email: 'lin@example.com', email_unconfirmed: false })

    await page.goto(findLink())
    await expect(page.getByText('This link does not work.')).toBeVisible()
    await checkPage(page, 'reset-void-en')
    await page.getByRole('link', { name: 'Ask for a new link' }).click()
    await expect(page.getByRole('button', { name: 'Send a link' })).toBeVisible()
    await checkPage(page, 'forgot-en')
  } finally {
    await page.close()
    await site.stop()
    mailbox.stop()
  }
})
