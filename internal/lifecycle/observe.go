package lifecycle

import "cloudpc/internal/instant"

// Query says what to ask the cloud about a PC: its machine by id, or by name while no id is known, or nothing.
type Query struct {
	CloudID   string          `db:"cloud_id"`
	CloudName string          `db:"cloud_name"`
	AskedAt   instant.Instant `db:"-"`
}

// IsOutdated reports whether the answer to a query must be dropped, because it concerns an earlier machine or because
// something newer is known. That happens when an activity that was given up for dead answers after its successor.
func IsOutdated(q Query, pc PC, now instant.Instant) bool {
	otherMachine := q.CloudID != pc.CloudID || q.CloudName != pc.CloudName
	clockSteppedBack := pc.KnownAt > now
	return otherMachine || (q.AskedAt < pc.KnownAt && !clockSteppedBack)
}

// Observed is the result of a look: the answer to a Query that is not outdated, or its failure. Afterwards the PC's
// NextAction is the write to send, and its LookAt is when to look again.
type Observed struct {
	AskedAt instant.Instant
	Failure Failure
	Machine Machine
	// SealedPassword is the machine's password as it may be stored. It is needed only if TakesPassword says so.
	SealedPassword string

	// GivenBack lists the minutes of the latest session that have been given back already, rising.
	GivenBack []int64
	// RestoredTo is when a restored backup was taken, or zero if no restore awaits confirmation.
	RestoredTo instant.Instant
	// KeepAlive is needed only if the machine is off, and Fleet only if it is missing and has been before.
	KeepAlive KeepAlivePolicy
	Fleet     FleetLosses
}

// look is a reading being applied, with what the PC knew before it.
type look struct {
	Observed
	before PC
}

func (e Observed) apply(c *change) error {
	l := look{Observed: e, before: c.pc}
	c.extendDeadlineByDowntime()
	if e.Failure != "" {
		c.lookFailed(e.Failure)
		return nil
	}
	c.pc.KnownAt = e.AskedAt
	c.pc.LookFailures = 0
	c.applyReading(l)
	return nil
}

// extendDeadlineByDowntime keeps the time during which nobody was looking from counting against the cloud.
func (c *change) extendDeadlineByDowntime() {
	pc := &c.pc
	downtime := c.Now.Sub(pc.LookAt)
	if pc.DeadlineAt != 0 && pc.LookAt != 0 && downtime > c.Pace.cloudLag() {
		pc.DeadlineAt = pc.DeadlineAt.Add(downtime)
	}
}

func (c *change) lookFailed(failure Failure) {
	pc := &c.pc
	failures := pc.LookFailures + 1
	c.alertIfAccountIsBlocked(failure)
	c.enforceDeadline()
	if failures > maxRetries {
		if pc.Status.InProgress() && pc.Status != Creating {
			c.enterError(failure.Cause())
		} else if pc.Task != "" {
			c.finishTask(Failed, failure.Cause())
		}
	}
	if pc.Status == Deleted {
		return
	}
	pc.LookFailures = failures
	pc.LookAt = c.Now.Add(c.Pace.backoff(failures))
	pc.NextAction = ""

	// The operator pays for a machine that is on, so a stop does not wait for the cloud to describe it.
	mustBeOff := pc.Status == Stopping || pc.Goal == Deleted || pc.FailedCommand == Stop
	mayBeOn := pc.CloudID != "" && pc.ReclaimAt == 0
	if mustBeOff && mayBeOn && pc.SentAction != StopMachine {
		pc.NextAction = StopMachine
	}
}

func (c *change) applyReading(l look) {
	pc := &c.pc
	m := &l.Machine
	if pc.CloudID == "" {
		pc.CloudID = m.ID
	}
	if m.Power == Off && pc.Status == Creating && pc.BootedAt == 0 && m.StoppedAt == 0 {
		m.Power = Busy // It has yet to boot for the first time.
	}
	if m.Power != Missing {
		c.copyMachineFacts(l)
	}
	if pc.Task == Reboot && pc.SentAction == RebootMachine {
		// The process died around the call. A second reboot could cost the customer work, so it counts as done.
		c.finishTask(Succeeded, "")
	}
	awaitingWrite := c.isAwaitingWrite(m.Power)
	if !awaitingWrite {
		c.forgetSentWrite(m.Power)
		c.applyPower(l)
	}
	c.enforceDeadline()
	c.chooseNextStep(l, awaitingWrite)
}

func (c *change) copyMachineFacts(l look) {
	pc := &c.pc
	m := l.Machine
	pc.Misses = 0
	pc.MissingSince = 0
	pc.GoneAt = 0
	if m.Host != "" {
		pc.Host = m.Host
	}
	if l.SealedPassword != "" && TakesPassword(*pc, m) {
		pc.Password = l.SealedPassword
	}
	if m.Power == On || m.Power == Off {
		pc.ReclaimAt = m.ReclaimAt
		pc.DeadmanAt = m.DeadmanAt
		if pc.DeadmanAt <= c.Now {
			pc.DeadmanAt = 0
		}
	}
}

