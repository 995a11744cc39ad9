package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
)

func (f *fixture) stopNow(u Caller) Outcome {
	r := must(f.StopPC(f.ctx, u))
	f.runFor(u, 0)
	return must(f.Outcome(f.ctx, r))
}

func TestMinutesAreChargedAsTheyBegin(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("1000")
		for length, minutes := range map[time.Duration]int64{
			0: 1, 59 * time.Second: 1, 89*time.Minute + 30*time.Second: 90, 90*time.Minute + time.Second: 91,
		} {
			f.start(u)
			f.runFor(u, length)
			assert.Equal(t, Usage{RunningMinutes: minutes, Cost: yuan("0.5").Times(minutes)}, f.stopNow(u).ThisSession, length)
			f.pass(time.Minute)
		}
		assert.Equal(t, "908.50", f.balance(u))
		f.requireCleanAudit()
	})
}

func TestFundsRunOutAtTheThreshold(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.started("2.50")
		began := f.Now()
		f.runFor(u, time.Hour)
		assert.Equal(t, "0.00", f.balance(u))
		bill := rows(f.Sessions(u.ID, Period{}))[0]
		assert.Equal(t, []any{int64(5), began.Add(5 * time.Minute), lifecycle.InsufficientBalance}, []any{bill.Minutes, bill.EndedAt, bill.EndReason})
		assert.Equal(t, []string{"low_balance", "time_low", "stopped_no_funds"}, f.noticeKinds(u))

		f.configure(func(s *Settings) { s.AutoStopThreshold = yuan("10") })
		f.give(u, "10.49", false)
		err := errOf(f.StartPC(f.ctx, u, StartOptions{}))
		assert.Equal(t, fault.Shortfall(yuan("10.49"), yuan("10.50")), err)
		f.give(u, "1", false)
		f.start(u)
		f.runFor(u, time.Hour)
		assert.Equal(t, "10.49", f.balance(u))
		f.requireCleanAudit()
	})
}

func TestFirstMinuteIsCheckedAgainAtRunning(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("2.50")
		start := must(f.StartPC(f.ctx, u, StartOptions{}))
		must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("2.10")}))
		f.runFor(u, time.Minute)
		require.ErrorIs(t, must(f.Outcome(f.ctx, start)).Err, fault.InsufficientBalance)
		assert.Equal(t, lifecycle.Stopped, f.pc(u).Status)
		assert.Equal(t, "0.40", f.balance(u))
	})
}

func TestConcurrentSettlesChargeEachMinuteOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.started("100")
		f.pass(30*time.Minute + time.Second)
		id := f.pc(u).ID
		for _, err := range atOnce(12, func(int) error { return errOf(f.Tick(f.ctx, id)) }) {
			require.NoError(t, err)
		}
		assert.Equal(t, "84.50", f.balance(u))
		assert.Equal(t, []string{"late_billing"}, f.openAlerts())
		f.requireCleanAudit()
	})
}

func TestMinutesComeBeforeAnyOtherDebit(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.started("10")
		f.pass(3*time.Minute + time.Second)
		deduct := BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("8.01")}
		assert.Equal(t, fault.Shortfall(yuan("8"), yuan("8.01")), errOf(f.ChangeBalance(f.ctx, f.owner, deduct)))
		deduct.Amount = yuan("8")
		assert.Equal(t, yuan("8"), must(f.ChangeBalance(f.ctx, f.owner, deduct)).Before)
		f.requireCleanAudit()
	})
}

func TestMinutesGoBackAsWhatTheyWere(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("10")
		f.give(u, "1.20", true)
		f.start(u)
		began := f.Now()
		f.runFor(u, 4*time.Minute+time.Second)
		p := must(f.Profile(f.ctx, u.ID))
		require.Equal(t, []string{"0.00", "8.70"}, []string{p.Cash.String(), p.Bonus.String()}, "cash is spent first")

		f.switchOff(u, began.Add(90*time.Second))
		stop := f.stopNow(u)
		p = must(f.Profile(f.ctx, u.ID))
		assert.Equal(t, []string{"0.20", "10.00"}, []string{p.Cash.String(), p.Bonus.String()})
		assert.Equal(t, Usage{RunningMinutes: 2, Cost: yuan("1")}, stop.ThisSession)
		assert.Equal(t, ChargeSummary{Amount: yuan("1"), Minutes: 2, RefundedAmount: yuan("1.5"), RefundedMinutes: 3}, must(f.SummarizeCharges(f.ctx, u.ID, ChargeFilter{})))
		assert.Equal(t, ChargeSummary{Amount: yuan("1"), Minutes: 2, RefundedAmount: yuan("1.5"), RefundedMinutes: 3}, must(f.SummarizeCharges(f.ctx, u.ID, ChargeFilter{SessionID: f.pc(u).SessionID})))
		var refunded []bool
		for _, c := range rows(f.Charges(u.ID, ChargeFilter{})) {
			refunded = append(refunded, c.Refunded)
		}
		assert.Equal(t, []bool{true, true, true, false, false}, refunded)
		assert.Len(t, rows(f.BalanceLogs(u.ID, BalanceFilter{ChangeType: Refund})), 3)
		f.requireCleanAudit()
	})
}

