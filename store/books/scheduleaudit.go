package books

import (
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
)

// checkScheduledSessions takes a customer's sessions, oldest first. It compares a run only with the PC's previous one,
// because a clock that was once weeks ahead rightly meets its runs again.
func checkScheduledSessions(sessions []*auditedSession, report chain.Report) {
	previousOfPC := map[int64]*auditedSession{}
	for _, s := range sessions {
		if s.ScheduledRun == 0 {
			continue
		}
		if s.PlannedEndAt == 0 {
			report(s.UserID, "session %d was started by a schedule, but was given no end", s.ID)
		}
		previous := previousOfPC[s.ContainerID]
		if previous != nil && previous.ScheduledRun == s.ScheduledRun {
			report(s.UserID, "sessions %d and %d were started by the same run of a schedule", previous.ID, s.ID)
		}
		previousOfPC[s.ContainerID] = s
	}
}

// checkSchedules finds the PCs whose schedule would leave them running, never start them again, or start them twice.
func checkSchedules(tx *db.Tx, report chain.Report) {
	err := db.Each(tx, func(pc *lifecycle.PC) error {
		if pc.IsStartedBySchedule() && pc.StopAt == 0 && pc.StopAfterMinutes == 0 {
			report(pc.UserID, "PC %d was started by its schedule, but has no stop timer", pc.ID)
		}
		switch {
		case pc.Week == "" || pc.PausedBy != "":
		case pc.NextRun == 0:
			report(pc.UserID, "PC %d has a schedule, but no next run", pc.ID)
		case pc.NextRun <= pc.UsedRun:
			report(pc.UserID, "the next run of PC %d's schedule has been made already", pc.ID)
		}
		return nil
	}, `SELECT * FROM containers WHERE status <> 'deleted' AND (schedule_week <> '' OR schedule_start <> 0) ORDER BY id`)
	tx.Fail(err)
}
