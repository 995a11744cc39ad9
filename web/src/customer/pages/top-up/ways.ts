import { useMediaQuery } from '@vueuse/core'
import type { Schema } from '@/shared/api'

export type PayMethod = Schema<'TopUpOrder'>['pay_method']

/**
 * How a gateway is paid from this device, best first:
 * - `scan`: this is a computer, and a phone scans its screen.
 * - `cashier`: the gateway's own cashier for phones, which leads back here.
 * - `link`: Alipay's code is also an address that opens its app.
 * - `browser`: one of the last two, but only once the page is out of a wallet app's built-in browser.
 * - `otherDevice`: WeChat reads a code only with the camera, so it takes a second phone.
 */
const ways = ['scan', 'cashier', 'link', 'browser', 'otherDevice'] as const
export type Way = (typeof ways)[number]

const touch = useMediaQuery('(pointer: coarse)')
// A phone with a stylus or a mouse can report a fine pointer.
const onPhone = () => touch.value || navigator.userAgent.includes('Mobile')

function findHostApp(): PayMethod | undefined {
  if (navigator.userAgent.includes('MicroMessenger')) return 'wechat'
  return navigator.userAgent.includes('AlipayClient') ? 'alipay' : undefined
}

/** The wallet app whose built-in browser shows this page, if any. */
export const hostApp = findHostApp()

export function wayToPay(method: PayMethod, mobileMethods: readonly PayMethod[]): Way {
  if (!onPhone()) return 'scan'
  const hasCashier = mobileMethods.includes(method)
  if (method === 'wechat' && !hasCashier) return 'otherDevice'
  // Each app blocks the other's pages, and WeChat also refuses its own H5 payment.
  if (hostApp === 'wechat' || (hostApp === 'alipay' && method === 'wechat')) return 'browser'
  return hasCashier ? 'cashier' : 'link'
}

/** The offer's gateways, with those that work best on this device first. */
export function methodsInOrder({ pay_methods, mobile_pay_methods }: Schema<'Offer'>) {
  const rank = (method: PayMethod) => ways.indexOf(wayToPay(method, mobile_pay_methods))
  return [...pay_methods].sort((a, b) => rank(a) - rank(b))
}
