package lifecycle_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"cloudpc/internal/billing"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
)

// site stands in for the store and the workflows: one wallet with several PCs, all in memory. It checks each effect as
// it carries it out.
type site struct {
	t      *testing.T
	seed   uint64
	random *rand.Rand
	cloud  *cloud
	seen   *coverage

	team
	budget  billing.Budget
	pcs     []*modelPC // those that are not deleted
	orphans []lifecycle.Orphan
	lastID  int64
	// lastUsedAt is when the latest session ended.
	lastUsedAt instant.Instant
	// manyMissing is the state of that alert.
	manyMissing struct{ open, acknowledged bool }
	// restoredTo is set while a restore awaits confirmation.
	restoredTo instant.Instant
	// deleteAccepted holds the ids of the PCs whose customer or staff have asked for their disk to be destroyed.
	deleteAccepted map[int64]bool
	// cloudIsHonest says that the cloud has told no lie in this run.
	cloudIsHonest bool
	// interfering is false once the random steps are over.
	interfering bool
	// hasWatcher is false in runs that must come right on the looks that a watch falls back on.
	hasWatcher bool
	// lateRounds belong to workers that were given up for dead, and may yet go on.
	lateRounds []func()
	idle       lifecycle.IdleWorld
	// loadVaries is false while every machine is quiet.
	loadVaries bool
	imageRows  imageRows
}

type modelPC struct {
	lifecycle.State
	pending       []lifecycle.Command // in the log, and not yet finished
	charged       int64               // minutes of the latest session, as the effects have it
	givenBack     []int64             // rising
	discarded     []string            // the names of the machines that it has handed to the clean-up
	terminateSent bool
	wantsToRun    bool // a start has been accepted, and has been neither withdrawn nor used up
	wantsMachine  bool // a create or a start has been accepted, and has not failed
	// busySince is the first of the latest looks that have all shown its machine busy, during a session.
	busySince instant.Instant
	// round is the rest of the workflow's exchange with the cloud, if one is under way.
	round func()
	// aboutToWrite says that its next part is the call to the cloud, which a worker that is given up for dead never makes.
	aboutToWrite bool
	// errand is the rest of the courier's round, if one is under way.
	errand   func()
	use      useHistory
	schedule scheduleHistory
	disk     diskHistory
	teamHistory
}

// coverage counts what the runs came across, so that a change which makes them toothless is noticed.
type coverage struct {
	events int
	names  map[string]bool
	// diskWarnings counts the notices and alerts that a disk is at risk or lost.
	diskWarnings int
}

func newSite(t *testing.T, seed uint64, seen *coverage) *site {
	random := rand.New(rand.NewPCG(seed, 0))
	start := instant.Of(time.Date(2026, 2, pick(random, 9, 28), 22, 0, 0, 0, time.UTC))
	faultRate := pick(random, 0, 0.02, 0.1, 0.3, 0.6)
	return &site{
		t: t, seed: seed, random: random, seen: seen, deleteAccepted: map[int64]bool{}, cloudIsHonest: faultRate == 0,
		interfering: true, hasWatcher: seed%4 != 0, loadVaries: true, idle: lifecycle.IdleWorld{APIUpSince: start},
		imageRows: imageRows{},
		team:      newTeam(random),
		cloud: &cloud{
			random: random, faultRate: faultRate, now: start,
			ends: map[string]machineEnd{}, destroyedAt: map[string]instant.Instant{},
		},
		budget: billing.Budget{
			Balance: pick(random, 5*money.Yuan, 40*money.Yuan, 5000*money.Yuan), Threshold: pick(random, 0, money.Yuan),
			Cap: pick(random, 0, 0, 20*money.Yuan), Zone: time.UTC,
		},
	}
}

func (s *site) now() instant.Instant { return s.cloud.now }

func (s *site) require(holds bool, promise string, subject any) {
	if !holds {
		s.t.Helper()
		s.t.Fatalf("seed %d, at %s: %s\n%+v", s.seed, s.now(), promise, subject)
	}
}

func (s *site) openSessions() []billing.Session {
	var sessions []billing.Session
	for _, pc := range s.pcs {
		if session, open := pc.OpenSession(); open {
			sessions = append(sessions, session)
		}
	}
	return sessions
}

