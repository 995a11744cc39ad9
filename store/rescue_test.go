package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/fault"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
)

var noBootAtAll = simulator.Account{OutOfStock: true, NoStartWithoutGPU: true}

func TestOnePCAtATimeBootsWithoutAGPUAndNoSessionBeginsOnIt(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		first, second := f.withFiles(), f.withFiles()
		f.sim.SetBoot(20 * time.Second)
		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		f.reclaimIn(first, 47*time.Hour)
		f.reclaimIn(second, 47*time.Hour)
		f.runFor(first, time.Second)
		f.runFor(second, time.Second)
		assert.Equal(t, 1, f.sim.Calls("StartWithoutGPU"))

		f.sim.SetAccount(simulator.Account{})
		must(f.StartPC(f.ctx, first, StartOptions{}))
		f.runFor(first, time.Minute)
		runs := f.machineOf(first).Runs
		require.Len(t, runs, 4, "it is stopped, and started again with a GPU")
		assert.Empty(t, f.machineOf(first).WithoutGPU)
		assert.GreaterOrEqual(t, f.latestSession(first).StartedAt.Time().Unix(), runs[3].From.Unix())
		f.stopFully(first)

		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		f.sim.Inject(simulator.Fault{Action: "StartWithoutGPU", RetCode: 8445, Times: 1})
		f.sweepAndRun(second, 4, 10*time.Minute)
		assert.Equal(t, 1, f.machineOf(second).StartsWithoutGPU, "the cloud's refusal only delays it")
		assert.Empty(t, f.openAlerts())

		f.sim.SetAccount(simulator.Account{NoImageWithoutGPU: true})
		beginResize(f, second)
		f.runFor(second, time.Minute)
		assert.Contains(t, f.live(second).FailedTaskText, "Start the PC once")
	})
}

func TestAReclaimThatARescueForesawIsNoLoss(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		users := []Caller{f.withFiles(), f.withFiles(), f.withFiles()}
		f.sim.SetAccount(noBootAtAll)
		for _, u := range users {
			f.reclaimIn(u, 20*time.Minute)
		}
		for range 4 {
			f.sweep()
			f.runTeamFor(users, 10*time.Minute)
		}
		u := users[0]
		live := f.live(u)
		assert.Equal(t, lifecycle.Stopped, live.Status)
		assert.True(t, live.DiskKept && live.StartsFromImage && live.KeepAlive)
		assert.Zero(t, live.ReclaimAt)
		assert.Empty(t, f.pcNoticeKinds(u))
		assert.Empty(t, f.openAlerts())

		start := must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, time.Minute)
		assert.ErrorIs(t, must(f.Outcome(f.ctx, start)).Err, fault.NoGPU)
		f.sim.SetAccount(simulator.Account{})
		for _, trouble := range []simulator.Fault{{Action: "Create", InstallFail: true, Times: 1}, {Action: "Create", Hang: true, Times: 1}} {
			f.sim.Inject(trouble)
			must(f.StartPC(f.ctx, u, StartOptions{}))
			f.runFor(u, 31*time.Minute)
			assert.Equal(t, lifecycle.Stopped, f.pc(u).Status)
			assert.Contains(t, f.openAlert("disk_work_failed").ContentEN, "The image is kept")
		}
		f.sim.Heal()
		f.sim.SetBoot(time.Minute)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, time.Second)
		f.stopFully(u)
		f.assertCloudHas(0, 3)

		f.sim.SetAccount(noBootAtAll)
		must(f.StartPC(f.ctx, u, StartOptions{WaitMinutes: 60}))
		f.runFor(u, 40*time.Minute)
		require.True(t, f.live(u).WaitingForGPU)
		f.sim.SetAccount(simulator.Account{})
		f.runFor(u, 2*time.Minute)
		require.Equal(t, lifecycle.Running, f.pc(u).Status)
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
		assert.Equal(t, f.machineOf(u).Password, f.desktopPassword(u))
		f.stopFully(u)
		f.assertCloudHas(1, 2)
		assert.Empty(t, f.openAlerts())
		f.requireCleanAudit()
	})
}

