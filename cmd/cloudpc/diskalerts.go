package main

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"cloudpc/internal/config"
	"cloudpc/internal/disk/space"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/notify"
	"cloudpc/store"
)

// awaitDisk holds up a start that would fail on a full disk, and tells staff meanwhile. A process that exited instead
// would be started again every few seconds, and either tell nobody or tell them each time.
func (s *service) awaitDisk(ctx context.Context) error {
	s.onStop(s.diskAlerts.close)
	needsDisk := s.role == "all" && (s.cfg.DatabaseURL == "" || s.cfg.TemporalAddress == "")
	for needsDisk && ctx.Err() == nil {
		report := s.disk.read()
		if report.Level.TakesWrites() {
			break
		}
		s.diskAlerts.noteOutage(ctx, report)
		sleep(ctx, s.diskAlerts.interval())
	}
	return nil
}

// watchDisk keeps staff told of how DATA_DIR stands. It cannot be a Schedule, because a full disk halts Temporal.
func (s *service) watchDisk(ctx context.Context) error {
	if s.role == "api" {
		return nil // An API alone writes nothing there.
	}
	s.diskAlerts.store = s.store
	s.runInBackground(ctx, func(ctx context.Context) {
		for ctx.Err() == nil {
			s.diskAlerts.update(ctx, s.disk.read())
			sleep(ctx, s.diskAlerts.interval())
		}
	})
	return nil
}

// diskAlerts turns reports on DATA_DIR into alerts. What SQL cannot take now is written after a later report.
type diskAlerts struct {
	cfg   *config.Config
	store *store.Store // nil until the database is open

	recordedLevel space.Level // OK or Low, as SQL has it; empty until this process has written one
	recordedAt    time.Time
	outageSince   instant.Instant // zero unless an outage has yet to be recorded
	outageUntil   instant.Instant // the last report that showed it
	stopSending   func()          // gives up the outage's direct alerts, which are untrue once it ends
	sending       sync.WaitGroup
}

func (a *diskAlerts) update(ctx context.Context, report space.Report) {
	switch {
	case !report.Level.TakesWrites():
		a.noteOutage(ctx, report)
	case a.outageSince != 0 && time.Since(a.outageUntil.Time()) >= a.minute():
		// Waiting a minute makes one outage of a disk that fills and frees by turns.
		a.endOutage(ctx)
	}
	a.recordLevel(ctx, report)
}

func (a *diskAlerts) minute() time.Duration { return lifecycle.Pace(a.cfg.Minute).CloudMinutes(1) }

func (a *diskAlerts) interval() time.Duration { return min(a.minute(), 5*time.Second) }

// close gives up the direct alerts that are still being tried.
func (a *diskAlerts) close() {
	if a.outageSince != 0 {
		a.stopSending()
	}
	a.sending.Wait()
}

func (a *diskAlerts) noteOutage(ctx context.Context, report space.Report) {
	a.outageUntil = instant.Of(time.Now())
	if a.outageSince != 0 {
		return
	}
	a.outageSince = a.outageUntil
	slog.Error("DATA_DIR takes no writes", "error", diskError(a.cfg, report))
	ctx, a.stopSending = context.WithCancel(ctx)
	a.sendDirectly(ctx, report)
}

func (a *diskAlerts) endOutage(ctx context.Context) {
	if err := a.store.RecordDiskOutage(ctx, a.outageSince, a.outageUntil); err != nil {
		slog.Warn("the end of the disk's outage could not be recorded", "error", err)
		return
	}
	slog.Info("DATA_DIR takes writes again")
	a.stopSending()
	a.outageSince = 0
}

func (a *diskAlerts) recordLevel(ctx context.Context, report space.Report) {
	justAboveLow := report.Level == space.OK && !report.Ample()
	neverChecked := report.Size == 0 // A worker with no such folder must not resolve another's alert.
	if neverChecked || (justAboveLow && a.recordedLevel != space.Low) {
		return
	}
	level := space.Low
	if report.Ample() {
		level = space.OK
	}
	figureIsDue := level == space.Low && time.Since(a.recordedAt) >= a.minute()
	if level == a.recordedLevel && !figureIsDue {
		return
	}
	err := a.store.RecordDiskSpace(ctx, space.Report{Level: level, Free: report.Free, Size: report.Size})
	if err == nil {
		a.recordedLevel = level
		a.recordedAt = time.Now()
	} else if report.Level.TakesWrites() && ctx.Err() == nil {
		slog.Warn("the disk's free space could not be recorded", "error", err)
	}
}

var (
	diskFullTitle   = i18n.T("磁盘已满或无法写入", "The disk is full, or cannot be written")
	diskFullContent = i18n.T("DATA_DIR 无法写入（%s），计费和关机可能已停止。请清理或扩容，之后系统会自行恢复。",
		"DATA_DIR takes no writes (%s), so charging and stops may have halted. Free some space, or enlarge the disk; it then recovers by itself.")
)

// sendDirectly passes by the outbox, which needs both SQL and Temporal. Each recipient is tried on its own, so that
// one that hangs holds up no other.
func (a *diskAlerts) sendDirectly(ctx context.Context, report space.Report) {
	m := notify.Message{Kind: "disk_full", Title: diskFullTitle.ZH, Content: diskFullContent.With(report.Cause).ZH, CreatedAt: a.outageSince}
	if a.cfg.AlertWebhook.URL != "" {
		a.deliver(ctx, func() error { return notify.Post(ctx, a.cfg.AlertWebhook, m) })
	}
	db := a.store // A start sets the field while the alert may still be on its way.
	for _, address := range a.cfg.AlertEmails {
		a.deliver(ctx, func() error {
			letter := m
			letter.Letterhead = letterheadIfReadable(ctx, db, a.cfg)
			return notify.Mail(ctx, a.cfg.SMTP, address, letter)
		})
	}
}

// letterheadIfReadable is empty if the database is not open or does not answer, because the alert must go anyway.
func letterheadIfReadable(ctx context.Context, db *store.Store, cfg *config.Config) notify.Letterhead {
	if db == nil {
		return notify.Letterhead{}
	}
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	own, err := db.Brand(ctx)
	if err != nil {
		return notify.Letterhead{}
	}
	return notify.Letterhead{Brand: own, SiteURL: cfg.Payments.PublicURL}
}

// deliver repeats an attempt in the background until it works, cannot work, or the outage ends.
func (a *diskAlerts) deliver(ctx context.Context, attempt func() error) {
	a.sending.Go(func() {
		for ctx.Err() == nil {
			err := attempt()
			if err == nil || ctx.Err() != nil {
				return
			}
			slog.Warn("the alert on the full disk was not delivered", "error", err)
			if notify.Permanent(err) {
				return
			}
			sleep(ctx, a.minute()/2)
		}
	})
}
