import type { Schema } from '@/shared/api'
import type { Text } from '@/shared/i18n'

interface Step {
  title: Text
  /** What to do. It names the variables for a step that the console cannot take. */
  how: Text
  /** The page on which it is done. */
  to?: string
}

export const setupSteps: Record<Schema<'SetupStep'>['step'], Step> = {
  cloud: {
    title: ['连通 CompShare', 'Reach CompShare'],
    how: [
      '云端还没有应答过。请检查以 UCLOUD_ 开头的环境变量，并运行 cloudpc doctor。',
      'The cloud has not answered yet. Check the UCLOUD_ variables, and run cloudpc doctor.',
    ],
  },
  plan: {
    title: ['在售机型', 'A plan on sale'],
    how: [
      '云端还没有报告任何在售机型的库存。请核对机型的配置和价格。',
      'The cloud has not yet reported the stock of any plan on sale. Check the plans’ hardware and prices.',
    ],
    to: '/settings?tab=plans',
  },
  public_url: {
    title: ['HTTPS 公网地址', 'A public HTTPS address'],
    how: [
      '把 PUBLIC_URL 设为用户访问的 https:// 地址，然后重启。',
      'Set PUBLIC_URL to the https:// address that customers use, and restart.',
    ],
  },
  payment: {
    title: ['在线支付', 'A way to pay online'],
    how: [
      '设置以 WECHATPAY_ 或 ALIPAY_ 开头的环境变量，然后重启。否则只能由管理员充值。',
      'Set the WECHATPAY_ or ALIPAY_ variables, and restart. Until then only staff can add money.',
    ],
  },
  mail: {
    title: ['邮件', 'Mail'],
    how: [
      '设置 SMTP_ADDR 和 SMTP_FROM，然后重启。否则用户收不到通知邮件。',
      'Set SMTP_ADDR and SMTP_FROM, and restart. Until then no notice reaches customers by mail.',
    ],
  },
  alerts: {
    title: ['告警渠道', 'A channel for alerts'],
    how: [
      '设置 ALERT_WEBHOOK_URL，或在配置邮件后设置 ALERT_EMAILS，然后重启。否则告警只显示在这里。',
      'Set ALERT_WEBHOOK_URL, or ALERT_EMAILS with mail, and restart. Until then alerts show only here.',
    ],
  },
  site_name: {
    title: ['站点名称', 'The site’s name'],
    how: ['否则用户看到的名称是 cloudpc。', 'Until it has one, customers see the name cloudpc.'],
    to: '/settings?tab=site',
  },
  legal_texts: {
    title: ['服务条款与隐私政策', 'Terms and a privacy policy'],
    how: ['两份都要发布。自助注册的用户须同意后才能注册。', 'Publish both. Whoever registers must then accept them.'],
    to: '/settings?tab=site',
  },
  filing_number: {
    title: ['ICP 备案号', 'The ICP filing number'],
    how: ['在中国大陆运营的网站须在页脚显示。', 'A site that is hosted in mainland China shows it in the footer.'],
    to: '/settings?tab=site',
  },
  support_contact: {
    title: ['客服联系方式', 'A support contact'],
    how: ['显示给需要帮助的用户。', 'It is shown to customers who need help.'],
    to: '/settings',
  },
  receipt_issuer: {
    title: ['收据开具方', 'The issuer of receipts'],
    how: ['印在收据上的公司名称。', 'This is your company’s name on receipts.'],
    to: '/settings',
  },
  second_factor: {
    title: ['为自己开启两步验证', 'A second factor for your account'],
    how: [
      '否则只凭密码就能动用所有余额和磁盘。',
      'Until then your password alone gives control of every balance and disk.',
    ],
    to: '/account',
  },
  backup: {
    title: ['备份', 'A backup'],
    how: [
      '每天运行 cloudpc backup，并把文件存到别处。用其他方式备份的可以跳过。',
      'Run cloudpc backup each day, and keep the file elsewhere. Dismiss this if you back up in another way.',
    ],
  },
  first_customer: {
    title: ['第一个用户', 'The first customer'],
    how: ['先为自己创建一个，并充值。', 'Create one for yourself, and top it up.'],
    to: '/users',
  },
  first_session: {
    title: ['第一次开机', 'The first session'],
    how: [
      '为该用户创建并启动一台云电脑，连接后再关机。云端会对此计费。',
      'Create and start a PC for that customer, connect to it, and stop it. The cloud charges for this.',
    ],
    to: '/fleet',
  },
}
