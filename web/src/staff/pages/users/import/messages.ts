import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  about: [
    '表头需有“公司名称”“联系人”“手机号”，可另加“邮箱”“现金余额”“赠送余额”，顺序不限。',
    'The headings must include Company, Contact and Phone. E-mail, Cash balance and Bonus balance are optional, and any order will do.',
  ],
  balances: ['现金 {cash} · 赠送 {bonus}', 'Cash {cash} · Bonus {bonus}'],
  check: ['检查文件', 'Check the file'],
  chooseFile: ['选择文件', 'Choose a file'],
  company: ['公司名称', 'Company'],
  contact: ['联系人', 'Contact'],
  done: ['导入完成', 'The import is done'],
  download: ['下载初始密码', 'Download the passwords'],
  email: ['邮箱', 'E-mail'],
  file: ['文件', 'File'],
  fileHint: ['CSV 或 XLSX，最多 5,000 位用户、2 MB。', 'CSV or XLSX, of at most 5,000 customers and 2 MB.'],
  firstPassword: ['初始密码', 'First password'],
  ignored: ['以下列不会导入：{columns}', 'These columns are not imported: {columns}'],
  import: ['导入用户', 'Import customers'],
  importCount: ['导入 {n} 位用户', 'Import {n} {n:customer|customers}'],
  imported: ['已导入 {n} 位用户。', '{n} {n:customer is|customers are} imported.'],
  invalid: [
    '有 {n} 行有误。全部改正之前不会导入任何用户，请修改后重新选择文件。',
    '{n} {n:line is|lines are} wrong, and nobody is imported until all are right. Correct the file and choose it again.',
  ],
  kept: ['我已保存', 'I have saved them'],
  line: ['第 {n} 行', 'Line {n}'],
  noAnswer: [
    '没有收到答复，导入可能已经完成。请再按一次：不会重复添加，初始密码也不会丢失。',
    'There was no answer, so the import may be done. Press the button again: nobody is added twice, and you still get the passwords.',
  ],
  nothingNew: ['文件中没有需要添加的用户。', 'The file has nobody new.'],
  once: [
    '{n} 个初始密码只在这里提供一次，请下载后分别告知用户。用户首次登录时须改为自己的密码。',
    'This is the only time that you get the {n} first {n:password|passwords}. Download the file, and give each customer theirs. They choose their own when they first sign in.',
  ],
  openingCashIs: [
    '现金可以退款（人工打款），但不计入充值收入，也不能再开票。',
    'The cash can be refunded, by hand. It is not counted as revenue, and cannot be invoiced again.',
  ],
  passwordsFile: ['初始密码.csv', 'first-passwords.csv'],
  phone: ['手机号', 'Phone'],
  preview: ['预览', 'Preview'],
  ready: [
    '将添加 {n} 位用户，期初余额合计现金 {cash}、赠送 {bonus}。',
    '{n} {n:customer|customers} will be added, with {cash} of cash and {bonus} of bonus in all.',
  ],
  refusedByProxy: [
    '文件被服务器前面的代理拒绝。请把文件分小，或让代理接受 3 MB 的请求。',
    'A proxy in front of the server refused the file. Split it, or have the proxy allow requests of 3 MB.',
  ],
  renew: ['为 {n} 位从未登录的用户重新生成密码', 'New passwords for the {n} who never signed in'],
  renewCount: ['重新生成 {n} 个密码', 'Renew {n} {n:password|passwords}'],
  renewHint: [
    '用于初始密码丢失的情况。之前生成的密码将失效。',
    'This is for first passwords that were lost. The earlier ones stop working.',
  ],
  signInAt: ['登录地址', 'Sign in at'],
  template: ['下载模板', 'Download a template'],
  tooLarge: [
    '不能超过 2 MB，请删除用不到的列，或分成几个文件',
    'It must be at most 2 MB. Delete the columns that are not needed, or split it',
  ],
  warned: [
    '有 {n} 行与已有的账号不一致，这些行不会导入，余额也不会入账。',
    '{n} {n:line differs|lines differ} from an account that exists. Nothing in such a line is imported or credited.',
  ],
})
