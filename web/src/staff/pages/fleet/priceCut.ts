import type { Schema } from '@/shared/api'
import { defineMessages } from '@/shared/i18n'

/** Counts the PCs of a plan that a cut to this price changes, and those of them that are running. */
export function dearerThan(plan: Schema<'PlanPrices'>, price: number) {
  const dearer = plan.prices.filter(({ price_per_minute }) => price_per_minute > price)
  return {
    pcs: dearer.reduce((sum, { containers }) => sum + containers, 0),
    running: dearer.reduce((sum, { running_containers }) => sum + running_containers, 0),
  }
}

export const t = defineMessages({
  at: ['每分钟 {price}', 'At {price} a minute'],
  belowPlan: [
    '对所有用户降价时，不能低于新建云电脑的价格。请先降低该价格。',
    'For every customer, it cannot be below the price of a new PC. Lower that first.',
  ],
  confirm: ['确认降价', 'Lower the price'],
  done: ['已为 {n} 台云电脑降价', 'The price of {n} {n:PC|PCs} is lowered'],
  effect: [
    '{n} 台云电脑从下次开机起按每分钟 {price}（每小时 {hourly}）计费，并通知用户。',
    '{n} {n:PC|PCs} will cost {price} a minute ({hourly} an hour) from the next start. Customers are told.',
  ],
  final: ['降价后不能再调高。', 'The price cannot be raised again.'],
  newPrice: ['新的每分钟价格', 'New price a minute'],
  noneDearer: ['没有高于此价格的云电脑，无需降价。', 'No PC costs more than this, so nothing would change.'],
  noPCs: ['没有可降价的云电脑。', 'There is no PC whose price could be lowered.'],
  noPlan: ['不属于任何机型的配置', 'Hardware that no plan has'],
  notAPrice: ['请填写大于 0 的金额，最多四位小数。', 'Write an amount above 0, with up to four decimals.'],
  ofNewPC: ['新建云电脑每分钟 {price}。', 'A new PC costs {price} a minute.'],
  pcs: ['{n} 台', '{n} {n:PC|PCs}'],
  plan: ['机型', 'Plan'],
  reasonHint: ['记入日志，用户看不到。', 'For the log. Customers do not see it.'],
  running: [
    '其中 {n} 台正在运行，本次运行仍按原价。',
    '{n} {n:is|are} running, and {n:keeps|keep} the old price until stopped.',
  ],
  title: ['现有云电脑降价', 'Lower the price of existing PCs'],
  underWay: [
    '正在为 {n} 台云电脑降价，稍后自动完成',
    'The price of {n} {n:PC|PCs} is being lowered, which needs nothing more from you',
  ],
})
