package store

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/schedule"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
)

// The fixture's clock begins on Monday 2026-02-09, at 10:00.

// dailySlots reads times such as "11:00-11:20".
func dailySlots(times ...string) (slots []schedule.Slot) {
	for _, both := range times {
		start, stop, _ := strings.Cut(both, "-")
		slots = append(slots, schedule.Slot{Days: []int64{1, 2, 3, 4, 5, 6, 7}, Start: start, Stop: stop})
	}
	return slots
}

func (f *fixture) scheduleDaily(u Caller, times ...string) fleet.Schedule {
	return must(f.SetSchedule(f.ctx, u, fleet.WeeklySlots{Slots: dailySlots(times...)}, i18n.EN))
}

func (f *fixture) scheduleOf(u Caller) fleet.Schedule { return must(f.ScheduleOf(f.ctx, u, i18n.EN)) }

// inFebruary reads a day and a time such as "09 11:00".
func (f *fixture) inFebruary(dayAndTime string) instant.Instant {
	return instant.Of(must(time.ParseInLocation("2006-01-02 15:04", "2026-02-"+dayAndTime, f.opts.Zone)))
}

func (f *fixture) runUntil(u Caller, dayAndTime string) {
	f.runFor(u, f.inFebruary(dayAndTime).Sub(f.Now()))
}

// wakeAt sets the clock, as after downtime or a step, and lets the PC's workflow catch up.
func (f *fixture) wakeAt(u Caller, dayAndTime string) {
	f.clock.Store(int64(f.inFebruary(dayAndTime)))
	f.runFor(u, 0)
}

func (f *fixture) countSessions(u Caller) int64 {
	return f.number(`SELECT COUNT(*) FROM sessions WHERE container_id = ?`, f.pc(u).ID)
}

func (f *fixture) requireLastRun(u Caller, result lifecycle.RunResult, cause lifecycle.Cause) {
	f.t.Helper()
	view := f.scheduleOf(u)
	require.Equal(f.t, []any{result, cause}, []any{view.LastResult, view.LastCause})
}

// wakesWorkflow reports whether fn leaves a signal for the PC's workflow.
func (f *fixture) wakesWorkflow(u Caller, fn func()) bool {
	f.work = nil
	fn()
	for _, work := range f.work {
		if work.Kind == fleet.PCWork && work.ID == f.pc(u).ID {
			return true
		}
	}
	return false
}

func TestAScheduleRunsAPCForItsSlot(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		assert.True(t, f.wakesWorkflow(u, func() { f.scheduleDaily(u, "11:00-11:05", "11:05-11:10") }))
		assert.Equal(t, []any{lifecycle.ChangeSchedule, caller.Customer}, []any{f.latestCommand(u).Action, f.latestCommand(u).OperatorType})
		view := f.scheduleOf(u)
		assert.Equal(t, fleet.Schedule{
			Slots: dailySlots("11:00-11:05", "11:05-11:10"), Timezone: "Asia/Shanghai", SetBy: "Contact",
			NextStart: f.inFebruary("09 11:00"), NextStop: f.inFebruary("09 11:10"),
		}, view)
		assert.Equal(t, view, f.live(u).Schedule)
		assert.Equal(t, view.NextStart, rows(f.Fleet(fleet.Filter{}))[0].NextStart)
		snapshot := must(f.Tick(f.ctx, f.pc(u).ID))
		assert.Equal(t, []any{view.NextStart, view.NextStart, true}, []any{f.Now().Add(snapshot.Wait), snapshot.ScheduledAt, snapshot.OnlyScheduled})

		f.runUntil(u, "09 11:04")
		f.requireLastRun(u, lifecycle.RunStarted, "")
		start := f.latestCommand(u)
		assert.Equal(t, []any{lifecycle.Start, lifecycle.Scheduled, caller.System, "Contact"}, []any{start.Action, start.Reason, start.OperatorType, start.OperatorName})
		assert.Equal(t, f.inFebruary("09 11:20"), f.pc(u).DeadmanAt)
		assert.ErrorIs(t, errOf(f.SetStopTimer(f.ctx, u, StopTimer{})), fault.ScheduledStopRequired)
		assert.Empty(t, f.pcNoticeKinds(u))
		f.runUntil(u, "09 11:05")
		assert.Contains(t, f.latestNotice(u, "stop_soon"), "11:10")

		f.runUntil(u, "10 10:00")
		session := f.sessionOf(u)
		assert.Equal(t, []any{view.NextStart, view.NextStop, lifecycle.Scheduled}, []any{session.StartedAt, session.EndedAt, session.EndReason})
		assert.Equal(t, []any{lifecycle.Stop, "Contact"}, []any{f.latestCommand(u).Action, f.latestCommand(u).OperatorName})
		assert.Equal(t, "95.00", f.balance(u))
		assert.Equal(t, f.inFebruary("10 11:00"), f.scheduleOf(u).NextStart)
		f.requireCleanAudit()
	})
}

