package store

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
)

// diskFlow is one kind of work on a disk, with the writes that it takes and how it must end.
type diskFlow struct {
	name   string
	writes []lifecycle.Action
	begin  func(f *fixture, u Caller)
	check  func(t *testing.T, f *fixture, u Caller)
	images int // that are meant to stay
}

func switchTo(gpuType string, cores, memoryGB, storageGB int64) func(*fixture, Caller) {
	return func(f *fixture, u Caller) {
		must(f.SwitchPlan(f.ctx, u, fleet.PlanSwitch{PlanID: f.planWith(gpuType, cores, memoryGB, storageGB)}))
	}
}

var (
	beginMove   = switchTo("4090", 16, 64, 200)
	beginResize = switchTo("3080Ti", 12, 64, 300)
)

func beginSave(f *fixture, u Caller) { must(f.SaveImage(f.ctx, u, fleet.ImageRequest{Name: "Tools"})) }

func beginReinstall(f *fixture, u Caller) {
	must(f.ReinstallPC(f.ctx, u, fleet.Reinstallation{Confirm: true}))
}

// assertIs requires that what is charged, what is shown and what exists agree, and that the files are there.
func assertIs(t *testing.T, f *fixture, u Caller, gpuType string, memoryGB, storageGB int, price string) {
	t.Helper()
	pc, m := f.pc(u), f.machineOf(u)
	want := fmt.Sprint(gpuType, memoryGB, storageGB)
	assert.Equal(t, want, fmt.Sprint(pc.GPUType, pc.MemoryGB, pc.StorageGB), "shown")
	assert.Equal(t, want, fmt.Sprint(m.GPUType, m.MemoryMB/1024, m.DiskGB), "at the cloud")
	assert.Equal(t, yuan(price), pc.Price)
	assert.Equal(t, savedWork, m.Files.Text)
}

var diskFlows = []diskFlow{
	{"save", []lifecycle.Action{lifecycle.MakeImage}, beginSave, func(t *testing.T, f *fixture, u Caller) {
		assert.Contains(t, f.latestNotice(u, "image_saved"), `"Tools"`)
		assert.Equal(t, int64(1), f.number(`SELECT COUNT(*) FROM images WHERE kind = 'own' AND status = 'available' AND progress = 100`))
		assert.Equal(t, savedWork, f.sim.Image(must(f.cloud.ListImages(f.ctx))[0].ID).Files.Text)
	}, 1},
	{"reinstall", []lifecycle.Action{lifecycle.ReinstallMachine}, beginReinstall, func(t *testing.T, f *fixture, u Caller) {
		assert.Contains(t, f.noticeKinds(u), "reinstalled")
		assert.Empty(t, f.machineOf(u).Files.Text)
		assert.Equal(t, yuan("0.5"), f.pc(u).Price)
	}, 0},
	{"resize", []lifecycle.Action{lifecycle.ResizeMachine, lifecycle.ResizeDisk}, beginResize, func(t *testing.T, f *fixture, u Caller) {
		assertIs(t, f, u, "3080Ti", 64, 300, "2")
		assert.Len(t, f.sim.Machines(), 1)
	}, 0},
	{"move", []lifecycle.Action{lifecycle.MakeImage, lifecycle.BuildMachine}, beginMove, func(t *testing.T, f *fixture, u Caller) {
		assertIs(t, f, u, "4090", 64, 200, "2")
		assert.Contains(t, f.machineOf(u).Name, fmt.Sprintf("-u%d-m0-", u.ID))
	}, 0},
	{"boot without a GPU", []lifecycle.Action{lifecycle.BootWithoutGPU}, func(f *fixture, u Caller) {
		f.sim.SetAccount(simulator.Account{OutOfStock: true})
		f.reclaimIn(u, 47*time.Hour)
	}, func(t *testing.T, f *fixture, u Caller) {
		assert.Equal(t, 1, f.machineOf(u).StartsWithoutGPU)
		assert.Greater(t, f.live(u).ReclaimAt.Sub(f.Now()), 6*24*time.Hour)
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
		assert.Empty(t, f.pcNoticeKinds(u))
	}, 0},
	{"rescue", []lifecycle.Action{lifecycle.MakeImage}, func(f *fixture, u Caller) {
		f.sim.SetAccount(simulator.Account{OutOfStock: true, NoStartWithoutGPU: true})
		f.reclaimIn(u, 23*time.Hour)
	}, func(t *testing.T, f *fixture, u Caller) {
		assert.Equal(t, savedWork, f.sim.Image(f.pc(u).CopyCloudID).Files.Text)
		assert.Empty(t, f.pcNoticeKinds(u))
	}, 1},
	{"start from an image", []lifecycle.Action{lifecycle.BuildMachine}, func(f *fixture, u Caller) {
		f.onlyAnImage(u)
		must(f.StartPC(f.ctx, u, StartOptions{StopAfterMinutes: 1}))
	}, func(t *testing.T, f *fixture, u Caller) {
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
		assert.Len(t, rows(f.Sessions(u.ID, Period{})), 2)
	}, 0},
}