func (s *site) world(pc *modelPC) lifecycle.World {
	member := &s.members[pc.PC.MemberID]
	return lifecycle.World{
		Now: s.now(), Pace: lifecycle.Pace(time.Minute), Budget: s.budget, WalletSessions: s.sessionsWithCapEnds,
		Allowance: member.allowance, MemberInactive: member.inactive,
		Idle: s.idle, LongSessionMinutes: 60,
	}
}

// chargeDueMinutes also requires that the wallet's minutes are charged as they began.
func (s *site) chargeDueMinutes() {
	var previous instant.Instant
	for {
		session, due := billing.NextDue(s.openSessions(), s.now())
		if !due {
			return
		}
		s.require(session.DueAt() >= previous, "minutes are charged as they began", session)
		previous = session.DueAt()
		index := slices.IndexFunc(s.pcs, func(pc *modelPC) bool { return pc.PC.ID == session.PCID })
		s.apply(s.pcs[index], lifecycle.SessionDue{})
	}
}

// transact is one transaction of the store: an event, and then a review of the PCs that it has loaded.
func (s *site) transact(pc *modelPC, event lifecycle.Event) (*lifecycle.Send, error) {
	if pc.PC.Status == lifecycle.Deleted {
		return nil, nil
	}
	balance := s.budget.Balance
	send, err := s.apply(pc, event)
	if pc.PC.Status == lifecycle.Deleted {
		s.require(len(pc.pending) == 0, "a deleted PC leaves no command unanswered", pc)
		s.require(s.deleteAccepted[pc.PC.ID] || pc.PC.SessionID == 0, "a PC that has run is deleted only when asked", pc)
		s.require(pc.PC.CloudID == "" || pc.terminateSent || s.restoredTo != 0, "a delete ends only after a terminate", pc)
		s.pcs = slices.DeleteFunc(s.pcs, func(other *modelPC) bool { return other == pc })
	}
	s.review(balance != s.budget.Balance)
	return send, err
}

func (s *site) apply(pc *modelPC, event lifecycle.Event) (send *lifecycle.Send, err error) {
	s.seen.events++
	before := pc.State
	givenBackBefore := slices.Clone(pc.givenBack)
	after, effects, err := lifecycle.Apply(before, event, s.world(pc))
	if err != nil {
		return nil, err
	}
	hadFiles := s.hasFiles(&before.PC, pc.disk.files)
	pc.State = after
	for _, effect := range effects {
		if write, ok := effect.(lifecycle.Send); ok {
			send = &write
		}
		s.carryOut(pc, event, effect)
		s.carryOutDiskEffect(pc, effect)
	}
	s.checkDiskChange(pc, &before.PC, event, hadFiles)
	s.followChange(pc, before, event)
	s.checkBilling(pc)
	s.checkSchedule(pc, before, event)
	s.checkChange(pc, before, event, givenBackBefore)
	if before.Session.IsOpen() && !after.Session.IsOpen() {
		s.lastUsedAt = after.Session.EndedAt
	}
	if before.Session.IsOpen() && after.Session.EndReason == lifecycle.Idle {
		s.checkIdleStop(pc)
	}
	if after.PC.Status != before.PC.Status {
		s.seen.names[string(after.PC.Status)] = true
		s.seen.names[string(after.PC.Cause)] = true
	}
	return send, nil
}

func (s *site) carryOut(pc *modelPC, event lifecycle.Event, effect lifecycle.Effect) {
	switch e := effect.(type) {
	case lifecycle.BeginSession:
		s.beginSession(pc, event, e)
	case lifecycle.Charge:
		s.charge(pc, e)
	case lifecycle.GiveBack:
		s.giveBack(pc, e)
	case lifecycle.LogCommand:
		if e.Command != lifecycle.KeepAlive {
			pc.pending = append(pc.pending, e.Command)
		}
	case lifecycle.FinishCommands:
		pc.pending = slices.DeleteFunc(pc.pending, func(command lifecycle.Command) bool { return slices.Contains(e.Commands, command) })
	case lifecycle.Notify:
		s.seen.names[e.Message.Kind] = true
		s.checkNotice(pc, e)
		s.noteIdleWarning(pc, e)
	case lifecycle.NotifyManagers:
		s.seen.names[e.Message.Kind] = true
		s.checkWording(e.Message, e.Args)
	case lifecycle.RaiseAlert:
		s.seen.names[e.Message.Kind] = true
		s.manyMissing.open = s.manyMissing.open || e.Message == lifecycle.ManyMissingAlert
		s.checkWording(e.Message, e.Args)
	case lifecycle.Discard:
		pc.discarded = append(pc.discarded, e.CloudName)
		s.orphans = append(s.orphans, lifecycle.Orphan{CloudName: e.CloudName, CloudID: e.CloudID, Status: lifecycle.OrphanDiscarding})
	case lifecycle.Send:
		s.checkWrite(pc, e.Action)
	}
}

