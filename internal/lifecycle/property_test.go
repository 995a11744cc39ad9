package lifecycle_test

import (
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
)

var (
	firstSeed = flag.Uint64("lifecycle.seed", 1, "the seed of the property test's first run")
	runs      = flag.Uint64("lifecycle.runs", defaultRuns, "how many runs the property test makes")
)

const (
	defaultRuns = 1500
	stepsPerRun = 1000
	maxPCs      = 4
	// timeToRest is the longest that a PC may need to come to rest once the cloud has mended. A create that is searched
	// for until its deadline takes half of it.
	timeToRest = time.Hour
)

// Each run lets customers, staff, crashes and a cloud that fails, lies and lags loose on one wallet's PCs. The site
// checks what must hold at every step; then the cloud mends, and everything must come right by itself.
func TestPCsKeepTheirPromisesWhateverHappens(t *testing.T) {
	seen := &coverage{names: map[string]bool{}}
	for seed := *firstSeed; seed < *firstSeed+*runs; seed++ {
		s := newSite(t, seed, seen)
		for range stepsPerRun {
			s.takeRandomStep()
		}
		s.removeSchedules()
		s.cloud.mend()
		s.interfering = false
		s.restoredTo = 0
		s.runUntilAtRest()
		s.checkMachines()
		if seed%5 == 1 {
			s.leaveRunning()
		}
		if seed%5 == 2 {
			s.runTeamOnTime()
		}
		if seed%50 == 3 {
			s.leaveResetsFailingForWeeks()
		}
		if seed%10 == 2 {
			s.runALesson()
		}
		if seed%10 == 0 {
			s.leaveAloneForWeeks()
		}
	}
	t.Logf("%d random steps, %d events", *runs*stepsPerRun, seen.events)
	if *runs < defaultRuns {
		return // A few runs, as when one seed is being studied, do not meet everything.
	}
	for _, name := range []string{
		"creating", "stopped", "starting", "running", "stopping", "deleting", "deleted", "error",
		"CreateMachine", "StartMachine", "KeepMachineAlive", "StopMachine", "RebootMachine", "TerminateMachine", "SetPassword", "ArmDeadman",
		"no_gpu", "cloud_unreachable", "cloud_refused", "cloud_quota", "cloud_arrears", "timed_out", "install_failed", "machine_gone",
		"requested", "force_stop", "insufficient_balance", "stop_timer", "daily_cap", "account_disabled", "stopped_at_cloud",
		"minutes_refunded", "time_low", "create_failed", "deadman_failed", "many_missing", "orphan StopMachine", "orphan TerminateMachine",
		"outdated reading", "contact_lost", "contact_restored", "cloud_contact_lost", "doubt settled", "reboot_hung", "stop_soon",
		"start_failed", "machine_hung", "desktop_unreachable", "orphan_running", "orphan_not_deleted", "watch ended", "stop by courier",
		"idle", "maybe_idle", "long_session",
		"schedule", "run started", "run already_running", "run skipped", "run missed", "run refused", "run failed", "run cancelled",
		"member_daily_cap", "member_monthly_cap", "member_removed", "handed_over", "password_reset_failed", "team_time_low", "team_no_funds",
		"outlook kept", "switch at rest", "session after a hand-over", "reset ignored", "price_lowered",
	} {
		assert.True(t, seen.names[name], "no run came across %s", name)
	}
}

