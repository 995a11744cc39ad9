package lifecycle

import (
	"strings"

	"cloudpc/internal/instant"
)

// Query says what to ask the cloud about a PC: its machine by id, or by name while no id is known, or nothing.
type Query struct {
	CloudID   string
	CloudName string
	Location  Location
	AskedAt   instant.Instant
	ForStop   bool // a stop waits for the answer

	// Work on the disk adds an image and a new machine, each by id or else by name.
	ImageID, ImageName       string
	NewCloudID, NewCloudName string
}

// Query begins a look at the PC's machine.
func (pc *PC) Query(now instant.Instant) Query {
	imageID, imageName := pc.imageToRead()
	return Query{
		CloudID: pc.CloudID, CloudName: pc.CloudName, Location: pc.Location, AskedAt: now, ForStop: pc.owesStop(),
		ImageID: imageID, ImageName: imageName, NewCloudID: pc.NewCloudID, NewCloudName: pc.NewCloudName,
	}
}

// IsOutdated reports whether the answer to a query must be dropped, because it concerns an earlier machine or because
// something newer is known. That happens when an activity that was given up for dead answers after its successor.
func IsOutdated(q Query, pc PC, now instant.Instant) bool {
	_, imageName := pc.imageToRead()
	otherMachine := q.CloudID != pc.CloudID || q.CloudName != pc.CloudName
	otherWork := q.ImageName != imageName || q.NewCloudName != pc.NewCloudName || q.NewCloudID != pc.NewCloudID
	clockSteppedBack := pc.KnownAt > now
	return otherMachine || otherWork || (q.AskedAt < pc.KnownAt && !clockSteppedBack)
}

// Observed is the result of a look: the answer to a Query that is not outdated, or its failure. Afterwards the PC's
// NextAction is the write to send, and its LookAt is when to look again.
type Observed struct {
	AskedAt    instant.Instant
	Failure    Failure
	CloudError string // what the cloud said, if the look failed
	Machine    Machine
	WorkReading
	// SealedPassword is the machine's password as it may be stored, if the cloud gives one that is not the PC's. The
	// cloud may have ignored the password that it was given, so what it says of a machine that is on wins.
	SealedPassword string

	// GivenBack lists the minutes of the latest session that have been given back already, rising.
	GivenBack []int64
	// RestoredTo is when a restored backup was taken, or zero if no restore awaits confirmation.
	RestoredTo instant.Instant
	// KeepAlive is needed only if the machine is off, and Fleet only if it is missing and has been before.
	KeepAlive KeepAlivePolicy
	Fleet     FleetLosses
	// OtherBootsWithoutGPU says that another PC has the account's one such boot. It is needed only while SoldOut.
	OtherBootsWithoutGPU bool
}

// look is a reading being applied, with what the PC knew before it.
type look struct {
	Observed
	before PC
}

func (e Observed) apply(c *change) error {
	// The workflow and each worker's courier may look at once. Their failures are one try, or a moment's fault would
	// use up all the retries.
	failureIsCounted := e.Failure != "" && c.pc.LookFailures > 0 && e.AskedAt < c.pc.LookAt
	if failureIsCounted {
		return nil
	}
	l := look{Observed: e, before: c.pc}
	c.extendDeadlineByDowntime()
	if e.Failure != "" {
		c.noteCloudError(e.CloudError)
		c.lookFailed(e.Failure)
		return nil
	}
	c.pc.KnownAt = e.AskedAt
	c.pc.LookFailures = 0
	c.applyReading(l)
	return nil
}

// extendDeadlineByDowntime keeps the time during which nobody was looking, or a write waited for its turn, from
// counting against the cloud.
func (c *change) extendDeadlineByDowntime() {
	pc := &c.pc
	downtime := c.Now.Sub(pc.LookAt)
	if pc.LookAt == 0 || downtime <= c.Pace.cloudLag() {
		return
	}
	if pc.DeadlineAt != 0 {
		pc.DeadlineAt = pc.DeadlineAt.Add(downtime)
	}
	c.extendTaskDeadline(downtime)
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
	c.warnIfDiskIsAtRisk()
	c.lookAgainIn(c.Pace.backoff(failures))
	pc.NextAction = ""

	// The operator pays for a machine that is on, so a stop does not wait for the cloud to describe it.
	if pc.owesStop() {
		pc.NextAction = StopMachine
	}
}

func (c *change) applyReading(l look) {
	pc := &c.pc
	m := &l.Machine
	done := c.observeDiskWork(l)
	if done {
		return
	}
	if pc.CloudID == "" && m.ID != "" {
		c.takeNewMachine(m.ID)
	}
	m.Power = powerOf(*m, pc.Status, pc.BootedAt)
	c.setHost(m.Host)
	c.confirmByLook(m.Power, l.AskedAt)
	if m.Power != Missing {
		c.copyMachineFacts(l)
	}
	c.takeBackIfLost(m.Power)
	if pc.Task == Reboot && pc.SentAction == RebootMachine {
		// The process died around the call. A second reboot could cost the customer work, so it counts as done.
		c.finishTask(Succeeded, "")
	}
	awaitingWrite := c.isAwaitingWrite(m.Power)
	if !awaitingWrite {
		c.forgetSentWrite(m.Power)
		c.applyPower(l)
	}
	if pc.DeadlineAt.Due(c.Now) {
		c.noteStateAtDeadline(*m)
	}
	c.enforceDeadline()
	chosen := c.chooseDiskStep(l, awaitingWrite)
	if !chosen {
		c.chooseNextStep(l, awaitingWrite)
	}
}

