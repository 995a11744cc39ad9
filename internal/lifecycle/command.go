package lifecycle

import (
	"cmp"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// CheckFunds returns the refusal for a create or a start that the wallet does not allow, or nil. The caps matter
// only to a PC that is to run now.
func (w World) CheckFunds(price money.Amount, runsNow bool) error {
	required := billing.RequiredToStart(w.MinBalance, w.Budget.Threshold, price)
	switch {
	case w.AccountDisabled:
		return fault.AccountDisabled
	case w.MemberInactive:
		return fault.MemberInactive
	case w.Budget.Balance < required:
		return fault.Shortfall(w.shownBalance(), required)
	case runsNow:
		return w.CapError(causeOfLimit[w.refuses(price, w.Now)])
	}
	return nil
}

// shownBalance is the balance that a refusal may name.
func (w World) shownBalance() money.Amount {
	if w.HidesWallet {
		return w.Allowance.Left(w.Budget.CapLeft(w.Budget.Balance, w.Now), w.Now)
	}
	return w.Budget.Balance
}

// CapError is the answer to a start that a cap refuses. It is nil for any other cause.
func (w World) CapError(cause Cause) error {
	switch cause {
	case DailyCap:
		return fault.DailyCapReached.With(w.Budget.Cap)
	case MemberDailyCap:
		return fault.MemberDailyCapReached.With(w.Allowance.DailyCap)
	case MemberMonthlyCap:
		return fault.MemberMonthlyCapReached.With(w.Allowance.MonthlyCap)
	}
	return nil
}

func (c *change) checkAccepts(command Command) error {
	status := c.pc.Status
	if c.pc.Goal == Deleted {
		status = Deleting // A delete is never called off, not even while it is in error.
	}
	if !status.Accepts(command) {
		return fault.InvalidStatus.With(status.Text())
	}
	return c.pc.checkTaskAllows(command)
}

// CommandError is the answer to a command that the cloud has made fail.
func CommandError(pc *PC, command Command, cause Cause) error {
	failure := fault.Cloud.With(cause.TextFor(command))
	if cause == NoGPU {
		failure = fault.NoGPU.With(cause.Text())
	}
	if command == Delete {
		failure = fault.Cloud.With(CauseText(Error, Deleted, cause))
	}
	failure.Data = map[string]any{"container_id": pc.ID, "status": pc.Status, "cause": cause}
	return failure
}

func (c *change) allowWaitForGPU(minutes int64) {
	if minutes != 0 {
		c.pc.WaitUntil = max(c.pc.WaitUntil, c.Now.Add(c.Pace.Minutes(minutes)))
	}
}

// CreateRequested is the first event of a PC whose customer has passed CheckFunds.
type CreateRequested struct {
	KeepRunning bool  // a new machine boots by itself, and is otherwise stopped
	WaitMinutes int64 // how long to keep trying if no GPU is in stock
}

func (e CreateRequested) apply(c *change) error {
	c.pc.Goal = Stopped
	if e.KeepRunning {
		c.setGoalRunning()
	}
	c.allowWaitForGPU(e.WaitMinutes)
	c.enter(Creating, "")
	c.logCommand(Create, Requested, "")
	return nil
}

// Adopted is the first event of a PC that staff have made from an orphan. It is stopping until a look shows it off.
type Adopted struct{}

func (Adopted) apply(c *change) error {
	c.pc.Goal = Stopped
	c.enter(Stopping, "")
	c.logCommand(Create, "", c.pc.CloudID)
	return nil
}

// StartRequested is the customer's start.
type StartRequested struct {
	WaitMinutes      int64 // how long to keep trying if no GPU is in stock
	StopAfterMinutes int64 // a stop timer that starts with the session
}

func (e StartRequested) apply(c *change) error {
	pc := &c.pc
	if err := c.checkAccepts(Start); err != nil {
		return err
	}
	if pc.IsMachineGone() {
		return CommandError(pc, Start, MachineGone) // The sweep notices if it comes back.
	}
	if err := c.CheckFunds(pc.Price, true); err != nil {
		return err
	}
	c.setGoalRunning()
	if e.StopAfterMinutes != 0 {
		pc.StopAfterMinutes = e.StopAfterMinutes
	}
	c.allowWaitForGPU(e.WaitMinutes)
	c.enterStartingOrCreating()
	c.logCommand(Start, Requested, "")
	return nil
}

func (c *change) enterStartingOrCreating() {
	switch {
	case c.pc.Status.InProgress():
		// It joins the start in progress, or follows the stop in progress.
	case c.pc.IsOnlyAnImage():
		c.enterStartingFromImage()
	case c.pc.CloudID == "":
		c.enter(Creating, "") // Its create failed, so that is tried again first.
	default:
		c.enter(Starting, "")
	}
}

// StopRequested is a stop by whoever has the PC, by a manager or by staff. It ends billing at once.
type StopRequested struct {
	ByStaff   bool
	ByManager bool // the owner or a manager, for somebody else's PC
	Note      string
	// EvenIfCreating takes the stop for a PC that is being created to run, which the released routes refuse.
	EvenIfCreating bool
}

func (e StopRequested) cause() Cause {
	switch {
	case e.ByStaff:
		return Forced
	case e.ByManager:
		return StoppedByManager
	}
	return Requested
}

func (e StopRequested) apply(c *change) error {
	cause := e.cause()
	if e.EvenIfCreating && c.pc.Status == Creating && c.pc.Goal == Running {
		c.stopNewMachine(cause, e.Note)
		return nil
	}
	if err := c.checkAccepts(Stop); err != nil {
		return err
	}
	switch {
	case c.pc.LacksMachine():
		c.logCommand(Stop, cause, e.Note)
		c.finish(Succeeded, "", Stop) // There is nothing to stop, and the error stays to say why.
	case e.ByStaff:
		c.forceStop(cause, e.Note)
	default:
		c.stop(cause, c.Now)
		c.logCommand(Stop, cause, e.Note)
	}
	return nil
}

// ForceStopSignalled is an operator's signal from the Temporal UI.
type ForceStopSignalled struct {
	// Start and SessionID say what it was sent to. Either may be zero, for whichever there is.
	Start     int64
	SessionID int64
	Note      string
}

// AppliesTo reports whether the PC is running or about to, and is still at what the signal was sent to. Otherwise the
// signal is dropped.
func (e ForceStopSignalled) AppliesTo(s State) bool {
	sameStart := e.Start == 0 || e.Start == s.PC.Starts
	sameSession := e.SessionID == 0 || (e.SessionID == s.Session.ID && s.Session.IsOpen())
	return sameStart && sameSession && s.PC.Goal == Running
}

func (e ForceStopSignalled) apply(c *change) error {
	if !e.AppliesTo(*c.state()) {
		return nil
	}
	if c.pc.Status != Creating {
		c.forceStop(Forced, e.Note)
		return nil
	}
	c.stopNewMachine(Forced, e.Note)
	return nil
}

// stopNewMachine is a stop of a PC that is being created to run.
func (c *change) stopNewMachine(cause Cause, note string) {
	if cause == Forced {
		c.notify(forcedNotice, cause.Text())
	}
	c.keepNewMachineFromRunning()
	c.logCommand(Stop, cause, note)
	if c.pc.LacksMachine() {
		c.finish(Succeeded, "", Stop)
	}
}

// Suspended makes sure that the PC neither runs nor is about to, as when its account is disabled or refunded.
type Suspended struct{ Cause Cause }

func (e Suspended) apply(c *change) error {
	c.pauseScheduleIfRefunded(e.Cause)
	switch {
	case c.pc.Status == Creating:
		c.keepNewMachineFromRunning()
	case c.pc.Goal == Running:
		c.forceStop(e.Cause, "")
	}
	return nil
}

// keepNewMachineFromRunning stands in for a stop, which the cloud does not take for a machine that it is still making.
func (c *change) keepNewMachineFromRunning() {
	c.setGoal(Stopped)
	if c.pc.WaitingForGPU && c.pc.CloudName == "" {
		c.enterError(NoGPU) // The wait ends, so that no machine is ordered.
	}
}

// DeleteRequested is a delete by whoever has the PC, by a manager or by staff. It destroys the disk.
type DeleteRequested struct {
	ByStaff   bool
	ByManager bool // the owner or a manager, for somebody else's PC
	Note      string
	cause     Cause // of a delete that the rules themselves decide on
}

func (e DeleteRequested) apply(c *change) error {
	if err := c.checkAccepts(Delete); err != nil {
		return err
	}
	cause := cmp.Or(e.cause, Requested)
	switch {
	case e.ByStaff:
		cause = DeletedByStaff
	case e.ByManager:
		cause = DeletedByManager
	}
	if e.ByStaff && c.pc.Goal != Deleted {
		c.notify(deletedNotice, c.pc.Name)
	}
	if c.pc.Status != Deleting {
		imageOrderedAt := c.pc.ImageOrderedAt
		c.endSession(cause, c.Now)
		c.finish(Cancelled, Superseded, Create)
		c.setGoal(Deleted)
		c.enter(Deleting, "")
		c.allowForImaging(imageOrderedAt)
	}
	c.logCommand(Delete, cause, e.Note)
	return nil
}

// TaskRequested asks for Reboot or ResetPassword, which change no state. A repeat joins the task that is owed.
type TaskRequested struct{ Task Command }

func (e TaskRequested) apply(c *change) error {
	pc := &c.pc
	if err := c.checkAccepts(e.Task); err != nil {
		return err
	}
	if pc.Task != e.Task {
		c.finish(Cancelled, Superseded, pc.Task)
		pc.Task = e.Task
		pc.Failures = 0
		pc.LookFailures = 0
		if pc.SentAction == RebootMachine {
			pc.SentAction = "" // An earlier reboot must not pass for this one.
		}
		c.voidNextStep()
	}
	c.logCommand(e.Task, Requested, "")
	return nil
}

// TimerSet sets the stop timer of a PC that is running or on its way there: to so many minutes of running from now on,
// or to a time. With neither, it clears the timer.
type TimerSet struct {
	Minutes int64
	At      instant.Instant
}

func (e TimerSet) apply(c *change) error {
	pc := &c.pc
	switch {
	case e.At != 0 && e.Minutes != 0:
		return fault.Field("stop_at", i18n.T("不能与 stop_after_minutes 同时填写", "cannot be given together with stop_after_minutes"))
	case e.At.Due(c.Now):
		return fault.Field("stop_at", i18n.T("必须晚于当前时间", "must be in the future"))
	case pc.Goal != Running && e != TimerSet{}:
		return fault.InvalidStatus.With(pc.Status.Text())
	}
	if err := c.checkKeepsAnEnd(e); err != nil {
		return err
	}
	if c.session.WarnedOf == billing.StopTimer {
		c.session.WarnedOf = "" // The warning named the old time.
	}
	pc.StopAt = e.At
	pc.StopAfterMinutes = e.Minutes
	if c.isRunning() && e.Minutes != 0 {
		pc.StopAt = c.Now.Add(c.Pace.Minutes(e.Minutes))
		pc.StopAfterMinutes = 0
	}
	return nil
}
