package store

import (
	"context"
	"fmt"

	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/secret"
	"cloudpc/store/accounts"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

// Contents is what a database holds.
type Contents = db.Contents

// The kinds of contents.
const (
	NoInstallation    = db.NoInstallation
	LiveInstallation  = db.LiveInstallation
	MovedInstallation = db.MovedInstallation // it has been copied to PostgreSQL
)

// Inspect finds out what a database holds. Unlike Open, it needs no key, and creates and migrates nothing.
func Inspect(ctx context.Context, database string) (Contents, error) {
	return db.Inspect(ctx, database)
}

// IsDamaged reports whether an error means that SQLite's file is damaged, or is no database at all.
func IsDamaged(err error) bool { return db.IsDamaged(err) }

// CopyTo copies one snapshot of everything into an empty database, and verifies it before it commits.
// One of the two must be SQLite. If both are, SQLite makes the copy itself.
func (s *Store) CopyTo(ctx context.Context, database string, progress Progress) error {
	return s.db.CopyTo(ctx, database, progress)
}

// MarkMoved makes sure that this database is never served again.
func (s *Store) MarkMoved(ctx context.Context) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.MarkMoved()
		return nil
	})
}

var restoredAlert = messages.Template{
	Kind:  "restored",
	Title: i18n.T("已从备份恢复，等待确认", "A restored backup awaits confirmation"),
	Content: i18n.T("数据恢复到了 %s。退款、销毁机器和停止无主机器已暂停；核对之后请运行 `cloudpc admin confirm-restore`。",
		"The data is as of %s. Payouts, terminates and the stopping of unknown machines are held; check them, and then run `cloudpc admin confirm-restore`."),
}

// PrepareRestore makes a backup taken at an instant safe to serve, although the world has moved on since.
func (s *Store) PrepareRestore(ctx context.Context, takenAt instant.Instant) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.LockInstallation()
		// The gap grows with time, so a second restore of one backup also skips the ids of the first.
		secondsSince := max(tx.Now().Seconds()-takenAt.Seconds(), 0) + 1
		tx.SkipIDs(secondsSince)
		accounts.RevokeAllTokens(tx) // Some of them have been revoked since the backup.
		fleet.PauseSchedules(tx)
		fleet.ProtectRestoredDisks(tx)
		tx.SetRestoredTo(takenAt)
		messages.Raise(tx, restoredAlert, messages.About{}, takenAt)
		logCommandLineAction(tx, "restore", adminlog.Values{"restored_to": takenAt})
		return nil
	})
}

// ConfirmRestore allows again the payouts, terminates and stops of unknown machines that a restore has paused. It reports
// whether there was a restore to confirm.
func (s *Store) ConfirmRestore(ctx context.Context) (bool, error) {
	return adminlog.Write(ctx, s.db, caller.CommandLine, func(tx *db.Tx) (bool, error) {
		if !tx.RestoreUnconfirmed() {
			return false, nil
		}
		tx.SetRestoredTo(0)
		messages.Resolve(tx, restoredAlert, messages.About{})
		logCommandLineAction(tx, "confirm_restore", nil)
		return true, nil
	})
}

// Rekey seals every secret under a new master key, all or nothing. Any Store that is open, this one too, can neither
// read nor seal one afterwards.
func (s *Store) Rekey(ctx context.Context, masterKey string) error {
	newBox, err := secret.NewBox(masterKey)
	if err != nil {
		return fmt.Errorf("reading the new master key: %w", err)
	}
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.LockInstallation()
		tx.BeginKeyRotation(newBox)
		if err := fleet.ResealPasswords(tx, newBox); err != nil {
			return err
		}
		if err := accounts.ResealSecondFactors(tx, newBox); err != nil {
			return err
		}
		logCommandLineAction(tx, "rotate_key", nil)
		return nil
	})
}

// logCommandLineAction puts what the command line did to the installation, which must be locked, in the admin log.
func logCommandLineAction(tx *db.Tx, action string, after adminlog.Values) {
	adminlog.Record(tx, caller.CommandLine, adminlog.Change{Action: action, TargetType: "installation", After: after})
}
