package lifecycle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
)

// The same runs as above, with tasks on the disk, sell-outs and the reclaim among the steps. Afterwards a sell-out lasts
// for weeks, and every customer must still get their files back.
func TestNoDiskIsLostWhateverHappens(t *testing.T) {
	seen := &coverage{names: map[string]bool{}}
	for seed := *firstSeed; seed < *firstSeed+(*runs+2)/3; seed++ {
		s := newSite(t, seed, seen)
		s.cloud.bootsWithoutGPU = seed%2 == 0
		for range 2 * stepsPerRun {
			s.takeRandomDiskStep()
		}
		s.cloud.mend()
		s.cloud.mendDisks()
		s.interfering = false
		s.restoredTo = 0
		s.runUntilAtRest()
		s.checkDisks()
		if seed%5 < 2 {
			s.sellOutForWeeks()
		}
	}
	if *runs < defaultRuns {
		return
	}
	for _, name := range []string{
		"BootWithoutGPU", "MakeImage", "BuildMachine", "ResizeMachine", "ResizeDisk", "ReinstallMachine",
		"image_saved", "image_failed", "reinstalled", "reinstall_failed", "plan_changed", "plan_change_failed",
		"disk_work_failed", "partial_resize", "keep_alive_failed", "only an image", "moved", "started from an image",
	} {
		assert.True(t, seen.names[name], "no run came across %s", name)
	}
}

// diskHistory is what a PC's customer may expect of its disk.
type diskHistory struct {
	files files // what its latest session wrote
	// mayBeErased says that a reinstall has been asked for since, and has not been reported as having done nothing.
	mayBeErased, wasMaybeErased bool
	// wasOnlyAnImage says so of the time since its latest session.
	wasOnlyAnImage bool
}

// imageRows stands in for the table of images, by name.
type imageRows map[string]imageFate

type imageFate string

const (
	wanted    imageFate = "wanted"
	discarded imageFate = "discarded"
)

func isCatalogueImage(id string) bool { return strings.HasPrefix(id, "catalogue-") }

func (s *site) takeRandomDiskStep() {
	roll := s.random.IntN(1000)
	switch {
	case len(s.pcs) == 0 || roll >= 500:
		s.takeRandomStep()
	case roll < 4:
		s.cloud.soldOut = s.random.IntN(2) == 0
	case roll < 12:
		s.bringReclaimNear(pick(s.random, s.pcs...))
	case roll < 35:
		s.requestDiskTask(pick(s.random, s.pcs...))
	case roll < 45:
		s.deleteDiscardedImages()
	case roll < 50:
		s.revokePassword(pick(s.random, s.pcs...))
	case roll < 100:
		s.pass(s.cloud.upTo(time.Minute))
	default:
		s.runWorkflowStep(pick(s.random, s.pcs...))
	}
}

// bringReclaimNear stands for days that pass. The last of them pass only if the disk has been rescued.
func (s *site) bringReclaimNear(pc *modelPC) {
	m := s.cloud.byID(pc.PC.CloudID)
	if m == nil || m.Power != lifecycle.Off {
		return
	}
	left := time.Hour + s.cloud.upTo(30*time.Hour)
	if pc.PC.CopyName != "" {
		left = s.cloud.upTo(5 * time.Minute)
	}
	m.ReclaimAt = min(m.ReclaimAt, wholeSecond(s.now().Add(left)))
}

func (s *site) revokePassword(pc *modelPC) {
	if pc.PC.Status == lifecycle.Creating {
		return
	}
	s.chargeDueMinutes()
	s.transact(pc, lifecycle.TakenAway{Cause: lifecycle.MemberDisabled})
}

func (s *site) requestDiskTask(pc *modelPC) {
	s.chargeDueMinutes()
	s.lastID++
	name := fmt.Sprint("own-", s.lastID)
	hardware := lifecycle.Hardware{
		GPUType: pick(s.random, pc.PC.GPUType, pc.PC.GPUType, name), CPUCores: 1 + s.random.Int64N(3), StorageGB: pc.PC.StorageGB + s.random.Int64N(2),
	}
	change := lifecycle.PlanChangeRequested{Hardware: hardware, Price: pick(s.random, 50*money.Fen, 120*money.Fen)}
	event := pick[lifecycle.Event](s.random, change, change, lifecycle.SaveRequested{CloudName: name},
		lifecycle.ReinstallRequested{ImageID: s.lastID, ImageCloudID: fmt.Sprint("catalogue-", s.lastID)})
	if _, err := s.transact(pc, event); err != nil {
		return
	}
	switch event.(type) {
	case lifecycle.SaveRequested:
		s.imageRows[name] = wanted
	case lifecycle.ReinstallRequested:
		pc.disk.wasMaybeErased = pc.disk.mayBeErased
		pc.disk.mayBeErased = true
	}
}

