package books

import (
	"context"
	"errors"
	"fmt"

	"cloudpc/internal/instant"
	"cloudpc/store/accounts"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/messages"
)

// Retain moves old ledger and admin-log rows to files under dir, and deletes other old records. No total changes.
// Rows whose chain is broken stay where the audit can see them, and make it fail. The other steps still run.
func (s *Store) Retain(ctx context.Context, dir string) error {
	rules, err := db.Read(ctx, s.db, func(tx *db.Tx) (*settings.Settings, error) { return settings.Of(tx), nil })
	if err != nil {
		return err
	}
	cutoff := s.startOfDaysAgo(rules.LogDays)
	ledgerErr := s.archiveLedgers(ctx, dir, cutoff)
	adminLogErr := s.archiveAdminLog(ctx, dir, s.startOfDaysAgo(rules.AdminLogDays))
	pruneErr := s.db.Update(ctx, func(tx *db.Tx) error {
		prune(tx, cutoff)
		return nil
	})
	return errors.Join(ledgerErr, adminLogErr, pruneErr)
}

func (s *Store) startOfDaysAgo(days int64) instant.Instant {
	return s.today().Add(-int(days)).Start(s.db.Zone())
}

func (s *Store) archiveLedgers(ctx context.Context, dir string, cutoff instant.Instant) error {
	userIDs, err := db.Read(ctx, s.db, func(tx *db.Tx) ([]int64, error) {
		return db.All[int64](tx, `SELECT u.id FROM users u JOIN ledger l ON l.user_id = u.id AND l.seq = u.archived_seq + 1
			WHERE l.created_at < ?`, cutoff), nil
	})
	if err != nil {
		return err
	}
	var problems []error
	for _, userID := range userIDs {
		err := s.archiveInBatches(ctx, func(tx *db.Tx) (int, error) { return archiveLedgerBatch(tx, userID, dir, cutoff) })
		if err != nil {
			problems = append(problems, fmt.Errorf("archiving the ledger of customer %d: %w", userID, err))
		}
	}
	return errors.Join(problems...)
}

func archiveLedgerBatch(tx *db.Tx, userID int64, dir string, cutoff instant.Instant) (moved int, err error) {
	err = fleet.WithPayer(tx, userID, func(payer *fleet.Payer) (err error) {
		moved, err = payer.ArchiveLedger(dir, cutoff)
		return err
	})
	return moved, err
}

func (s *Store) archiveAdminLog(ctx context.Context, dir string, cutoff instant.Instant) error {
	err := s.archiveInBatches(ctx, func(tx *db.Tx) (int, error) { return adminlog.Archive(tx, dir, cutoff) })
	if err != nil {
		return fmt.Errorf("archiving the admin log: %w", err)
	}
	return nil
}

// archiveInBatches runs each batch in a transaction of its own, until one is not full.
func (s *Store) archiveInBatches(ctx context.Context, archiveBatch func(*db.Tx) (moved int, err error)) error {
	for {
		moved, err := db.Write(ctx, s.db, caller.Automatic, archiveBatch)
		if err != nil || moved < chain.ArchiveBatch {
			return err
		}
	}
}

func prune(tx *db.Tx, cutoff instant.Instant) {
	fleet.Prune(tx, cutoff)
	accounts.Prune(tx, cutoff)
	tx.Exec(`DELETE FROM audits WHERE created_at < ?`, cutoff)
	messages.Prune(tx, cutoff)
	tx.PruneIdempotencyKeys()
}
