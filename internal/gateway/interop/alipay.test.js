import assert from 'node:assert/strict'
import { generateKeyPairSync } from 'node:crypto'
import { AlipaySdk } from 'alipay-sdk'
import { billDate, callbacks, injectFault, notifyUrl, payOnBillDate, post, returnUrl, settings } from './merchant.js'

const keys = settings.ALIPAY_APP_CERT
  ? {
      appCertContent: settings.ALIPAY_APP_CERT,
      alipayPublicCertContent: settings.ALIPAY_PUBLIC_KEY,
      alipayRootCertContent: settings.ALIPAY_ROOT_CERT,
    }
  : { alipayPublicKey: settings.ALIPAY_PUBLIC_KEY }
const connect = (privateKey) =>
  new AlipaySdk({
    gateway: settings.ALIPAY_GATEWAY_URL,
    endpoint: new URL(settings.ALIPAY_GATEWAY_URL).origin,
    appId: settings.ALIPAY_APP_ID,
    privateKey,
    keyType: 'PKCS8',
    timeout: 60_000,
    ...keys,
  })

const sdk = connect(settings.ALIPAY_PRIVATE_KEY)
const call = (method, bizContent) => sdk.exec(`alipay.${method}`, { notifyUrl, bizContent }, { validateSign: true })
const goods = { totalAmount: '10.50', subject: '云电脑充值 100%' }
const order = async (outTradeNo) => (await call('trade.precreate', { outTradeNo, ...goods })).qrCode
const query = (outTradeNo) => call('trade.query', { outTradeNo })

const qr = await order('ORDER1')
assert.equal((await query('ORDER1')).subCode, 'ACQ.TRADE_NOT_EXIST')
await post(qr)
assert.equal((await query('ORDER1')).tradeStatus, 'TRADE_SUCCESS')

const notice = Object.fromEntries(new URLSearchParams(callbacks[0].body))
assert.equal(notice.total_amount, '10.50')
assert.ok(sdk.checkNotifySignV2(notice))
assert.ok(!sdk.checkNotifySignV2({ ...notice, total_amount: '1050.00' }))

const refund = { outTradeNo: 'ORDER1', outRequestNo: 'REFUND1' }
assert.equal((await call('trade.refund', { ...refund, refundAmount: 0.5 })).fundChange, 'Y')
assert.equal((await call('trade.refund', { ...refund, refundAmount: 0.5 })).fundChange, 'N')
assert.equal((await call('trade.fastpay.refund.query', refund)).refundStatus, 'REFUND_SUCCESS')

const cashier = sdk.pageExecute('alipay.trade.page.pay', 'GET', {
  notifyUrl,
  bizContent: { outTradeNo: 'ORDER2', productCode: 'FAST_INSTANT_TRADE_PAY', ...goods },
})
assert.match(await (await fetch(cashier)).text(), /¥10\.50/)
assert.equal((await query('ORDER2')).tradeStatus, 'WAIT_BUYER_PAY')
assert.equal((await call('trade.close', { outTradeNo: 'ORDER2' })).code, '10000')
assert.equal((await query('ORDER2')).tradeStatus, 'TRADE_CLOSED')

const wap = sdk.pageExecute('alipay.trade.wap.pay', 'GET', {
  notifyUrl,
  returnUrl,
  bizContent: { outTradeNo: 'MOBILE1', productCode: 'QUICK_WAP_WAY', quitUrl: `${returnUrl}/quit`, ...goods },
})
const wapCashier = await fetch(wap)
assert.ok((await wapCashier.text()).includes(`href="${returnUrl}/quit"`))
assert.equal((await call('trade.close', { outTradeNo: 'MOBILE1' })).subCode, 'ACQ.TRADE_NOT_EXIST')
const back = new URL((await fetch(wapCashier.url, { method: 'POST', redirect: 'manual' })).headers.get('location'))
assert.equal(back.origin + back.pathname, returnUrl)
assert.ok(sdk.checkNotifySignV2(Object.fromEntries(back.searchParams)))
assert.equal((await query('MOBILE1')).tradeStatus, 'TRADE_SUCCESS')

await order('ORDER3')
await payOnBillDate('ORDER3')
const { billDownloadUrl } = await call('data.dataservice.bill.downloadurl.query', { billType: 'trade', billDate })
assert.match(await (await fetch(billDownloadUrl)).text(), /^PK/)

// Each side does check the other's signature.
const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'der' })
const refused = await connect(stranger.toString('base64')).exec('alipay.trade.query', { bizContent: { outTradeNo: 'ORDER1' } })
assert.equal(refused.subCode, 'isv.invalid-signature')
await injectFault({ bad_signature: true })
await assert.rejects(query('ORDER1'), /验签失败/)
console.log('ok')
