import { randomInt } from 'node:crypto'
import type { Page } from '@playwright/test'
import { customerClient, type Client } from '../support'
import {
  button,
  checkPage,
  dialogButton,
  download,
  enter,
  expect,
  expectStatus,
  givePC,
  navigate,
  signIn,
  test as base,
  type Customer,
} from './fixtures'

const test = base.extend<{ owner: Customer }>({
  /** A customer who may have members. Their PCs stop with the test. */
  owner: async ({ admin, customer }, use) => {
    await admin.put(`/api/admin/users/${customer.id}`, { max_members: 5 })
    await use(customer)
    const { members } = await customer.api.get('/api/team')
    await customer.api.post('/api/team/containers/stop', {
      member_ids: members.map((person: { member_id: number }) => person.member_id),
    })
  },
})

const newPhone = () => `136${randomInt(10_000_000, 99_999_999)}`
const addMember = (api: Client, fields: object) => api.post('/api/team/members', { phone: newPhone(), ...fields })
const dialog = (page: Page) => page.getByRole('dialog')
const row = (page: Page, name: string) => page.getByRole('row').filter({ hasText: name })
const tab = (page: Page, name: string) => page.locator('#main nav').getByRole('link', { name, exact: true })

async function closeResults(page: Page, summary: string) {
  await expect(page.getByText(summary)).toBeVisible()
  await dialogButton(page, '关闭').click()
  await expect(dialog(page)).toBeHidden()
}

test('an owner sets up a class, starts it, and passes on the PC of someone who left', async ({
  page,
  owner,
  demo,
  allowErrors,
}) => {
  await enter(page, owner)
  await navigate(page, '团队')
  await page.getByRole('link', { name: '添加成员' }).click()
  await button(page, '批量添加').click()
  const [first, second, third] = [newPhone(), newPhone(), newPhone()]
  const list = (lastPhone: string) =>
    `姓名\t手机号\t每日额度\n张三\t${first}\t\n李四\t${second}\t0.01\n<b>王五</b>\t${lastPhone}\t`
  await page.getByLabel('成员名单').fill(list(first))
  await dialogButton(page, '检查').click()
  await expect(dialog(page).getByRole('listitem').first()).toContainText(/第 4 行.*手机号与第2行重复/)
  await checkPage(page, 'team-import')
  await page.getByLabel('成员名单').fill(list(third))
  await dialogButton(page, '检查').click()
  await dialogButton(page, '添加 3 人').click()
  await expect(page.getByText('密码只显示这一次')).toBeVisible()
  await checkPage(page, 'team-passwords')
  const saved = (await download(page, '下载')).content.toString()
  await customerClient(demo.url, first, new RegExp(`张三\t${first}\t(\\S+)`).exec(saved)?.[1] ?? '')
  await dialogButton(page, '我已保存').click()
  await expect(page.getByText('已有 3 位成员，最多 5 位')).toBeVisible()
  await expect(row(page, '<b>王五</b>')).toContainText('待设置密码')
  await checkPage(page, 'team-members')

  await tab(page, '云电脑').click()
  await button(page, '全选（4）').click()
  await row(page, '林晓').getByRole('checkbox').uncheck()
  await button(page, '创建（3）').click()
  await dialogButton(page, '创建（3）').click()
  await closeResults(page, '3 项全部成功')
  await button(page, '开机（3）').click()
  await dialogButton(page, '开机（3）').click()
  await expect(dialog(page).getByRole('listitem').first()).toContainText(/李四.*每日额度/)
  await checkPage(page, 'team-results')
  await closeResults(page, '2 项成功，1 项没有成功')
  await expect(page.getByRole('group', { name: '运行中' })).toContainText('2 / 3 台')
  await expect(row(page, '李四')).toContainText('额度已用完')

  await button(page, '更多').click()
  await dialogButton(page, '设置每周计划（3）').click()
  await dialogButton(page, '保存').click()
  await closeResults(page, '3 项全部成功')
  await button(page, '更多').click()
  await dialogButton(page, '跳过下一次开机（3）').click()
  await closeResults(page, '3 项全部成功')
  await expect(row(page, '张三')).toContainText(/周一至周五 09:00.*已跳过/)
  await checkPage(page, 'team-pcs')

  // A stop reaches only the rows that the search leaves, and says so when the server is away.
  await page.getByLabel('搜索姓名、手机号或云电脑').fill('王五')
  await expect(page.getByText('已选 1 人')).toBeVisible()
  allowErrors(/ERR_FAILED/)
  await page.route('**/api/team**', (route) => route.abort())
  await button(page, '关机').click()
  await dialogButton(page, '关机').click()
  await expect(page.locator('.el-message')).toContainText('连不上服务器')
  await expect(page.getByText('页面已停止更新')).toBeVisible()
  await page.unroute('**/api/team**')
  await button(page, '关机').click()
  await dialogButton(page, '关机').click()
  await expect(page.getByRole('group', { name: '运行中' })).toContainText('1 / 3 台')

  await tab(page, '成员').click()
  await button(page, '更多 张三').click()
  await dialogButton(page, '移除').click()
  await expect(page.getByText('之后它显示为“未分配”')).toBeVisible()
  await page.locator('.el-message-box').getByRole('button', { name: '移除' }).click()
  await expect(row(page, '张三')).toBeHidden()
  await tab(page, '成员变更记录').click()
  await expect(row(page, '移除成员')).toContainText(/张三.*林晓/)
  await checkPage(page, 'team-log')
  await tab(page, '云电脑').click()
  await button(page, '转交给别人 张三').click()
  await dialog(page).getByRole('combobox').click()
  await page.getByRole('option', { name: '林晓' }).click()
  await dialogButton(page, '转交').click()
  await expect(row(page, '未分配')).toBeHidden()
  await button(page, '更多 李四').click()
  await dialogButton(page, '删除云电脑').click()
  await expect(dialogButton(page, '永久删除 1 台')).toBeDisabled()
  await page.getByLabel('请输入“删除”以确认').fill('删除')
  await dialogButton(page, '永久删除 1 台').click()
  await expect(row(page, '李四')).toContainText('没有云电脑')

  await navigate(page, '账单')
  await tab(page, '按成员').click()
  await expect(row(page, '李四')).toContainText('¥0.00')
  await checkPage(page, 'bills-by-member')
  const charted = page.waitForResponse(/\/api\/billing\/trend\?.*member_id=[1-9]/)
  await page.getByRole('link', { name: '张三（已移除）' }).click()
  expect((await charted).ok()).toBe(true)
  await expect(page.getByRole('heading', { name: '所选成员的每日消费' })).toBeVisible()
  await checkPage(page, 'bills-of-a-member')
  await expect(row(page, '成员已被移除')).toContainText('张三')
  await expect(row(page, '王五')).toBeHidden()
  const sessions = (await download(page, '导出 CSV')).content.toString()
  expect([sessions.includes('张三'), sessions.includes('王五')]).toEqual([true, false])
})

