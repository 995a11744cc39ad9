import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  askAgain: ['重新申请链接', 'Ask for a new link'],
  asked: [
    '如果 {phone} 的账号留有已确认的邮箱，重置链接将发往该邮箱，一小时内有效。也请看看垃圾邮件。',
    'If {phone} has an account with a confirmed e-mail address, a link will be sent there. It lasts an hour. Look in your spam folder too.',
  ],
  back: ['返回登录', 'Back to sign-in'],
  done: [
    '密码已重置，该账号在所有设备上都已退出登录。',
    'The password is reset, and the account is signed out on every device.',
  ],
  forgotTitle: ['找回密码', 'Reset your password'],
  how: [
    '输入登录用的手机号，我们会向账号里留的邮箱发送重置链接。',
    'Enter the phone number that you sign in with, and we will send a link to the e-mail address of its account.',
  ],
  noLetter: ['没有留过邮箱，或收不到邮件？', 'No address on your account, or no letter?'],
  noMail: ['本站不能通过邮件重置密码。', 'This site cannot reset a password by mail.'],
  phone: ['手机号', 'Phone'],
  resetTitle: ['设置新密码', 'Choose a new password'],
  save: ['重置密码', 'Reset the password'],
  send: ['发送重置链接', 'Send a link'],
  sendAgain: ['再发一次', 'Send another'],
  toSignIn: ['用新密码登录', 'Sign in with the new password'],
  void: [
    '这个链接不能使用：它已过期、已用过或不完整，或者账号的密码、手机号、邮箱在此之后改过。',
    'This link does not work. It has expired, been used or been cut short, or the account’s password, phone or address has changed since.',
  ],
  whomToAsk: [
    '团队成员请找负责人或团队管理员重置，团队管理员请找负责人；其他用户请联系本站管理员。',
    'In a team, ask its owner or a manager to reset it; a manager asks the owner. Anyone else can ask this site’s administrator.',
  ],
})
