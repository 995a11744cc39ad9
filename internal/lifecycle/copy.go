package lifecycle

import "cloudpc/internal/instant"

// A copy of the disk is given up in three cases only: a look shows the PC's machine there, a new machine that was built
// from it has been seen running, or the PC is deleted. If the machine goes first, the PC is only an image. It stays
// stopped, and its next start builds a machine.

// IsOnlyAnImage reports whether the PC's machine is gone, and its disk is kept as an image.
func (pc *PC) IsOnlyAnImage() bool { return pc.CloudID == "" && pc.CopyCloudID != "" }

// HoldsCopy reports whether the PC's disk outlasts its machine, as far as the latest look could tell.
func (pc *PC) HoldsCopy() bool { return pc.CopyCloudID != "" && pc.ImageMisses == 0 }

// checkCopyLater keeps a PC from promising a disk whose image has been deleted, or calling one lost that is back.
func (c *change) checkCopyLater() { c.pc.CopyCheckAt = c.Now.Add(c.Pace.CloudMinutes(6 * 60)) }

// dropCopyIfBooted also drops a machine that was built from the copy. A move then begins again.
func (c *change) dropCopyIfBooted(m Machine) {
	pc := &c.pc
	hasCopy := pc.CopyName != "" || pc.isMakingCopy()
	hasBooted := m.Power == On || (m.Power == Off && m.StartedAt > pc.CopiedBootAt)
	if !hasCopy || !hasBooted {
		return
	}
	if pc.CopyName != "" && pc.BootingWithoutGPU && m.isWithoutGPU() {
		c.keepCopyThroughBoot(m)
		return
	}
	c.discardNewMachine()
	c.discardCopy()
	if pc.isMakingCopy() {
		c.discardImageInTheMaking()
	}
}

// keepCopyThroughBoot is for our own boot without a GPU. Nobody works on that, so the copy still has the files, and
// the boot may not have put off the reclaim. dropCopyIfUseless decides once the machine is off again.
func (c *change) keepCopyThroughBoot(m Machine) {
	c.pc.CopiedBootAt = m.StartedAt
	if m.Power == Off {
		c.keepAliveSucceeded() // It was booted and stopped between two looks.
	}
}

// dropCopyIfUseless is for a machine that is off. The copy of a move that has failed stays if it may serve as a rescue.
// That of a rescue stays until a boot, since the date of the reclaim may only be reckoned from the cloud's stop time.
// After a boot without a GPU it stays until the cloud itself gives a later date.
func (c *change) dropCopyIfUseless(m Machine, policy KeepAlivePolicy) {
	pc := &c.pc
	mayServeAsRescue := isNearReclaim(pc.ReclaimAt, c.Now) && policy.KeepsDisk(c.Budget.Balance, c.Now)
	isRenewalUnseen := m.isWithoutGPU() && (m.ReclaimIsReckoned || isNearReclaim(pc.ReclaimAt, c.Now))
	isNeeded := pc.Task == ChangePlan || pc.KeepAliveTries > 0 || mayServeAsRescue || isRenewalUnseen
	hasVanished := pc.ImageName == "" && pc.ImageMisses == missesUntilGone && pc.NewCloudName == ""
	if !isNeeded || hasVanished {
		c.discardCopy()
	}
	if !isNeeded && pc.isMakingCopy() {
		c.discardImageInTheMaking()
	}
}

func (c *change) discardCopy() {
	pc := &c.pc
	if pc.CopyName == "" {
		return
	}
	c.emit(DiscardImage{CloudName: pc.CopyName})
	pc.CopyName = ""
	pc.CopyCloudID = ""
	pc.ImageMisses = 0
}

// fallBackOnCopy is for a machine that is missing. It reports whether a copy keeps that from being a loss, or may yet.
func (c *change) fallBackOnCopy(l look) bool {
	pc := &c.pc
	if pc.Misses >= missesUntilGone {
		pc.BootingWithoutGPU = false
	}
	if pc.isBeingRescued() {
		c.checkCopyLater()
	}
	switch {
	case pc.isMakingCopy():
		return pc.ImageMisses < missesUntilGone && !c.isImageOverdue()
	case pc.CopyCloudID == "":
		return false
	case pc.ImageName != "":
		return true // The look has read the customer's own image, and not the copy.
	}
	_, nameRead := l.before.imageToRead()
	copyIsThere := nameRead == pc.CopyName && l.Image.State == ImageAvailable
	if copyIsThere && (pc.ReclaimAt.Due(c.Now) || pc.Misses >= missesUntilGone) {
		c.becomeOnlyAnImage()
		return true
	}
	return pc.ImageMisses < missesUntilGone
}

