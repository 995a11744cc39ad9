import assert from 'node:assert/strict'
import { createHash, generateKeyPairSync, X509Certificate } from 'node:crypto'
import plugin from 'wechatpay-axios-plugin'
import { billDate, callbacks, injectFault, notifyUrl, payOnBillDate, post, returnUrl, settings } from './merchant.js'

const { Wechatpay, Aes, Rsa, Formatter } = plugin
const mchid = settings.WECHATPAY_MCH_ID
const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 })

const connect = (certs, privateKey = settings.WECHATPAY_PRIVATE_KEY) =>
  new Wechatpay({
    baseURL: settings.WECHATPAY_BASE_URL,
    mchid,
    serial: new X509Certificate(settings.WECHATPAY_CERT).serialNumber,
    privateKey,
    certs,
  })
const decrypt = (r) => Aes.AesGcm.decrypt(r.ciphertext, settings.WECHATPAY_API_V3_KEY, r.nonce, r.associated_data)

async function gatewayKeys() {
  if (settings.WECHATPAY_PUBLIC_KEY) return { [settings.WECHATPAY_PUBLIC_KEY_ID]: settings.WECHATPAY_PUBLIC_KEY }
  const { data } = await connect({ none: stranger.publicKey }).v3.certificates.get({ transformResponse: [(body) => JSON.parse(body)] })
  return Object.fromEntries(data.data.map((c) => [c.serial_no, decrypt(c.encrypt_certificate)]))
}

const keys = await gatewayKeys()
const { v3 } = connect(keys)
const goods = {
  appid: settings.WECHATPAY_APP_ID,
  mchid,
  description: '云电脑充值',
  notify_url: notifyUrl,
  amount: { total: 1050, currency: 'CNY' },
}
const order = async (no) => (await v3.pay.transactions.native.post({ ...goods, out_trade_no: no })).data.code_url
const byNumber = v3.pay.transactions.outTradeNo.$no$
const query = async (no) => (await byNumber.get({ no, params: { mchid } })).data

const qr = await order('ORDER1')
assert.equal((await query('ORDER1')).trade_state, 'NOTPAY')
await post(qr)
assert.equal((await query('ORDER1')).trade_state, 'SUCCESS')

const [{ headers, body }] = callbacks
const message = Formatter.response(headers['wechatpay-timestamp'], headers['wechatpay-nonce'], body)
assert.ok(Rsa.verify(message, headers['wechatpay-signature'], keys[headers['wechatpay-serial']]))
assert.deepEqual(JSON.parse(decrypt(JSON.parse(body).resource)), await query('ORDER1'))

const { refunds } = v3.refund.domestic
const refund = await refunds.post({ out_trade_no: 'ORDER1', out_refund_no: 'REFUND1', amount: { refund: 50, total: 1050, currency: 'CNY' } })
assert.equal(refund.data.status, 'PROCESSING')
assert.equal((await refunds.$no$.get({ no: 'REFUND1' })).data.status, 'SUCCESS')

await order('ORDER2')
assert.equal((await byNumber.close.post({ mchid }, { no: 'ORDER2' })).status, 204)
assert.equal((await query('ORDER2')).trade_state, 'CLOSED')

const orderH5 = (scene_info) => v3.pay.transactions.h5.post({ ...goods, out_trade_no: 'MOBILE1', scene_info })
await assert.rejects(orderH5({ h5_info: { type: 'Wap' } }), (error) => error.response.data.code === 'PARAM_ERROR')
const { h5_url } = (await orderH5({ payer_client_ip: '127.0.0.1', h5_info: { type: 'Wap' } })).data
const cashier = `${h5_url}&redirect_url=${encodeURIComponent(returnUrl)}`
assert.equal((await fetch(cashier)).status, 403)
const paid = await fetch(cashier, { method: 'POST', redirect: 'manual', headers: { referer: returnUrl } })
assert.equal(paid.headers.get('location'), returnUrl)
assert.equal((await query('MOBILE1')).trade_type, 'MWEB')

await order('ORDER3')
await payOnBillDate('ORDER3')
const link = (await v3.bill.tradebill.get({ params: { bill_date: billDate, bill_type: 'ALL' } })).data
const params = Object.fromEntries(new URL(link.download_url).searchParams)
const file = (await v3.billdownload.file.get({ params, responseType: 'arraybuffer', transformResponse: [] })).data
assert.equal(createHash('sha1').update(file).digest('hex'), link.hash_value)
const { rows } = Formatter.castCsvBill(file)
assert.deepEqual(rows.map((row) => [row['商户订单号'], row['订单金额']]), [['ORDER3', '10.50']])

// Each side does check the other's signature.
await assert.rejects(connect(keys, stranger.privateKey).v3.certificates.get(), (error) => error.response.data.code === 'SIGN_ERROR')
await injectFault({ bad_signature: true })
await assert.rejects(query('ORDER1'), { code: 'EV3_RES_HEADER_SIGNATURE_DIGEST' })
console.log('ok')
