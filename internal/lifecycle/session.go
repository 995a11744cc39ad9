package lifecycle

import (
	"slices"

	"cloudpc/internal/billing"
	"cloudpc/internal/instant"
)

// beginSession starts billing a machine that the cloud reports as running, or stops it if it cannot be paid for.
func (c *change) beginSession() {
	pc := &c.pc
	c.finish(Succeeded, "", Create)
	refusal := causeOfLimit[c.refuses(pc.Price, c.Now)]
	if pc.StopAt.Due(c.Now) {
		refusal = StopTimer
	}
	if refusal != "" {
		c.finish(Failed, refusal, Start)
		c.dropFailedStart()
		c.stopAutomatically(refusal, c.Now)
		return
	}
	pc.PasswordUnconfirmed = false
	previous := c.session
	pc.EarlierMinutes += previous.PaidMinutes()
	pc.EarlierCost += previous.Price.Times(previous.PaidMinutes())
	c.session = Session{
		UserID: pc.UserID, MemberID: pc.MemberID, ContainerID: pc.ID, Price: pc.Price,
		MinuteMS: c.Pace.Minutes(1).Milliseconds(), StartedAt: c.Now,
	}
	if pc.IsStartedBySchedule() {
		c.session.ScheduledRun = pc.UsedRun
	}
	c.emit(BeginSession{Previous: previous, New: c.session})
	if pc.StopAfterMinutes != 0 {
		pc.StopAt = c.session.Meter().Begins(pc.StopAfterMinutes)
		pc.StopAfterMinutes = 0
	}
	c.enter(Running, "")
	c.finish(Succeeded, "", Start)
	c.cancelWhatNeedsMachineOff()
	c.resolve(machineHungAlert)
	c.forgetFailedTask()
	c.awaitDesktop()
	c.chargeNextMinute()
}

// cancelWhatNeedsMachineOff ends the commands that a start has overtaken, which would otherwise wait for the next stop.
func (c *change) cancelWhatNeedsMachineOff() {
	c.finish(Cancelled, Superseded, Stop, c.pc.Task)
	c.pc.Task = ""
}

var causeOfLimit = map[billing.Limit]Cause{
	billing.Funds: InsufficientBalance, billing.DailyCap: DailyCap,
	billing.MemberDailyCap: MemberDailyCap, billing.MemberMonthlyCap: MemberMonthlyCap,
}

// SessionDue is for the PC that billing.NextDue has chosen among its wallet's. It charges one minute, or ends the
// session at the instant when a limit was reached, however long ago that was.
type SessionDue struct{}

func (SessionDue) apply(c *change) error {
	session, open := c.state().OpenSession()
	if !open || session.DueAt() > c.Now {
		return nil
	}
	if session.TimerEndsFirst() {
		c.stopAutomatically(c.pc.timerCause(), session.StopAt)
		return nil
	}
	begins := session.NextMinuteAt()
	if c.pc.IdleStopAt.Due(begins) {
		c.stopOrWithdrawWarning()
	}
	if !c.session.IsOpen() {
		return nil
	}
	if limit := c.refuses(session.Price, begins); limit != "" {
		c.stopAutomatically(causeOfLimit[limit], begins)
		return nil
	}
	c.chargeNextMinute()
	return nil
}

func (c *change) chargeNextMinute() {
	s := &c.session
	begins := s.Meter().Begins(s.Charged)
	c.emit(Charge{Minute: s.Charged, Begins: begins, Price: s.Price})
	c.spend(s.Price, begins)
	s.Charged++
}

// recordPlannedEnd copies a new stop timer to the open session. One that was set on a clock stepped back does not
// undo the minutes that have been charged.
func (c *change) recordPlannedEnd(before *State) {
	s := &c.session
	isUnchanged := before.Session.IsOpen() && before.PC.StopAt == c.pc.StopAt
	if !s.IsOpen() || isUnchanged {
		return
	}
	s.PlannedEndAt = c.pc.StopAt
	if s.PlannedEndAt != 0 {
		s.PlannedEndAt = max(s.PlannedEndAt, s.Meter().Begins(s.Charged-1)+1)
	}
}

// endSession stops billing. The end never precedes a minute that has been charged, even if the clock steps back.
func (c *change) endSession(cause Cause, at instant.Instant) {
	s := &c.session
	if !s.IsOpen() {
		return
	}
	lastMinuteBegan := s.Meter().Begins(s.Charged - 1)
	s.EndedAt = max(at, lastMinuteBegan+1)
	s.EndReason = cause
}

// endSessionEarlier moves the end of the latest session back to when its machine turns out to have gone off.
func (c *change) endSessionEarlier(cause Cause, off instant.Instant, alreadyGivenBack []int64) {
	s := &c.session
	if !s.exists() || off <= s.StartedAt {
		return
	}
	if !s.IsOpen() && off >= s.EndedAt {
		return
	}
	c.giveBack(off, c.Now+1, alreadyGivenBack)
	s.EndedAt = off
	s.EndReason = cause
}

// giveBack returns the minutes of the latest session that began from one instant up to, but not at, another.
func (c *change) giveBack(from, to instant.Instant, alreadyGivenBack []int64) {
	s := &c.session
	meter := s.Meter()
	minutes := s.returnableMinutes(meter.Before(from), meter.Before(to), alreadyGivenBack)
	count := int64(len(minutes))
	if count == 0 {
		return
	}
	for _, minute := range minutes {
		c.spend(-s.Price, meter.Begins(minute))
	}
	s.Refunded += count
	c.emit(GiveBack{Minutes: minutes})
	c.emit(Notify{Message: givenBackNotice, Args: []any{count, s.Price.Times(count)}, AboutSession: true})
}

// returnableMinutes lists the minutes from first up to, but not including, end that can be given back. Archived
// minutes stay charged, since the ledger no longer says how much of each was cash.
func (s Session) returnableMinutes(first, end int64, alreadyGivenBack []int64) []int64 {
	var minutes []int64
	for minute := max(first, s.ArchivedCharged); minute < min(end, s.Charged); minute++ {
		if _, found := slices.BinarySearch(alreadyGivenBack, minute); !found {
			minutes = append(minutes, minute)
		}
	}
	return minutes
}
