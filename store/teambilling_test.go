package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/accounts"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// twoRunning gives one wallet two running PCs: the owner's, and a member's that started 30 seconds later, which is now.
func (f *fixture) twoRunning(balance string) (u Caller, first, second int64) {
	u = f.stopped("10")
	colleague := f.memberWithPC(u)
	f.configure(func(s *Settings) { s.MinBalance = 0 })
	f.setBalance(u, balance)
	f.start(u)
	f.pass(30 * time.Second)
	f.start(colleague)
	return u, f.pc(u).ID, f.pc(colleague).ID
}

func (f *fixture) pcByID(id int64) PC {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) (pc PC, _ error) {
		tx.Get(&pc, `SELECT * FROM containers WHERE id = ?`, id)
		return pc, nil
	}))
}

// chargedPCs lists the PC of each minute in a customer's ledger, oldest first.
func (f *fixture) chargedPCs(u Caller) []int64 {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) ([]int64, error) {
		return db.All[int64](tx, `SELECT s.container_id FROM ledger l JOIN sessions s ON s.id = l.session_id
			WHERE l.user_id = ? AND l.kind = ? ORDER BY l.seq`, u.ID, wallet.MinuteCharge), nil
	}))
}

func TestEachOfAWalletsPCsIsBilledByItsOwnWorkflow(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("100")
		for id, wait := range map[int64]time.Duration{first: 30 * time.Second, second: time.Minute} {
			snapshot := must(f.Tick(f.ctx, id))
			assert.Equal(t, lifecycle.Running, snapshot.Status)
			assert.Equal(t, wait, snapshot.Wait)
		}

		must(f.StopPC(f.ctx, u))
		f.runPCFor(first, 0)
		f.runPCFor(second, 2*time.Minute)
		assert.Equal(t, []lifecycle.Status{lifecycle.Stopped, lifecycle.Running}, []lifecycle.Status{f.pcByID(first).Status, f.pcByID(second).Status})
		assert.Equal(t, []int64{first, second, second, second}, f.chargedPCs(u))
		f.requireCleanAudit()
	})
}

func TestCatchingUpChargesAWalletsMinutesAsTheyBegan(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("2.50")
		startedAt := f.Now().Add(-30 * time.Second)
		assert.Equal(t, startedAt.Add(3*time.Minute), must(f.Live(f.ctx, u.ID, i18n.EN)).EndsAt, "the forecast counts both PCs")

		f.pass(time.Hour)
		f.work = nil
		assert.Equal(t, lifecycle.Stopping, must(f.Tick(f.ctx, second)).Status)
		assert.Equal(t, []int64{first, second, first, second, first}, f.chargedPCs(u))
		assert.Equal(t, []Work{{Kind: PCWork, ID: first, Signal: "stop"}}, f.work, "the other PC's workflow is told of its stop")

		sessions := rows(f.Sessions(u.ID, Period{}))
		require.Len(t, sessions, 2)
		assert.Equal(t, startedAt.Add(150*time.Second), sessions[0].EndedAt)
		assert.Equal(t, startedAt.Add(180*time.Second), sessions[1].EndedAt)
		f.requireCleanAudit()
	})
}

func TestADiskIsKeptWhileAnotherPCSpendsTheLastOfTheWallet(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, _ := f.twoRunning("2.50")
		must(f.StopPC(f.ctx, u))
		f.runPCFor(first, 0)
		must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("1.50")}))
		live := must(f.Live(f.ctx, u.ID, i18n.EN))
		assert.Zero(t, live.Balance)
		assert.True(t, live.KeepAlive)
	})
}

func TestDisablingACustomerStopsEveryPC(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("100")
		must(f.SetUserStatus(f.ctx, f.owner, BulkStatus{UserIDs: []int64{u.ID}, Status: Disabled}))
		for _, id := range []int64{first, second} {
			assert.Equal(t, lifecycle.Stopping, f.pcByID(id).Status)
		}
	})
}

func TestTheLogNamesWhoActsAndTheWalletPays(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("10")
		colleague := f.memberWithPC(u)
		f.start(colleague)

		assert.Equal(t, "9.50", f.balance(u))
		start := rows(f.Commands(CommandFilter{Action: lifecycle.Start}))[0]
		assert.Equal(t, []any{u.ID, caller.Member, colleague.ID, colleague.Name},
			[]any{start.UserID, start.OperatorType, start.OperatorID, start.OperatorName})
	})
}

