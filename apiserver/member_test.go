package apiserver

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/gateway/simulator"
)

const (
	addMember     = "POST /api/team/members"
	importMembers = "POST /api/team/members/import"
	signInRoute   = "POST /api/auth/login"
)

// ownerOfTeam makes a customer who may have members.
func (a *api) ownerOfTeam(balance any) account {
	u := a.customer(balance)
	a.owner.OK("PUT "+u.path, J{"max_members": 10})
	return u
}

// addPerson adds a member and signs them in. Their path is under /api/team.
func (a *api) addPerson(by account, fields ...J) account {
	phone := fmt.Sprint(13900000000 + a.accounts.Add(1))
	body := J{"name": "Member " + phone[8:], "phone": phone, "password": password}
	for _, more := range fields {
		maps.Copy(body, more)
	}
	id := by.OK(addMember, body).Int("id")
	return account{a.Customer(phone, password), id, phone, fmt.Sprint("/api/team/members/", id)}
}

func (u account) startOwnPC() {
	u.OK("POST /api/container", J{"start": true})
	require.Eventually(u.T, func() bool { return u.OK("GET /api/container/my/status").Text("status") == "running" }, 30*time.Second, 10*time.Millisecond)
}

func (u account) inbox() []string { return u.OK("GET /api/messages").Column("type") }

func TestStaffDecideHowManyMembersACustomerMayHave(t *testing.T) {
	a := newAPI(t)
	u := a.customer(0)
	third := J{"name": "Third", "phone": "13700000003"}
	u.Refused("400 TEAM_NOT_ALLOWED", addMember, third)
	a.owner.OK("PUT /api/admin/config", J{"default_max_members": 2})
	first, second := a.addPerson(u), a.addPerson(u)
	u.OK("PUT "+second.path, J{"status": 0})
	u.Refused("400 MEMBER_LIMIT_REACHED", addMember, third)

	lowered := a.owner.OK("PUT "+u.path, J{"max_members": 1})
	assert.Equal(t, []int64{1, 2}, []int64{lowered.Int("max_members"), lowered.Int("member_count")})
	first.OK("GET /api/user/me")
	u.OK("DELETE " + second.path)
	u.Refused("400 MEMBER_LIMIT_REACHED", addMember, third)
	assert.EqualValues(t, 2, a.owner.OK("PUT "+u.path, J{"max_members_pinned": false}).Int("max_members"))
	u.OK(addMember, J{"name": "Again", "phone": second.login})
	assert.Len(t, a.owner.OK("GET "+u.path+"/members?include_deleted=true").Column("id"), 3)

	company := J{"company_name": "C", "contact_name": "C", "phone": first.login, "password": password, "max_members": 0}
	a.owner.Refused("400 PHONE_EXISTS", "POST /api/admin/users", company)
	a.owner.Refused("400 PHONE_EXISTS", "PUT "+u.path, J{"phone": first.login})
	u.Refused("400 PHONE_EXISTS", "PUT "+first.path, J{"phone": u.login})
	company["phone"] = "13700000004"
	assert.Zero(t, a.owner.OK("POST /api/admin/users", company).Int("max_members"))
}

func TestOnlyTheOwnerRunsManagersAndEveryChangeIsLogged(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(0)
	manager := a.addPerson(owner, J{"name": "Wang", "role": "manager", "daily_cap": 5})
	member := a.addPerson(manager)
	manager.Refused("403 OWNER_ONLY", addMember, J{"name": "Zhao", "phone": "13700000001", "role": "manager"})
	manager.Refused("403 OWNER_ONLY", "PUT "+member.path, J{"role": "manager"})
	manager.Refused("403 OWNER_ONLY", "PUT "+manager.path, J{"daily_cap": 0, "role": "member"})
	manager.Refused("403 OWNER_ONLY", "POST "+manager.path+"/reset-password")
	manager.Refused("403 OWNER_ONLY", "DELETE "+manager.path)
	owner.Refused("400 INVALID_PARAMETER", "PUT "+member.path, J{"role": "owner"})

	manager.OK("PUT "+member.path, J{"monthly_cap": "1,000", "password": "another"})
	manager.OK("PUT "+member.path, J{"monthly_cap": 1000})
	member.Refused("401 UNAUTHORIZED", "GET /api/user/me")
	owner.OK("DELETE " + member.path)
	owner.Refused("404 MEMBER_NOT_FOUND", "PUT "+member.path, J{"status": 1})
	log := manager.OK(fmt.Sprint("GET /api/team/log?member_id=", member.id))
	assert.Equal(t, []string{"remove_member", "reset_member_password", "update_member", "add_member"}, log.Column("action"))
	assert.Equal(t, []string{"Contact", "Wang", "Wang", "Wang"}, log.Column("operator_name"))
	assert.Equal(t, "1000.00", log.Text("items.2.new_value.monthly_cap"))

	owner.OK("PUT "+manager.path, J{"role": "member"})
	manager.Refused("403 FORBIDDEN", "GET /api/team/members")
}

