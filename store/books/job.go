package books

import (
	"context"
	"time"

	"cloudpc/internal/i18n"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

var jobAlert = messages.Template{
	Kind:  "job_failed",
	Title: i18n.T("定时任务失败", "A scheduled job failed"),
	Content: i18n.T("任务 %s 未能完成，原因见 Temporal 界面。下次运行时会补做。",
		"%s did not finish; the Temporal UI shows why. Its next run makes up for it."),
}

// RecordJob records how a run of a scheduled job ended, and raises or resolves its alert.
func (s *Store) RecordJob(ctx context.Context, name string, ok bool) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		about := messages.About{Name: name}
		if !ok {
			messages.Raise(tx, jobAlert, about, name)
			return nil
		}
		tx.Exec(`INSERT INTO jobs (name, succeeded_at) VALUES (?, ?)
			ON CONFLICT (name) DO UPDATE SET succeeded_at = excluded.succeeded_at`, name, tx.Now())
		messages.Resolve(tx, jobAlert, about)
		return nil
	})
}

// Sweeping reports whether the sweep works, which takes a worker, the cloud's keys and its API. A process that
// has just started counts its start as a success, to give the first sweep time.
func (s *Store) Sweeping(ctx context.Context) (bool, error) {
	openedAt := s.db.OpenedAt()
	return db.Read(ctx, s.db, func(tx *db.Tx) (bool, error) {
		lastSuccess := max(tx.Instant(`SELECT succeeded_at FROM jobs WHERE name = 'sweep'`), openedAt)
		isRecent := tx.Now().Sub(lastSuccess) <= max(tx.Pace().CloudMinutes(5), time.Minute)
		return isRecent && !messages.IsOpen(tx, jobAlert, messages.About{Name: "sweep"}), nil
	})
}
