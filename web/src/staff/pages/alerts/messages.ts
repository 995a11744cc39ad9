import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  acknowledge: ['确认', 'Acknowledge'],
  acknowledged: ['是否确认', 'Acknowledged'],
  alert: ['告警', 'Alert'],
  description: [
    '原因消除后，告警会自动恢复；确认表示已有人在处理。关于单笔付款或退款差错的告警，确认后即关闭。',
    'An alert resolves by itself when its cause passes. Acknowledging says that someone is on it, and closes one about a payment or refund that went wrong.',
  ],
  goneEffect: [
    '确认后，云端找不到的这些机器将被判定为丢失。请先核对密钥、项目和地域。',
    'The machines that the cloud does not show will then count as gone. Check the keys, project and region first.',
  ],
  noChannel: [
    '尚未配置告警渠道，告警只显示在本页。请在服务器的 .env 中设置 ALERT_WEBHOOK_URL，或 SMTP_ADDR 和 ALERT_EMAILS，然后重启。',
    'No channel is set up, so alerts show only on this page. Set ALERT_WEBHOOK_URL, or SMTP_ADDR and ALERT_EMAILS, in the server’s .env and restart it.',
  ],
  none: ['一切正常，没有告警', 'All is well: there is no alert'],
  resolved: ['是否恢复', 'Resolved'],
  seeThatItArrived: [
    '“已接收”只表示对方服务器收下了消息。请到邮箱（含垃圾邮件）或群里确认确实收到。',
    '“Accepted” means that the other server took the message. Look in the mailbox, its spam folder or the group to see that it arrived.',
  ],
  sendTest: ['发送测试告警', 'Send a test alert'],
  testAlert: ['测试告警', 'Test alert'],
  updated: ['更新于 {time}', 'Updated {time}'],
})