func TestAMadeUpPasswordIsShownOnceAndMustBeChanged(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(0)
	once := owner.With("Idempotency-Key", "1")
	body := J{"name": "Li Lei", "phone": "+86 137-0000-0001"}
	added, repeated := once.OK(addMember, body), once.OK(addMember, body)
	assert.Equal(t, []string{added.Text("id"), ""}, []string{repeated.Text("id"), repeated.Text("password")})

	given := added.Text("password")
	signedIn := a.OK(signInRoute, J{"phone": "13700000001", "password": given})
	assert.Equal(t, true, signedIn.At("user.must_change_password"))
	member := a.WithToken(signedIn.Text("token"))
	member.Refused("400 INVALID_PARAMETER", "PUT /api/user/password", J{"old_password": given, "new_password": given})
	member = a.WithToken(member.OK("PUT /api/user/password", J{"old_password": given, "new_password": "my own"}).Text("token"))
	member = a.WithToken(member.OK("POST /api/auth/refresh").Text("token"))
	assert.Equal(t, false, member.OK("GET /api/user/me").At("must_change_password"))
	owner.OK("GET /api/user/me")
	a.Customer(owner.login, password)

	reset := owner.OK("POST /api/team/members/" + added.Text("id") + "/reset-password")
	member.Refused("401 UNAUTHORIZED", "GET /api/user/me")
	assert.Equal(t, true, a.Customer("13700000001", reset.Text("password")).OK("GET /api/user/me").At("must_change_password"))
}

func TestALockoutIsOnePersonsAndDoesNotShowWhoseAPhoneIs(t *testing.T) {
	a := newAPI(t)
	a.owner.OK("PUT /api/admin/config", J{"max_login_attempts": 2})
	owner := a.ownerOfTeam(0)
	member, bystander := a.addPerson(owner), a.addPerson(owner)
	answersTo := func(phone string) (answers []string) {
		for range 3 {
			answers = append(answers, string(a.Do(signInRoute, J{"phone": phone, "password": "wrong"}).Body))
		}
		return answers
	}
	toMember := answersTo(member.login)
	assert.Contains(t, toMember[2], "ACCOUNT_LOCKED")
	a.Customer(owner.login, password)
	assert.Equal(t, toMember, answersTo(owner.login))
	assert.Equal(t, toMember, answersTo("13700000000"))
	a.Customer(bystander.login, password)

	assert.NotNil(t, owner.OK("GET "+member.path).At("locked_until"))
	owner.OK("POST "+member.path+"/reset-password", J{"password": "another"})
	assert.Equal(t, []string{"success", "locked", "wrong_password", "success"},
		a.Customer(member.login, "another").OK("GET /api/user/logins").Column("result"))
	assert.NotContains(t, owner.OK("GET /api/user/logins").Column("account"), member.login)
	latest := a.owner.OK(fmt.Sprint("GET /api/admin/logs/logins?user_id=", owner.id))
	assert.Equal(t, []int64{owner.id, member.id}, []int64{latest.Int("items.0.account_id"), latest.Int("items.0.member_id")})
}

// The first member and the first customer both have the id 1.
func TestRateLimitsAndIdempotencyKeysAreEachPersonsOwn(t *testing.T) {
	a := newAPI(t, map[string]string{"RATE_LIMITS": "on"})
	a.withGateways(t)
	owner := a.ownerOfTeam(0)
	manager := a.addPerson(owner, J{"role": "manager"})
	require.Equal(t, owner.id, manager.id)
	for name, who := range map[string]account{"Owner": owner, "Manager": manager} {
		assert.Equal(t, name, who.With("Idempotency-Key", "1").OK("PUT /api/user/me", J{"contact_name": name}).Text("contact_name"))
	}
	for range streamLimits.perCustomer {
		listen(t, manager.Client)
	}
	manager.Refused("429 RATE_LIMITED", "GET /api/events")
	listen(t, owner.Client)
	require.Eventually(t, func() bool { return manager.Do(newOrder, J{"pay_method": "wechat"}).Status == 429 }, 30*time.Second, time.Millisecond)
	owner.order("wechat", 1)
}