// markRestoredWork does what the store does if a backup has just been restored.
func (s *site) markRestoredWork() {
	if s.restoredTo == 0 {
		return
	}
	for _, pc := range s.pcs {
		pc.PC.TaskIsRestored = pc.PC.TaskSince != 0
		pc.PC.NewIsRestored = pc.PC.NewCloudName != ""
	}
}

func (s *site) deleteDiscardedImages() {
	s.cloud.images = slices.DeleteFunc(s.cloud.images, func(image *image) bool {
		return s.imageRows[image.name] == discarded && s.restoredTo == 0 && s.cloud.stateOf(image) != lifecycle.ImageMaking
	})
}

func (s *site) otherBootsWithoutGPU(pc *modelPC) bool {
	return slices.ContainsFunc(s.pcs, func(other *modelPC) bool { return other != pc && other.PC.BootingWithoutGPU })
}

// carryOutDiskEffect keeps the rows of images, and sets what a customer is told against their disk.
func (s *site) carryOutDiskEffect(pc *modelPC, effect lifecycle.Effect) {
	switch e := effect.(type) {
	case lifecycle.BeginCopy:
		s.imageRows[e.CloudName] = wanted
	case lifecycle.DiscardImage:
		s.imageRows[e.CloudName] = discarded
	case lifecycle.BeginSession:
		s.useDisk(pc)
	case lifecycle.NotifyAllConcerned:
		s.seen.names[e.Message.Kind] = true
		s.checkWording(e.Message, e.Args)
	case lifecycle.RaiseAlert:
		s.countDiskWarning(e.Message)
	case lifecycle.Notify:
		s.countDiskWarning(e.Message)
		s.checkDiskNotice(pc, e.Message)
	case lifecycle.Send:
		s.require(e.Action != lifecycle.ReinstallMachine || pc.disk.mayBeErased, "no disk is erased once it has been used again", &pc.State)
		s.require(e.Action != lifecycle.CreateMachine || pc.disk.files == 0, "a PC that has files is never given an empty machine", &pc.State)
		s.require(!e.Action.IsDiskWrite() || !pc.Session.IsOpen(), "no work is done on the disk of a paying customer", &pc.State)
		s.require(e.Action != lifecycle.BootWithoutGPU || !s.otherBootsWithoutGPU(pc), "one machine at a time boots without a GPU", &pc.State)
	}
}

func (s *site) countDiskWarning(message lifecycle.Message) {
	if slices.Contains([]string{"reclaim", "keep_alive_failed", "machine_gone", "many_missing"}, message.Kind) {
		s.seen.diskWarnings++
	}
}

func (s *site) useDisk(pc *modelPC) {
	s.require(pc.PC.CopyName == "" && pc.PC.NewCloudName == "", "nothing that a session outdates is kept", &pc.State)
	m := s.cloud.byID(pc.PC.CloudID)
	if m == nil {
		return
	}
	isErased := pc.disk.mayBeErased && m.files == 0
	s.require(m.files == pc.disk.files || isErased, "a session begins on the files that the last one left", pc)
	s.require(m.GPUs != 0 || !s.cloudIsHonest || m.Power != lifecycle.On, "no session begins on a boot without a GPU", pc)
	s.seen.names["started from an image"] = s.seen.names["started from an image"] || pc.disk.wasOnlyAnImage
	s.lastID++
	m.files = files(s.lastID)
	pc.disk = diskHistory{files: m.files}
}

func (s *site) checkDiskNotice(pc *modelPC, notice lifecycle.Message) {
	m := s.cloud.byID(pc.PC.CloudID)
	switch {
	case notice.Kind == "reinstall_failed" && strings.Contains(notice.Content.EN, "Nothing on its disk"):
		pc.disk.mayBeErased = pc.disk.wasMaybeErased
	case m == nil:
	case notice.Kind == "reinstalled":
		s.require(m.files == 0 || !s.cloudIsHonest, "a reinstall that is reported has happened", pc)
	case notice.Kind == "plan_changed":
		s.require(m.CPUCores == pc.PC.CPUCores && m.StorageGB == pc.PC.StorageGB, "a change of plan that is reported has happened", pc)
	}
}

// hasFiles reports whether a PC's record leads to the files of its latest session.
func (s *site) hasFiles(pc *lifecycle.PC, want files) bool {
	if m := s.cloud.byID(pc.CloudID); m != nil && m.files == want {
		return true
	}
	return slices.ContainsFunc(s.cloud.images, func(image *image) bool {
		isCopy := image.name == pc.CopyName || (image.name == pc.ImageName && image.name != pc.TaskImageName)
		return isCopy && !image.fails && image.files == want && s.imageRows[image.name] == wanted
	})
}