// becomeOnlyAnImage leaves ReclaimAt set, since that also says that the end of the latest session is settled.
func (c *change) becomeOnlyAnImage() {
	pc := &c.pc
	c.leaveMachine()
	c.emit(RecordPastHardware{Hardware: pc.Hardware})
	pc.ReclaimAt = instant.Earliest(pc.ReclaimAt, c.Now)
	switch {
	case pc.Status == Error:
		c.enter(Stopped, "")
	case pc.Status == Starting && !pc.DeadlineAt.Due(c.Now):
		pc.DeadlineAt = max(pc.DeadlineAt, c.Now.Add(c.Pace.createDeadline()))
	}
}

// endTimeAsImage records that the PC has had no hardware since its machine went, so that no plan bears that time's cost.
func (c *change) endTimeAsImage() {
	if c.pc.IsOnlyAnImage() {
		c.emit(RecordPastHardware{})
	}
}

// leaveMachine hands the PC's machine to the clean-up, and forgets all that concerned it.
func (c *change) leaveMachine() {
	pc := &c.pc
	c.discardMachine()
	c.repeatUnconfirmedReset()
	pc.DeadmanAt = 0
	pc.DeadmanRetryAt = 0
	pc.Misses = 0
	pc.MissingSince = 0
	pc.OffSince = 0
	pc.ContactLost = false
	pc.Failures = 0
	pc.KeepAliveAt = 0
	pc.KeepAliveTries = 0
	pc.BootingWithoutGPU = false
	pc.ShowsNoGPU = false
	pc.ResizeOpenUntil = 0
	c.forgetFallbacks()
	c.finish(Cancelled, Superseded, KeepAlive)
	c.resolve(keepAliveAlert)
	c.resolve(machineHungAlert)
	c.resolve(revokedPasswordAlert)
}

// observeWithoutMachine treats the copy as it would the machine: the PC is lost once several looks have missed it.
// Even then the copy stays on record, in case it shows again.
func (c *change) observeWithoutMachine(l look) {
	pc := &c.pc
	switch l.Image.State {
	case ImageAvailable:
		pc.Misses = 0
		pc.MissingSince = 0
		pc.ContactLost = false
		if pc.Status == Error {
			c.enter(Stopped, "")
		}
	case ImageMissing, ImageUnusable:
		c.countMiss()
		c.enterErrorIfGone(l)
	}
	if pc.Status == Starting && pc.NewCloudName == "" && l.before.DeadlineAt.Due(c.Now) {
		c.abandonStart(TimedOut) // As for any start, downtime does not extend this deadline.
	}
	c.enforceDeadline()
	c.chooseStepWithoutMachine(l)
}

func (c *change) chooseStepWithoutMachine(l look) {
	pc := &c.pc
	c.checkCopyLater()
	c.finishWhatNeedsNoMachine()
	wantsMachine := pc.Status == Starting || pc.Task.isDiskTask()
	if !wantsMachine {
		c.discardNewMachine()
	}
	pc.NextAction = ""
	switch {
	case pc.NewCloudName != "":
		c.awaitNewMachine(l.NewMachine)
	case wantsMachine && (pc.Misses == 0 || pc.Task == Reinstall):
		c.send(BuildMachine)
	case pc.Misses > 0 && !pc.IsMachineGone():
		c.lookAgainIn(c.Pace.CloudMinutes(1) / 2)
	default:
		c.lookAgainAt(0)
		pc.Failures = 0
	}
}

// finishWhatNeedsNoMachine ends a stop, and a reset of the password. An image may hold the old password, so the
// machine that is built from it gets a new one before its first session.
func (c *change) finishWhatNeedsNoMachine() {
	pc := &c.pc
	if pc.Task == ResetPassword {
		pc.PasswordRevoked = true
		pc.Task = ""
	}
	c.finish(Succeeded, "", Stop, ResetPassword)
	c.finishStop()
}

func (c *change) enterStartingFromImage() {
	c.enter(Starting, "")
	c.pc.DeadlineAt = c.Now.Add(c.Pace.createDeadline())
}