func TestAClientOfTheFirstAPIWorksForAMember(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(100)
	owner.startOwnPC()
	member := a.addPerson(owner, J{"name": "Li Lei", "daily_cap": 10})
	me := a.OK(signInRoute, J{"phone": member.login, "password": password})
	for field, want := range map[string]string{
		"id": fmt.Sprint(owner.id), "member_id": fmt.Sprint(member.id), "role": "member", "company_name": "Company", "contact_name": "Li Lei",
		"phone": member.login, "balance": "10.00", "cash_balance": "0.00", "bonus_balance": "0.00", "member_daily_cap": "10.00",
	} {
		assert.Equal(t, want, me.Text("user."+field), field)
	}
	assert.Nil(t, me.At("user.current_container_id"))
	assert.Equal(t, false, member.OK("GET /api/container/my").At("has_container"))
	for _, operation := range []string{"GET /api/container/connection", "POST /api/container/ticket", "POST /api/container/desktop", "POST /api/container/stop"} {
		member.Refused("404 CONTAINER_NOT_FOUND", operation)
	}

	member.OK("POST /api/container")
	require.Eventually(t, func() bool { return member.OK("GET /api/container/my/status").Text("status") == "stopped" }, 30*time.Second, 10*time.Millisecond)
	desktopPassword := member.OK("POST /api/container/start").Text("connection_info.password")
	require.NotEmpty(t, desktopPassword)
	assert.Equal(t, "9.50", member.OK("GET /api/container/my/status").Text("balance"))
	redeemed := a.OK("POST /api/connect/redeem", J{"ticket": member.OK("POST /api/container/ticket").Text("ticket")})
	assert.Equal(t, desktopPassword, redeemed.Text("connection_info.password"))
	a.OK("POST /api/connect/heartbeat", J{"token": redeemed.Text("heartbeat.token")})
	connected := a.owner.OK("GET /api/admin/logs/containers?action=connect")
	assert.Equal(t, []string{"member", "Li Lei"}, []string{connected.Text("items.0.operator_type"), connected.Text("items.0.operator_name")})
	for _, operation := range []string{"GET /api/container/connection", "GET /api/container/my/status", "GET /api/team", "GET " + member.path} {
		assert.NotContains(t, string(owner.OK(operation).Body), desktopPassword, operation)
	}
	member.OK("POST /api/container/stop")
	assert.EqualValues(t, 1, member.OK("GET /api/billing/sessions").Int("total"))
	member.OK("DELETE /api/container", J{"confirm": true})
	assert.Equal(t, "running", owner.OK("GET /api/container/my/status").Text("status"))

	member.Refused("403 FORBIDDEN", "PUT /api/user/me", J{"company_name": "Mine"})
	member.OK("PUT /api/user/me", J{"company_name": "Company", "contact_name": "Lei", "language": "en"})
	company := owner.OK("GET /api/user/me")
	assert.Equal(t, []string{"Contact", "zh", "owner"}, []string{company.Text("contact_name"), company.Text("language"), company.Text("role")})
}

func TestWhoeverLosesTheirPlaceLosesTokenTicketStreamAndDesktop(t *testing.T) {
	a := newDesktopAPI(t)
	for refusal, end := range map[string]func(owner, member account){
		"401 INVALID_PASSWORD":  func(owner, member account) { owner.OK("DELETE " + member.path) },
		"403 ACCOUNT_DISABLED":  func(owner, member account) { owner.OK("PUT "+member.path, J{"status": 0}) },
		"403 ACCOUNT_DISABLED ": func(owner, _ account) { a.owner.OK("PUT "+owner.path, J{"status": 0}) },
	} {
		owner := a.ownerOfTeam(100)
		member := a.addPerson(owner, J{"name": "Li Lei"})
		member.startOwnPC()
		launcherTicket := func() J { return J{"ticket": member.OK("POST /api/container/ticket").Text("ticket")} }
		heartbeat := a.OK("POST /api/connect/redeem", launcherTicket()).Text("heartbeat.token")
		page, stream, forBrowser, forLauncher := a.open(member), listen(t, member.Client), ticketOf(member), launcherTicket()

		end(owner, member)
		assert.Contains(t, []string{"session_ended", "signed_out"}, page.AwaitClose())
		stream.awaitEnd()
		assert.Equal(t, 401, a.refusal(forBrowser))
		a.Refused("401 TICKET_INVALID", "POST /api/connect/redeem", forLauncher)
		assert.Equal(t, 401, a.Do("POST /api/connect/heartbeat", J{"token": heartbeat}).Status)
		a.Refused(strings.TrimSpace(refusal), signInRoute, J{"phone": member.login, "password": password})
		a.owner.OK("PUT "+owner.path, J{"status": 1})
		member.Refused("401 UNAUTHORIZED", "GET /api/user/me")
		assert.Equal(t, []string{"Li Lei"}, a.owner.OK(fmt.Sprint("GET /api/admin/logs/desktops?user_id=", owner.id)).Column("member_name"))
	}

	member := a.addPerson(a.ownerOfTeam(100))
	member.startOwnPC()
	page := a.open(member)
	member.OK("POST /api/container/stop")
	assert.Equal(t, "session_ended", page.AwaitClose())
	member.OK("POST /api/container/start")
	page = a.open(member)
	a.owner.OK("PUT /api/admin/config", J{"browser_desktop": false})
	assert.Equal(t, "turned_off", page.AwaitClose())
}

