package lifecycle

import "cloudpc/internal/instant"

// enter moves the PC to a state, with a deadline if it is one in progress, and asks for a look at the machine.
func (c *change) enter(status Status, cause Cause) {
	pc := &c.pc
	if pc.Status == Error && status != Error {
		c.resolve(pcErrorAlert)
	}
	pc.Status = status
	pc.Cause = cause
	pc.ChangedAt = c.Now
	pc.FailedCommand = ""
	pc.WaitingForGPU = false
	pc.Failures = 0
	pc.LookFailures = 0
	pc.OffSince = 0
	switch {
	case status == Creating:
		pc.DeadlineAt = c.Now.Add(c.Pace.createDeadline())
	case status.InProgress():
		pc.DeadlineAt = c.Now.Add(c.Pace.deadline())
	default:
		pc.DeadlineAt = 0
	}
	c.voidNextStep()
}

// voidNextStep voids any step that has been chosen and not yet claimed, and asks for a look now.
func (c *change) voidNextStep() {
	c.pc.Revision++
	c.pc.NextAction = ""
	c.pc.LookAt = c.Now
}

// setGoal sets Stopped or Deleted as the goal, and cancels whatever only made sense for the old one.
func (c *change) setGoal(goal Status) {
	pc := &c.pc
	pc.Goal = goal
	pc.WaitUntil = 0
	pc.StopAt = 0
	pc.StopAfterMinutes = 0
	if pc.Task == Reboot || goal == Deleted {
		c.finish(Cancelled, Superseded, pc.Task)
		pc.Task = ""
	}
	c.finish(Cancelled, Superseded, Start)
}

// stop ends any session at an instant, and sets the machine on its way to off.
func (c *change) stop(cause Cause, at instant.Instant) {
	c.endSession(cause, at)
	c.setGoal(Stopped)
	switch {
	case c.pc.Status == Stopping:
		// It joins the stop in progress.
	case c.pc.CloudID == "":
		// In error, every command tries again what failed. Here that was the create, so even a stop makes a machine.
		c.enter(Creating, "")
	default:
		c.enter(Stopping, cause)
	}
}

// stopAutomatically is a stop that nobody asked for, of which the customer is told.
func (c *change) stopAutomatically(cause Cause, at instant.Instant) {
	c.stop(cause, at)
	c.logAutomatic(Stop, cause)
	if cause == InsufficientBalance {
		c.notify(noFundsNotice)
	} else {
		c.notify(stoppedNotice, cause.Text())
	}
}

// forceStop stops a PC against its customer's will, and tells them.
func (c *change) forceStop(cause Cause, note string) {
	if c.pc.Goal == Running {
		c.notify(forcedNotice, cause.Text())
	}
	c.stop(cause, c.Now)
	c.logCommand(Stop, cause, note)
}

// commandInProgress gives the command that each state in progress is carrying out.
var commandInProgress = map[Status]Command{Creating: Create, Starting: Start, Stopping: Stop, Deleting: Delete}

// enterError fails every pending command, and alerts staff. A stop or a delete goes on being tried behind the error.
func (c *change) enterError(cause Cause) {
	pc := &c.pc
	failedCommand := commandInProgress[pc.Status]
	failures := pc.Failures
	c.finish(Failed, cause, Create, Start, Stop, Delete, pc.Task)
	pc.Task = ""
	if pc.Goal != Deleted {
		c.setGoal(Stopped)
	}
	c.enter(Error, cause)
	pc.FailedCommand = failedCommand
	pc.Failures = failures // The tries that follow go on backing off.
	c.raise(pcErrorAlert, pc.ID, pc.UserID, cause.Text())
}

// abandonStart fails a start whose machine is known to be off, which leaves the PC stopped and not in error.
func (c *change) abandonStart(cause Cause) {
	if c.pc.WaitingForGPU {
		c.notify(waitOverNotice)
	}
	c.finish(Failed, cause, Start)
	c.setGoal(Stopped)
	c.enter(Stopped, cause)
}

// finishTask ends the reboot or the password reset that is owed.
func (c *change) finishTask(status CommandStatus, cause Cause) {
	c.finish(status, cause, c.pc.Task)
	c.pc.Task = ""
	c.pc.Failures = 0
}

// enforceDeadline ends a state in progress whose deadline has passed.
func (c *change) enforceDeadline() {
	if !c.pc.DeadlineAt.Due(c.Now) {
		return
	}
	if c.pc.Status != Creating {
		c.enterError(TimedOut)
		return
	}
	c.finish(Failed, TimedOut, Create, Start, Stop)
	c.discardMachine()
	c.enterDeleted(TimedOut)
	c.notify(createFailedNotice)
}

// discardMachine gives up the machine, or the name under which one may yet appear. That name is never used again.
func (c *change) discardMachine() {
	pc := &c.pc
	if pc.CloudName != "" {
		c.emit(Discard{CloudName: pc.CloudName, CloudID: pc.CloudID})
	}
	pc.CloudName = ""
	pc.CloudID = ""
	pc.Host = ""
	pc.SentAction = ""
	pc.BootedAt = 0
}

// enterDeleted ends the PC's life, after which its customer may create another.
func (c *change) enterDeleted(cause Cause) {
	pc := &c.pc
	c.finish(Succeeded, "", Stop, Delete)
	c.finish(Cancelled, Superseded, KeepAlive)
	c.setGoal(Deleted)
	c.enter(Deleted, cause)
	pc.DeletedAt = c.Now
	pc.Password = ""
	pc.Host = ""
	pc.LookAt = 0
	c.emit(ResolveAllAlerts{})
}