func TestNoRunStartsAPCTwice(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		f.scheduleDaily(u, "11:00-12:00")
		f.runUntil(u, "09 11:01")
		must(f.StopPC(f.ctx, u))
		f.runUntil(u, "09 11:02")
		assert.False(t, f.wakesWorkflow(u, func() { f.scheduleDaily(u, "11:00-12:00") }), "a repeat")
		f.scheduleDaily(u, "11:00-13:00")
		f.runUntil(u, "09 11:03")

		f.wakeAt(u, "09 10:58")
		f.scheduleDaily(u)
		f.scheduleDaily(u, "11:00-12:00")
		f.runUntil(u, "09 11:30")
		assert.EqualValues(t, 1, f.countSessions(u), "after edits and a clock stepped back")

		// Eleven o'clock on Monday is still to come in UTC.
		require.NoError(t, f.Close())
		f.opts.Zone = time.UTC
		f.Store = must(Open(f.ctx, f.opts))
		f.runUntil(u, "10 10:59")
		assert.EqualValues(t, 1, f.countSessions(u), "after a change of zone")
		f.runUntil(u, "10 11:00")
		assert.Equal(t, f.inFebruary("10 12:00"), f.live(u).StopAt)
	})
}

func TestALateStartIsMadeForTenMinutesAndThenReported(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		f.scheduleDaily(u, "11:00-11:12")
		f.clock.Store(int64(f.inFebruary("09 11:10")))
		assert.True(t, f.wakesWorkflow(u, func() { f.sweep() }))
		f.scheduleDaily(u, "11:00-11:15") // An edit does not lose a run whose tick is late.
		f.runFor(u, 0)
		f.requireLastRun(u, lifecycle.RunStarted, "")

		f.wakeAt(u, "10 11:11")
		assert.Equal(t, f.inFebruary("09 11:15"), f.sessionOf(u).EndedAt, "the stop holds through downtime")
		f.requireLastRun(u, lifecycle.RunMissed, lifecycle.StartMissed)
		assert.Contains(t, f.latestNotice(u, "schedule_not_started"), "2026-02-10 11:00")
		assert.Equal(t, []any{lifecycle.Failed, lifecycle.StartMissed}, []any{f.latestCommand(u).Status, f.latestCommand(u).ErrorCode})

		// A clock that is wrongly days ahead costs no run once it has been put right.
		f.wakeAt(u, "14 15:00")
		assert.EqualValues(t, 3, f.countNotices(u, "schedule_not_started"), "the first and the last of those days")
		f.clock.Store(int64(f.inFebruary("10 15:00")))
		assert.True(t, f.wakesWorkflow(u, func() { f.sweep() }))
		f.runUntil(u, "11 11:00")
		assert.EqualValues(t, 2, f.countSessions(u))
	})
}

func TestAPCThatIsRunningStopsWithTheSlotUnlessItHasItsOwnTimer(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("1000")
		f.scheduleDaily(u, "10:02-10:20", "10:22-10:30", "10:32-10:45")
		f.start(u)
		assert.Zero(t, f.pc(u).StopAt)
		f.runUntil(u, "09 10:02")
		f.requireLastRun(u, lifecycle.RunAlreadyRunning, "")
		assert.Equal(t, f.inFebruary("09 10:20"), f.scheduleOf(u).CurrentStop)

		must(f.SetStopTimer(f.ctx, u, StopTimer{At: f.inFebruary("09 10:40")}))
		f.runUntil(u, "09 10:23")
		assert.Equal(t, f.inFebruary("09 10:40"), f.pc(u).StopAt)
		assert.Zero(t, f.scheduleOf(u).CurrentStop)

		// A stop that comes after the run has begun, and before its tick, is not undone.
		f.clock.Store(int64(f.inFebruary("09 10:33")))
		must(f.StopPC(f.ctx, u))
		f.runUntil(u, "09 10:34")
		assert.Equal(t, lifecycle.Stopped, f.pc(u).Status)

		f.start(u)
		assert.Equal(t, f.inFebruary("09 10:45"), f.pc(u).StopAt, "a start by hand inside a slot")
		must(f.SetStopTimer(f.ctx, u, StopTimer{}))
		f.runUntil(u, "09 10:46")
		assert.Equal(t, lifecycle.Running, f.pc(u).Status)
	})
}