func TestClosingAnAccountRemovesItsMembers(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(0)
	member := a.addPerson(owner)
	stream := listen(t, member.Client)
	owner.OK("DELETE /api/user/me", J{"password": password})
	stream.awaitEnd()
	a.Refused("401 INVALID_PASSWORD", signInRoute, J{"phone": member.login, "password": password})
	a.ownerOfTeam(0).OK(addMember, J{"name": "Li Lei", "phone": member.login})
}

func TestEachPersonHasAnInbox(t *testing.T) {
	a := newAPI(t)
	gateways := a.withGateways(t)
	owner := a.ownerOfTeam(0)
	manager, member := a.addPerson(owner, J{"name": "Wang", "role": "manager"}), a.addPerson(owner)
	require.NoError(t, gateways.Pay(t.Context(), manager.order("wechat", 200), simulator.Payment{}))
	assert.Equal(t, []string{"Wang"}, owner.OK("GET /api/recharge/orders").Column("member_name"))
	a.owner.OK("POST "+owner.path+"/balance", J{"type": "deduct", "amount": 150})
	a.owner.OK("PUT /api/admin/config/price", J{"price_per_minute": 0.6})
	a.owner.OK("POST /api/admin/announcements", J{"title": "Title", "content": "Content"})
	aboutMoney := []string{"announcement", "price_change", "low_balance", "deduction", "top_up"}
	assert.Equal(t, aboutMoney, owner.inbox())

	invoice := owner.OK("POST /api/invoices", J{"title": "张三", "personal": true, "amount": 1}).Text("id")
	a.owner.OK("POST /api/admin/invoices/"+invoice+"/reject", J{"reason": "No"})
	a.owner.OK("POST " + owner.path + "/api-key")
	assert.Len(t, owner.inbox(), len(aboutMoney)+2)
	assert.Equal(t, aboutMoney, manager.inbox())
	assert.Equal(t, []string{"announcement"}, member.inbox())

	member.Refused("404 NOT_FOUND", "POST /api/messages/"+manager.OK("GET /api/messages").Text("items.0.id")+"/read")
	assert.Zero(t, owner.OK("POST /api/messages/read-all").Int("unread_count"))
	assert.EqualValues(t, 1, member.OK("GET /api/messages/unread-count").Int("unread_count"))
}

func TestAMembersStreamFollowsTheirOwnAtOnceAndTheWalletAfterARest(t *testing.T) {
	a := newAPI(t)
	a.server.Config.Minute = 1000 * time.Hour // The wallet's rest outlasts the test.
	owner := a.ownerOfTeam(100)
	member := a.addPerson(owner)
	stream := listen(t, member.Client)
	stream.until(`"balance":100.00`)
	credit := func() { a.owner.OK("POST "+owner.path+"/balance", J{"type": "recharge", "amount": 1}) }
	credit()
	stream.until(`"balance":101.00`)
	for range 5 {
		credit()
	}
	a.owner.OK("POST /api/admin/announcements", J{"title": "Title", "content": "Content"})
	assert.Contains(t, stream.until("data:"), `"type":"announcement"`, "no state was sent for the credits")
	assert.Contains(t, stream.until("data:"), `"balance":106.00,"unread_count":1`)
	owner.OK("PUT "+member.path, J{"daily_cap": 7})
	stream.until(`"balance":7.00`)
	member.startOwnPC()
	stream.until(`"status":"running"`)
}

func TestAChangeOfTheWalletDuringARestIsNotLost(t *testing.T) {
	a := newAPI(t, map[string]string{"BILLING_MINUTE": "3s"})
	owner := a.ownerOfTeam(100)
	stream := listen(t, a.addPerson(owner).Client)
	for _, want := range []string{`"balance":101.00`, `"balance":102.00`} {
		a.owner.OK("POST "+owner.path+"/balance", J{"type": "recharge", "amount": 1})
		stream.until(want)
	}
}

