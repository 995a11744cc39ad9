// What both scripts need: the simulator's settings, and an address for its callbacks.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

export const settings = JSON.parse(process.env.SETTINGS)
export const callbacks = []

const server = createServer(async (request, response) => {
  callbacks.push({ headers: request.headers, body: await text(request) })
  response.setHeader('Connection', 'close').end('success')
})
await once(server.listen(0, '127.0.0.1').unref(), 'listening')
export const notifyUrl = `http://127.0.0.1:${server.address().port}/callback`

export const returnUrl = new URL('/back', notifyUrl).href

const twoDaysAgo = new Date(Date.now() - 48 * 3600_000)
export const billDate = new Date(twoDaysAgo.getTime() + 8 * 3600_000).toISOString().slice(0, 10)

export async function post(url, body) {
  const response = await fetch(url, { method: 'POST', body: JSON.stringify(body) })
  assert.equal(response.status, 200, await response.text())
}

export function payOnBillDate(orderNo) {
  return post(`${settings.WECHATPAY_BASE_URL}/sim/payments/trades/${orderNo}/pay`, { at: twoDaysAgo, silent: true })
}

export function injectFault(fault) {
  return post(`${settings.WECHATPAY_BASE_URL}/sim/payments/faults`, { ...fault, times: 1 })
}
