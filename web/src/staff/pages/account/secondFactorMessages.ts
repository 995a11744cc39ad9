import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  code: ['验证码', 'Code'],
  confirm: ['确认开启', 'Turn on'],
  confirmEffect: [
    '应用显示的 6 位数字。开启后，其他设备上的登录都会失效。',
    'The 6 digits that the app shows. Turning it on signs you out on every other device.',
  ],
  download: ['下载', 'Download'],
  fewCodes: [
    '恢复码不多了。请换一批新的，以免手机丢失后无法登录。',
    'Renew your recovery codes, or a lost phone may keep you from signing in.',
  ],
  fileName: ['恢复码.txt', 'recovery-codes.txt'],
  next: ['下一步', 'Next'],
  password: ['当前密码', 'Current password'],
  purpose: [
    '登录时除了密码，还要输入手机上验证器应用的验证码。',
    'Signing in takes a code from an authenticator app on your phone, as well as the password.',
  ],
  qrCode: ['供验证器应用扫描的二维码', 'The QR code for an authenticator app'],
  recoveryCodes: ['恢复码', 'Recovery codes'],
  renew: ['更换恢复码', 'Renew recovery codes'],
  renewEffect: ['现有的恢复码将全部作废。', 'All of your present recovery codes stop working.'],
  saved: ['我已保存', 'I have saved them'],
  scan: [
    '用验证器应用（如 Microsoft Authenticator）扫描二维码，或手动输入下面的密钥。',
    'Scan this with an authenticator app, such as Microsoft Authenticator, or type in the key below.',
  ],
  secret: ['密钥', 'the key'],
  shownOnce: [
    '恢复码只显示这一次，请保存在手机以外的地方。手机不在身边时，每个恢复码可代替验证码使用一次。',
    'These are shown only this once. Keep them somewhere other than your phone. Each stands in for the app’s code once.',
  ],
  since: ['{time} 开启，还剩 {n} 个恢复码。', 'On since {time}, with {n} recovery {n:code|codes} left.'],
  title: ['两步验证', 'Second factor'],
  turnOff: ['关闭两步验证', 'Turn off'],
  turnOffEffect: [
    '此后只凭密码即可登录，恢复码也将作废。',
    'Your password alone will sign you in, and your recovery codes stop working.',
  ],
  turnOn: ['开启两步验证', 'Set up a second factor'],
  turnedOff: ['两步验证已关闭', 'The second factor is off'],
})