func (s *site) takeRandomStep() {
	roll := s.random.IntN(1000)
	switch {
	case roll < 1:
		s.pass(s.cloud.upTo(3 * time.Hour)) // cloudpc is down.
	case roll < 200:
		s.pass(s.cloud.upTo(pick(s.random, time.Second, 20*time.Second, 2*time.Minute)))
	case roll < 240:
		s.sweep()
	case roll < 250:
		s.cloud.interfere()
	case roll < 255:
		s.changeBalance()
	case roll < 257:
		s.manyMissing.acknowledged = s.manyMissing.open
	case roll < 258:
		s.restoredTo = pick(s.random, 0, 0, s.now())
		s.markRestoredWork()
	case roll < 260:
		s.cloud.downUntil = s.now().Add(s.cloud.upTo(20 * time.Minute))
	case roll < 280 || len(s.pcs) == 0:
		s.createPC()
	case roll < 350:
		s.command(pick(s.random, s.pcs...))
	case roll < 360:
		s.loseWorker(pick(s.random, s.pcs...))
	case roll < 370:
		s.resumeLostWorker()
	case roll < 380:
		s.probeDesktop(pick(s.random, s.pcs...))
	case roll < 460:
		s.readWatchedMachines()
	case roll < 540:
		s.runCourierStep(pick(s.random, s.pcs...))
	case roll < 545:
		s.disturbIdleStop(pick(s.random, s.pcs...))
	case roll < 555:
		s.disturbTeam()
	case roll < 558 && s.seed%3 == 0:
		s.cutPrice(pick(s.random, s.pcs...))
	case roll >= 992 && s.seed%2 == 0:
		s.disturbSchedule(pick(s.random, s.pcs...))
	default:
		s.runWorkflowStep(pick(s.random, s.pcs...))
	}
}

func (s *site) pass(d time.Duration) { s.cloud.passTime(s.now().Add(d)) }

func (s *site) runWorkflowStep(pc *modelPC) {
	if pc.round != nil && s.random.IntN(10) > 0 {
		s.continueRound(pc)
	} else {
		s.tick(pc) // Ticks go on beside a round.
	}
}

// loseWorker gives up a round wherever it was. Its worker has died, or is only slow.
func (s *site) loseWorker(pc *modelPC) {
	if pc.round != nil && !pc.aboutToWrite {
		s.lateRounds = append(s.lateRounds, pc.round)
	}
	pc.round = nil
	pc.aboutToWrite = false
}

func (s *site) resumeLostWorker() {
	if len(s.lateRounds) == 0 {
		return
	}
	// Temporal no longer listens to that worker, so the step that it returns begins no round.
	rounds := map[*modelPC]func(){}
	for _, pc := range s.pcs {
		rounds[pc] = pc.round
	}
	s.lateRounds[0]()
	s.lateRounds = s.lateRounds[1:]
	for pc, round := range rounds {
		pc.round = round
	}
}

func (s *site) changeBalance() {
	s.chargeDueMinutes()
	s.budget.Balance = pick(s.random, s.budget.Balance+10*money.Yuan, s.budget.Balance/2)
	s.outdateOutlook()
	s.review(true)
}

func (s *site) cutPrice(pc *modelPC) {
	s.chargeDueMinutes()
	hardware := pick(s.random, pc.PC.Hardware, firstHardware)
	s.transact(pc, lifecycle.PriceLowered{Hardware: hardware, Price: pick(s.random, 30*money.Fen, 80*money.Fen)})
}

func (s *site) createPC() {
	price := pick(s.random, 50*money.Fen, 120*money.Fen)
	keepRunning := s.random.IntN(2) == 0
	s.lastID++
	pc := &modelPC{wantsToRun: keepRunning, wantsMachine: true}
	pc.PC = lifecycle.PC{ID: s.lastID, UserID: 1, MemberID: s.memberWithoutPC(), Price: price, Hardware: firstHardware}
	if len(s.pcs) >= maxPCs || s.world(pc).CheckFunds(price, keepRunning) != nil {
		return
	}
	s.pcs = append(s.pcs, pc)
	s.transact(pc, lifecycle.CreateRequested{KeepRunning: keepRunning, WaitMinutes: pick[int64](s.random, 0, 10)})
}

func (s *site) command(pc *modelPC) { s.carryOutCommand(pc, s.randomCommand()) }

func (s *site) carryOutCommand(pc *modelPC, event lifecycle.Event) {
	s.chargeDueMinutes()
	if _, err := s.transact(pc, event); err != nil {
		return
	}
	switch event.(type) {
	case lifecycle.TaskRequested, lifecycle.TimerSet:
		return
	case lifecycle.StartRequested:
		pc.wantsToRun = true
		pc.wantsMachine = true
		return
	case lifecycle.DeleteRequested:
		s.deleteAccepted[pc.PC.ID] = true
		pc.wantsToRun = false
	default:
		pc.wantsToRun = false
	}
	s.require(!pc.Session.IsOpen(), "a stop or a delete ends the session at once", &pc.State)
}

