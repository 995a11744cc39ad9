package store

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/testkit/pgtest"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

func TestOpenRefusesAnotherKeyOrMode(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		again := must(Open(f.ctx, f.opts))
		assert.Equal(t, f.MachinePrefix(), again.MachinePrefix())
		require.NoError(t, again.Close())

		opts := f.opts
		opts.MasterKey = "another"
		require.ErrorContains(t, errOf(Open(f.ctx, opts)), "MASTER_ENCRYPTION_KEY")
		opts.MasterKey, opts.Mode = f.opts.MasterKey, "demo"
		require.ErrorContains(t, errOf(Open(f.ctx, opts)), "holds the data of `cloudpc serve`")

		f.sqlExec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, TRUE)`)
		require.ErrorContains(t, errOf(Open(f.ctx, f.opts)), "upgrade cloudpc")
	})
}

func TestOutageIsUnavailable(t *testing.T) {
	server := pgtest.New(t)
	f := newFixture(t, server.URL(t))
	u := f.customer("1")
	server.Stop()
	for range 3 { // First on connections that were open, then on new ones.
		require.ErrorIs(t, errOf(f.Profile(f.ctx, u.ID)), fault.Unavailable)
		require.ErrorIs(t, errOf(f.StopPC(f.ctx, u)), fault.Unavailable)
	}
	server.Start(t)
	assert.Equal(t, "1.00", f.balance(u))
}

func TestAnAbandonedTransactionLosesItsLocks(t *testing.T) {
	t.Parallel()
	f := newFixture(t, pgtest.URL(t))
	u := f.customer("1")
	err := f.db.Update(f.ctx, func(abandoned *db.Tx) error {
		var limit string
		abandoned.Get(&limit, `SHOW idle_in_transaction_session_timeout`)
		require.Equal(t, "1min", limit)
		return fleet.WithPayer(abandoned, u.ID, func(p *fleet.Payer) error {
			abandoned.Exec(`SET LOCAL idle_in_transaction_session_timeout = 50`)
			f.give(u, "1", false) // It waits for the lock.
			p.CreditByStaff(caller.Automatic, yuan("5"), false, "")
			return nil
		})
	})
	require.ErrorIs(t, err, fault.Unavailable)
	assert.Equal(t, "2.00", f.balance(u))
}

func TestIdempotencyKeyCommitsWithTheEffect(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, by := f.customer("0"), f.owner
		by.Once = Once{Key: "key", Request: "request"}
		in := BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("5")}
		require.ErrorIs(t, errOf(f.ChangeBalance(f.ctx, by, in)), fault.InsufficientBalance)

		f.give(u, "20", false)
		results := make([]BalanceChanged, 10)
		atOnce(10, func(i int) error { results[i] = must(f.ChangeBalance(f.ctx, by, in)); return nil })
		for _, r := range results {
			assert.Equal(t, results[0], r)
		}
		assert.Equal(t, "15.00", f.balance(u), "a refusal does not use the key up, and repeats do nothing")

		by.Once.Request = "other"
		require.ErrorIs(t, errOf(f.ChangeBalance(f.ctx, by, in)), fault.IdempotencyKeyReused)
		by.ID = 2
		require.NoError(t, errOf(f.ChangeBalance(f.ctx, by, in)), "another caller has keys of their own")
	})
}

func TestSearchTakesTextAsText(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		for i, name := range []string{"100% 纯", "a_b", "axb", `c\d`, "O'Brien", "（全角）"} {
			must(f.UpdateProfile(f.ctx, f.customer("0"), ProfileChange{CompanyName: &name, Email: new(fmt.Sprintf("u%d@example.com", i))}))
		}
		for keyword, want := range map[string]string{
			"%": "100% 纯", "_": "a_b", `\`: `c\d`, "o'b": "O'Brien", "（全": "（全角）", "+86 139-0000-0003": "axb", "ＡＸ": "axb", "u1@": "a_b",
		} {
			found := rows(f.Users(UserFilter{Keyword: keyword}))
			if assert.Len(t, found, 1, keyword) {
				assert.Equal(t, want, found[0].CompanyName)
			}
		}
	})
}

// The API's tests run on SQLite, so this is what sends each list's SQL, with every filter, to PostgreSQL.
func TestEveryListRunsWithEveryFilter(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.history()
		must(f.Announce(f.ctx, f.owner, NewAnnouncement{Title: "title", Content: "content"}))
		f.configure(func(s *Settings) { s.Price = yuan("1") })
		must(f.SignIn(f.ctx, Caller{}, Staff, "admin", password))
		require.NoError(t, f.RecordJob(f.ctx, "retention", false))
		day, yes, no := Period{StartDate: "2026-02-09", EndDate: "2026-02-09"}, new(true), new(false)

		assert.Len(t, rows(f.Users(UserFilter{Period: day, Keyword: "comp", IDs: []int64{u.ID}, Status: new(Enabled), Tier: Normal, HasContainer: yes, ContainerStatus: "stopped"})), 1)
		assert.Empty(t, rows(f.Users(UserFilter{HasContainer: no})))
		assert.Len(t, rows(f.Fleet(FleetFilter{Keyword: "uhost", UserID: u.ID, Status: "stopped"})), 1)
		assert.Len(t, rows(f.StaffAccounts(MemberFilter{Keyword: "adm", Role: SuperAdmin, Status: new(Enabled)})), 1)
		assert.Len(t, rows(f.Commands(CommandFilter{Period: day, UserID: u.ID, ContainerID: 1, Action: "start", Status: lifecycle.Succeeded})), 1)
		assert.Len(t, rows(f.Charges(u.ID, ChargeFilter{Period: day, SessionID: 1})), 5)
		assert.Len(t, rows(f.BalanceLogs(u.ID, BalanceFilter{Period: day, ChangeType: Recharge, OperatorType: Staff, OperatorID: 1})), 1)
		assert.Len(t, rows(f.Sessions(u.ID, day)), 1)
		assert.Len(t, rows(f.AdminLogs(AdminLogFilter{Period: day, AdminID: 1, Action: "create_user", TargetType: "user", TargetID: u.ID})), 1)
		assert.Len(t, rows(f.Logins(Staff, 1, LoginFilter{Period: day, Result: "success"})), 1)
		assert.Len(t, rows(f.SettingHistory(SettingFilter{Period: day, Name: "price_per_minute"})), 1)
		assert.Len(t, rows(f.Notices(u.ID, NoticeFilter{Period: day, Kind: "price_change", IsRead: no})), 1)
		assert.Len(t, rows(f.Announcements(Staff, day)), 1)
		assert.Len(t, rows(f.Alerts(AlertFilter{Period: day, Kind: "job_failed", Resolved: no, Acknowledged: no})), 1)
		assert.Len(t, rows(f.Deliveries(DeliveryFilter{Channel: AlertWebhook, Status: Undelivered})), 1)
		assert.Empty(t, rows(f.Orphans(OrphanFilter{Status: lifecycle.OrphanKept})))
		assert.Equal(t, yuan("1.5"), must(f.Dashboard(f.ctx, 7)).Overview.TodayIncome)
		assert.Equal(t, yuan("1.5"), must(f.UserDetail(f.ctx, u.ID, i18n.ZH)).Container.TotalCost)
		assert.Equal(t, Unread{Count: 0}, must(f.MarkRead(f.ctx, u, Target{})))
		must(f.WithdrawAnnouncement(f.ctx, f.owner, Target{ID: 1}))
		assert.NotContains(t, f.noticeKinds(u), "announcement")
	}, func(o *Options) { o.Channels.AlertWebhook = true })
}

func TestAFailedStatementNamesItsStep(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("1")
		f.sqlExec(`ALTER TABLE notices RENAME TO notices_away`)
		_, err := f.Unread(f.ctx, u.ID)
		require.ErrorContains(t, err, "messages.CountUnread: SELECT COUNT(*) FROM notices WHERE user_id: ")
		require.NotErrorIs(t, err, fault.Unavailable)
	})
}