func TestEditsAndSkipsInMidSlot(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		assert.ErrorIs(t, errOf(f.SetSkip(f.ctx, u, true, i18n.EN)), fault.NoScheduledStart)
		f.scheduleDaily(u, "11:00-12:00")
		f.runUntil(u, "09 11:02")
		assert.Equal(t, f.inFebruary("09 13:00"), f.scheduleDaily(u, "11:00-13:00").CurrentStop)
		assert.Equal(t, f.inFebruary("09 11:07"), f.scheduleDaily(u, "11:00-11:03").CurrentStop, "there is time for the warning")
		assert.Equal(t, f.inFebruary("09 11:07"), f.scheduleDaily(u).CurrentStop, "the run keeps its end")
		f.runUntil(u, "09 11:08")
		assert.Equal(t, lifecycle.Scheduled, f.sessionOf(u).EndReason)

		f.scheduleDaily(u, "11:00-12:00")
		for range 2 {
			view := must(f.SetSkip(f.ctx, u, true, i18n.EN))
			assert.Equal(t, []instant.Instant{f.inFebruary("10 11:00"), f.inFebruary("11 11:00")}, []instant.Instant{view.SkippedStart, view.NextStart})
		}
		assert.Equal(t, f.inFebruary("10 11:00"), must(f.SetSkip(f.ctx, u, false, i18n.EN)).NextStart)
		must(f.SetSkip(f.ctx, u, true, i18n.EN))
		assert.Equal(t, f.inFebruary("10 11:00"), f.scheduleDaily(u, "11:00-12:00", "15:00-16:00").SkippedStart)
		assert.ErrorIs(t, errOf(f.SetSkip(f.ctx, u, true, i18n.EN)), fault.AnotherStartSkipped)
		assert.Equal(t, f.inFebruary("10 09:30"), f.scheduleDaily(u, "09:30-10:30").SkippedStart, "the day off outlasts an edit")

		f.runUntil(u, "10 09:40")
		f.requireLastRun(u, lifecycle.RunSkipped, "")
		assert.EqualValues(t, 1, f.countSessions(u))
		assert.Zero(t, f.scheduleOf(u).SkippedStart)
		f.start(u)
		assert.Zero(t, f.pc(u).StopAt, "a skipped run stops nothing either")

		must(f.DeletePC(f.ctx, u, Deletion{Confirm: true}))
		assert.Empty(t, f.scheduleOf(u).Slots)
		assert.ErrorIs(t, errOf(f.SetSchedule(f.ctx, u, fleet.WeeklySlots{Slots: dailySlots("11:00-12:00")}, i18n.EN)), fault.InvalidStatus)
	})
}

func TestAScheduledStartWaitsForAGPUWithinItsSlot(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		f.scheduleDaily(u, "11:00-11:20")
		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		f.runUntil(u, "09 11:18")
		assert.True(t, f.live(u).WaitingForGPU)
		f.runUntil(u, "09 11:20")
		f.requireLastRun(u, lifecycle.RunFailed, lifecycle.NoGPU)
		assert.Equal(t, []string{"no_gpu"}, f.pcNoticeKinds(u))
		assert.Equal(t, []any{lifecycle.Stopped, "100.00"}, []any{f.pc(u).Status, f.balance(u)})

		f.runUntil(u, "10 11:16")
		f.sim.SetAccount(simulator.Account{})
		f.runUntil(u, "10 11:30")
		f.requireLastRun(u, lifecycle.RunStarted, "")
		assert.Equal(t, "98.00", f.balance(u))
	})
}