func (s *site) randomCommand() lifecycle.Event {
	byStaff := s.random.IntN(4) == 0
	roll := s.random.IntN(100)
	switch {
	case roll < 50:
		return lifecycle.StartRequested{WaitMinutes: pick[int64](s.random, 0, 10), StopAfterMinutes: pick[int64](s.random, 0, 0, 5)}
	case roll < 65:
		return lifecycle.StopRequested{ByStaff: byStaff}
	case roll < 71:
		return lifecycle.DeleteRequested{ByStaff: byStaff}
	case roll < 87:
		return lifecycle.TaskRequested{Task: pick(s.random, lifecycle.Reboot, lifecycle.ResetPassword)}
	case roll < 94:
		return pick(s.random, lifecycle.TimerSet{}, lifecycle.TimerSet{Minutes: 3}, lifecycle.TimerSet{At: s.now().Add(90 * time.Second)})
	case roll < 97:
		return lifecycle.ForceStopSignalled{}
	}
	return lifecycle.Suspended{Cause: lifecycle.AccountDisabled}
}

// runUntilAtRest runs the workflows and the sweep on time, with nobody interfering, until everything is as it should be.
func (s *site) runUntilAtRest() {
	deadline := s.now().Add(timeToRest)
	nextSweep := s.now()
	for {
		if nextSweep <= s.now() {
			s.manyMissing.acknowledged = s.manyMissing.open // Staff do their part.
			s.sweep()
			nextSweep = s.now().Add(time.Minute)
		}
		wakeAt := instant.Earliest(nextSweep, s.runDueWorkflows())
		problem, subject := s.findUnrest()
		if problem == "" {
			return
		}
		s.require(s.now() < deadline, "an hour after the cloud mended, "+problem, subject)
		s.cloud.passTime(max(wakeAt, s.now()+1))
	}
}

// runDueWorkflows returns when the first of them wakes next.
func (s *site) runDueWorkflows() instant.Instant {
	s.readWatchedMachines()
	for _, pc := range slices.Clone(s.pcs) {
		if pc.isDue(s.now()) {
			s.tick(pc)
		}
		for pc.round != nil {
			s.continueRound(pc)
		}
	}
	var wakeAt instant.Instant
	for _, pc := range s.pcs {
		wakeAt = instant.Earliest(wakeAt, pc.PC.LookAt)
	}
	for _, session := range s.openSessions() {
		wakeAt = instant.Earliest(wakeAt, session.DueAt())
	}
	return wakeAt
}

// findUnrest names one thing that is not yet as it should be, or nothing.
func (s *site) findUnrest() (problem string, subject any) {
	for _, pc := range s.pcs {
		if problem := s.unrestOf(pc); problem != "" {
			return problem, pc
		}
	}
	for _, m := range s.cloud.machines {
		orphan := s.orphanOf(m.Machine)
		switch {
		case s.ownerOf(m.Machine) != nil:
		case orphan == nil || orphan.Status != lifecycle.OrphanKept:
			return "a machine that no PC owns is neither terminated nor kept for staff", m
		case m.Power == lifecycle.On || m.Power == lifecycle.Busy:
			return "an orphan is not off", m
		}
	}
	return "", nil
}

