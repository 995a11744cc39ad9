package lifecycle

import "time"

// A keep-alive boot needs a GPU. If none is in stock, the machine is booted without one. With a day left and still no
// boot, a copy is made of its disk, and the boots go on being tried. The customer is shown none of this.

// These are on the cloud's clock, and do not scale.
const (
	// rescueLead is how long before the reclaim a copy is made.
	rescueLead = 24 * time.Hour
	// lastCallLead is how near the reclaim must be for a single failed or slow rescue to be worth an alert.
	lastCallLead = 6 * time.Hour
)

// rescueFailuresUntilAlert is how many rescues must fail before staff and the customer are told.
const rescueFailuresUntilAlert = 2

// isWithoutGPU reports whether the machine's latest boot had none. It then shows a small size that is not its own.
func (m Machine) isWithoutGPU() bool { return m.CanStartWithoutGPU && m.GPUs == 0 }

// mayGainFromBootWithoutGPU is false for a machine that such a boot has left as near its reclaim as before. More of them
// would each pass for a keep-alive that worked, and so keep the disk from being rescued.
func (m Machine) mayGainFromBootWithoutGPU() bool {
	wasInVain := m.isWithoutGPU() && isNearReclaim(m.ReclaimAt, m.StoppedAt)
	return m.CanStartWithoutGPU && !wasInVain
}

// reviewSafetyOfDisk is for a look that shows the machine off, with no write on its way.
func (c *change) reviewSafetyOfDisk(l look) {
	pc := &c.pc
	isReclaimFar := pc.ReclaimAt != 0 && !isNearReclaim(pc.ReclaimAt, c.Now)
	if pc.KeepAliveTries > 0 && isReclaimFar && !pc.isBeingRescued() {
		c.keepAliveSucceeded() // It was booted and stopped between two looks, which has also dropped any copy.
	}
	c.dropCopyIfUseless(l.Machine, l.KeepAlive)
}

// chooseFallback is for a machine that is off. It reports whether it has chosen the next step.
func (c *change) chooseFallback(l look) (chosen bool) {
	pc := &c.pc
	soldOut := pc.SoldOut
	pc.SoldOut = false
	startGoesFirst := pc.Status == Starting && !pc.WaitingForGPU
	isKept := isNearReclaim(pc.ReclaimAt, c.Now) && l.KeepAlive.KeepsDisk(c.Budget.Balance, c.Now)
	// An image of a machine that is booting after all would keep it from being stopped.
	lastBootHasShownAt := pc.SentAt.Add(c.Pace.cloudLag())
	switch {
	case startGoesFirst || !isKept:
		return false
	case soldOut && l.Machine.mayGainFromBootWithoutGPU() && !l.OtherBootsWithoutGPU:
		c.send(BootWithoutGPU)
	case !c.isRescueDue():
		return false
	case c.Now < lastBootHasShownAt:
		c.lookAgainAt(lastBootHasShownAt)
	default:
		c.beginCopy(l.Machine)
	}
	return true
}

func (c *change) isRescueDue() bool {
	pc := &c.pc
	return pc.KeepAliveTries > 0 && !pc.isBeingRescued() && pc.ReclaimAt.Add(-rescueLead) <= c.Now && pc.RescueAt <= c.Now
}

// countWaitAsKeepAlive gives a start that waits for a GPU the same fallbacks, since it can wait for a whole day.
func (c *change) countWaitAsKeepAlive() {
	pc := &c.pc
	if pc.CloudID == "" || !isNearReclaim(pc.ReclaimAt, c.Now) || c.Now < pc.KeepAliveAt {
		return
	}
	pc.KeepAliveAt = c.Now.Add(c.Pace.keepAliveRetry())
	pc.KeepAliveTries++
	pc.SoldOut = true
}

func (c *change) beginBootWithoutGPU() {
	c.pc.BootingWithoutGPU = true
	c.finish(Failed, TimedOut, KeepAlive)
	c.emit(LogCommand{Command: KeepAlive, Reason: WithoutGPU, Automatic: true})
}

// bootWithoutGPUFailed goes on waiting for a boot that may have worked, so that no other PC tries one meanwhile.
func (c *change) bootWithoutGPUFailed(failure Failure) {
	if failure == OutcomeUnknown {
		return
	}
	c.forgetClaim(BootWithoutGPU)
	c.keepAliveFailed(failure)
	c.pc.SoldOut = false
}

func (c *change) rescueFailed() {
	pc := &c.pc
	pc.RescueFailures++
	pc.RescueAt = c.Now.Add(c.Pace.keepAliveRetry() * time.Duration(min(pc.RescueFailures, 6)))
	c.warnIfDiskIsAtRisk()
}

func (c *change) forgetFallbacks() {
	c.pc.SoldOut = false
	c.pc.RescueAt = 0
	c.pc.RescueFailures = 0
}

// warnIfDiskIsAtRisk tells staff and the customer once the boots have failed and the rescue is failing too.
func (c *change) warnIfDiskIsAtRisk() {
	pc := &c.pc
	if pc.KeepAliveTries == 0 || pc.ReclaimAt == 0 || pc.CopyName != "" || pc.IsMachineGone() {
		return
	}
	isLastCall := pc.ReclaimAt.Add(-lastCallLead) <= c.Now
	isSlow := pc.ImageName != "" && pc.ImagingSince.Add(c.Pace.CloudMinutes(30)) <= c.Now
	cannotLook := pc.LookFailures > maxRetries
	if pc.RescueFailures >= rescueFailuresUntilAlert || (isLastCall && (pc.RescueFailures > 0 || isSlow || cannotLook)) {
		c.raise(keepAliveAlert, pc.ID, pc.UserID, c.localTime(pc.ReclaimAt), quoteCloudError(pc.CloudError))
		c.warnOfReclaim()
	}
}
