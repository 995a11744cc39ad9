package store

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/metering"
	"cloudpc/internal/secret"
)

// settleWithin is how long after an entitlement has ended its minutes can still be settled.
const settleWithin = 24 * time.Hour

func idsOf(users ...Caller) (ids []int64) {
	for _, u := range users {
		ids = append(ids, u.ID)
	}
	return ids
}

func members(app Caller, users ...Caller) Sharing {
	return Sharing{RequestID: secret.Token(8), AppID: app.ID, UserIDs: idsOf(users...)}
}

func (f *fixture) meet(app Caller, minutes int64, users ...Caller) (Settlement, error) {
	return f.SettleMinutes(f.ctx, app, NewSettlement{Sharing: members(app, users...), Minutes: minutes})
}

func (f *fixture) balances(users ...Caller) (all []string) {
	for _, u := range users {
		all = append(all, f.balance(u))
	}
	return all
}

func TestTenMinutesOverThreeMembers(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, a, b, c := f.openApp(metering.PerMinute, "1", AppTerms{}), f.customer("10"), f.customer("10"), f.customer("1")
		in := NewSettlement{Sharing: members(app, c, a, b), Minutes: 10}
		s := must(f.SettleMinutes(f.ctx, app, in))
		assert.Equal(t, []int64{4, 3, 3}, []int64{s.Shares[0].Minutes, s.Shares[1].Minutes, s.Shares[2].Minutes})
		assert.Equal(t, s, must(f.SettleMinutes(f.ctx, app, in)))
		in.UserIDs = idsOf(a, b, c)
		require.ErrorIs(t, errOf(f.SettleMinutes(f.ctx, app, in)), fault.RequestIDReused)
		assert.Equal(t, []string{"-3.00", "7.00", "7.00"}, f.balances(c, a, b))
		for _, r := range rows(f.UsageRecords(0, UsageFilter{})) {
			assert.Equal(t, s.ID, r.SettlementID)
		}
		must(f.meet(app, 1, a, b))
		assert.Equal(t, []string{"6.00", "7.00"}, f.balances(a, b))
		f.requireCleanAudit()
	})
}

func TestASettlementChargesEveryoneOrNobody(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, a, stranger, gone := f.openApp(metering.PerMinute, "1", AppTerms{OpenToAll: new(false)}), f.customer("10"), f.customer("10"), f.customer("0")
		for _, u := range []Caller{a, gone} {
			must(f.Entitle(f.ctx, f.owner, NewEntitlement{Target: Target{ID: u.ID}, AppID: app.ID}))
		}
		must(f.DeleteUser(f.ctx, f.owner, Target{ID: gone.ID}))
		require.ErrorIs(t, errOf(f.meet(app, 4, a, stranger)), fault.NotEntitled)
		require.ErrorIs(t, errOf(f.meet(app, 4, a, gone)), fault.UserNotFound)
		require.ErrorIs(t, errOf(f.meet(app, 4, a, Caller{ID: 999})), fault.UserNotFound)
		require.ErrorIs(t, errOf(f.meet(f.openApp(metering.PerUse, "1", AppTerms{}), 4, a)), fault.NotTimed)
		assert.Equal(t, []string{"10.00", "10.00"}, f.balances(a, stranger))
		assert.Empty(t, rows(f.UsageRecords(0, UsageFilter{})))
	})
}