var simulatorActionOf = map[lifecycle.Action]string{
	lifecycle.MakeImage: "CreateCustomImage", lifecycle.BuildMachine: "Create", lifecycle.ReinstallMachine: "Reinstall",
	lifecycle.ResizeMachine: "Resize", lifecycle.ResizeDisk: "Resize", lifecycle.BootWithoutGPU: "StartWithoutGPU",
}

// withSlowCloud runs a case on SQLite, with a PC that has files and a cloud whose work takes time.
func withSlowCloud(t *testing.T, name string, test func(*testing.T, *fixture, Caller)) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		f := newFixture(t, filepath.Join(t.TempDir(), "test.db"))
		u := f.withFiles()
		f.sim.SetBoot(6 * time.Second)
		test(t, f, u)
	})
}

func TestWorkOnADiskSurvivesALostReplyOrACrashAtEachWrite(t *testing.T) {
	t.Parallel()
	for _, flow := range diskFlows {
		for _, write := range flow.writes {
			for _, trouble := range []string{"lost reply", beforeTheCall, afterTheCall} {
				withSlowCloud(t, fmt.Sprint(flow.name, "/", write, "/", trouble), func(t *testing.T, f *fixture, u Caller) {
					flow.begin(f, u)
					if trouble == "lost reply" {
						f.sim.Inject(simulator.Fault{Action: simulatorActionOf[write], LoseReply: true, Times: len(flow.writes)})
					} else {
						f.crashes.Store(crash{write, trouble}, true)
					}
					f.sweepAndRun(u, 4, 10*time.Minute)

					require.False(t, f.diesAt(write, trouble), "the write was never sent")
					assert.Equal(t, lifecycle.Stopped, f.live(u).Status)
					assert.Empty(t, f.live(u).Task)
					assert.Equal(t, simulator.Stopped, f.machineOf(u).State)
					flow.check(t, f, u)
					assert.Equal(t, yuan("0.5").Times(int64(len(rows(f.Sessions(u.ID, Period{}))))), yuan("1000")-yuan(f.balance(u)), "it is free")
					f.assertCloudHas(1, flow.images)
					assert.Empty(t, f.openAlerts())
				})
			}
		}
	}
}

func TestADeleteAtEachStepOfWorkOnADiskLeavesNothing(t *testing.T) {
	t.Parallel()
	for _, flow := range diskFlows {
		for _, write := range flow.writes {
			for _, when := range []string{beforeTheCall, afterTheCall} {
				withSlowCloud(t, fmt.Sprint(flow.name, "/", write, "/", when), func(t *testing.T, f *fixture, u Caller) {
					flow.begin(f, u)
					f.crashes.Store(crash{write, when}, true)
					for range 200 {
						if _, isAhead := f.crashes.Load(crash{write, when}); !isAhead {
							break
						}
						f.runFor(u, time.Second)
					}
					require.False(t, f.diesAt(write, when), "the write was never sent")
					must(f.DeletePC(f.ctx, u, Deletion{Confirm: true}))
					f.runFor(u, 10*time.Minute)
					assert.Equal(t, lifecycle.Deleted, f.pc(u).Status)
					f.assertCloudHas(0, 0)
					assert.Empty(t, f.openAlerts())
				})
			}
		}
	}
}

