package lifecycle

import (
	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// CheckFunds returns the refusal for a create or a start that the wallet does not allow, or nil. The daily cap matters
// only to a PC that is to run now.
func (w World) CheckFunds(price money.Amount, runsNow bool) error {
	required := billing.RequiredToStart(w.MinBalance, w.Budget.Threshold, price)
	switch {
	case w.AccountDisabled:
		return fault.AccountDisabled
	case w.Budget.Balance < required:
		return fault.Shortfall(w.Budget.Balance, required)
	case runsNow && w.Budget.CapRefuses(price, w.Now):
		return fault.DailyCapReached.With(w.Budget.Cap)
	}
	return nil
}

func (c *change) checkAccepts(command Command) error {
	if !c.pc.Status.Accepts(command) {
		return fault.InvalidStatus.With(c.pc.Status.Text())
	}
	return nil
}

// CreateRequested is the first event of a PC whose customer has passed CheckFunds.
type CreateRequested struct {
	KeepRunning bool // a new machine boots by itself, and is otherwise stopped
}

func (e CreateRequested) apply(c *change) error {
	c.pc.Goal = Stopped
	if e.KeepRunning {
		c.pc.Goal = Running
	}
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
	if err := c.CheckFunds(pc.Price, true); err != nil {
		return err
	}
	pc.Goal = Running
	if e.StopAfterMinutes != 0 {
		pc.StopAfterMinutes = e.StopAfterMinutes
	}
	if e.WaitMinutes != 0 {
		pc.WaitUntil = max(pc.WaitUntil, c.Now.Add(c.Pace.Minutes(e.WaitMinutes)))
	}
	switch {
	case pc.Status.InProgress():
		// It joins the start in progress, or follows the stop in progress.
	case pc.CloudID == "":
		c.enter(Creating, "") // Its create failed, so that is tried again first.
	default:
		c.enter(Starting, "")
	}
	c.logCommand(Start, Requested, "")
	return nil
}

// StopRequested is a stop by the customer or by staff. It ends billing at once.
type StopRequested struct {
	ByStaff bool
	Note    string
}

func (e StopRequested) apply(c *change) error {
	if err := c.checkAccepts(Stop); err != nil {
		return err
	}
	if e.ByStaff {
		c.forceStop(Forced, e.Note)
		return nil
	}
	c.stop(Requested, c.Now)
	c.logCommand(Stop, Requested, e.Note)
	return nil
}

// ForceStopSignalled is an operator's signal from the Temporal UI. It is dropped unless the PC is starting or running.
type ForceStopSignalled struct{}

func (ForceStopSignalled) apply(c *change) error {
	if c.pc.Status == Starting || c.pc.Status == Running {
		c.forceStop(Forced, "")
	}
	return nil
}

// Suspended makes sure that the PC neither runs nor is about to, as when its account is disabled or refunded.
type Suspended struct{ Cause Cause }

func (e Suspended) apply(c *change) error {
	switch {
	case c.pc.Goal != Running:
	case c.pc.Status == Creating:
		c.setGoal(Stopped) // The cloud cannot stop a machine that it is still making.
	default:
		c.forceStop(e.Cause, "")
	}
	return nil
}

// DeleteRequested is a delete by the customer or by staff. It destroys the disk.
type DeleteRequested struct {
	ByStaff bool
	Note    string
}

func (e DeleteRequested) apply(c *change) error {
	if err := c.checkAccepts(Delete); err != nil {
		return err
	}
	cause := Requested
	if e.ByStaff {
		cause = DeletedByStaff
	}
	if e.ByStaff && c.pc.Goal != Deleted {
		c.notify(deletedNotice, c.pc.Name)
	}
	if c.pc.Status != Deleting {
		c.endSession(cause, c.Now)
		c.finish(Cancelled, Superseded, Create)
		c.setGoal(Deleted)
		c.enter(Deleting, "")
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
	pc.StopAt = e.At
	pc.StopAfterMinutes = e.Minutes
	if c.isRunning() && e.Minutes != 0 {
		pc.StopAt = c.Now.Add(c.Pace.Minutes(e.Minutes))
		pc.StopAfterMinutes = 0
	}
	return nil
}