// checkDiskChange holds after every event. The PC had its files before it if hadFiles.
func (s *site) checkDiskChange(pc *modelPC, before *lifecycle.PC, event lifecycle.Event, hadFiles bool) {
	after := &pc.PC
	if old := s.cloud.byID(before.CloudID); old != nil && after.CloudID != before.CloudID && before.Status != lifecycle.Creating {
		old.isReplaced = true
	}
	observed, _ := event.(lifecycle.Observed)
	hasMoved := before.NewCloudName != "" && after.CloudName == before.NewCloudName
	s.require(!hasMoved || observed.NewMachine.Power == lifecycle.On, "a PC moves only to a machine that is seen running", pc)
	s.seen.names["moved"] = s.seen.names["moved"] || hasMoved
	if after.IsOnlyAnImage() {
		s.seen.names["only an image"] = true
		pc.disk.wasOnlyAnImage = true
	}
	// A machine can be destroyed between a reading that shows it and the event.
	wasJustSeen := hasMoved || (observed.Machine.Power != "" && observed.Machine.Power != lifecycle.Missing)
	isExcused := after.Goal == lifecycle.Deleted || pc.disk.mayBeErased || (wasJustSeen && s.cloud.ends[after.CloudID] != "")
	if hadFiles && pc.disk.files != 0 && !isExcused {
		s.require(s.hasFiles(after, pc.disk.files), "the only copy of a disk is never given up", pc)
	}
	cut, _ := event.(lifecycle.PriceLowered)
	isCut := after.Price == cut.Price && cut.Price < before.Price && cut.Hardware == before.Hardware
	s.require(after.Price == before.Price || after.Hardware != before.Hardware || isCut, "a price changes only with the hardware, or by a cut for it", pc)
	s.require(after.TaskSince == 0 || after.Status == lifecycle.Stopped, "a PC is stopped while a task works on its disk", pc)
}

// checkDisks sets the PCs, once they are at rest, against the machines and images that there are.
func (s *site) checkDisks() {
	s.pass(3 * time.Minute)
	s.runUntilAtRest()
	s.deleteDiscardedImages()
	for _, image := range s.cloud.images {
		isCopy := slices.ContainsFunc(s.pcs, func(pc *modelPC) bool { return pc.PC.CopyName == image.name || pc.PC.ImageName == image.name })
		isOwn := strings.HasPrefix(image.name, "own-") && !image.fails
		s.require(s.imageRows[image.name] == wanted && (isCopy || isOwn), "no image is left over", image)
	}
	for _, pc := range s.pcs {
		p := &pc.PC
		s.require(p.NewCloudName == "" && !p.BootingWithoutGPU, "a PC at rest has one machine, and holds up no other", pc)
		m := s.cloud.byID(p.CloudID)
		if m == nil || m.Power == lifecycle.Broken {
			continue
		}
		s.require(p.CopyName == "" || m.ReclaimAt.Sub(s.now()) <= 48*time.Hour, "a copy is kept only near the reclaim", pc)
		s.require((m.CPUCores == p.CPUCores && m.StorageGB == p.StorageGB) || m.GPUs == 0, "a PC is shown as the machine that it is", pc)
	}
}

// sellOutForWeeks requires that no disk of a paying customer is lost to it, and that nobody hears of it.
func (s *site) sellOutForWeeks() {
	s.chargeDueMinutes()
	s.budget.Balance += 5000 * money.Yuan
	s.budget.Cap = 0
	for id := range s.members {
		member := &s.members[id]
		member.inactive = false
		member.allowance.DailyCap = 0
		member.allowance.MonthlyCap = 0
	}
	s.outdateOutlook()
	for _, pc := range s.pcs {
		s.transact(pc, lifecycle.Suspended{Cause: lifecycle.AccountDisabled})
	}
	s.pass(7 * time.Hour) // A copy that the cloud has denied is read again.
	s.runUntilAtRest()
	pcs := slices.DeleteFunc(slices.Clone(s.pcs), func(pc *modelPC) bool {
		m := s.cloud.byID(pc.PC.CloudID)
		return !pc.PC.IsOnlyAnImage() && (m == nil || m.Power != lifecycle.Off)
	})
	warnings := s.seen.diskWarnings
	balance := s.budget.Balance
	s.cloud.soldOut = true
	for range 2 * 7 * 6 {
		s.pass(4 * time.Hour)
		s.runUntilAtRest()
	}
	s.require(s.seen.diskWarnings == warnings && s.budget.Balance == balance, "a sell-out alarms nobody, and is free", s.pcs)
	s.cloud.soldOut = false
	for _, pc := range pcs {
		s.require(pc.PC.CanPromiseDisk(), "a disk is still promised after a sell-out", pc)
		s.transact(pc, lifecycle.StartRequested{})
		pc.wantsToRun = true
	}
	s.runUntilAtRest()
	for _, pc := range pcs {
		s.require(pc.Session.IsOpen(), "a PC starts after a sell-out", pc)
	}
	s.checkDisks()
}