func TestAMoveThatFailsLeavesTheOldPCAtTheOldPrice(t *testing.T) {
	t.Parallel()
	for cause, troubles := range map[lifecycle.Cause][]simulator.Fault{
		lifecycle.NoGPU:         {{Action: "Create", RetCode: 226604}},
		lifecycle.InstallFailed: {{Action: "Create", InstallFail: true}},
		lifecycle.ImageNotMade:  {{Action: "CreateCustomImage", InstallFail: true}},
		lifecycle.TimedOut:      {{Action: "Create", Hang: true}, {Action: "CreateCustomImage", Hang: true}},
	} {
		for _, trouble := range troubles {
			withSlowCloud(t, fmt.Sprint(cause, "/", trouble.Action), func(t *testing.T, f *fixture, u Caller) {
				machineID := f.pc(u).CloudID
				f.sim.Inject(trouble)
				beginMove(f, u)
				f.sweepAndRun(u, 19, 10*time.Minute)
				f.sim.Heal()
				f.runFor(u, 10*time.Minute)
				assert.Equal(t, "change_plan", f.live(u).FailedTask)
				assert.Equal(t, cause, f.latestCommand(u).ErrorCode)
				assert.Contains(t, f.latestNotice(u, "plan_change_failed"), "still costs ¥0.50")
				assert.Equal(t, machineID, f.pc(u).CloudID)
				assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
				f.assertCloudHas(1, 0)
				f.sim.SetBoot(0)
				f.start(u)
				assert.Empty(t, f.openAlerts())
			})
		}
	}
}

func TestAResizeThatFailsHalfWayIsUndoneOrShownAsItIs(t *testing.T) {
	t.Parallel()
	firstWorks := simulator.Fault{Action: "Resize", Times: 1}
	withSlowCloud(t, "undone", func(t *testing.T, f *fixture, u Caller) {
		f.sim.Inject(firstWorks)
		f.sim.Inject(simulator.Fault{Action: "Resize", RetCode: 230, Times: 1})
		beginResize(f, u)
		f.sweepAndRun(u, 2, 5*time.Minute)
		assert.Equal(t, 3, f.sim.Calls("Resize"))
		assertIs(t, f, u, "3080Ti", 32, 200, "0.5")
	})
	withSlowCloud(t, "stuck", func(t *testing.T, f *fixture, u Caller) {
		f.sim.Inject(firstWorks)
		f.sim.Inject(simulator.Fault{Action: "Resize", RetCode: 230})
		beginResize(f, u)
		f.sweepAndRun(u, 2, 5*time.Minute)
		assertIs(t, f, u, "3080Ti", 64, 200, "0.5")
		assert.Contains(t, f.latestNotice(u, "plan_change_failed"), "64 GB of memory and a 200 GB disk")
		assert.Contains(t, f.openAlerts(), "partial_resize")
	})
}

