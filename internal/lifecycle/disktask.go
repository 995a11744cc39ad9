package lifecycle

import (
	"strings"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// A stopped PC can be saved as an image, reinstalled, or changed to another plan. It stays stopped meanwhile, and
// nothing is charged. A start, a hand-over or another task is refused until the task has ended, and a delete cancels it.

// DiskTask is zero unless the PC's Task is one of those three.
type DiskTask struct {
	TaskSince      instant.Instant `db:"task_since"`
	TaskDeadlineAt instant.Instant `db:"task_deadline_at"`
	// TaskMoves says that it is done with a new machine, and not on the PC's own.
	TaskMoves bool `db:"task_moves"`
	// TaskIsRestored says that it comes from a backup, and so may have been done since.
	TaskIsRestored bool `db:"task_is_restored"`

	// The image to save: its name at the cloud, and the one that its customer gave it.
	TaskImageName  string `db:"task_image_name"`
	TaskImageTitle string `db:"task_image_title"`

	// The image to reinstall from: its row, and its id at the cloud.
	TaskSourceID      int64  `db:"task_source_id"`
	TaskSourceCloudID string `db:"task_source_cloud_id"`

	// The plan to change to, at the price that its customer was shown.
	NewGPUType   string       `db:"new_gpu_type"`
	NewCPUCores  int64        `db:"new_cpu_cores"`
	NewMemoryGB  int64        `db:"new_memory_gb"`
	NewStorageGB int64        `db:"new_storage_gb"`
	NewPrice     money.Amount `db:"new_price"`

	// The latest reinstall or resize that may have reached the cloud.
	TaskSent     Action          `db:"task_sent"`
	TaskSentAt   instant.Instant `db:"task_sent_at"`
	TaskAccepted bool            `db:"task_accepted"`  // the cloud has said that it took it
	TaskSeenBusy bool            `db:"task_seen_busy"` // the machine has been seen at work on it
	// TaskWrites counts those that the cloud has not refused.
	TaskWrites int64 `db:"task_writes"`
	// TaskDiskID is the cloud's, of the disk that a resize enlarges.
	TaskDiskID string `db:"task_disk_id"`
	// TaskUndoCause is why a resize is being undone, if it is.
	TaskUndoCause Cause `db:"task_undo_cause"`
}

func (c Command) isDiskTask() bool { return c == SaveImage || c == Reinstall || c == ChangePlan }

func (pc *PC) newHardware() Hardware {
	return Hardware{GPUType: pc.NewGPUType, CPUCores: pc.NewCPUCores, MemoryGB: pc.NewMemoryGB, StorageGB: pc.NewStorageGB}
}

// checkTaskAllows returns the refusal of a command that cannot go beside the task in hand, or nil. A hand-over
// is among them, because its receiver is promised the files and the price that the PC has now.
func (pc *PC) checkTaskAllows(command Command) error {
	waitsForDisk := command == Start || command == ResetPassword || command == HandOver
	if (waitsForDisk && pc.Task.isDiskTask()) || (command.isDiskTask() && pc.Task != "") {
		return fault.TaskInProgress.With(taskText[pc.Task])
	}
	return nil
}

// beginTask refuses a task that could keep the machine from being booted or rescued before the cloud reclaims it.
func (c *change) beginTask(command Command, task DiskTask) error {
	pc := &c.pc
	if err := c.checkAccepts(command); err != nil {
		return err
	}
	task.TaskSince = c.Now
	task.TaskDeadlineAt = c.Now.Add(c.Pace.createDeadline())
	if command == SaveImage || task.TaskMoves {
		task.TaskDeadlineAt = task.TaskDeadlineAt.Add(c.Pace.imageDeadline())
	}
	if task.TaskDeadlineAt > c.latestTaskDeadline(task.TaskDeadlineAt) {
		return fault.ReclaimTooNear.With(c.localTime(pc.ReclaimAt))
	}
	c.discardNewMachine() // It was ordered for a start that has just been given up.
	pc.Task = command
	pc.DiskTask = task
	pc.FailedTask = ""
	pc.FailedTaskCause = ""
	pc.Failures = 0
	pc.LookFailures = 0
	c.voidNextStep()
	c.logCommand(command, Requested, "")
	return nil
}

// latestTaskDeadline brings a deadline forward so far that there is still time for a rescue after it.
func (c *change) latestTaskDeadline(wanted instant.Instant) instant.Instant {
	if c.pc.ReclaimAt == 0 || c.pc.CopyCloudID != "" {
		return wanted
	}
	return min(wanted, c.pc.ReclaimAt.Add(-c.Pace.imageDeadline()))
}

// extendTaskDeadline leaves out a reinstall that has yet to be done: no disk is erased long after that was asked for.
func (c *change) extendTaskDeadline(downtime time.Duration) {
	pc := &c.pc
	if pc.TaskDeadlineAt != 0 && (pc.Task != Reinstall || pc.TaskAccepted) {
		pc.TaskDeadlineAt = max(pc.TaskDeadlineAt, c.latestTaskDeadline(pc.TaskDeadlineAt.Add(downtime)))
	}
}

// isBeingRescued reports whether the PC's machine may not be there for long, or is gone already.
func (pc *PC) isBeingRescued() bool { return pc.CopyName != "" || pc.isMakingCopy() }

// SaveRequested asks for an image of the PC that its customer owns. The store has made its row.
type SaveRequested struct {
	CloudName string
	Title     string
}

func (e SaveRequested) apply(c *change) error {
	return c.beginTask(SaveImage, DiskTask{TaskImageName: e.CloudName, TaskImageTitle: e.Title})
}

// ReinstallRequested asks for the PC's disk to be replaced by an image, which fits it.
type ReinstallRequested struct {
	ImageID      int64
	ImageCloudID string
}

func (e ReinstallRequested) apply(c *change) error {
	return c.beginTask(Reinstall, DiskTask{TaskSourceID: e.ImageID, TaskSourceCloudID: e.ImageCloudID, TaskMoves: c.pc.isBeingRescued()})
}

// PlanChangeRequested asks for other hardware, at its price, with the same files.
type PlanChangeRequested struct {
	Hardware Hardware
	Price    money.Amount
}

// Moves reports whether the change takes a new machine. The cloud resizes no GPU, and a machine that shows the small
// size of a boot without one cannot show that a resize has worked.
func (e PlanChangeRequested) Moves(pc *PC) bool {
	return !strings.EqualFold(e.Hardware.GPUType, pc.GPUType) || pc.isBeingRescued() || pc.ShowsNoGPU || pc.BootingWithoutGPU
}

func (e PlanChangeRequested) apply(c *change) error {
	pc := &c.pc
	to := e.Hardware
	switch {
	case pc.ResizeOpenUntil != 0:
		return fault.TaskInProgress.With(checkingResizeText) // What the PC is made of is not known yet.
	case to.isSameAs(pc.Hardware):
		return fault.SamePlan
	case to.StorageGB < pc.StorageGB:
		return fault.DiskTooSmall.With(to.StorageGB, pc.StorageGB)
	}
	return c.beginTask(ChangePlan, DiskTask{
		TaskMoves: e.Moves(pc), NewPrice: e.Price,
		NewGPUType: to.GPUType, NewCPUCores: to.CPUCores, NewMemoryGB: to.MemoryGB, NewStorageGB: to.StorageGB,
	})
}

// continueTask is for a machine that is off, with no image or new machine on its way.
func (c *change) continueTask(m Machine) {
	pc := &c.pc
	if pc.Task == ChangePlan && m.isWithoutGPU() && pc.TaskWrites == 0 {
		pc.TaskMoves = true
	}
	switch {
	case pc.Task == SaveImage:
		c.send(MakeImage)
	case pc.Task == ChangePlan && pc.TaskMoves && pc.CopyName == "":
		c.beginCopy(m)
	case pc.TaskMoves:
		c.send(BuildMachine)
	case pc.Task == Reinstall:
		c.continueReinstall(m)
	default:
		c.continueResize(m)
	}
}

func (c *change) beginCopy(m Machine) {
	c.pc.CopiedBootAt = m.StartedAt
	c.send(MakeImage)
}

// noteTaskWrite presumes that a reinstall or a resize has reached the cloud, until that refuses it.
func (c *change) noteTaskWrite(action Action) {
	pc := &c.pc
	pc.TaskSent = action
	pc.TaskSentAt = c.Now
	pc.TaskAccepted = false
	pc.TaskSeenBusy = false
	pc.TaskWrites++
}

// taskWriteReported reports whether to give up the write.
func (c *change) taskWriteReported(failure Failure) (giveUp bool) {
	pc := &c.pc
	switch failure {
	case "":
		pc.TaskAccepted = true
		pc.TaskSentAt = c.Now
		pc.Failures = 0
		return false
	case OutcomeUnknown:
		pc.TaskSentAt = c.Now
	default:
		pc.TaskSent = ""
		pc.TaskWrites--
	}
	return c.countDiskFailure(failure)
}

func (c *change) finishChangeOfPlan() {
	pc := &c.pc
	notice := planChangedNotice
	if pc.NewStorageGB > pc.StorageGB {
		notice = planAndDiskChangedNotice
	}
	c.setHardware(pc.newHardware(), pc.NewPrice)
	c.notify(notice, hardwareText(pc.Hardware), pc.Price)
	c.endTask(Succeeded, "")
}

// setHardware changes what the PC is and what it costs together. Its sessions keep their own price.
func (c *change) setHardware(hardware Hardware, price money.Amount) {
	pc := &c.pc
	c.emit(RecordPastHardware{Hardware: pc.Hardware})
	pc.Hardware = hardware
	pc.Price = price
}

// failTask tells the customer what has become of their PC, and staff if there may be something to mend.
func (c *change) failTask(cause Cause) {
	pc := &c.pc
	task := pc.Task
	if !task.isDiskTask() {
		return
	}
	switch {
	case cause == MachineGone: // That has a notice of its own.
	case task == SaveImage:
		c.emit(NotifyAllConcerned{Message: imageNotSavedNotice, Args: []any{pc.TaskImageTitle, cause.Text()}})
	case task == Reinstall && pc.TaskWrites > 0:
		pc.MayBeErased = true
		c.emit(ForgetCertificate{})
		c.notify(reinstallUnsureNotice, cause.Text())
	case task == Reinstall:
		c.notify(notReinstalledNotice, cause.Text())
	default:
		c.notify(planNotChangedNotice, cause.Text(), pc.Price)
	}
	if task == ChangePlan && pc.TaskWrites > 0 {
		pc.ResizeOpenUntil = c.Now.Add(c.Pace.lateWrite())
		pc.ResizeOpenPrice = min(pc.Price, pc.NewPrice)
	}
	if cause != NoGPU && cause != NeedsFullBoot && cause != MachineGone {
		c.raise(diskWorkAlert, pc.ID, pc.UserID, staffTaskText[task].With(staffCauseOf(cause)), quoteCloudError(pc.CloudError))
	}
	pc.FailedTask = task
	pc.FailedTaskCause = cause
	c.endTask(Failed, cause)
}

// endTask never gives up a copy of the disk. The next look does, if it shows the machine there.
func (c *change) endTask(status CommandStatus, cause Cause) {
	pc := &c.pc
	c.discardNewMachine()
	imageCause := cause
	if status == Failed && pc.mayHaveSavedImage() {
		imageCause = ImageUnconfirmed // It may be all that is left of the disk.
	}
	if pc.isMakingOwnImage() {
		c.endImaging()
	}
	switch {
	case status == Succeeded:
		c.resolve(diskWorkAlert)
	case pc.Task == SaveImage:
		c.emit(DiscardImage{CloudName: pc.TaskImageName, Cause: imageCause, CloudError: pc.CloudError})
	}
	c.finish(status, cause, pc.Task)
	pc.Task = ""
	pc.DiskTask = DiskTask{}
	pc.Failures = 0
	c.voidNextStep()
}

// mayHaveSavedImage reports whether the cloud may have taken the order for a save's image, and has not shown it failed.
func (pc *PC) mayHaveSavedImage() bool {
	isOrdered := pc.isMakingOwnImage() && (pc.ImageCloudID != "" || pc.ImageOrderedAt != 0)
	return isOrdered || pc.TaskIsRestored
}

// forgetFailedTask is for a PC that runs again.
func (c *change) forgetFailedTask() {
	if c.pc.FailedTask != "" {
		c.resolve(diskWorkAlert)
	}
	c.pc.FailedTask = ""
	c.pc.FailedTaskCause = ""
	c.pc.MayBeErased = false
}

// TaskStep says what a task is doing.
type TaskStep string

// The steps.
const (
	stepWaiting      TaskStep = "waiting"
	stepImaging      TaskStep = "imaging"
	stepBuilding     TaskStep = "building"
	stepResizing     TaskStep = "resizing"
	stepReinstalling TaskStep = "reinstalling"
)

// TaskProgress returns the step of a task on the disk, and how far the whole has come, in per cent. Only the cloud's
// figure for an image is measured; the other steps stand for fixed shares.
func (pc *PC) TaskProgress() (TaskStep, int64) {
	const imagingShareOfMove = 80
	switch {
	case !pc.Task.isDiskTask():
		return "", 0
	case pc.isMakingOwnImage():
		return stepImaging, min(pc.ImageProgress, 99)
	case pc.Task == SaveImage:
		return stepWaiting, 0
	case pc.Task == ChangePlan && pc.ImageName != "":
		return stepImaging, pc.ImageProgress * imagingShareOfMove / 100
	case pc.NewCloudName != "", pc.Task == ChangePlan && pc.CopyName != "":
		return stepBuilding, imagingShareOfMove
	case pc.TaskWrites == 0:
		return stepWaiting, 0
	case pc.Task == Reinstall:
		return stepReinstalling, 50
	}
	return stepResizing, 50
}
