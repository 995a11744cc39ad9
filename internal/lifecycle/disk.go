package lifecycle

import (
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// Work on a PC's disk is done in its rounds, like everything else. Beside its own machine a PC may have an image that
// is being made (imaging.go), a copy of its disk (copy.go), and a new machine (newmachine.go). A task (disktask.go), a
// rescue (rescue.go) and the start of a PC that is only an image are all made of these three.

// DiskWork is what a PC has at the cloud besides its machine, and what is being done with its disk.
type DiskWork struct {
	DiskTask
	Imaging
	NewMachine

	// The copy is a finished image of the disk as it is now. Once the machine is gone, it is all that there is.
	CopyName    string `db:"copy_name"`
	CopyCloudID string `db:"copy_cloud_id"`
	// CopiedBootAt is the machine's latest boot before the copy was begun. Any later one outdates the copy.
	CopiedBootAt instant.Instant `db:"copied_boot_at"`
	CopyCheckAt  instant.Instant `db:"copy_check_at"` // when to read it again, once the machine is gone
	// ImageMisses counts the looks in a row that did not find the image which they read.
	ImageMisses int64 `db:"image_misses"`

	// SoldOut says that a boot which would have kept the disk has just found no GPU.
	SoldOut bool `db:"sold_out"`
	// BootingWithoutGPU says that the PC has the account's one boot without a GPU, until its machine is seen off.
	BootingWithoutGPU bool `db:"booting_without_gpu"`
	// ShowsNoGPU says that the cloud shows the small size of such a boot, as it does until the next one with a GPU.
	ShowsNoGPU     bool            `db:"shows_no_gpu"`
	RescueAt       instant.Instant `db:"rescue_at"` // no rescue is tried before this
	RescueFailures int64           `db:"rescue_failures"`
	// AtRiskSince is since when sweeps have found a kept disk near its reclaim, with no copy.
	AtRiskSince instant.Instant `db:"at_risk_since"`

	// FailedTask is the latest task, if it failed and the PC has not run since.
	FailedTask      Command `db:"failed_task"`
	FailedTaskCause Cause   `db:"failed_task_cause"`
	// MayBeErased says that a reinstall which failed may have been done after all, and that the PC has not run since.
	MayBeErased bool `db:"may_be_erased"`
	// A resize that was given up may show until ResizeOpenUntil. The PC then costs ResizeOpenPrice.
	ResizeOpenUntil instant.Instant `db:"resize_open_until"`
	ResizeOpenPrice money.Amount    `db:"resize_open_price"`
}

// WorkReading is what a look shows besides the PC's own machine. A part that could not be read is zero, and is no news:
// it must not keep that machine from being stopped or started.
type WorkReading struct {
	Image      CloudImage
	NewMachine Machine
	WorkError  string // what the cloud said, if a part failed
}

// imageDeadline is how long the cloud may take to make an image, which is as large as the whole disk.
func (p Pace) imageDeadline() time.Duration { return p.CloudMinutes(180) }

// lateWrite is how long after it was sent a write with no answer may still take effect.
func (p Pace) lateWrite() time.Duration { return p.CloudMinutes(2) }

// progressInterval is the gap between looks at work that has taken so long. It grows, since each look adds to the history.
func (p Pace) progressInterval(elapsed time.Duration) time.Duration {
	return min(max(elapsed/2, p.scale(5*time.Second)), p.CloudMinutes(2))
}

// observeDiskWork applies what a look shows of the image and the new machine. It reports whether that was all, because
// the PC's own machine is another one now, or there is none.
func (c *change) observeDiskWork(l look) (done bool) {
	pc := &c.pc
	c.noteCloudError(l.WorkError)
	c.dropRestoredReinstall()
	c.dropCopyIfBooted(l.Machine)
	c.observeImage(l)
	switched := c.observeNewMachine(l.NewMachine)
	if switched {
		return true
	}
	if pc.IsOnlyAnImage() {
		c.observeWithoutMachine(l)
		return true
	}
	if l.Machine.Power == On || l.Machine.Power == Off {
		pc.ShowsNoGPU = l.Machine.isWithoutGPU()
		c.settleOpenResize(l.Machine)
	}
	if l.Machine.Operation == MakingImage && pc.ReclaimAt != 0 {
		c.finishStop() // It calls off a start that was waiting for the image, so the machine has stayed off.
	}
	return false
}

// chooseDiskStep is chooseNextStep while there is work on the disk. It reports whether it has chosen. A machine that
// is on is left to the ordinary rules, which stop it.
func (c *change) chooseDiskStep(l look, awaitingWrite bool) (chosen bool) {
	pc := &c.pc
	m := l.Machine
	if pc.IsOnlyAnImage() {
		c.chooseStepWithoutMachine(l)
		return true
	}
	c.noteReinstallUnderWay(m)
	if m.Power == Off && !awaitingWrite {
		pc.BootingWithoutGPU = false
	}
	if pc.Goal == Deleted || c.isRunning() || awaitingWrite || m.Power == On {
		return false
	}
	if m.Power == Off {
		c.reviewSafetyOfDisk(l)
	}
	pc.NextAction = ""
	switch {
	case pc.NewCloudName != "":
		c.awaitNewMachine(l.NewMachine)
	case c.isHeldUpByImage(l):
		c.awaitImage(l)
	case pc.Task == Reinstall && m.Power == Broken:
		pc.TaskMoves = true // The cloud does not reinstall a machine whose last install failed.
		c.send(BuildMachine)
	case m.Power != Off:
		return false
	case pc.Task.isDiskTask():
		c.continueTask(m)
	default:
		return c.chooseFallback(l)
	}
	return true
}

// send authorises a write.
func (c *change) send(action Action) {
	c.pc.NextAction = action
	c.lookAgainIn(0)
}

// lookAtProgress sets the next look at work that began at an instant, or at a deadline if that comes first.
func (c *change) lookAtProgress(since instant.Instant) {
	at := c.Now.Add(c.Pace.progressInterval(c.Now.Sub(since)))
	for _, deadline := range []instant.Instant{c.pc.DeadlineAt, c.pc.TaskDeadlineAt} {
		if deadline > c.Now {
			at = min(at, deadline)
		}
	}
	c.lookAgainAt(at)
}

// enforceDiskDeadlines ends a task that has taken too long, and a start that has waited too long for an image. The
// machine of such a start is off or not there, so the PC is not in error.
func (c *change) enforceDiskDeadlines() {
	pc := &c.pc
	if pc.TaskDeadlineAt.Due(c.Now) {
		c.failTask(TimedOut)
	}
	if pc.Status != Starting || !pc.DeadlineAt.Due(c.Now) {
		return
	}
	switch {
	case pc.IsOnlyAnImage():
		c.failBuild(TimedOut)
	case pc.ImageName != "":
		c.notify(startFailedNotice, BackingUp.Text())
		pc.WaitingForGPU = false
		c.abandonStart(BackingUp)
	}
}

// giveUpDisk is for a delete. Everything but the PC's own machine goes to the clean-up.
func (c *change) giveUpDisk() {
	pc := &c.pc
	if pc.Task.isDiskTask() {
		c.endTask(Cancelled, Superseded)
	}
	c.discardNewMachine()
	c.discardImageInTheMaking()
	c.endTimeAsImage()
	c.discardCopy()
}

// allowForImaging gives a delete longer, because the cloud terminates no machine until its image is finished.
func (c *change) allowForImaging(orderedAt instant.Instant) {
	if orderedAt != 0 {
		c.pc.DeadlineAt = max(c.pc.DeadlineAt, orderedAt.Add(c.Pace.imageDeadline()))
	}
}

// finishStop is for a PC whose machine is known not to be on, though no reading shows it off.
func (c *change) finishStop() {
	pc := &c.pc
	if pc.Status != Stopping {
		return
	}
	c.finish(Succeeded, "", Stop)
	switch {
	case pc.Goal != Running:
		c.enter(Stopped, pc.Cause)
	case pc.IsOnlyAnImage():
		c.enterStartingFromImage()
	default:
		c.enter(Starting, "")
	}
}

// needsDiskChecked reports whether a PC at rest is due a look on account of its copy, or of a resize that was given up.
func (pc *PC) needsDiskChecked(now instant.Instant) bool {
	if pc.CloudID == "" || pc.IsMachineGone() {
		return pc.isBeingRescued() && pc.CopyCheckAt <= now
	}
	return pc.ResizeOpenUntil.Due(now)
}

// IsDiskWrite reports whether an action makes an image or a new machine, or changes what a machine is made of.
func (a Action) IsDiskWrite() bool {
	return a == MakeImage || a == BuildMachine || a == ResizeMachine || a == ResizeDisk || a == ReinstallMachine
}

// diskWriteClaimed presumes the write sent, in case the process dies before it can report.
func (c *change) diskWriteClaimed(e WriteClaimed) Send {
	switch e.Step.Action {
	case MakeImage:
		return c.orderImage(e.NewCloudName)
	case BuildMachine:
		return c.orderNewMachine(e.NewCloudName)
	case ReinstallMachine:
		return c.orderReinstall()
	}
	return c.orderResize(e.Step.Action)
}

// diskWriteReported drops the report of work that has been given up since. What that made is found by its name.
func (c *change) diskWriteReported(e WriteReported) {
	pc := &c.pc
	action := e.Step.Action
	var isInHand bool
	switch action {
	case MakeImage:
		isInHand = e.MadeName == pc.ImageName && pc.ImageCloudID == ""
	case BuildMachine:
		isInHand = e.MadeName == pc.NewCloudName && pc.NewCloudID == ""
	default:
		isInHand = e.Step.Revision == pc.Revision && action == pc.TaskSent
	}
	if !isInHand {
		return
	}
	pc.KnownAt = c.Now
	pc.NextAction = ""
	c.lookAgainIn(0)
	c.noteCloudError(e.CloudError)
	if e.Failure == Arrears || action == BuildMachine {
		c.alertIfAccountIsBlocked(e.Failure) // A quota of images is no obstacle to other PCs.
	}
	switch action {
	case MakeImage:
		c.imageOrderReported(e)
	case BuildMachine:
		c.newMachineOrderReported(e)
	case ReinstallMachine:
		c.reinstallReported(e.Failure)
	default:
		c.resizeReported(e.Failure)
	}
}

// maxRetriesWhileBusy outlasts the lock that the cloud may hold on a machine for ten minutes.
const maxRetriesWhileBusy = 13

// countDiskFailure paces the next try, and reports whether to give up instead.
func (c *change) countDiskFailure(failure Failure) (giveUp bool) {
	pc := &c.pc
	if failure == NotSent {
		return false
	}
	pc.Failures++
	c.lookAgainIn(c.Pace.backoff(pc.Failures))
	if failure == WrongState {
		return pc.Failures > maxRetriesWhileBusy
	}
	return failure.Final() || pc.Failures > maxRetries
}