func TestAChangeOfPlanIsPreviewedAndPastSessionsKeepTheirPrice(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.withFiles()
		other, smaller := f.planWith("4090", 16, 64, 200), f.planWith("3080Ti", 12, 32, 100)
		var previews []string
		for _, offer := range must(f.PlanOffers(f.ctx, u, fleet.PlanOfferFilter{}, i18n.EN)).Items {
			previews = append(previews, fmt.Sprint(offer.Method, " ", offer.Price, " ", offer.ErrorCode))
		}
		assert.Equal(t, []string{"resize 0.50 SAME_PLAN", "move 2.00 ", "resize 2.00 DISK_TOO_SMALL"}, previews)
		assert.ErrorIs(t, errOf(f.SwitchPlan(f.ctx, u, fleet.PlanSwitch{PlanID: smaller})), fault.DiskTooSmall)
		assert.ErrorIs(t, errOf(f.SwitchPlan(f.ctx, u, fleet.PlanSwitch{PlanID: 99})), fault.NoSuchPlan)
		assert.ErrorIs(t, errOf(f.SwitchPlan(f.ctx, u, fleet.PlanSwitch{PlanID: other, ExpectedPrice: new(yuan("1.5"))})), fault.PriceChanged)

		f.sim.SetBoot(time.Minute)
		must(f.SwitchPlan(f.ctx, u, fleet.PlanSwitch{PlanID: other, ExpectedPrice: new(yuan("2"))}))
		f.runFor(u, 3*time.Minute)
		live := f.live(u)
		assert.Equal(t, "stopped change_plan imaging 0.50", fmt.Sprint(live.Status, " ", live.Task, " ", live.TaskStep, " ", live.Price))
		assert.InDelta(t, 40, live.TaskProgress, 15)
		assert.ErrorIs(t, errOf(f.StartPC(f.ctx, u, StartOptions{})), fault.TaskInProgress)
		assert.ErrorIs(t, errOf(f.RequestTask(f.ctx, u, lifecycle.ResetPassword)), fault.TaskInProgress)
		assert.ErrorIs(t, errOf(f.ReinstallPC(f.ctx, u, fleet.Reinstallation{Confirm: true})), fault.TaskInProgress)
		f.sim.Inject(simulator.Fault{Action: "Create", RetCode: 226620, Times: 1}) // The image is still being synchronised.
		f.runFor(u, 150*time.Second)
		require.Equal(t, lifecycle.TaskStep("building"), f.live(u).TaskStep)
		assert.Empty(t, f.sweep().Strays, "the new machine is no orphan")
		assert.Empty(t, must(f.TendOrphan(f.ctx, lifecycle.Machine{ID: f.pc(u).NewCloudID, Power: lifecycle.On})))
		f.runFor(u, 5*time.Minute)

		f.sim.SetBoot(0)
		f.start(u)
		assert.Equal(t, f.machineOf(u).Password, f.desktopPassword(u))
		assert.Equal(t, yuan("2.5"), must(f.MyPC(f.ctx, u.ID, i18n.EN)).Container.TotalCost)
		margins := must(f.Margins(f.ctx, Period{})).Items
		assert.Equal(t, "0.50 2.00 0.00", fmt.Sprint(margins[0].Income, margins[1].Income, margins[2].Income))
		f.requireCleanAudit()
	})
}

func TestOwnImagesAreCountedUnderTheLockAndManagersSaveMembersPCs(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.stopped("1000")
		team := f.team(u, 3)
		assert.ErrorIs(t, errOf(f.SaveImage(f.ctx, u, fleet.ImageRequest{Name: "A"})), fault.OwnImagesOff)
		f.sqlExec(`UPDATE users SET max_images = 2`)
		manager := team[0]
		manager.IsManager = true
		require.Equal(t, caller.Manager, manager.TeamRole())
		assert.ErrorIs(t, errOf(f.SaveImage(f.ctx, team[1], fleet.ImageRequest{Name: "A"})), fault.Forbidden)
		assert.ErrorIs(t, errOf(f.SaveImage(f.ctx, manager, fleet.ImageRequest{Name: "A", MemberID: new(int64(0))})), fault.Forbidden)
		stranger := f.memberWithPC(f.customer("100"))
		assert.ErrorIs(t, errOf(f.SaveImage(f.ctx, manager, fleet.ImageRequest{Name: "A", MemberID: &stranger.ID})), fault.ContainerNotFound)

		errs := atOnce(3, func(i int) error {
			return errOf(f.SaveImage(f.ctx, manager, fleet.ImageRequest{Name: "A", MemberID: &team[i].ID}))
		})
		assert.ElementsMatch(t, []error{nil, nil, fault.TooManyImages.With(int64(2))}, errs)

		f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", InstallFail: true, Times: 1})
		f.runTeamFor(team, time.Minute)
		assert.Subset(t, f.noticeKinds(u), []string{"image_saved", "image_failed"})
		must(f.SaveImage(f.ctx, u, fleet.ImageRequest{Name: "In the place of the one that failed"}))
		f.runFor(u, time.Minute)
		f.assertCloudHas(5, 2)
	})
}

