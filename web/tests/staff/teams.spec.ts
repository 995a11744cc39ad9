import { randomInt } from 'node:crypto'
import { checkPage, expect, test } from '../support'
import {
  act,
  button,
  choose,
  dialog,
  fill,
  newCustomer,
  openConsole,
  readUser,
  row,
  submit,
  tab,
  unique,
} from './support'

test('allows a team, and acts on its members’ PCs, one and many', async ({ page, admin }) => {
  const owner = await newCustomer(admin, { initial_balance: 5000 })
  await owner.api.post('/api/container', { start: true })
  await openConsole(page, `/users/${owner.id}`)
  await button(page, '编辑').click()
  await fill(dialog(page), { 成员人数上限: '3' })
  await submit(page, '保存')
  await act(page.locator('#main .buttons.large').first(), '每日消费上限')
  await fill(dialog(page), { 每日消费上限: '4000' })
  await submit(page, '保存')
  expect(await readUser(admin, owner.id)).toMatchObject({ max_members: 3, daily_cap: 4000 })

  async function addMember(fields = {}) {
    const member = { name: unique('学员'), phone: `136${randomInt(1e7, 1e8)}`, password: 'Member123@', ...fields }
    return { ...member, id: (await owner.api.post('/api/team/members', member)).id }
  }
  const [first, second, capped] = [await addMember(), await addMember(), await addMember({ daily_cap: '0.01' })]
  await page.reload()
  const result = (name: string) => dialog(page).getByRole('listitem').filter({ hasText: name })
  await button(page, '创建云电脑').click()
  await dialog(page).getByRole('button', { name: '全选' }).click()
  await checkPage(page, 'staff-team-create')
  await button(dialog(page), '创建').click()
  await expect(dialog(page)).toContainText('已受理 3 台')
  await submit(page, '关闭')
  for (const { name } of [first, second, capped]) await expect(row(page, name)).toContainText('已关机')

  for (const text of ['负责人', first.name, second.name, capped.name])
    await row(page, text).getByRole('checkbox').check()
  await button(page.locator('.summary'), '开机').click()
  await button(dialog(page), '开机').click()
  await expect(result(capped.name)).toContainText('每日额度')
  await expect(dialog(page)).toContainText('已受理 2 台，无需处理 1 台，被拒绝 1 台')
  await checkPage(page, 'staff-team-results')
  await submit(page, '关闭')
  await expect(row(page, second.name)).toContainText('运行中')
  await act(row(page, second.name), '定时关机')
  await fill(dialog(page), { 再运行多少分钟后关机: '6000' })
  await submit(page, '保存')
  await expect(row(page, second.name)).toContainText('定时关机：')
  await checkPage(page, 'staff-team-pcs')
  await act(row(page, second.name), '删除云电脑')
  await dialog(page).getByLabel('以确认').fill(second.phone)
  await submit(page, '永久删除')
  await expect(row(page, second.name)).toBeHidden()

  await tab(page, '成员').click()
  await expect(button(row(page, second.name), '创建云电脑')).toBeVisible()
  await checkPage(page, 'staff-team-members')
  const tabBar = tab(page, '成员').locator('..')
  expect(await tabBar.evaluate((bar) => bar.scrollWidth - bar.clientWidth), 'tabs beyond the edge').toBe(0)
  await row(page, first.name).getByRole('link', { name: '使用记录' }).click()
  await expect(page.locator('tr.record')).toHaveText([new RegExp(first.name)])
  await choose(page.locator('#main'), '成员', '负责人')
  await expect(row(page, first.name)).toBeHidden()

  // Its day is neither today nor tomorrow, so it starts nothing during the test.
  const slots = [{ days: [((new Date().getDay() + 2) % 7) + 1], start: '09:00', stop: '10:00' }]
  await owner.api.put('/api/team/containers/schedule', { member_ids: [first.id], slots })
  await page.goto(`/admin/fleet?keyword=${first.phone}`)
  await expect(page.locator('tr.record')).toHaveText([new RegExp(`成员：${first.name}.*计划开机：`)])
  await checkPage(page, 'staff-team-fleet')
  await act(row(page, first.name), '强制停止')
  await expect(dialog(page)).toContainText(first.name)
  await submit(page, '强制停止')
  await expect(row(page, first.name)).toContainText('已关机')
  expect((await readUser(admin, owner.id)).container_status).toBe('running')
  await owner.api.post('/api/container/stop')
})