func (s *site) beginSession(pc *modelPC, event lifecycle.Event, e lifecycle.BeginSession) {
	observed, _ := event.(lifecycle.Observed)
	s.require(observed.Machine.Power == lifecycle.On, "a session begins only when the cloud shows the machine on", event)
	s.require(!e.Previous.IsOpen(), "a PC has one open session", e)
	s.require(pc.wantsToRun, "a session begins only for a start that nobody has withdrawn", &pc.State)
	s.require(e.New.Price == pc.PC.Price, "a session begins at the PC's price", e)
	pc.wantsToRun = false
	s.lastID++
	pc.Session.ID = s.lastID
	pc.PC.SessionID = s.lastID
	pc.charged = 0
	pc.chargedSession = e.New
	pc.givenBack = nil
	pc.use = useHistory{}
	if m := s.cloud.byID(pc.PC.CloudID); m != nil {
		m.hasRun = true
		s.require(!slices.Contains(pc.knownToFormerHolders, m.Password), "no session begins on a password that a former holder knew", pc)
	}
}

func (s *site) charge(pc *modelPC, e lifecycle.Charge) {
	s.require(pc.Session.IsOpen(), "nothing is charged outside a session", &pc.State)
	s.require(e.Minute == pc.charged, "no minute is charged twice or skipped", &pc.State)
	s.require(e.Begins == pc.Session.Meter().Begins(e.Minute) && e.Begins <= s.now(), "a minute is charged once it has begun", e)
	s.require(e.Price == pc.chargedSession.Price, "a minute costs what its session began at", e)
	pc.charged++
	s.budget = s.budget.Spend(e.Price, e.Begins)
	s.require(s.budget.Balance >= s.budget.Threshold, "no minute takes the balance below the threshold", &s.budget)
	s.require(s.budget.Cap == 0 || s.budget.Spent[e.Begins.Day(time.UTC)] <= s.budget.Cap, "no minute passes the daily cap", &s.budget)
	s.chargeMember(pc, e)
}

func (s *site) giveBack(pc *modelPC, e lifecycle.GiveBack) {
	for _, minute := range e.Minutes {
		place, again := slices.BinarySearch(pc.givenBack, minute)
		s.require(!again && minute < pc.charged, "only a minute that was charged is given back, and only once", &pc.State)
		pc.givenBack = slices.Insert(pc.givenBack, place, minute)
		begins := pc.chargedSession.Meter().Begins(minute)
		s.budget = s.budget.Spend(-pc.Session.Price, begins)
		s.members[pc.chargedSession.MemberID].spend(-pc.Session.Price, begins)
	}
	s.outdateOutlook()
}

// tick is what a PC's workflow does when it wakes: it charges, and begins a round if a look is due.
func (s *site) tick(pc *modelPC) {
	balance := s.budget.Balance
	pc.isLoaded = true
	s.chargeDueMinutes()
	s.review(balance != s.budget.Balance)
	s.followSchedule(pc)
	if pc.round != nil || !pc.PC.LookAt.Due(s.now()) {
		return
	}
	s.beginRound(pc)
}

func (s *site) beginRound(pc *modelPC) {
	query := pc.PC.Query(s.now())
	reading, failure := s.cloud.read(query.CloudID, query.CloudName)
	work := s.cloud.readWork(query)
	pc.round = func() { s.observe(pc, query, reading, work, failure) }
}

// continueRound takes the next part of a round. Anything else can happen between two parts.
func (s *site) continueRound(pc *modelPC) {
	next := pc.round
	pc.round = nil
	pc.aboutToWrite = false
	next()
}