func TestKeepAliveFallsBack(t *testing.T) {
	t.Parallel()
	withSlowCloud(t, "a boot ends a rescue", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.reclaimIn(u, 25*time.Hour)
		f.sweepAndRun(u, 5, 10*time.Minute)
		assert.Zero(t, f.sim.Calls("CreateCustomImage"), "more than a day is left")
		f.sweepAndRun(u, 3, 10*time.Minute)
		require.NotEmpty(t, f.pc(u).CopyName)
		f.sim.SetAccount(simulator.Account{})
		f.sweepAndRun(u, 2, 10*time.Minute)
		f.assertCloudHas(1, 0)
	})
	withSlowCloud(t, "a boot without a GPU that does not put off the reclaim is followed by a rescue", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		reclaimAt := f.Now().Add(20 * time.Hour)
		for range 4 {
			f.reclaimIn(u, reclaimAt.Sub(f.Now()))
			f.runFor(u, 10*time.Minute)
		}
		assert.Equal(t, 1, f.machineOf(u).StartsWithoutGPU)
		assert.NotEmpty(t, f.pc(u).CopyName)
	})
	withSlowCloud(t, "only a rescue that fails too is told of", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", InstallFail: true})
		f.reclaimIn(u, 24*time.Hour)
		f.sweepAndRun(u, 1, 10*time.Minute)
		assert.Empty(t, f.openAlerts())
		f.sweepAndRun(u, 2, 10*time.Minute)
		assert.Equal(t, []string{"keep_alive_failed"}, f.openAlerts())
		assert.Equal(t, []string{"reclaim"}, f.pcNoticeKinds(u))
		f.sim.Heal()
		f.sweepAndRun(u, 4, 10*time.Minute)
		assert.Empty(t, f.openAlerts())
		f.assertCloudHas(1, 1)
	})
	withSlowCloud(t, "a start that waits for a GPU does not hold it up", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		must(f.StartPC(f.ctx, u, StartOptions{WaitMinutes: 60}))
		f.reclaimIn(u, 15*time.Minute)
		f.runFor(u, 20*time.Minute)
		f.sim.SetAccount(simulator.Account{})
		f.runFor(u, 2*time.Minute)
		assert.True(t, f.sim.Machines()[0].Reclaimed)
		assert.Equal(t, lifecycle.Running, f.pc(u).Status)
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
	})
	withSlowCloud(t, "a start waits for the image, and can be called off", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", SlowMS: 25 * 60_000})
		f.reclaimIn(u, 20*time.Hour)
		f.runFor(u, 2*time.Minute)
		f.sim.SetAccount(simulator.Account{})
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.stopFully(u)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, 16*time.Minute)
		assert.Equal(t, lifecycle.BackingUp, f.pc(u).Cause)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, 10*time.Minute)
		assert.Equal(t, lifecycle.Running, f.pc(u).Status)
		f.stopFully(u)
		f.assertCloudHas(1, 0)
		assert.Empty(t, f.openAlerts())
	})
	withSlowCloud(t, "a slow image has until the reclaim", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", SlowMS: 200 * 60_000})
		f.reclaimIn(u, 5*time.Hour)
		f.sweepAndRun(u, 11, 30*time.Minute)
		require.True(t, f.live(u).StartsFromImage)
		assert.Equal(t, savedWork, f.sim.Image(f.pc(u).CopyCloudID).Files.Text)
		assert.Empty(t, f.openAlerts())
	})
	withSlowCloud(t, "an image that hangs does not keep a machine that is off from booting", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", Hang: true})
		f.reclaimIn(u, 20*time.Hour)
		f.runFor(u, 5*time.Minute)
		f.changeMachine(u, simulator.Change{State: simulator.Stopped, ReleaseAt: f.pc(u).ReclaimAt.Time()})
		f.sweepAndRun(u, 7, 30*time.Minute)
		assert.Equal(t, 1, f.sim.Calls("CreateCustomImage"))
		assert.NotEmpty(t, f.pc(u).ImageName)
		f.sim.SetAccount(simulator.Account{})
		f.sweepAndRun(u, 2, 10*time.Minute)
		assert.Greater(t, f.live(u).ReclaimAt.Sub(f.Now()), 6*oneDay)
		assert.Empty(t, f.pc(u).ImageName)
	})
	withSlowCloud(t, "a disk that was enlarged in the cloud's console comes back whole", func(t *testing.T, f *fixture, u Caller) {
		m := must(f.cloud.Describe(f.ctx, f.pc(u).CloudID))
		require.NoError(t, f.cloud.ResizeDisk(f.ctx, m.ID, m.BootDiskID, 300))
		f.pass(time.Minute)
		f.onlyAnImage(u)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, time.Minute)
		require.Equal(t, lifecycle.Running, f.pc(u).Status)
		assert.Equal(t, savedWork, f.machineOf(u).Files.Text)
	})
	withSlowCloud(t, "a later date of reclaim, with no boot, does not end a rescue", func(t *testing.T, f *fixture, u Caller) {
		f.sim.SetAccount(noBootAtAll)
		f.reclaimIn(u, 20*time.Hour)
		f.runFor(u, 10*time.Minute)
		f.reclaimIn(u, 7*oneDay)
		f.runFor(u, time.Minute)
		f.changeMachine(u, simulator.Change{State: simulator.Destroyed})
		f.sweepAndRun(u, 2, 5*time.Minute)
		assert.True(t, f.live(u).StartsFromImage)
		f.assertCloudHas(0, 1)
	})
	withSlowCloud(t, "no task runs into the reclaim", func(t *testing.T, f *fixture, u Caller) {
		f.configure(func(s *Settings) { s.KeepAlive = false })
		f.reclaimIn(u, 6*time.Hour)
		f.runFor(u, 0)
		assert.ErrorIs(t, errOf(f.SaveImage(f.ctx, u, fleet.ImageRequest{Name: "A"})), fault.ReclaimTooNear)
		assert.Zero(t, f.number(`SELECT COUNT(*) FROM images`))
	})
	withSlowCloud(t, "the image of a move outlasts a downtime that loses the machine", func(t *testing.T, f *fixture, u Caller) {
		beginMove(f, u)
		f.runFor(u, time.Second)
		f.pass(8 * 24 * time.Hour)
		f.sim.SetAccount(simulator.Account{SoldOut: []string{"4090"}})
		f.runFor(u, 5*time.Minute)
		f.assertCloudHas(0, 1)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, time.Minute)
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
	})
}

