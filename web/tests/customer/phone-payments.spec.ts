import type { Page } from '@playwright/test'
import { button, checkPage, dialogButton, enter, expect, signIn, test, type Customer } from './fixtures'

test.skip(({ isMobile }) => !isMobile, 'A computer pays by QR code.')

const methods = (page: Page) => page.getByRole('radiogroup', { name: '支付方式' }).locator('label')
const toCashier = (page: Page, method: string) => page.getByRole('link', { name: `前往${method}` })
const qrCode = (page: Page) => page.getByRole('img', { name: '付款二维码' })
const latestOrder = async (customer: Customer) => (await customer.api.get('/api/recharge/orders')).items[0]

async function order(page: Page, yuan: number) {
  await page.getByRole('radio', { name: '其他金额' }).check()
  await page.getByLabel('金额（元）').fill(String(yuan))
  await button(page, `支付 ¥${yuan}.00`).click()
}

/** The demo's merchant has both cashiers for phones, so its offer is shown as that of one who has neither. */
async function withoutCashiers(page: Page, customer: Customer) {
  const data = { ...(await customer.api.get('/api/recharge/packages')), mobile_pay_methods: [] }
  await page.route('**/api/recharge/packages', (route) => route.fulfill({ json: { data } }))
}

test('a phone pays at each cashier, and comes back to its order', async ({ page, customer }) => {
  await enter(page, customer, '/top-up')
  await expect(methods(page)).toHaveText([/微信支付.*可在本机付款/, /支付宝.*可在本机付款/])
  await order(page, 30)
  await expect(toCashier(page, '微信支付')).toBeVisible()
  await expect(qrCode(page)).toHaveCount(0)
  await checkPage(page, 'top-up-cashier')
  // The simulator refuses a visit that has no Referer, as WeChat Pay does.
  await toCashier(page, '微信支付').click()
  await page.getByRole('button', { name: '确认支付' }).click()
  await expect(page.getByText('¥30.00 已到账')).toBeVisible()
  await dialogButton(page, '完成').click()

  await page.getByRole('radio', { name: '支付宝' }).check()
  await order(page, 40)
  await toCashier(page, '支付宝').click()
  await page.getByRole('link', { name: '返回商户' }).click()
  await expect(page.getByRole('dialog')).toContainText('已经付款？')
  await toCashier(page, '支付宝').click()
  await page.getByRole('button', { name: '确认支付' }).click()
  await expect(page.getByText('¥40.00 已到账')).toBeVisible()
  await expect(page).toHaveURL(`/top-up?pay_order=${(await latestOrder(customer)).order_no}`)
  await expect(page.getByRole('dialog')).toContainText('¥1,070.00')
})

test('a return proves nothing, outlasts a sign-in, and an old link is replaced', async ({ page, customer }) => {
  const placed = await customer.api.post('/api/recharge/orders', { pay_method: 'wechat', amount: 50, mobile: true })
  // The store's tests let five minutes pass. Here the reply is altered to show it.
  await page.route(`**/api/recharge/orders/${placed.order_no}`, (route) =>
    route.fulfill({ json: { data: { ...placed, qr_code: '' } } }),
  )
  await page.goto(`/top-up/return/${placed.order_no}?trade_status=TRADE_SUCCESS&total_amount=50.00`)
  await signIn(page, customer.phone, customer.password)
  await expect(page.getByRole('dialog')).toContainText('付款链接已过期')
  await expect(page).toHaveURL(`/top-up?pay_order=${placed.order_no}`)
  await checkPage(page, 'top-up-link-expired')
  await dialogButton(page, '重新生成付款链接').click()
  await expect(toCashier(page, '微信支付')).toBeVisible()
  await expect(toCashier(page, '微信支付')).toHaveAttribute('href', (await latestOrder(customer)).qr_code)

  await dialogButton(page, '改用二维码').click()
  await expect(qrCode(page)).toBeVisible()
  await dialogButton(page, '改在这台手机上付款').click()
  await expect(toCashier(page, '微信支付')).toBeVisible()
  expect((await customer.api.get('/api/recharge/orders?status=pending')).total).toBe(1)
  expect((await customer.api.get('/api/recharge/orders?status=paid')).total).toBe(0)
})

test('with no cashier, Alipay comes first, and WeChat says why before an order exists', async ({ page, customer }) => {
  await withoutCashiers(page, customer)
  await enter(page, customer, '/top-up')
  await expect(methods(page)).toHaveText([/支付宝.*可在本机付款/, /微信支付.*需另一台手机扫码/])
  await expect(page.getByRole('radio', { name: '支付宝' })).toBeChecked()
  await page.getByRole('radio', { name: '微信支付' }).check()
  await expect(page.getByRole('alert')).toContainText('微信只能用摄像头扫付款码')
  await checkPage(page, 'top-up-no-cashier')
  expect(await latestOrder(customer)).toBeUndefined()

  await page.getByRole('radio', { name: '支付宝' }).check()
  await order(page, 20)
  await expect(qrCode(page)).toBeVisible()
  const { qr_code } = await latestOrder(customer)
  await expect(page.getByRole('link', { name: '前往付款页面' })).toHaveAttribute('href', qr_code)
  await checkPage(page, 'top-up-alipay-link')
})

test.describe('inside WeChat', () => {
  test.use({ userAgent: 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Mobile/15E148 MicroMessenger/8.0.49' })

  test('the customer is sent to the browser, and gets no link that would fail', async ({ page, customer }) => {
    await enter(page, customer, '/top-up')
    await expect(methods(page)).toHaveText([/需在浏览器中打开/, /需在浏览器中打开/])
    await expect(page.getByRole('alert')).toContainText('微信内无法打开付款页面')
    await order(page, 20)
    await expect(qrCode(page)).toBeVisible()
    await expect(page.getByRole('dialog').getByRole('link')).toHaveCount(0)
    await checkPage(page, 'top-up-inside-wechat')
  })
})

test.describe('with a stylus', () => {
  test.use({ hasTouch: false, userAgent: 'Mozilla/5.0 (Linux; Android 14) Chrome/126.0 Mobile Safari/537.36' })

  test('a phone whose pointer is fine is still a phone', async ({ page, customer }) => {
    await enter(page, customer, '/top-up')
    expect(await page.evaluate(() => matchMedia('(pointer: coarse)').matches)).toBe(false)
    await expect(methods(page)).toHaveText([/可在本机付款/, /可在本机付款/])
  })
})