func TestRefusedStartsAreReportedToEachPersonAndOnceToTheOwner(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		class := f.team(u, 3)
		for _, member := range class {
			f.scheduleDaily(member, "11:00-11:02")
		}
		runClassUntil := func(dayAndTime string) {
			for _, member := range class {
				f.wakeAt(member, dayAndTime)
			}
		}
		f.setBalance(u, "1")
		runClassUntil("09 11:00")
		for _, member := range class {
			f.requireLastRun(member, lifecycle.RunRefused, lifecycle.InsufficientBalance)
			assert.EqualValues(t, 1, f.countNotices(member, "schedule_not_started"))
		}
		assert.EqualValues(t, 1, f.countNotices(u, "team_schedule_not_started"))

		f.setBalance(u, "100")
		f.changeMemberRow(class[0], "daily_cap = ?", yuan("0.10"))
		f.changeMemberRow(class[1], "status = 0")
		f.changeMemberRow(class[2], "deleted_at = 1")
		runClassUntil("10 11:00")
		f.requireLastRun(class[0], lifecycle.RunRefused, lifecycle.MemberDailyCap)
		f.requireLastRun(class[1], lifecycle.RunRefused, lifecycle.MemberDisabled)
		assert.Empty(t, f.scheduleOf(class[2]).Slots)
		assert.EqualValues(t, 3, f.countNotices(u, "team_schedule_not_started"), "one more for each cause")
		assert.Zero(t, f.countNotices(u, "schedule_not_started"))

		f.wakeAt(class[1], "11 11:00")
		f.wakeAt(class[1], "12 11:30")
		f.requireLastRun(class[1], lifecycle.RunRefused, lifecycle.MemberDisabled)
		assert.EqualValues(t, 3, f.countNotices(u, "team_schedule_not_started"), "a member who stays disabled is no news")

		must(f.UpdateUser(f.ctx, f.owner, UserChange{Target: Target{ID: u.ID}, Status: new(int64(0))}))
		for _, dayAndTime := range []string{"13 11:00", "14 11:00"} {
			f.wakeAt(class[0], dayAndTime)
			f.requireLastRun(class[0], lifecycle.RunRefused, lifecycle.AccountDisabled)
			assert.EqualValues(t, 3, f.countNotices(class[0], "schedule_not_started"))
			assert.EqualValues(t, 4, f.countNotices(u, "team_schedule_not_started"))
		}
		assert.Zero(t, f.number(`SELECT COUNT(*) FROM sessions`))
	})
}

func TestARunWaitsForAPCThatIsStillBeingCreated(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		for boot, want := range map[time.Duration]lifecycle.RunResult{2 * time.Minute: lifecycle.RunStarted, 8 * time.Minute: lifecycle.RunRefused} {
			f.sim.SetBoot(boot)
			u := f.customer("100")
			must(f.CreatePC(f.ctx, u, NewPC{}))
			start := f.Now().Time().In(f.opts.Zone).Add(time.Minute)
			f.scheduleDaily(u, start.Format("15:04")+"-12:00")
			f.runFor(u, 10*time.Minute)
			assert.Equal(t, want, f.scheduleOf(u).LastResult)
		}
	})
}

func TestARefundOrARestorePausesSchedulesUntilTheyAreSavedAgain(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		refunded, restored := f.stopped("100"), f.stopped("100")
		f.scheduleDaily(refunded, "11:00-11:02")
		f.scheduleDaily(restored, "11:00-11:02")
		f.give(refunded, "50", true)
		f.refundAll(refunded)
		f.give(refunded, "50", true)
		require.NoError(t, f.PrepareRestore(f.ctx, f.Now()))
		assert.True(t, f.wakesWorkflow(restored, func() { f.sweep() }))
		must(f.ConfirmRestore(f.ctx))

		paused := map[lifecycle.Cause]Caller{lifecycle.Refunded: refunded, lifecycle.Restored: restored}
		for cause, u := range paused {
			f.wakeAt(u, "09 11:00")
			assert.Equal(t, cause, f.scheduleOf(u).Paused)
			assert.Zero(t, f.scheduleOf(u).NextStart)
			assert.Zero(t, f.countSessions(u))
			assert.Zero(t, must(f.Tick(f.ctx, f.pc(u).ID)).Wait)
			assert.EqualValues(t, 1, f.countNotices(u, "schedule_paused"))
			f.scheduleDaily(u, "11:00-11:02")
		}
		for _, u := range paused {
			f.wakeAt(u, "10 11:00")
			f.requireLastRun(u, lifecycle.RunStarted, "")
		}
	})
}