func TestAReinstallPutsTheChosenImageOnTheSameMachine(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.withFiles()
		image := must(f.SaveImage(f.ctx, u, fleet.ImageRequest{Name: "Tools"}))
		f.runFor(u, time.Minute)
		f.changeMachine(u, simulator.Change{Write: "broken"})
		request := fleet.Reinstallation{Confirm: true, ImageID: &image.ID}
		assert.ErrorIs(t, errOf(f.ReinstallPC(f.ctx, u, fleet.Reinstallation{})), fault.InvalidParameter)
		assert.ErrorIs(t, errOf(f.ReinstallPC(f.ctx, f.stopped("100"), request)), fault.InvalidParameter, "it is another company's")

		f.sim.Inject(simulator.Fault{Action: "Reinstall", RetCode: 230, Times: 1})
		must(f.ReinstallPC(f.ctx, u, request))
		f.runFor(u, time.Minute)
		assert.Contains(t, f.latestNotice(u, "reinstall_failed"), "Nothing on its disk has been changed")
		assert.Equal(t, []bool{true, false}, []bool{f.live(u).DiskKept, f.live(u).MayBeErased})
		f.sim.Inject(simulator.Fault{Action: "Reinstall", HTTPStatus: 504})
		must(f.ReinstallPC(f.ctx, u, request))
		f.runFor(u, 10*time.Minute)
		assert.Contains(t, f.latestNotice(u, "reinstall_failed"), "may have been erased")
		assert.Equal(t, []bool{false, true}, []bool{f.live(u).DiskKept, f.live(u).MayBeErased})
		f.sim.Heal()

		f.sqlExec(`INSERT INTO desktop_certificates (container_id, cloud_id, trusted, trusted_at, offered, offered_at)
			VALUES (?, ?, 'old', 1, '', 0)`, f.pc(u).ID, f.pc(u).CloudID)
		f.sim.SetAccount(simulator.Account{ReinstallBoots: true})
		must(f.ReinstallPC(f.ctx, u, request))
		assert.ErrorIs(t, errOf(f.DeleteOwnImage(f.ctx, u, fleet.ImageDeletion{Target: Target{ID: image.ID}, Confirm: true})), fault.ImageInUse)
		f.runFor(u, 2*time.Minute)
		assert.Empty(t, must(f.DesktopCertificate(f.ctx, u)).Trusted)
		assert.Equal(t, image.ID, f.pc(u).ImageID)
		assert.False(t, f.live(u).MayBeErased)
		f.start(u)
		assert.Equal(t, savedWork, f.machineOf(u).Files.Text)
		assert.Equal(t, f.machineOf(u).Password, f.desktopPassword(u))
		assert.Empty(t, f.openAlerts())
	})
}

func TestAReinstallIsNotRepeatedFromABackupOrLongAfterItWasAskedFor(t *testing.T) {
	t.Parallel()
	for name, interrupt := range map[string]func(*fixture){
		"downtime": func(f *fixture) { f.pass(time.Hour) },
		"restore":  (*fixture).restoreAndConfirm,
	} {
		withSlowCloud(t, name, func(t *testing.T, f *fixture, u Caller) {
			beginReinstall(f, u)
			pcID := f.pc(u).ID
			query := must(f.QueryFor(f.ctx, pcID))
			step := must(f.RecordLook(f.ctx, pcID, query, must(f.cloud.Describe(f.ctx, query.CloudID)), lifecycle.CallFailure{}))
			require.Equal(t, lifecycle.ReinstallMachine, step.Action)
			interrupt(f)
			assert.Nil(t, must(f.Claim(f.ctx, step)), "not even if it had been chosen")
			f.runFor(u, 5*time.Minute)
			assert.Equal(t, "reinstall", f.live(u).FailedTask)
			assert.Equal(t, savedWork, f.machineOf(u).Files.Text)
		})
	}
}