func TestADiskThatNearsItsReclaimIsReportedWhateverTheCause(t *testing.T) {
	t.Parallel()
	failedLooks := simulator.Fault{Action: "Describe", RetCode: 8445}
	for name, trouble := range map[string]func(*fixture, Caller){
		"its machine hangs busy": func(f *fixture, u Caller) {
			f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", Hang: true})
			must(f.cloud.CreateImage(f.ctx, f.pc(u).CloudID, "from-the-console"))
			f.sweepAndRun(u, 2, 20*time.Minute)
		},
		"every look and listing fails": func(f *fixture, u Caller) {
			f.sim.Inject(failedLooks)
			f.sweepAndRun(u, 2, 20*time.Minute)
		},
		"its workflow never runs": func(f *fixture, _ Caller) {
			f.sweep()
			f.pass(40 * time.Minute)
		},
	} {
		withSlowCloud(t, name, func(t *testing.T, f *fixture, u Caller) {
			f.pass(f.pc(u).ReclaimAt.Sub(f.Now()) - 23*time.Hour)
			trouble(f, u)
			require.Zero(t, f.pc(u).KeepAliveTries)
			assert.Empty(t, f.openAlerts(), "keep-alive has had only twenty minutes at the last sweep")
			f.sweep()
			assert.Equal(t, []string{"keep_alive_failed"}, f.openAlerts())
			assert.Equal(t, []string{"reclaim"}, f.pcNoticeKinds(u))

			f.sim.Heal()
			f.changeMachine(u, simulator.Change{State: simulator.Stopped, ReleaseAt: f.pc(u).ReclaimAt.Time()})
			must(f.StartPC(f.ctx, u, StartOptions{}))
			f.runFor(u, 2*time.Minute)
			assert.Empty(t, f.openAlerts())
		})
	}
	withSlowCloud(t, "it has not been seen off since its last boot", func(t *testing.T, f *fixture, u Caller) {
		f.sqlExec(`UPDATE containers SET reclaim_at = 0, look_at = ?`, f.Now())
		f.sim.Inject(failedLooks)
		f.pass(6 * oneDay)
		f.sweepAndRun(u, 4, 20*time.Minute)
		assert.Equal(t, []string{"keep_alive_failed"}, f.openAlerts())
		assert.Empty(t, f.pcNoticeKinds(u))
	})
	withSlowCloud(t, "but not one that is not kept", func(t *testing.T, f *fixture, u Caller) {
		f.configure(func(s *Settings) { s.KeepAlive = false })
		f.reclaimIn(u, 5*time.Hour)
		f.sweepAndRun(u, 4, 20*time.Minute)
		assert.Empty(t, f.openAlerts())
	})
}