func TestFivePCsOnAWalletOf40AreCharged80MinutesFairly(t *testing.T) {
	for name, run := range map[string]func(*fixture, []Caller){
		"on time": func(f *fixture, team []Caller) { f.runTeamFor(team, 20*time.Minute) },
		"after downtime": func(f *fixture, team []Caller) {
			f.pass(20 * time.Minute)
			f.runTeamFor(team, 0)
		},
	} {
		t.Run(name, func(t *testing.T) {
			both(t, func(t *testing.T, f *fixture) {
				u := f.customer("40")
				team := f.team(u, 5)
				f.startInTurn(team, time.Second)
				foreseen := f.live(team[0])
				assert.Equal(t, int64(15), foreseen.RemainingMinutes, "at the combined rate")

				run(f, team)
				assert.Equal(t, "0.00", f.balance(u))
				assert.Len(t, f.chargedPCs(u), 80)
				for _, member := range team {
					session := f.sessionOf(member)
					assert.Equal(t, int64(16), session.Charged)
					assert.Equal(t, lifecycle.InsufficientBalance, session.EndReason)
					assert.Equal(t, lifecycle.Stopped, f.pc(member).Status)
				}
				assert.Equal(t, foreseen.EndsAt, f.sessionOf(team[0]).EndedAt)
				assert.Equal(t, int64(1), f.countNotices(u, "team_no_funds"), "the owner hears once, and not once for each PC")
				f.requireCleanAudit()
			})
		})
	}
}

func TestEachMemberIsWarnedFiveMinutesAheadAtTheCombinedRate(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("40")
		team := f.team(u, 5)
		f.startInTurn(team, time.Second)
		f.runTeamFor(team, 10*time.Minute)
		assert.Zero(t, f.countNotices(team[0], "time_low"))

		f.runTeamFor(team, time.Minute)
		for _, member := range team {
			assert.Equal(t, int64(1), f.countNotices(member, "time_low"))
		}
		assert.Equal(t, int64(1), f.countNotices(u, "team_time_low"))
		assert.Zero(t, f.countNotices(u, "time_low"))
	})
}

func TestAMembersCapStopsOnlyThatMember(t *testing.T) {
	for limit, caps := range map[lifecycle.Cause][2]string{lifecycle.MemberDailyCap: {"4", "100"}, lifecycle.MemberMonthlyCap: {"0", "4"}} {
		t.Run(string(limit), func(t *testing.T) {
			both(t, func(t *testing.T, f *fixture) {
				team := f.team(f.customer("100"), 2)
				capped, other := team[0], team[1]
				f.changeMemberRow(capped, `daily_cap = ?, monthly_cap = ?`, yuan(caps[0]), yuan(caps[1]))
				f.startInTurn(team, time.Second)
				live := f.live(capped)
				assert.Equal(t, yuan("3.50"), live.Balance)
				assert.Equal(t, int64(7), live.RemainingMinutes)
				assert.Equal(t, live.StartedAt.Add(8*time.Minute), live.EndsAt)
				assert.Equal(t, string(limit), string(live.EndsBecause))
				otherLive := f.live(other)
				assert.Equal(t, otherLive.StartedAt.Add(192*time.Minute), otherLive.EndsAt, "it gets all that the cap leaves")

				f.runTeamFor(team, 10*time.Minute)
				assert.Equal(t, limit, f.sessionOf(capped).EndReason)
				assert.Equal(t, int64(8), f.sessionOf(capped).Charged)
				assert.Equal(t, int64(1), f.countNotices(capped, "stop_soon"))
				assert.Equal(t, lifecycle.Running, f.pc(other).Status)
				assert.ErrorContains(t, errOf(f.StartPC(f.ctx, capped, StartOptions{})), "4.00")
				f.requireCleanAudit()
			})
		})
	}
}