func TestWorkThatWasFinishedUnseenIsNotDestroyed(t *testing.T) {
	t.Parallel()
	withSlowCloud(t, "the new machine of a backup", func(t *testing.T, f *fixture, u Caller) {
		beginMove(f, u)
		for f.pc(u).NewCloudID == "" {
			require.NotEmpty(t, f.pc(u).Task)
			f.runFor(u, time.Second)
		}
		moved := f.pc(u).NewCloudID
		f.pass(time.Minute)
		require.NoError(t, f.cloud.Stop(f.ctx, moved))
		f.pass(time.Minute)
		f.changeMachine(u, simulator.Change{State: simulator.Destroyed})
		f.restoreAndConfirm()
		f.runFor(u, 5*time.Minute)
		f.cleanUp()
		assert.Equal(t, simulator.Stopped, f.sim.Machine(moved).State)
		assert.Contains(t, f.openAlerts(), "orphan")
	})
	for name, test := range map[string]struct {
		fails  bool
		dies   string
		images int
	}{
		"finished":          {images: 1},
		"finished unheard":  {dies: afterTheCall, images: 1},
		"failed":            {fails: true},
		"was never ordered": {dies: beforeTheCall},
	} {
		withSlowCloud(t, "an image that "+name+" while downtime lost its machine", func(t *testing.T, f *fixture, u Caller) {
			f.sim.Inject(simulator.Fault{Action: "CreateCustomImage", SlowMS: 60_000, InstallFail: test.fails})
			f.crashes.Store(crash{lifecycle.MakeImage, test.dies}, true)
			beginSave(f, u)
			f.round(f.pc(u).ID)
			require.NotZero(t, f.pc(u).ImageOrderedAt)
			require.Equal(t, test.dies != "", f.pc(u).ImageCloudID == "")
			f.pass(8 * oneDay)
			f.sim.Inject(simulator.Fault{Action: "DescribeCustomImages", HTTPStatus: 502, Times: 1})
			f.runFor(u, 5*time.Minute)
			require.Equal(t, lifecycle.MachineGone, f.pc(u).Cause)
			f.assertCloudHas(0, test.images)
			assert.EqualValues(t, test.images, f.number(`SELECT COUNT(*) FROM images WHERE status = 'available'`))
			assert.Zero(t, f.number(`SELECT COUNT(*) FROM images WHERE cause = 'image_unconfirmed'`))
			assert.EqualValues(t, test.images, f.countNotices(u, "image_saved"))
			f.requireCleanAudit()
		})
	}
	withSlowCloud(t, "an image that was saved after the backup", func(t *testing.T, f *fixture, u Caller) {
		beginSave(f, u)
		must(f.cloud.CreateImage(f.ctx, f.pc(u).CloudID, f.pc(u).TaskImageName))
		f.pass(8 * oneDay)
		f.restoreAndConfirm()
		f.runFor(u, 5*time.Minute)
		f.assertCloudHas(0, 1)
		assert.Contains(t, f.noticeKinds(u), "image_saved")
	})
	withSlowCloud(t, "an image that cannot be read after downtime", func(t *testing.T, f *fixture, u Caller) {
		beginSave(f, u)
		f.runFor(u, time.Second)
		f.pass(4 * time.Hour)
		f.sim.Inject(simulator.Fault{Action: "DescribeCustomImages", HTTPStatus: 502, Times: 1})
		f.runFor(u, 5*time.Minute)
		assert.Contains(t, f.noticeKinds(u), "image_saved")
		f.assertCloudHas(1, 1)
	})
}

func TestAnEmptyWalletCannotKeepItsDiskByChangingItsPlan(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.withFiles()
		f.setBalance(u, "0")
		beginMove(f, u)
		f.runFor(u, 10*time.Minute)
		assert.Equal(t, "4090", f.pc(u).GPUType, "within the 30 days its disk is kept anyway")

		f.sqlExec(`UPDATE sessions SET ended_at = ended_at - ?`, (30 * oneDay).Milliseconds())
		back := fleet.PlanSwitch{PlanID: f.planWith("3080Ti", 12, 32, 300)}
		before := f.pc(u)
		assert.ErrorIs(t, errOf(f.SwitchPlan(f.ctx, u, back)), fault.InsufficientBalance)
		assert.ErrorContains(t, errOf(f.ReinstallPC(f.ctx, u, fleet.Reinstallation{Confirm: true})), "needs a top-up first")
		assert.Equal(t, before, f.pc(u))
		offers := must(f.PlanOffers(f.ctx, u, fleet.PlanOfferFilter{PlanID: back.PlanID}, i18n.EN))
		assert.Equal(t, "INSUFFICIENT_BALANCE", offers.Items[0].ErrorCode)

		f.give(u, "0.01", false)
		assert.NoError(t, errOf(f.SwitchPlan(f.ctx, u, back)), "it need not be enough for a start")
	})
}