// TakesPassword reports whether a reading's password is to be stored. The cloud may have ignored the password that it
// was given, so what it says at each boot wins.
func TakesPassword(pc PC, m Machine) bool {
	newBoot := m.Power == On && m.bootedAt() != pc.BootedAt
	return pc.Password == "" || newBoot
}

// showsStateBeforeWrite reports whether a reading is what the cloud showed before the last write was sent.
func (c *change) showsStateBeforeWrite(power Power) bool {
	switch c.pc.SentAction {
	case CreateMachine:
		return c.pc.CloudID == ""
	case StartMachine, KeepMachineAlive, RebootMachine:
		return power == Off
	case StopMachine:
		return power == On
	case TerminateMachine:
		return power != Missing
	}
	return false
}

// isAwaitingWrite reports whether the last write has yet to show, and may still do so. Until then a reading proves
// nothing, and no other write is sent.
func (c *change) isAwaitingWrite(power Power) bool {
	wait := c.Pace.cloudLag()
	if c.pc.SentAction == CreateMachine {
		wait = c.Pace.createSearch()
	}
	return c.showsStateBeforeWrite(power) && c.Now < c.pc.SentAt.Add(wait)
}

// forgetSentWrite drops a write whose effect has been seen, or never will be. Two are remembered for longer: a reboot may
// yet pass through off, and machineIsMissing needs to know that a terminate was sent.
func (c *change) forgetSentWrite(power Power) {
	stillNeeded := c.pc.SentAction == RebootMachine || c.pc.SentAction == TerminateMachine
	if c.showsStateBeforeWrite(power) || !stillNeeded {
		c.pc.SentAction = ""
	}
}

func (c *change) applyPower(l look) {
	switch l.Machine.Power {
	case On:
		c.machineIsOn(l)
	case Off:
		c.machineIsOff(l)
	case Missing:
		c.machineIsMissing(l)
	case Broken:
		c.machineIsBroken()
	}
}

func (c *change) machineIsOn(l look) {
	pc := &c.pc
	pc.OffSince = 0
	if l.Machine.bootedAt() != pc.BootedAt {
		c.recordBoot(l)
	}
	bootedToKeepAlive := pc.KeepAliveTries > 0
	if bootedToKeepAlive {
		c.keepAliveSucceeded()
	}
	wasLastSeenOff := l.before.ReclaimAt != 0
	switch {
	case pc.Goal == Running && (pc.Status == Starting || pc.Status == Creating):
		c.beginSession()
	case pc.Status == Stopped && wasLastSeenOff && !bootedToKeepAlive:
		c.logAutomatic(Stop, NoSession) // Someone started it outside cloudpc, and the next step stops it.
	}
}

func (c *change) recordBoot(l look) {
	m := l.Machine
	c.pc.BootedAt = m.bootedAt()
	c.pc.DeadmanAt = 0 // Each boot needs the switch set again.
	c.pc.DeadmanRetryAt = 0
	off, offDuringSession := m.OffSince(c.session.StartedAt, c.Now)
	if offDuringSession && c.session.exists() && off < m.StartedAt {
		c.giveBack(off, m.StartedAt, l.GivenBack) // It was shut down and started again between two looks.
	}
}

func (c *change) machineIsOff(l look) {
	pc := &c.pc
	m := l.Machine
	off, offDuringSession := m.OffSince(c.session.StartedAt, c.Now)
	ofLatestBoot := m.StartedAt == 0 || m.StartedAt >= pc.BootedAt
	if !offDuringSession || !ofLatestBoot {
		// This may be an old reading from before the start, so it ends a session only once it has lasted.
		pc.OffSince = instant.Earliest(pc.OffSince, c.Now)
		if c.isRunning() && c.Now < pc.OffSince.Add(c.Pace.CloudMinutes(2)) {
			return
		}
		off = pc.OffSince
	}
	c.endSessionEarlier(StoppedAtCloud, off, l.GivenBack)
	if c.isRunning() {
		c.stopAutomatically(StoppedAtCloud, off)
	}
	pc.OffSince = 0
	pc.DeadmanRetryAt = 0
	c.resolve(deadmanAlert)
	c.finish(Succeeded, "", Create, Stop)

	// A failed start stays in error, so that the customer learns why. Any other error is over once the machine is off.
	errorIsOver := pc.FailedCommand != Start || pc.Cause == MachineGone
	switch {
	case pc.Goal == Deleted:
	case pc.Status == Starting && l.before.DeadlineAt.Due(c.Now):
		// Downtime does not extend this deadline: whoever asked has long stopped waiting, and must not be charged.
		c.abandonStart(TimedOut)
	case pc.Goal == Running && pc.Status != Starting:
		c.enter(Starting, "")
	case pc.Status == Creating, pc.Status == Stopping:
		c.enter(Stopped, pc.Cause)
	case pc.Status == Error && errorIsOver:
		c.enter(Stopped, "")
	}
}

// machineIsBroken throws away only a machine that has never run, since that has nothing on its disk.
func (c *change) machineIsBroken() {
	if c.pc.Status == Creating && !c.session.exists() {
		c.discardMachine()
		c.enterError(InstallFailed)
	}
}