func TestPastedRowsAreAddedAllOrNone(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(0)
	manager := a.addPerson(owner, J{"role": "manager"})
	text := "\r\n三年二班\r\n手机号\t姓名\t每日额度（元）\t密码\t学号\r\n13700000001\t李雷\t30\t\t7\r\n13700000002\t韩梅梅\t\tchosen\t8\r\n" + manager.login + "\t王老师\r\n"
	preview := manager.OK(importMembers, J{"text": text, "dry_run": true})
	column := func(reply interface{ Text(string) string }, name string) (values []string) {
		for i := range 4 {
			values = append(values, reply.Text(fmt.Sprint("rows.", i, ".", name)))
		}
		return values
	}
	assert.Equal(t, []string{"2", "4", "5", "6"}, column(preview, "line"))
	assert.Equal(t, []string{"skipped", "new", "new", "exists"}, column(preview, "result"))
	assert.Equal(t, "学号", preview.Text("ignored_columns.0"))

	refused := manager.With("Accept-Language", "en").Refused("400 IMPORT_INVALID", importMembers, J{"text": text + owner.login + "\tOwner"})
	assert.Contains(t, string(refused.Body), "Line 7 is wrong, so nobody was added. This phone number is in use")
	manager.Refused("400 IMPORT_INVALID", importMembers, J{"text": "Zhao,13700000003,,manager"})
	var many strings.Builder
	for i := range 301 {
		fmt.Fprintln(&many, "Name", 13600000000+i)
	}
	manager.Refused("400 INVALID_PARAMETER", importMembers, J{"text": many.String()})
	tooMany := manager.Refused("400 IMPORT_INVALID", importMembers, J{"text": strings.Join(strings.Split(many.String(), "\n")[:10], "\n")})
	assert.Equal(t, []string{"new", "invalid"}, []string{tooMany.Text("rows.8.result"), tooMany.Text("rows.9.result")})
	require.EqualValues(t, 1, owner.OK("GET /api/user/me").Int("member_count"))

	once := manager.With("Idempotency-Key", "1")
	added := once.OK(importMembers, J{"text": text})
	assert.Equal(t, []string{"skipped", "added", "added", "exists"}, column(added, "result"))
	assert.Equal(t, "30.00", a.Customer("13700000001", added.Text("rows.1.password")).OK("GET /api/user/me").Text("member_daily_cap"))
	a.Customer("13700000002", "chosen")
	repeated := once.OK(importMembers, J{"text": text})
	assert.Equal(t, column(added, "result"), column(repeated, "result"))
	assert.Equal(t, []string{"", "", "", ""}, column(repeated, "password"))
	assert.Equal(t, []string{"skipped", "exists", "exists", "exists"}, column(manager.OK(importMembers, J{"text": text}), "result"))

	for _, language := range []string{"zh", "en"} {
		exported := owner.With("Accept-Language", language).OK("GET /api/team/members?format=csv").Body
		again := owner.OK(importMembers, J{"text": string(exported), "dry_run": true})
		assert.Equal(t, []string{"manager", "exists", "30.00"}, []string{again.Text("rows.0.role"), again.Text("rows.2.result"), again.Text("rows.1.daily_cap")})
	}
}

func TestNoReplyShowsAMemberTheWallet(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam("7777.77")
	capped := J{"daily_cap": 30}
	member := a.addPerson(owner, capped)
	withoutPC := a.addPerson(owner, capped)
	manager := a.addPerson(owner, J{"daily_cap": 30, "role": "manager"})
	member.startOwnPC()
	readEverything := func() {
		for _, read := range customerReads() {
			assert.NotRegexp(t, `77\d\d\.[27]7`, readableText(t, member.Do(read)), read)
		}
	}
	readEverything()
	assert.NotRegexp(t, `77\d\d\.[27]7`, string(member.OK("POST /api/container/stop").Body))
	a.owner.OK("PUT /api/admin/config", J{"min_balance_to_start": 9000})
	readEverything()

	for operation, person := range map[string]account{"POST /api/container/start": member, "POST /api/container": withoutPC} {
		refusal := person.Refused("402 INSUFFICIENT_BALANCE", operation)
		assert.NotRegexp(t, `77\d\d\.[27]7`, string(refusal.Body))
		assert.Equal(t, person.OK("GET /api/user/me").Text("balance"), refusal.Text("current_balance"))
	}
	refusal := manager.Refused("402 INSUFFICIENT_BALANCE", "POST /api/container")
	assert.Equal(t, owner.OK("GET /api/user/me").Text("balance"), refusal.Text("current_balance"))
}