func (s *site) observe(pc *modelPC, query lifecycle.Query, reading lifecycle.Machine, work lifecycle.WorkReading, failure lifecycle.Failure) {
	if pc.PC.Status == lifecycle.Deleted {
		return
	}
	if lifecycle.IsOutdated(query, pc.PC, s.now()) {
		s.seen.names["outdated reading"] = true
		return
	}
	s.chargeDueMinutes()
	s.transact(pc, lifecycle.Observed{
		AskedAt: query.AskedAt, Machine: reading, Failure: failure, GivenBack: pc.givenBack, SealedPassword: pc.passwordIfNew(reading),
		KeepAlive: s.keepAlivePolicy(), Fleet: s.fleetLosses(), RestoredTo: s.restoredTo,
		WorkReading: work, OtherBootsWithoutGPU: s.otherBootsWithoutGPU(pc),
	})
	if failure == "" {
		s.checkReading(pc, reading)
	}
	step := pc.PC.NextStep()
	s.require(step.Action != lifecycle.TerminateMachine || s.restoredTo == 0, "nothing is terminated until a restore is confirmed", &pc.State)
	if step.Action != "" {
		pc.round = func() { s.claim(pc, step) }
	}
}

func (s *site) keepAlivePolicy() lifecycle.KeepAlivePolicy {
	return lifecycle.KeepAlivePolicy{Enabled: true, LastUsedAt: s.lastUsedAt}
}

func (s *site) fleetLosses() lifecycle.FleetLosses {
	losses := lifecycle.FleetLosses{PCs: int64(len(s.pcs)), Acknowledged: s.manyMissing.acknowledged}
	for _, pc := range s.pcs {
		if pc.PC.Misses > 0 && pc.PC.Goal != lifecycle.Deleted && pc.PC.Cause != lifecycle.MachineGone && !pc.PC.HoldsCopy() {
			losses.Missing++
		}
	}
	return losses
}

func (s *site) claim(pc *modelPC, step lifecycle.Step) {
	s.lastID++
	claim := lifecycle.WriteClaimed{Step: step, NewCloudName: fmt.Sprint("name-", s.lastID), OtherBootsWithoutGPU: s.otherBootsWithoutGPU(pc)}
	send, _ := s.transact(pc, claim)
	if send == nil {
		return
	}
	again, _ := s.transact(pc, claim)
	s.require(again == nil, "an activity that runs twice writes once", step)
	id, name := pc.PC.CloudID, pc.PC.CloudName
	password := fmt.Sprint("password-", s.lastID)
	pc.aboutToWrite = true
	pc.round = func() {
		createdID, failure := "", lifecycle.NotSent
		workerIsShuttingDown := s.interfering && s.random.IntN(30) == 0
		if !workerIsShuttingDown {
			createdID, failure = s.cloud.write(cloudWrite{Send: *send, pcID: step.PCID, id: id, name: name, password: password})
		}
		report := lifecycle.WriteReported{Step: step, Failure: failure, CloudName: name, CloudID: createdID, DeadmanAt: send.DeadmanAt}
		report.MadeName = send.Name
		if send.Action == lifecycle.SetPassword {
			report.SealedPassword = password
		}
		pc.round = func() { s.transact(pc, report) }
	}
}

// readWatchedMachines is one reading by the watcher.
func (s *site) readWatchedMachines() {
	for _, pc := range s.pcs {
		p := &pc.PC
		if p.WatchedPower == "" || !s.hasWatcher {
			continue
		}
		watch := lifecycle.Watch{Status: p.Status, BootedAt: p.BootedAt, Power: p.WatchedPower}
		reading, failure := s.cloud.read(cmp.Or(p.NewCloudID, p.CloudID), "")
		if failure != "" || watch.IsNews(reading) {
			s.seen.names["watch ended"] = true
			s.transact(pc, lifecycle.WatchEnded{})
		}
	}
}

// runCourierStep takes the next part of a round beside the workflow's, which sends only what a stop needs. The courier
// has its turn before it claims a write, so nothing comes between the claim and the call.
func (s *site) runCourierStep(pc *modelPC) {
	round, aboutToWrite := pc.round, pc.aboutToWrite
	pc.round = pc.errand
	isOnItsWayToOff := pc.PC.Status == lifecycle.Stopping || pc.PC.Status == lifecycle.Deleting
	switch {
	case pc.round != nil:
		s.continueRound(pc)
		if pc.aboutToWrite {
			s.seen.names["stop by courier"] = true
			s.continueRound(pc)
		} else if pc.PC.NextStep().Priority() != lifecycle.StopPriority {
			pc.round = nil
		}
	case isOnItsWayToOff && pc.PC.CloudID != "" && pc.PC.LookAt.Due(s.now()):
		s.beginRound(pc)
	}
	pc.errand = pc.round
	pc.round, pc.aboutToWrite = round, aboutToWrite
}