func TestMinutesAreBookedThoughAnEntitlementEndedMeanwhile(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, open := f.openApp(metering.PerMinute, "1", AppTerms{OpenToAll: new(false)}), f.openApp(metering.PerMinute, "1", AppTerms{})
		expired, revoked := f.customer("100"), f.customer("100")
		must(f.Entitle(f.ctx, f.owner, NewEntitlement{Target: Target{ID: expired.ID}, AppID: app.ID, Term: Term{ExpiresAt: "2026-02-09T10:30:00+08:00"}}))
		must(f.Entitle(f.ctx, f.owner, NewEntitlement{Target: Target{ID: revoked.ID}, AppID: app.ID}))
		must(f.RevokeEntitlement(f.ctx, f.owner, EntitlementRef{Target: Target{ID: revoked.ID}, AppID: app.ID}))
		must(f.UpdateApp(f.ctx, f.owner, AppChange{Target: Target{ID: open.ID}, AppTerms: AppTerms{OpenToAll: new(false)}}))
		f.pass(time.Hour)
		for _, backend := range []Caller{app, open} {
			must(f.meet(backend, 60, expired, revoked))
			require.ErrorIs(t, errOf(f.OpenAppSession(f.ctx, backend, members(backend, expired))), fault.NotEntitled)
		}
		f.pass(2 * settleWithin)
		for _, backend := range []Caller{app, open} {
			require.ErrorIs(t, errOf(f.meet(backend, 60, expired)), fault.NotEntitled)
			require.ErrorIs(t, errOf(f.meet(backend, 60, revoked)), fault.NotEntitled)
		}
		assert.Equal(t, []string{"40.00", "40.00"}, f.balances(expired, revoked))
	})
}

func TestSettlementsInOppositeOrdersDoNotDeadlock(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, users := f.openApp(metering.PerMinute, "1", AppTerms{}), []Caller{f.customer("0"), f.customer("0"), f.customer("0")}
		assert.Equal(t, 20, successes(t, atOnce(20, func(i int) error {
			order := slices.Clone(users)
			if i%2 == 0 {
				slices.Reverse(order)
			}
			return errOf(f.meet(app, 3, order...))
		}), nil))
		assert.Equal(t, []string{"-20.00", "-20.00", "-20.00"}, f.balances(users...))
	})
}

func TestADebtStartsNoPCAndIsRepaidFromTheNextCash(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, u := f.openApp(metering.PerMinute, "1", AppTerms{}), f.stopped("5")
		must(f.meet(app, 35, u))
		require.ErrorIs(t, errOf(f.StartPC(f.ctx, u, StartOptions{})), fault.InsufficientBalance)
		must(f.useOnce(u, f.openApp(metering.Free, "0", AppTerms{})))
		f.give(u, "100", true)
		p := must(f.Profile(f.ctx, u.ID))
		assert.Equal(t, []string{"70.00", "0.00"}, []string{p.Cash.String(), p.Bonus.String()})
		assert.Equal(t, yuan("35"), must(f.Statistics(f.ctx, u.ID)).TotalCost)
		f.requireCleanAudit()
	})
}

func TestTheOverdraftDecidesWhetherASessionOpens(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, u, rich := f.openApp(metering.PerMinute, "0.1", AppTerms{OverdraftMinutes: new(int64(300))}), f.customer("0"), f.customer("100")
		must(f.meet(app, 200, u))
		first := must(f.OpenAppSession(f.ctx, app, members(app, u)))
		report := func(minutes int64) AppSessionReport {
			return AppSessionReport{Target: Target{ID: first.ID}, Minutes: &minutes}
		}
		must(f.ReportAppSession(f.ctx, app, report(99)))
		second := must(f.OpenAppSession(f.ctx, app, members(app, u)))
		must(f.ReportAppSession(f.ctx, app, report(100)))
		require.ErrorIs(t, errOf(f.OpenAppSession(f.ctx, app, members(app, rich, u))), fault.InsufficientBalance, "what is reported counts before it is booked")

		must(f.CloseAppSession(f.ctx, app, report(500)))
		assert.Equal(t, "-70.00", f.balance(u), "what was delivered is booked past the allowance")
		assert.Empty(t, must(f.CloseAppSession(f.ctx, app, AppSessionReport{Target: Target{ID: second.ID}})).Settlements)

		strict := f.openApp(metering.PerMinute, "0.1", AppTerms{})
		require.ErrorIs(t, errOf(f.OpenAppSession(f.ctx, strict, members(strict, f.customer("0")))), fault.InsufficientBalance)
		f.requireCleanAudit()
	})
}

