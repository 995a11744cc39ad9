import jsQR from 'jsqr'
import { PNG } from 'pngjs'
import type { Page } from '@playwright/test'
import {
  button,
  checkPage,
  dialogButton,
  download,
  enter,
  expect,
  givePC,
  navigate,
  signIn,
  test,
  timeLeft,
  type Customer,
} from './fixtures'

/** Reads the QR code from the screen's pixels, as a phone's camera would. */
async function scan(page: Page) {
  const { data, width, height } = PNG.sync.read(await page.getByRole('img', { name: '付款二维码' }).screenshot())
  return jsQR(new Uint8ClampedArray(data), width, height)?.data ?? 'unreadable'
}

async function pay(qrCode: string) {
  expect((await fetch(qrCode, { method: 'POST' })).ok).toBe(true)
}

async function payIn(customer: Customer, amount: number) {
  const order = await customer.api.post('/api/recharge/orders', { pay_method: 'alipay', amount })
  await pay(order.qr_code)
  await expect.poll(async () => (await customer.api.get(`/api/recharge/orders/${order.order_no}`)).status).toBe('paid')
}

test.describe('by QR code', () => {
  // A phone pays another way, in phone-payments.spec.ts. At its size, these are a narrow window on a computer.
  test.use({ isMobile: false, hasTouch: false })

  test('a top-up while the PC runs makes the time left grow, without a reload', async ({ page, context, customer }) => {
    await givePC(customer, 'running')
    await page.goto('/')
    await page.getByText('在这台设备上保持登录').click()
    await signIn(page, customer.phone, customer.password)
    const before = await timeLeft(page)
    let loads = 0
    page.on('load', () => loads++)

    const till = await context.newPage()
    await till.goto('/top-up')
    await till.getByRole('radio', { name: '其他金额' }).check()
    await till.getByLabel('金额（元）').fill('1e3')
    await button(till, '去支付').click()
    await expect(till.getByRole('alert').filter({ hasText: '请只用数字填写金额' })).toBeVisible()
    await till.getByLabel('金额（元）').fill('３００')
    await expect(till.getByText('到账 ¥300.00 · 约可运行 10 小时')).toBeVisible()
    await checkPage(till, 'top-up')
    await button(till, '支付 ¥300.00').click()
    await expect(till.getByText('请用微信支付扫码付款')).toBeVisible()
    await checkPage(till, 'top-up-code')
    await pay(await scan(till))
    await expect(till.getByText('¥300.00 已到账')).toBeVisible()
    await checkPage(till, 'top-up-paid')
    await dialogButton(till, '完成').click()
    await expect(till.getByRole('table', { name: '充值订单' })).toContainText('已支付')
    expect((await customer.api.get('/api/recharge/orders')).total).toBe(1)

    await page.bringToFront()
    await expect.poll(() => timeLeft(page)).toBeGreaterThan(before + 400)
    expect(loads).toBe(0)
  })

  test('an order is as it was shown, survives a reload, gets a new code, and can be cancelled', async ({
    page,
    customer,
    admin,
    allowErrors,
  }) => {
    allowErrors(/status of 409/)
    const name = `季度包 ${test.info().project.name}`
    const { id } = await admin.post('/api/admin/recharge/packages', {
      name,
      price: 888,
      bonus: 222,
      original_price: 999,
      sort: 900,
    })
    await enter(page, customer, '/top-up')
    await page.getByRole('radio', { name }).check()
    await page.getByRole('radio', { name: '支付宝' }).check()
    await expect(page.getByText('到账 ¥1,110.00')).toBeVisible()
    await admin.put(`/api/admin/recharge/packages/${id}`, { bonus: 111 })
    await button(page, '支付 ¥888.00').click()
    await expect(page.getByRole('alert')).toContainText('现在支付888.00元，赠送111.00元')
    await expect(page.getByRole('alert')).toBeInViewport()
    await expect(page.getByText('到账 ¥999.00')).toBeVisible()
    await button(page, '支付 ¥888.00').click()
    const first = await scan(page)
    await page.reload()
    expect(await scan(page)).toBe(first)
    await admin.put(`/api/admin/recharge/packages/${id}`, { price: 900 })
    await dialogButton(page, '重新生成二维码').click()
    const question = page.getByRole('dialog', { name: '套餐已调整' })
    await expect(question).toContainText(/原订单支付 ¥888.00.*新订单需支付 ¥900.00/)
    await dialogButton(page, '按新套餐下单').click()
    await expect(question).toBeHidden()
    await expect(page.getByRole('dialog')).toContainText(/¥900.00.*赠 ¥111.00/)
    await expect.poll(() => scan(page)).not.toBe(first)
    await page.keyboard.press('Escape')
    await expect(page).toHaveURL('/top-up')

    await button(page, '去支付').click()
    await dialogButton(page, '取消订单').click()
    await expect(page.getByRole('dialog')).toBeHidden()
    await expect(page.getByRole('table').getByText('已取消')).toHaveCount(2)
  })

  test('an order for Alipay’s cashier is a link, with no code to scan', async ({ page, customer }) => {
    // The demo's merchant is granted QR codes, so its order is shown as one of a merchant who is not.
    const order = await customer.api.post('/api/recharge/orders', { pay_method: 'alipay', amount: 50 })
    await page.route(`**/api/recharge/orders/${order.order_no}`, async (route) => {
      const data = await customer.api.get(`/api/recharge/orders/${order.order_no}`)
      await route.fulfill({ json: { data: { ...data, opens_page: true } } })
    })
    await enter(page, customer, `/top-up?pay_order=${order.order_no}`)
    await expect(page.getByRole('link', { name: '前往付款页面' })).toHaveAttribute('href', order.qr_code)
    await expect(page.getByRole('img', { name: '付款二维码' })).toHaveCount(0)
    await pay(order.qr_code)
    await expect(page.getByText('¥50.00 已到账')).toBeVisible()
  })

  test('an order begun on a phone is finished here with a code', async ({ page, customer }) => {
    const begun = await customer.api.post('/api/recharge/orders', { pay_method: 'wechat', amount: 60, mobile: true })
    await enter(page, customer, `/top-up?pay_order=${begun.order_no}`)
    await expect(page.getByRole('dialog')).toContainText('这个订单要在手机上支付')
    await expect(page.getByRole('dialog').getByRole('link')).toHaveCount(0)
    await checkPage(page, 'top-up-begun-on-phone')
    await dialogButton(page, '改用二维码').click()
    await pay(await scan(page))
    await expect(page.getByText('¥60.00 已到账')).toBeVisible()
    expect((await customer.api.get(`/api/recharge/orders/${begun.order_no}`)).status).toBe('cancelled')
  })

  test('an order whose reply is lost is placed once, however often it is tried', async ({
    page,
    customer,
    allowErrors,
  }) => {
    allowErrors(/ERR_FAILED/)
    await page.route(
      '**/api/recharge/orders',
      async (route) => {
        await route.fetch()
        await route.abort()
      },
      { times: 1 },
    )
    await enter(page, customer, '/top-up')
    await page.getByRole('radio', { name: '其他金额' }).check()
    await page.getByLabel('金额（元）').fill('50')
    await button(page, '支付 ¥50.00').click()
    await expect(page.getByRole('alert')).toContainText('连不上服务器')
    await button(page, '支付 ¥50.00').click()
    await expect(page.getByRole('img', { name: '付款二维码' })).toBeVisible()
    expect((await customer.api.get('/api/recharge/orders')).total).toBe(1)
  })
})