func TestARescueOutlastsABootWithoutAGPUUntilTheRenewalIsSeen(t *testing.T) {
	t.Parallel()
	rescueAndBoot := func(f *fixture, u Caller, alterReadingWhileOff func(*lifecycle.Machine)) (copyName string) {
		f.sim.SetAccount(noBootAtAll)
		f.reclaimIn(u, 20*time.Hour)
		f.runFor(u, 10*time.Minute)
		copyName = f.pc(u).CopyName
		require.NotEmpty(f.t, copyName)
		f.alterReading = func(m *lifecycle.Machine) {
			if m.Power == lifecycle.Off {
				alterReadingWhileOff(m)
			}
		}
		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		f.sweepAndRun(u, 4, 10*time.Minute)
		require.Equal(f.t, 1, f.machineOf(u).StartsWithoutGPU)
		return copyName
	}
	withSlowCloud(t, "the cloud gives a later date", func(_ *testing.T, f *fixture, u Caller) {
		rescueAndBoot(f, u, func(*lifecycle.Machine) {})
		f.assertCloudHas(1, 0)
	})
	withSlowCloud(t, "the cloud gives the same date", func(t *testing.T, f *fixture, u Caller) {
		reclaimAt := f.Now().Add(20 * time.Hour)
		copyName := rescueAndBoot(f, u, func(m *lifecycle.Machine) { m.ReclaimAt = reclaimAt })
		assert.Equal(t, copyName, f.pc(u).CopyName)
		assert.Equal(t, 1, f.sim.Calls("CreateCustomImage"))
	})
	withSlowCloud(t, "the cloud gives no date, and reclaims the machine", func(t *testing.T, f *fixture, u Caller) {
		rescueAndBoot(f, u, func(m *lifecycle.Machine) { m.ReclaimIsReckoned = true })
		f.changeMachine(u, simulator.Change{State: simulator.Destroyed})
		f.sweepAndRun(u, 2, 5*time.Minute)
		f.sim.SetAccount(simulator.Account{})
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, 2*time.Minute)
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
		assert.Empty(t, f.openAlerts())
	})
	withSlowCloud(t, "the cloud gives no date, and the next boot has a GPU", func(_ *testing.T, f *fixture, u Caller) {
		rescueAndBoot(f, u, func(m *lifecycle.Machine) { m.ReclaimIsReckoned = true })
		f.assertCloudHas(1, 1)
		f.requireCleanAudit()
		f.sim.SetAccount(simulator.Account{})
		f.pass(5 * oneDay)
		f.sweepAndRun(u, 2, 10*time.Minute)
		f.assertCloudHas(1, 0)
	})
}

