package fleet

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// AcceptedTask is work on a PC's disk that has been recorded. It takes minutes, so no reply waits for it.
type AcceptedTask struct {
	ContainerID int64             `json:"container_id"`
	Task        lifecycle.Command `json:"task"`
	Deadline    instant.Instant   `json:"task_deadline" doc:"When it is given up, unless it has finished."`
}

func (p *Payer) beginTask(pc *lockedPC, by caller.Caller, event lifecycle.Event) (AcceptedTask, error) {
	if _, err := p.command(pc, by, event); err != nil {
		return AcceptedTask{}, err
	}
	return AcceptedTask{ContainerID: pc.PC.ID, Task: pc.PC.Task, Deadline: pc.PC.TaskDeadlineAt}, nil
}

// beginTaskThatMayBoot is beginTask for a reinstall or a change of plan.
func (p *Payer) beginTaskThatMayBoot(pc *lockedPC, by caller.Caller, event lifecycle.Event) (AcceptedTask, error) {
	task, err := p.beginTask(pc, by, event)
	if err != nil {
		return AcceptedTask{}, err
	}
	// This comes second, so that a PC that is running is refused for that. The error rolls the task back.
	return task, checkNotLapsed(p.Tx(), p.User.Balance(), &pc.PC)
}

// checkNotLapsed refuses work that may boot a machine which keep-alive has given up. Each boot puts off the reclaim,
// so an empty wallet could otherwise keep a disk for ever at the operator's cost.
func checkNotLapsed(tx *db.Tx, balance money.Amount, pc *lifecycle.PC) error {
	if balance > 0 || !lifecycle.HasLapsed(balance, lastUsedAt(tx, pc.UserID, pc.ID), tx.Now()) {
		return nil
	}
	refusal := fault.Shortfall(balance, money.Fen)
	refusal.Message = i18n.T("余额已用完，且最近30天没有使用过云电脑，充值后才能重装或更换配置",
		"The balance is used up and no PC has run for 30 days, so a reinstall or a change of plan needs a top-up first")
	return refusal
}

// ImageRequest asks for an image of a stopped PC, for the whole company.
type ImageRequest struct {
	Name        string `json:"name" in:"required,max=50"`
	Description string `json:"description" in:"max=500"`
	MemberID    *int64 `json:"member_id" doc:"Whose PC; by default the caller's own. Only the owner may name 0, which is theirs."`
}

// AcceptedImage is an image that is being made.
type AcceptedImage struct {
	ID     int64       `json:"id"`
	Name   string      `json:"name"`
	Status ImageStatus `json:"status"`
	AcceptedTask
}

// SaveImage records a request for an image of the caller's PC, or of a member's.
func (s *Store) SaveImage(ctx context.Context, by caller.Caller, in ImageRequest) (AcceptedImage, error) {
	memberID := by.MemberID()
	if in.MemberID != nil {
		memberID = *in.MemberID
	}
	if !by.TeamRole().CanManage() || !managesPCOf(by, memberID) {
		return AcceptedImage{}, fault.Forbidden
	}
	return writeForCaller(ctx, s, by, func(p *Payer) (AcceptedImage, error) {
		if err := p.checkRoomForImage(); err != nil {
			return AcceptedImage{}, err
		}
		pc := p.pcOf(memberID)
		if pc == nil {
			return AcceptedImage{}, fault.ContainerNotFound
		}
		cloudName := s.newCloudName(&pc.PC)
		task, err := p.beginTask(pc, by, lifecycle.SaveRequested{CloudName: cloudName, Title: in.Name})
		if err != nil {
			return AcceptedImage{}, err
		}
		id := addImageOf(p.Tx(), &pc.PC, ImageRow{Kind: OwnImage, Name: in.Name, Description: in.Description, CloudName: cloudName})
		return AcceptedImage{ID: id, Name: in.Name, Status: ImageMaking, AcceptedTask: task}, nil
	})
}

// checkRoomForImage counts under the customer's lock, so that two requests cannot both take the last place.
func (p *Payer) checkRoomForImage() error {
	if p.User.MaxImages == 0 {
		return fault.OwnImagesOff
	}
	kept := p.Tx().Int(`SELECT COUNT(*) FROM images WHERE user_id = ? AND kind = 'own' AND status IN ('making', 'available')`, p.User.ID)
	if kept >= p.User.MaxImages {
		return fault.TooManyImages.With(p.User.MaxImages)
	}
	return nil
}

// Reinstallation is a request to erase a stopped PC's disk, and put an image on it.
type Reinstallation struct {
	Confirm bool   `json:"confirm" in:"required" doc:"Must be true."`
	ImageID *int64 `json:"image_id" doc:"By default the image that it was last installed from. 0 is the standard image."`
}