// noteStateAtDeadline gives staff something to go on when the cloud has refused nothing, and still not finished.
func (c *change) noteStateAtDeadline(m Machine) {
	const opening = "at the deadline the machine was "
	if strings.HasPrefix(c.pc.CloudError, opening) {
		c.pc.CloudError = ""
	}
	c.noteFinding(opening + m.stateName())
}

// noteFinding records what looks have found, with the cloud's last failure before that.
func (c *change) noteFinding(text string) {
	if c.pc.CloudError != "" {
		text += "; before that, " + c.pc.CloudError
	}
	c.noteCloudError(text)
}

// setHost also forgets an address that the cloud no longer gives, since it may be a stranger's by now.
func (c *change) setHost(host string) {
	if host != c.pc.Host && c.pc.Desktop == DesktopReady {
		c.awaitDesktop()
	}
	c.pc.Host = host
}

func (c *change) copyMachineFacts(l look) {
	pc := &c.pc
	m := l.Machine
	pc.learnZone(m)
	pc.Misses = 0
	pc.MissingSince = 0
	if pc.CPUCores == 0 && pc.Task != ChangePlan {
		pc.learnHardware(m) // It was adopted while the cloud showed the size of a start without a GPU.
	}
	if l.SealedPassword != "" && (m.Power == On || pc.Password == "") {
		pc.Password = l.SealedPassword
		if pc.PasswordUnconfirmed {
			c.distrustReset()
		}
	}
	if m.Power == On || m.Power == Off {
		pc.DeadmanAt = m.DeadmanAt
		if pc.DeadmanAt <= c.Now {
			pc.DeadmanAt = 0
		}
	}
}

// showsStateBeforeWrite reports whether a reading is what the cloud showed before the last write was sent.
func (c *change) showsStateBeforeWrite(power Power) bool {
	switch c.pc.SentAction {
	case CreateMachine:
		return c.pc.CloudID == ""
	case StartMachine, KeepMachineAlive, BootWithoutGPU, RebootMachine:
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
	case Busy:
		c.machineIsBusy(l)
	case Broken:
		c.machineIsBroken(l)
	}
}

func (c *change) machineIsOn(l look) {
	pc := &c.pc
	pc.OffSince = 0
	pc.ReclaimAt = 0
	if l.Machine.bootedAt() != pc.BootedAt {
		c.recordBoot(l)
	}
	hasBeenDown := pc.Rebooting || pc.BootedAt != l.before.BootedAt || (pc.BusySince != 0 && pc.Desktop == DesktopUnreachable)
	if c.isRunning() && hasBeenDown {
		c.awaitDesktop()
	}
	c.endBusy()
	bootedToKeepAlive := pc.KeepAliveTries > 0
	if bootedToKeepAlive {
		c.keepAliveSucceeded()
	} else if isNearReclaim(l.before.ReclaimAt, c.Now) {
		c.resolve(keepAliveAlert) // The sweep raises it also for a machine that keep-alive has never tried to boot.
	}
	wasLastSeenOff := l.before.ReclaimAt != 0
	isFitForUse := !pc.PasswordRevoked && !pc.BootingWithoutGPU && !l.Machine.isWithoutGPU()
	switch {
	case pc.Goal == Running && (pc.Status == Starting || pc.Status == Creating) && isFitForUse:
		c.beginSession()
	case pc.Status == Stopped && wasLastSeenOff && !bootedToKeepAlive && pc.TaskSent == "":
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
	off, believed := c.believedStopTime(l)
	if !believed {
		// This may be an old reading from before the start, so it ends a session only once it has lasted.
		pc.OffSince = instant.Earliest(pc.OffSince, c.Now)
		if c.isRunning() && c.Now < pc.OffSince.Add(c.Pace.CloudMinutes(2)) {
			return
		}
		off = c.presumedStopTime(l)
	}
	c.endBusy()
	c.endSessionEarlier(StoppedAtCloud, off, l.GivenBack)
	if c.isRunning() {
		c.stopAutomatically(StoppedAtCloud, off)
	}
	pc.OffSince = 0
	pc.ReclaimAt = l.Machine.ReclaimAt // It is set no sooner, because it also says that the session's end is settled.
	pc.DeadmanRetryAt = 0
	c.resolve(deadmanAlert)
	c.resolve(machineHungAlert)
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

// believedStopTime returns when the customer lost the use of a machine that is off, if the cloud's stop time is that
// of the latest boot.
func (c *change) believedStopTime(l look) (instant.Instant, bool) {
	m := l.Machine
	off, offDuringSession := m.OffSince(c.session.StartedAt, c.Now)
	ofLatestBoot := m.StartedAt == 0 || m.StartedAt >= c.pc.BootedAt
	// An ordinary shutdown is paid for until the machine is off. One that hung is not, nor is a reboot that ends this way.
	if c.wasBusyUntil(off) && (c.pc.Rebooting || c.wasBusyTooLong(off)) {
		off = min(off, c.lastSeenBeforeBusy())
	}
	return off, offDuringSession && ofLatestBoot
}

// presumedStopTime stands in for a stop time that the cloud does not give. A session that a stop has ended keeps its
// end, unless its machine was already in doubt.
func (c *change) presumedStopTime(l look) instant.Instant {
	if c.isRunning() || (l.before.isUnconfirmed() && l.before.ReclaimAt == 0) {
		return c.state().lastSeenInSession()
	}
	return c.pc.OffSince
}

// machineIsBroken throws away only a machine that has never run, since that has nothing on its disk.
func (c *change) machineIsBroken(l look) {
	if c.pc.Status == Creating && !c.session.exists() {
		c.discardMachine()
		c.enterError(InstallFailed)
		return
	}
	c.machineIsBusy(l) // A customer can no more use it than one that hangs.
}