func TestAMonthlyCapCountsEarlierDaysAndEndsWithTheMonth(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		team := f.team(f.customer("100"), 1)
		member := team[0]
		f.changeMemberRow(member, `monthly_cap = ?`, yuan("3"))
		f.start(member)
		f.runFor(member, 90*time.Second)
		must(f.StopPC(f.ctx, member))
		f.runFor(member, 0)

		f.jumpTo("2026-02-12 10:00:00")
		f.start(member)
		f.runFor(member, 10*time.Minute)
		assert.Equal(t, int64(4), f.sessionOf(member).Charged)

		minutes := fleet.MinuteRange{Target: Target{ID: f.sessionOf(member).ID}, FromMinute: 0, ToMinute: 0}
		must(f.GiveBack(f.ctx, f.owner, fleet.GiveBackRequest{MinuteRange: minutes, Reason: "a slow start"}))
		assert.Equal(t, yuan("0.50"), f.live(member).Balance, "what is given back can be spent again")

		f.jumpTo("2026-03-01 00:00:00")
		assert.Equal(t, yuan("3"), f.live(member).Balance)
	})
}

func TestEachDeadmanFollowsTheCombinedRateWithinFiveMinutes(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		team := f.team(f.customer("400"), 4)
		f.startInTurn(team, time.Second)
		first := team[0]
		startedAt := f.sessionOf(first).StartedAt
		f.runTeamFor(team, 3*time.Minute)
		assert.Equal(t, startedAt.Add(810*time.Minute), f.pc(first).DeadmanAt, "it is not moved for each start")

		f.runTeamFor(team, 2*time.Minute)
		for _, member := range team {
			assert.Equal(t, f.sessionOf(member).StartedAt.Add(210*time.Minute), f.pc(member).DeadmanAt)
		}
	})
}

func TestNoDeadmanStopsAPayingTeamWhenOthersStop(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		team := f.team(f.customer("40"), 10)
		f.startInTurn(team, time.Second)
		last := team[9]
		f.runTeamFor(team, 5*time.Minute)
		for _, member := range team[:9] {
			must(f.StopPC(f.ctx, member))
		}
		for f.pc(last).Status == lifecycle.Running {
			require.Greater(t, f.pc(last).DeadmanAt, f.Now().Add(5*time.Minute))
			f.runTeamFor(team, time.Minute)
		}
		assert.Equal(t, lifecycle.InsufficientBalance, f.sessionOf(last).EndReason)
		assert.Equal(t, int64(26), f.sessionOf(last).Charged)
	})
}

func TestATickKeepsTheOutlookUntilSomethingMovesIt(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		team := f.team(u, 2)
		f.startInTurn(team, time.Second)
		f.runTeamFor(team, time.Minute)
		before := f.sessionOf(team[0]).Outlook
		f.runTeamFor(team, 10*time.Minute)
		assert.Equal(t, before, f.sessionOf(team[0]).Outlook)

		endsAt := func() instant.Instant { return f.live(team[0]).EndsAt }
		for _, change := range []func(){
			func() { f.give(u, "10", false) },
			func() { f.configure(func(s *Settings) { s.AutoStopThreshold = yuan("2") }) },
			func() { must(f.SetDailyCap(f.ctx, u, accounts.DailyCap{Cap: yuan("90")})) },
			func() { f.changeMemberRow(team[1], `daily_cap = ?`, yuan("30")) },
			func() { must(f.SetStopTimer(f.ctx, team[1], StopTimer{Minutes: 20})) },
			func() { must(f.StopPC(f.ctx, team[1])) },
		} {
			earlier := endsAt()
			change()
			changed := endsAt()
			assert.NotEqual(t, earlier, changed)
			f.runTeamFor(team, time.Minute)
			assert.Equal(t, changed, f.sessionOf(team[0]).EndsAt)
		}
	})
}