func (s *site) unrestOf(pc *modelPC) string {
	p := &pc.PC
	m := s.cloud.byID(p.CloudID)
	// A broken machine goes on being looked at, in case the cloud repairs it.
	watchesBrokenMachine := p.Status == lifecycle.Error && m != nil && m.Power == lifecycle.Broken
	switch {
	case p.Status.InProgress() || (p.LookAt != 0 && !watchesBrokenMachine):
		return "a PC is not at rest"
	case p.Goal == lifecycle.Deleted:
		return "a delete has not ended"
	case pc.awaitsAnswer(watchesBrokenMachine):
		return "a command has no answer"
	case p.ContactLost:
		return "contact still counts as lost"
	case m == nil && p.Status != lifecycle.Error && !p.IsOnlyAnImage():
		return "a PC without a machine does not show error"
	case m == nil || watchesBrokenMachine:
		return ""
	case p.PasswordRevoked:
		return "a revoked password has not been replaced"
	case p.Cause == lifecycle.MachineGone:
		return "a machine that is there counts as gone"
	case p.Status != lifecycle.Running && m.Power != lifecycle.Off:
		return "a machine that nobody pays for is not off"
	case p.Status == lifecycle.Running && m.Power != lifecycle.On:
		return "a machine that is paid for is not on"
	case p.Status == lifecycle.Running && (p.Host != m.Host || p.Rebooting):
		return "a running PC is not shown as the cloud has it"
	case p.Status == lifecycle.Running && !s.deadmanFollowsFunds(m, p.ID):
		return "a dead-man switch would stop a paying customer, or let a machine run on unpaid"
	}
	return ""
}

func (s *site) deadmanFollowsFunds(m *machine, pcID int64) bool {
	end := s.budget.EndOf(pcID, s.sessionsWithCapEnds()).At
	return m.DeadmanAt > min(end, s.now().Add(12*time.Hour)) && m.DeadmanAt <= end.Add(12*time.Minute)
}

// checkMachines sets the PCs, once they are at rest, against what has really become of their machines.
func (s *site) checkMachines() {
	for _, m := range s.cloud.machines {
		if owner := s.ownerOf(m.Machine); owner != nil {
			s.require(owner.PC.ID == m.madeFor, "a machine belongs to the PC that it was made for", m)
			continue
		}
		s.require(m.deniedOnce, "a machine outlives its PC only if the cloud said that it was gone", m)
		s.require(!m.hasRun || s.deleteAccepted[m.madeFor], "a PC keeps a machine that has been used until it is deleted", m)
	}
	for _, pc := range s.pcs {
		m := s.cloud.byID(pc.PC.CloudID)
		if m == nil {
			createFailed := pc.PC.CloudID == "" && pc.PC.SessionID == 0
			end := s.cloud.ends[pc.PC.CloudID]
			explained := end == destroyed || end == neverMade || (end == terminated && s.deleteAccepted[pc.PC.ID])
			s.require(createFailed || explained, "a PC is without a machine only through no fault of ours", pc)
			if at := s.cloud.destroyedAt[pc.PC.CloudID]; at != 0 && s.cloudIsHonest {
				// It may have gone off within that second, and then the cloud's whole seconds decide.
				latest := max(wholeSecond(at).Add(time.Second), pc.Session.StartedAt+1)
				s.require(pc.Session.EndedAt <= latest, "no session lasts beyond the loss of its machine", pc)
			}
			continue
		}
		// The cloud counts whole seconds, so the machine was certainly off a second after the time that it gives.
		off := m.StoppedAt.Add(time.Second)
		if s.cloudIsHonest && m.Power == lifecycle.Off && off > pc.Session.StartedAt {
			s.require(pc.Session.EndedAt <= off, "no session lasts beyond the time at which its machine went off", pc)
		}
	}
}

// leaveAloneForWeeks requires that the disks of a paying customer's stopped PCs outlast the cloud's reclaim.
func (s *site) leaveAloneForWeeks() {
	s.budget.Balance += 10 * money.Yuan
	s.outdateOutlook()
	s.chargeDueMinutes()
	for _, pc := range s.pcs {
		s.transact(pc, lifecycle.Suspended{Cause: lifecycle.AccountDisabled})
	}
	s.runUntilAtRest()
	machines := slices.Clone(s.cloud.machines)
	balance := s.budget.Balance
	for range 3 * 7 * 4 {
		s.pass(6 * time.Hour)
		s.runUntilAtRest()
	}
	s.require(slices.Equal(machines, s.cloud.machines), "no disk is reclaimed", s.cloud.ends)
	s.require(s.budget.Balance >= balance, "keeping a disk alive is free", s.budget)
}