func TestNoPlanBearsTheCostOfAPCWhileItIsOnlyAnImage(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		must(f.SetCloudRates(f.ctx, f.owner, RatesChange{Target: Target{ID: 1}, CloudRates: CloudRates{Daily: yuan("14.4")}}))
		cost := func() money.Amount { return must(f.Margins(f.ctx, Period{})).Items[0].Cost }
		costOfTwoDays := func(u Caller, then func()) money.Amount {
			before := cost()
			f.pass(2 * oneDay)
			assert.LessOrEqual(t, before, cost())
			then()
			f.runFor(u, 0)
			return cost() - before
		}
		u := f.withFiles()
		f.onlyAnImage(u)
		assert.Positive(t, cost())
		assert.Zero(t, costOfTwoDays(u, func() {}))
		assert.Zero(t, costOfTwoDays(u, func() { f.start(u) }))
		f.stopFully(u)
		assert.Equal(t, yuan("28.8"), costOfTwoDays(u, func() {}))
		assert.Equal(t, yuan("1"), must(f.Margins(f.ctx, Period{})).Items[0].Income)
		f.onlyAnImage(u)
		assert.Zero(t, costOfTwoDays(u, func() { must(f.DeletePC(f.ctx, u, Deletion{Confirm: true})) }))
	})
}

func TestAPCThatIsOnlyAnImageTakesEveryCommand(t *testing.T) {
	t.Parallel()
	for _, flow := range diskFlows[:4] {
		withSlowCloud(t, flow.name, func(t *testing.T, f *fixture, u Caller) {
			f.onlyAnImage(u)
			f.sim.SetAccount(noBootAtAll)
			flow.begin(f, u)
			f.runFor(u, time.Minute)
			require.NotEmpty(t, f.live(u).FailedTask)
			f.assertCloudHas(0, 1)

			f.sim.SetAccount(simulator.Account{})
			flow.begin(f, u)
			f.runFor(u, 5*time.Minute)
			f.assertCloudHas(1, flow.images)
			assert.Equal(t, simulator.Stopped, f.machineOf(u).State)
			if flow.name == "resize" {
				assertIs(t, f, u, "3080Ti", 64, 300, "2") // Unlike a resize, it took a new machine.
				return
			}
			flow.check(t, f, u)
		})
	}
	withSlowCloud(t, "password", func(t *testing.T, f *fixture, u Caller) {
		old := f.machineOf(u).Password
		f.onlyAnImage(u)
		reset := must(f.RequestTask(f.ctx, u, lifecycle.ResetPassword))
		f.runFor(u, 0)
		assert.False(t, must(f.Outcome(f.ctx, reset)).Pending)
		must(f.StartPC(f.ctx, u, StartOptions{}))
		f.runFor(u, 2*time.Minute)
		assert.NotEqual(t, old, f.desktopPassword(u))
		assert.Equal(t, f.machineOf(u).Password, f.desktopPassword(u))
	})
	withSlowCloud(t, "its image goes and comes back", func(t *testing.T, f *fixture, u Caller) {
		f.onlyAnImage(u)
		require.NoError(t, f.sim.SetImageStatus(f.pc(u).CopyCloudID, simulator.Offline))
		f.sweepAndRun(u, 2, 7*time.Hour)
		assert.Equal(t, lifecycle.MachineGone, f.pc(u).Cause)
		assert.False(t, f.live(u).DiskKept)
		require.NoError(t, f.sim.SetImageStatus(f.pc(u).CopyCloudID, simulator.Available))
		f.sweepAndRun(u, 1, time.Minute)
		assert.Equal(t, lifecycle.Stopped, f.pc(u).Status)
		assert.Empty(t, f.openAlerts())
	})
}