func TestNoSessionBeginsOnAPasswordThatTheCloudOnlySaidItHadReplaced(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		member := f.team(f.customer("100"), 1)[0]
		f.start(member)
		known := f.desktopPassword(member)
		f.changeMemberRow(member, `status = 0`)
		f.runFor(member, 0)
		require.NoError(t, f.cloud.SetPassword(f.ctx, f.pc(member).CloudID, known))
		f.changeMemberRow(member, `name = 'Renamed'`)
		require.False(t, f.pc(member).PasswordRevoked, "a member who stays disabled loses nothing more")

		f.changeMemberRow(member, `status = 1`)
		must(f.StartPC(f.ctx, member, StartOptions{}))
		f.runFor(member, time.Minute)
		start := rows(f.Commands(CommandFilter{Action: lifecycle.Start}))[0]
		assert.Equal(t, lifecycle.Failed, start.Status)
		assert.Contains(t, start.CloudError, "does not have the password that was set")
		assert.Equal(t, lifecycle.Stopped, f.pc(member).Status)

		f.start(member)
		assert.NotEqual(t, known, f.desktopPassword(member))
	})
}

func TestAPCTakenFromItsMemberStopsAndGetsANewPassword(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		member := f.team(f.customer("100"), 1)[0]
		f.start(member)
		known := f.live(member).Connection.Password

		f.changeMemberRow(member, `status = 0`)
		assert.Equal(t, lifecycle.MemberDisabled, f.sessionOf(member).EndReason)
		assert.ErrorIs(t, errOf(f.StartPC(f.ctx, member, StartOptions{})), fault.MemberInactive)

		f.changeMemberRow(member, `status = 1`)
		f.start(member) // The start is asked for before the machine is even off.
		machine := must(f.cloud.Describe(f.ctx, f.pc(member).CloudID))
		assert.NotEqual(t, known, machine.Password)
		assert.Equal(t, machine.Password, f.live(member).Connection.Password)
		assert.Empty(t, rows(f.Commands(CommandFilter{Status: lifecycle.Pending})))
	})
}

func TestTheOwnerHearsOfTheCompanysCapAgainOnceItHasBeenRaised(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		team := f.team(u, 2)
		for i, limit := range []string{"2", "4"} {
			must(f.SetDailyCap(f.ctx, u, DailyCap{Cap: yuan(limit)}))
			f.startInTurn(team, time.Second)
			f.runTeamFor(team, 4*time.Minute)
			assert.EqualValues(t, i+1, f.countNotices(u, "team_cap_reached"))
		}
	})
}

func TestANewHolderIsNotToldThatTheFormerOnesCapStoppedThePC(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		ann, bob := f.memberWithPC(u), f.member(u)
		f.changeMemberRow(ann, `daily_cap = ?`, yuan("0.50"))
		f.start(ann)
		f.runFor(ann, 2*time.Minute)
		require.Equal(t, lifecycle.MemberDailyCap, f.live(ann).Cause)
		require.NoError(t, f.handOver(u, ann, bob))
		assert.Equal(t, lifecycle.GivenToAnother, f.live(bob).Cause)
	})
}

func TestEachHolderAndOnceTheOwnerAreWarnedOfDisksThatAreAboutToBeReclaimed(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		team, heir := f.team(u, 2), f.member(u)
		f.setBalance(u, "0")
		f.sqlExec(`UPDATE containers SET created_at = 1`)
		f.pass(6 * 24 * time.Hour)
		look := func(person Caller) {
			f.sqlExec(`UPDATE containers SET look_at = 1, keep_alive_at = 0 WHERE member_id = ?`, person.ID)
			f.runFor(person, 0)
		}
		look(team[0])
		look(team[1])
		require.NoError(t, f.handOver(u, team[1], heir))
		look(heir)
		look(heir)
		for _, person := range append(team, heir) {
			assert.EqualValues(t, 1, f.countNotices(person, "reclaim"), person.Name)
		}
		assert.EqualValues(t, 1, f.countNotices(u, "team_reclaim"))
	})
}

func TestAStartThatRunsOutOfFundsAsItBootsHidesTheWalletFromAMember(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("100")
		member := f.memberWithPC(u)
		f.changeMemberRow(member, `daily_cap = ?`, yuan("3"))
		f.sim.SetBoot(20 * time.Second)
		f.configure(func(s *Settings) { s.AutoStopThreshold = yuan("50") })
		start := must(f.StartPC(f.ctx, member, StartOptions{}))
		f.runFor(member, time.Second)
		f.setBalance(u, "40")
		f.runFor(member, time.Minute)
		assert.EqualError(t, must(f.Outcome(f.ctx, start)).Err, "The balance is ¥3.00, and at least ¥50.50 is needed")
	})
}