// Chromium logs every refused request, so this also shows that no page asks for what the role may not have.
test('a member chooses a password, uses the PC that they are given, and follows a change of role', async ({
  page,
  owner,
  allowErrors,
}) => {
  const member = await addMember(owner.api, { name: '赵六', daily_cap: 500 })
  await givePC(owner, 'stopped')
  await page.goto('/help')
  await signIn(page, member.phone, member.password)
  await expect(page).toHaveURL(/new-password/)
  await page.goto('/desktop')
  await expect(page).toHaveURL(/new-password/)
  await page.goto('/help')
  await page.getByLabel('您收到的初始密码').fill(member.password)
  await page.getByLabel('新密码', { exact: true }).fill('OnlyMine1')
  await page.getByLabel('再次输入新密码').fill('OnlyMine1')
  await checkPage(page, 'new-password')
  await page.getByRole('button', { name: '保存并继续' }).click()
  await expect(page.getByText('“可用金额”是什么？')).toBeVisible()
  await expect(page.locator('body')).not.toContainText(/充值|退款|发票|密钥/)
  await expect(page.locator('header')).toContainText('可用金额¥500.00')

  await page.goto('/refunds')
  await expect(page.getByText('您的角色无权查看此页面')).toBeVisible()
  await navigate(page, '设置')
  await expect(page.getByRole('region', { name: '偏好' })).toContainText('我的每日额度¥500.00')
  await expect(page.locator('#main')).not.toContainText(/注销账号|每日消费上限/)
  await page.getByLabel('姓名').fill('赵小六')
  await button(page, '保存').click()
  await expect(page.getByText('已保存')).toBeVisible()

  await navigate(page, '我的云电脑')
  await expect(page.getByText('您还没有云电脑')).toBeVisible()
  await owner.api.post('/api/team/containers/hand-over', { from_member_id: 0, member_id: member.id })
  await expect(page.getByText('您有了一台云电脑')).toBeVisible()
  await button(page, '开机').click()
  await expectStatus(page, '运行中')
  await expect(page.locator('.hero')).toContainText('届时用完今天的额度')
  await owner.api.put(`/api/team/members/${member.id}`, { daily_cap: 0.01 })
  await expectStatus(page, '已关机')
  await expect(page.getByText('请联系负责人或团队管理员')).toBeVisible()
  await expect(page.locator('#main')).not.toContainText('充值')
  await checkPage(page, 'member-pc')
  await navigate(page, '账单')
  await expect(row(page, '每日额度')).toBeVisible()
  await expect(page.locator('#main nav a')).toHaveText(['使用记录', '扣费明细'])

  await navigate(page, '我的云电脑')
  await owner.api.post('/api/team/containers/hand-over', { from_member_id: member.id, member_id: 0 })
  await expect(page.getByText('您的云电脑已转交给他人')).toBeVisible()
  await expect(page.getByText('您还没有云电脑')).toBeVisible()

  await owner.api.put(`/api/team/members/${member.id}`, { role: 'manager' })
  await navigate(page, '团队')
  await expect(row(page, '林晓')).toContainText('由负责人自己管理')
  await tab(page, '成员').click()
  await expect(row(page, '赵小六')).toContainText('由负责人管理')
  await navigate(page, '充值')
  await expect(page.getByText('还没有充值订单')).toBeVisible()

  // Straight after a sign-in, the password that it took is not asked for again.
  allowErrors(/status of 401/)
  const { password } = await owner.api.post(`/api/team/members/${member.id}/reset-password`, {})
  await expect(page).toHaveURL(/sign-in/)
  await signIn(page, member.phone, password)
  await page.getByLabel('新密码', { exact: true }).fill('OnlyMine2')
  await page.getByLabel('再次输入新密码').fill('OnlyMine2')
  await page.getByRole('button', { name: '保存并继续' }).click()
  await expect(page).toHaveURL(/\/top-up$/)
})