func TestAManagerSchedulesAClassAndAHandOverKeepsThat(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("100")
		class := f.team(u, 2)
		manager, stranger := f.member(u), f.memberWithPC(f.customer("100"))
		manager.IsManager = true
		pupils := fleet.Members{MemberIDs: []int64{class[0].ID, class[1].ID}}
		in := fleet.TeamSchedule{WeeklySlots: fleet.WeeklySlots{Slots: dailySlots("11:00-11:02")}}
		in.MemberIDs = []int64{class[0].ID, class[1].ID, 0, manager.ID, stranger.ID}
		var codes []string
		for _, result := range must(f.ScheduleTeamPCs(f.ctx, manager, in, i18n.EN)).Results {
			codes = append(codes, result.ErrorCode)
		}
		assert.Equal(t, []string{"", "", fault.Forbidden.Code, fault.ContainerNotFound.Code, fault.MemberNotFound.Code}, codes)
		assert.EqualValues(t, 2, must(f.ScheduleTeamPCs(f.ctx, manager, in, i18n.EN)).Unchanged)
		assert.EqualValues(t, 1, f.countNotices(class[0], "schedule_changed"))
		assert.Empty(t, f.scheduleOf(u).Slots)
		assert.Empty(t, f.scheduleOf(stranger).Slots)

		assert.EqualValues(t, 2, must(f.SkipTeamStarts(f.ctx, manager, pupils, i18n.EN)).Changed)
		assert.EqualValues(t, 2, must(f.SkipTeamStarts(f.ctx, manager, pupils, i18n.EN)).Unchanged)
		assert.Equal(t, f.inFebruary("10 11:00"), must(f.Team(f.ctx, manager, i18n.EN)).People[1].PC.Schedule.NextStart)
		undone := must(f.UndoTeamSkips(f.ctx, manager, pupils, i18n.EN))
		assert.Equal(t, "The next start is at 2026-02-09 11:00 UTC+8", undone.Results[0].Message)

		must(f.HandOverPC(f.ctx, u, fleet.HandOver{FromMemberID: class[1].ID, MemberID: manager.ID}, i18n.EN))
		for _, person := range []Caller{class[0], manager} {
			f.wakeAt(person, "09 11:00")
			f.requireLastRun(person, lifecycle.RunStarted, "")
		}
		assert.Equal(t, manager.Name, f.latestCommand(u).OperatorName)

		in.Slots = nil
		assert.EqualValues(t, 2, must(f.ScheduleTeamPCs(f.ctx, u, in, i18n.EN)).Changed)
		assert.Equal(t, f.inFebruary("09 11:02"), f.pc(manager).StopAt)
	})
}

func TestADisabledMemberKeepsTheirScheduleUntilTheyAreRemoved(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		ann := f.memberWithPC(u)
		f.scheduleDaily(ann, "11:00-11:20")
		f.changeMemberRow(ann, `status = 0`)
		assert.NotEmpty(t, f.scheduleOf(ann).Slots)

		must(f.RemoveMember(f.ctx, u, Target{ID: ann.ID}))
		assert.Empty(t, f.scheduleOf(ann).Slots)
		f.wakeAt(ann, "09 11:00")
		assert.Zero(t, f.countNotices(u, "team_schedule_not_started"))
	})
}

func TestTheAuditChecksSchedules(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("1000")
		f.scheduleDaily(u, "11:00-11:10", "12:00-12:10", "13:00-13:10")
		f.runUntil(u, "09 11:05")
		must(f.SetStopTimer(f.ctx, u, fleet.StopTimer{At: f.inFebruary("09 11:20")}))
		f.runUntil(u, "09 12:05")
		f.stopFully(u)
		f.start(u)
		must(f.SetStopTimer(f.ctx, u, fleet.StopTimer{}))
		f.runUntil(u, "09 12:20")
		f.stopFully(u)
		f.runUntil(u, "09 13:05")
		require.EqualValues(t, 4, f.countSessions(u))
		f.pass(time.Hour)
		f.requireCleanAudit() // A moved timer, a start by hand inside a run, and downtime are all in order.

		firstRun := f.number(`SELECT scheduled_run FROM sessions WHERE id = 1`)
		for _, damage := range []struct {
			table, column string
			value         int64
			problem       string
		}{
			{"sessions", "planned_end_at", 0, "session 2 was started by a schedule, but was given no end"},
			{"sessions", "planned_end_at", int64(f.inFebruary("09 12:03")), "session 2 was charged 3 minutes that began after its schedule"},
			{"sessions", "scheduled_run", firstRun, "sessions 1 and 2 were started by the same run"},
			{"containers", "stop_at", 0, "has no stop timer"},
			{"containers", "schedule_next_run", 0, "no next run"},
			{"containers", "schedule_next_run", firstRun, "has been made already"},
		} {
			row := map[string]string{"sessions": " WHERE id = 2", "containers": " WHERE id = 1"}[damage.table]
			was := f.number(`SELECT ` + damage.column + ` FROM ` + damage.table + row)
			update := `UPDATE ` + damage.table + ` SET ` + damage.column + ` = ?` + row
			f.sqlExec(update, damage.value)
			findings := must(f.Audit(f.ctx)).Findings
			require.Len(t, findings, 1, damage.problem)
			assert.Contains(t, findings[0].Problem, damage.problem)
			f.sqlExec(update, was)
		}
	})
}