func TestThosePresentAtTheEndPayThePriceOfTheOpening(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, a, b, c := f.openApp(metering.PerMinute, "1", AppTerms{}), f.customer("50"), f.customer("50"), f.customer("50")
		in := members(app, a, b)
		s := must(f.OpenAppSession(f.ctx, app, in))
		assert.Equal(t, s, must(f.OpenAppSession(f.ctx, app, in)))
		report := func(minutes int64, users ...Caller) AppSessionReport {
			return AppSessionReport{Target: Target{ID: s.ID}, Minutes: &minutes, UserIDs: idsOf(users...)}
		}
		must(f.UpdateApp(f.ctx, f.owner, AppChange{Target: Target{ID: app.ID}, AppTerms: AppTerms{UnitPrice: new(yuan("9"))}}))

		require.ErrorIs(t, errOf(f.ReportAppSession(f.ctx, app, report(6, a, f.customer("0")))), fault.InsufficientBalance)
		must(f.ReportAppSession(f.ctx, app, report(6, c, b)))
		assert.Equal(t, idsOf(c, b), must(f.ReportAppSession(f.ctx, app, report(2, a))).UserIDs, "an overtaken report changes nothing")
		require.ErrorIs(t, errOf(f.DeleteUser(f.ctx, f.owner, Target{ID: c.ID})), fault.InAppSession)
		require.ErrorIs(t, errOf(f.CloseAppSession(f.ctx, f.openApp(metering.Free, "0", AppTerms{}), report(7))), fault.NotFound)
		require.ErrorContains(t, errOf(f.CloseAppSession(f.ctx, app, report(5))), "must not be below")

		assert.Equal(t, 8, successes(t, atOnce(8, func(int) error { return errOf(f.CloseAppSession(f.ctx, app, report(7))) }), nil))
		assert.Equal(t, []string{"50.00", "47.00", "46.00"}, f.balances(a, b, c))
		require.ErrorIs(t, errOf(f.CloseAppSession(f.ctx, app, report(8))), fault.SessionSettled)
		f.requireCleanAudit()
	})
}

func TestASessionLeftOpenIsSettledFromItsLastReport(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app, u := f.openApp(metering.PerMinute, "1", AppTerms{}), f.customer("50")
		id := must(f.OpenAppSession(f.ctx, app, members(app, u))).ID
		report := func(minutes int64) AppSessionReport {
			return AppSessionReport{Target: Target{ID: id}, Minutes: &minutes}
		}
		assert.Equal(t, []int64{id}, must(f.Unfinished(f.ctx, AppSessionWork)))
		f.pass(8 * time.Minute)
		must(f.ReportAppSession(f.ctx, app, report(8)))
		f.pass(2 * time.Minute)
		assert.Equal(t, 8*time.Minute, must(f.ExpireAppSession(f.ctx, id)))
		assert.Equal(t, "50.00", f.balance(u))

		f.pass(8 * time.Minute)
		for range 2 {
			assert.Zero(t, must(f.ExpireAppSession(f.ctx, id)))
			assert.Equal(t, "42.00", f.balance(u))
		}
		assert.Empty(t, must(f.Unfinished(f.ctx, AppSessionWork)))
		require.ErrorIs(t, errOf(f.ReportAppSession(f.ctx, app, report(11))), fault.SessionSettled)

		assert.Len(t, must(f.CloseAppSession(f.ctx, app, report(11))).Settlements, 2)
		assert.Equal(t, "39.00", f.balance(u), "a late close books the rest")
		assert.Len(t, rows(f.AppSessions(AppSessionFilter{UserID: u.ID, Status: AppSessionStatus("closed")})), 1)
		f.requireCleanAudit()
	})
}