test('with no package on sale, the page asks only for an amount', async ({ page, customer }) => {
  const data = { ...(await customer.api.get('/api/recharge/packages')), items: [] }
  await page.route('**/api/recharge/packages', (route) => route.fulfill({ json: { data } }))
  await enter(page, customer, '/top-up')
  await page.getByLabel('金额（元）').fill('50')
  await expect(button(page, '支付 ¥50.00')).toBeVisible()
  await expect(page.getByRole('radio', { name: '其他金额' })).toHaveCount(0)
  await checkPage(page, 'top-up-no-packages')
})

test('a refund can be withdrawn, and one that is approved shows where the money went', async ({
  page,
  customer,
  admin,
}) => {
  await payIn(customer, 200)
  await enter(page, customer)
  await navigate(page, '退款')
  await button(page, '申请退款').click()
  await expect(page.getByRole('dialog')).toContainText('赠送余额 ¥1,000.00 届时作废')
  await checkPage(page, 'refund-ask')
  await dialogButton(page, '提交申请').click()
  await button(page, '撤销申请').click()
  await expect(page.getByRole('table')).toContainText('已撤销')

  await button(page, '申请退款').click()
  await page.getByLabel('退款原因').fill('项目结束')
  await dialogButton(page, '提交申请').click()
  await expect(page.getByRole('table')).toContainText('待审核')
  const [{ id }] = (await customer.api.get('/api/refunds?status=pending')).items
  await admin.post(`/api/admin/refunds/${id}/approve`)
  await expect(page.getByRole('table')).toContainText('已退款')
  await button(page, '详情').first().click()
  await expect(page.locator('.opened')).toContainText(/退回支付宝.*¥200.00 · 已退款/)
  await expect(page.getByRole('banner')).toContainText('¥0.00')
  await checkPage(page, 'refunds')

  // The store's tests make a refund fail, and a wallet overdraw. Here the replies are altered to show both.
  const failed = { ...(await customer.api.get(`/api/refunds/${id}`)), status: 'failed', bonus_restored: 1000 }
  const overdrawn = { ...(await customer.api.get('/api/user/funds')), bonus_balance: -8 }
  await page.route(`**/api/refunds/${id}`, (route) => route.fulfill({ json: { data: failed } }))
  await page.route('**/api/user/funds', (route) => route.fulfill({ json: { data: overdrawn } }))
  await page.reload()
  await button(page, '详情').first().click()
  await expect(page.locator('.opened')).toContainText(/已恢复的赠送余额.*¥1,000.00/)
  await expect(page.getByRole('group', { name: '欠费' })).toContainText('¥8.00')
  await expect(page.getByText('作废')).toHaveCount(0)
})

test('an invoice is held to what was paid, and gives a receipt once approved', async ({
  page,
  customer,
  admin,
  allowErrors,
}) => {
  allowErrors(/status of 400/)
  await payIn(customer, 200)
  await enter(page, customer, '/invoices')
  await button(page, '申请开票').click()
  await page.getByLabel('税号').fill('91350100M000100Y43')
  await page.getByLabel('开票金额（元）').fill('200.01')
  await dialogButton(page, '提交申请').click()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('200.00')
  await checkPage(page, 'invoice-apply')
  await page.getByLabel('开票金额（元）').fill('150')
  await dialogButton(page, '提交申请').click()
  await expect(page.getByRole('group', { name: '可开票金额' })).toContainText('¥50.00')

  const [{ id }] = (await customer.api.get('/api/invoices')).items
  await admin.post(`/api/admin/invoices/${id}/approve`)
  const receipt = await download(page, '下载收据')
  expect(receipt.content.subarray(0, 5).toString()).toBe('%PDF-')
  await admin.put(`/api/admin/invoices/${id}/file`, { file: receipt.content.toString('base64') })
  await page.reload()
  expect((await download(page, '下载发票')).content.equals(receipt.content)).toBe(true)
  await checkPage(page, 'invoices')
})