test('a customer without a team schedules their PC, and skips a start', async ({ page, customer }) => {
  await givePC(customer, 'stopped')
  await enter(page, customer)
  const panel = page.getByRole('region', { name: '每周计划' })
  await panel.getByRole('button', { name: '设置计划' }).click()
  await dialogButton(page, '添加时段').click()
  const night = page.getByRole('group', { name: '时段 2' })
  for (const day of ['周一', '周二', '周三', '周四', '周五']) await night.getByLabel(day).uncheck()
  await expect(dialogButton(page, '保存')).toBeDisabled()
  await night.getByLabel('周六').check()
  await night.getByLabel('开机时间').fill('22:00')
  await night.getByLabel('关机时间').fill('02:00')
  await expect(night).toContainText('将在第二天关机')
  await checkPage(page, 'schedule-editor')
  await dialogButton(page, '保存').click()
  await expect(panel).toContainText(/周一至周五 09:00.*12:00.*周六 22:00.*次日 02:00/)

  const { slots, next_start } = await customer.api.get('/api/container/schedule')
  expect(slots[1]).toEqual({ days: [6], start: '22:00', stop: '02:00' })
  const next = next_start.slice(5, 16).replace('T', ' ')
  await panel.getByRole('button', { name: '跳过下一次' }).click()
  await expect(panel).toContainText(new RegExp(`已跳过周. ${next}`))
  await checkPage(page, 'schedule')
  await panel.getByRole('button', { name: '撤销跳过' }).click()
  await expect(panel).toContainText(new RegExp(`下一次周. ${next}`))
  await panel.getByRole('button', { name: '删除计划' }).click()
  await dialogButton(page, '删除计划').click()
  await expect(panel.getByRole('button', { name: '设置计划' })).toBeVisible()
  await expect(page.locator('body')).not.toContainText(/团队|成员/)
})