var errReinstallUnconfirmed = fault.Field("confirm", i18n.T("重装会清空磁盘且无法恢复，须为 true 以示确认", "must be true, because the disk is erased for good"))

// ReinstallPC records a reinstall of the caller's PC, which keeps its price.
func (s *Store) ReinstallPC(ctx context.Context, by caller.Caller, in Reinstallation) (AcceptedTask, error) {
	if !in.Confirm {
		return AcceptedTask{}, errReinstallUnconfirmed
	}
	return writeForCaller(ctx, s, by, func(p *Payer) (AcceptedTask, error) {
		pc := p.ownPC(by)
		if pc == nil {
			return AcceptedTask{}, fault.ContainerNotFound
		}
		imageID := pc.PC.ImageID
		if in.ImageID != nil {
			imageID = *in.ImageID
		}
		image, err := imageToReinstall(p.Tx(), &pc.PC, imageID)
		if err != nil {
			return AcceptedTask{}, err
		}
		return p.beginTaskThatMayBoot(pc, by, lifecycle.ReinstallRequested{ImageID: image.ID, ImageCloudID: image.CloudID})
	})
}

// imageToReinstall returns an image that the PC's company may use, and that fits the PC. It is zero for the standard image.
func imageToReinstall(tx *db.Tx, pc *lifecycle.PC, imageID int64) (ImageRow, error) {
	if imageID == 0 {
		return ImageRow{}, nil
	}
	image, err := imageOfCompany(tx, pc.UserID, imageID)
	if err != nil {
		return ImageRow{}, err
	}
	if image.HasZone() && pc.HasZone() && image.Zone != pc.Zone {
		problem := i18n.T("镜像在可用区 %s，而这台云电脑在 %s", "the image is in the zone %s, and the PC is in %s")
		return ImageRow{}, fault.Field("image_id", problem.With(image.Zone, pc.Zone))
	}
	return image, image.checkInstall(pc.Hardware)
}

// DiskStatus is what a customer is shown of work on their PC's disk, and of its safety.
type DiskStatus struct {
	TaskStep        lifecycle.TaskStep `json:"task_step" doc:"Of save_image, reinstall or change_plan: waiting, imaging, building, resizing or reinstalling."`
	TaskProgress    int64              `json:"task_progress" doc:"In per cent. Only the step imaging is measured."`
	TaskStartedAt   instant.Instant    `json:"task_started_at"`
	TaskDeadline    instant.Instant    `json:"task_deadline" doc:"When the task is given up, unless it has finished."`
	FailedTask      string             `json:"failed_task" doc:"The latest of those tasks, if it failed and the PC has not run since."`
	FailedTaskText  string             `json:"failed_task_text" doc:"Why it failed."`
	MayBeErased     bool               `json:"disk_may_be_erased" doc:"A reinstall that failed may have been done after all. Any other failed task has left the files as they were."`
	DiskKept        bool               `json:"disk_kept" doc:"The PC is off, and its files can be vouched for, with a reclaim_at or without."`
	StartsFromImage bool               `json:"starts_from_image" doc:"Its next start builds a new machine with the same files, which takes some minutes and gives it another address."`
}

func diskStatusOf(pc *lifecycle.PC, lang i18n.Lang) DiskStatus {
	step, progress := pc.TaskProgress()
	hasItsFiles := !pc.MayBeErased && pc.Task != lifecycle.Reinstall
	return DiskStatus{
		TaskStep: step, TaskProgress: progress, TaskStartedAt: pc.TaskSince, TaskDeadline: pc.TaskDeadlineAt,
		FailedTask: string(pc.FailedTask), FailedTaskText: pc.FailedTaskCause.Text().In(lang),
		MayBeErased: pc.MayBeErased, DiskKept: pc.CanPromiseDisk() && pc.ReclaimAt != 0 && hasItsFiles, StartsFromImage: pc.IsOnlyAnImage(),
	}
}

// diskStatusColumns are those of a PC c that diskStatusOf needs, in the order of diskStatusFields.
const diskStatusColumns = `c.cloud_id, c.task_since, c.task_deadline_at, c.task_image_name, c.task_writes, c.imaging_name,
	c.imaging_progress, c.new_cloud_name, c.copy_name, c.copy_cloud_id, c.image_misses, c.failed_task, c.failed_task_cause,
	c.may_be_erased`

func diskStatusFields(pc *lifecycle.PC) []any {
	return []any{
		&pc.CloudID, &pc.TaskSince, &pc.TaskDeadlineAt, &pc.TaskImageName, &pc.TaskWrites, &pc.ImageName,
		&pc.ImageProgress, &pc.NewCloudName, &pc.CopyName, &pc.CopyCloudID, &pc.ImageMisses, &pc.FailedTask, &pc.FailedTaskCause,
		&pc.MayBeErased,
	}
}