// sweep compares a listing with the PCs, and tends every machine that none of them owns.
func (s *site) sweep() {
	whole := s.now() >= s.cloud.downUntil && !s.cloud.misbehaves()
	for _, pc := range s.pcs {
		reading, failure := s.cloud.read(pc.PC.CloudID, "")
		found := failure == "" && reading.Power != lifecycle.Missing
		reading.Load = s.randomLoad()
		if found && reading.Power == lifecycle.On && pc.Session.IsOpen() {
			pc.use.readings = append(pc.use.readings, loadReading{at: s.now(), quiet: reading.Load == quietLoad})
		}
		s.applyListed(pc, lifecycle.Listed{AskedAt: s.now(), Machine: reading, Found: found, WholeListing: whole, KeepAlive: s.keepAlivePolicy()})
	}
	if s.fleetLosses().Missing == 0 {
		s.manyMissing.open = false
		s.manyMissing.acknowledged = false
	}
	for _, m := range slices.Clone(s.cloud.machines) {
		if s.ownerOf(m.Machine) == nil {
			s.tendOrphan(m)
		}
	}
}

// applyListed also requires that the store's short cuts lose nothing.
func (s *site) applyListed(pc *modelPC, listed lifecycle.Listed) {
	if listed.StandsInForLook(&pc.PC) {
		s.chargeDueMinutes()
		listed.GivenBack = pc.givenBack
	}
	use := listed.Use(pc.State, s.world(pc))
	if use == lifecycle.ApplyListing {
		s.transact(pc, listed)
		return
	}
	applied, effects, _ := lifecycle.Apply(pc.State, listed, s.world(pc))
	if use == lifecycle.RecordSighting {
		pc.PC.SeenAt = listed.AskedAt
		pc.PC.Record(listed.LoadCheck(&pc.PC, s.idle, lifecycle.Pace(time.Minute)))
	}
	s.require(applied == pc.State && len(effects) == 0, "a listing that is not applied would have changed nothing more", &pc.State)
}

func (s *site) probeDesktop(pc *modelPC) {
	if pc.PC.Desktop == lifecycle.DesktopStarting || pc.PC.Desktop == lifecycle.DesktopUnreachable {
		s.transact(pc, lifecycle.DesktopProbed{Probe: pc.PC.DesktopProbe(), Answered: s.random.IntN(4) == 0})
	}
}

func (s *site) ownerOf(m lifecycle.Machine) *modelPC {
	for _, pc := range s.pcs {
		isNewMachine := pc.PC.NewCloudName != "" && pc.PC.NewCloudName == m.Name
		if isNewMachine || pc.PC.CloudID == m.ID || (pc.PC.CloudID == "" && pc.PC.CloudName == m.Name) {
			return pc
		}
	}
	return nil
}

func (s *site) orphanOf(m lifecycle.Machine) *lifecycle.Orphan {
	for i, o := range s.orphans {
		if o.SettledAt == 0 && (o.CloudID == m.ID || (o.CloudID == "" && o.CloudName == m.Name)) {
			return &s.orphans[i]
		}
	}
	return nil
}

func (s *site) tendOrphan(m *machine) {
	reading, failure := s.cloud.read(m.ID, "")
	orphan := s.orphanOf(reading)
	if failure != "" || (orphan == nil && reading.Power == lifecycle.Missing) {
		return
	}
	if orphan == nil {
		found, _ := lifecycle.FindOrphan(reading, s.now())
		s.orphans = append(s.orphans, found)
		orphan = s.orphanOf(reading)
	}
	observed, action, effects := lifecycle.ObserveOrphan(*orphan, reading, s.restoredTo != 0, s.now())
	*orphan = observed
	for _, effect := range effects {
		if alert, raised := effect.(lifecycle.RaiseAlert); raised {
			s.seen.names[alert.Message.Kind] = true
			s.checkWording(alert.Message, alert.Args)
		}
	}
	if action == "" {
		return
	}
	s.seen.names["orphan "+string(action)] = true
	s.require(action != lifecycle.TerminateMachine || !m.hasRun || m.isReplaced, "the clean-up destroys no disk that has been used", m)
	s.cloud.write(cloudWrite{Send: lifecycle.Send{Action: action}, id: m.ID, name: m.Name})
}