func TestClockSteppingBackUnchargesNothing(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.started("10")
		f.runFor(u, 3*time.Minute)
		f.pass(-2 * time.Minute)
		assert.Equal(t, int64(4), must(f.Outcome(f.ctx, must(f.StopPC(f.ctx, u)))).ThisSession.RunningMinutes)
		f.requireCleanAudit()
	})
}

func TestStopTimer(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		require.ErrorIs(t, errOf(f.SetStopTimer(f.ctx, u, StopTimer{Minutes: 5})), fault.InvalidStatus)
		must(f.StartPC(f.ctx, u, StartOptions{StopAfterMinutes: 10}))
		f.runFor(u, time.Hour)
		assert.Equal(t, "95.00", f.balance(u))

		f.start(u)
		require.ErrorIs(t, errOf(f.SetStopTimer(f.ctx, u, StopTimer{At: f.Now()})), fault.InvalidParameter)
		at := f.Now().Add(150 * time.Second)
		must(f.SetStopTimer(f.ctx, u, StopTimer{At: at}))
		f.pass(time.Hour) // It holds through downtime too.
		f.runFor(u, 0)
		bill := rows(f.Sessions(u.ID, Period{}))[0]
		assert.Equal(t, []any{int64(3), at, lifecycle.StopTimer}, []any{bill.Minutes, bill.EndedAt, bill.EndReason})
		assert.Zero(t, f.pc(u).StopAt, "a timer lasts one session")
	})
}

func TestDailyCapResetsAtMidnight(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		must(f.SetDailyCap(f.ctx, u, DailyCap{Cap: yuan("3")}))
		f.jumpTo("2026-02-09 23:56:30")
		f.start(u)
		f.runFor(u, time.Hour)
		assert.Equal(t, "95.00", f.balance(u), "four minutes before midnight, and six after")
		assert.Equal(t, lifecycle.DailyCap, f.pc(u).Cause)
		require.ErrorIs(t, errOf(f.StartPC(f.ctx, u, StartOptions{})), fault.DailyCapReached)
	})
}

func TestEachMinuteIsInExactlyOnePeriod(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		var u Caller
		for _, c := range []struct {
			day     instant.Day
			minutes int64
		}{{"2026-03-08", 23 * 60}, {"2026-11-01", 25 * 60}} {
			f.jumpTo(string(c.day.Add(-1)) + " 23:58:00")
			u = f.stopped("5000")
			f.jumpTo(string(c.day.Add(-1)) + " 23:59:00")
			f.start(u)
			f.pass(time.Duration(c.minutes+2)*time.Minute + time.Second)
			must(f.StopPC(f.ctx, u))
			var perDay []int64
			for _, point := range must(f.Trend(f.ctx, u.ID, Period{StartDate: c.day.Add(-1), EndDate: c.day.Add(1)})).Items {
				perDay = append(perDay, point.Minutes)
				assert.Len(t, rows(f.Charges(u.ID, ChargeFilter{Period: Period{StartDate: point.Date, EndDate: point.Date}})), int(point.Minutes))
			}
			assert.Equal(t, []int64{1, c.minutes, 2}, perDay)
		}
		s := must(f.Statistics(f.ctx, u.ID))
		assert.Equal(t, []int64{1503, 1502, 2}, []int64{s.TotalMinutes, s.MonthMinutes, s.TodayMinutes}, "the first minute was October's")
		f.requireCleanAudit()
	}, inZone("America/New_York"))
}

func TestLowBalanceNoticeWaitsForRecovery(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.started("101")
		count := func() int { return len(rows(f.Notices(u.ID, NoticeFilter{Kind: "low_balance"}))) }
		f.runFor(u, time.Minute)
		assert.Zero(t, count(), "100.00 is not below 100")
		f.runFor(u, 10*time.Minute)
		f.give(u, "1", false)
		f.runFor(u, 10*time.Minute)
		assert.Equal(t, 1, count())
		f.give(u, "11", false)
		f.runFor(u, 10*time.Minute)
		assert.Equal(t, 2, count())

		vip := f.started("1000.50")
		must(f.UpdateUser(f.ctx, f.owner, UserChange{Target: Target{ID: vip.ID}, Tier: new(VIP)}))
		f.runFor(vip, time.Minute)
		assert.Equal(t, []string{"low_balance"}, f.noticeKinds(vip))
	})
}
