import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  books: ['每一分钟、每一分钱都有据可查', 'Every minute and every fen accounted for'],
  fleet: ['所有云电脑的状态一目了然', 'The whole fleet at a glance'],
  forgotten: [
    '忘记密码？请超级管理员重置，或在服务器上运行 cloudpc admin reset-password，后面加上您的用户名。',
    'Forgot your password? Ask a super admin, or run cloudpc admin reset-password on the server, with your user name.',
  ],
  headline: ['用户、机器与账目，\n都在这里。', 'Customers, machines\nand the books.'],
  log: ['每项管理操作都会记入日志', 'Every staff action is logged'],
  lostPhone: [
    '手机和恢复码都丢了？请在服务器上运行 cloudpc admin reset-password，后面加上您的用户名。',
    'Lost your phone and your recovery codes? Have cloudpc admin reset-password run on the server, with your user name.',
  ],
  title: ['登录管理后台', 'Sign in to the console'],
  username: ['用户名', 'User name'],
})
