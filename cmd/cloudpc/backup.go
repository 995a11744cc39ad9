package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
	"cloudpc/internal/disk/backup"
	"cloudpc/store"
	"cloudpc/store/books"
)

// backedUp is what a backup takes from the data folder, beside the database. Temporal's storage is not needed.
var backedUp = []string{"jwt_secret_key", "master_encryption_key", "archive"}

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the database, the generated keys and the archives to one file, also while running",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := os.Lstat(args[0]); err == nil {
				return fmt.Errorf("%s exists; a backup never replaces a file", args[0])
			}
			return withStore(cmd.Context(), func(cfg *config.Config, db *store.Store) error {
				return writeBackup(cmd.Context(), cfg, db, args[0])
			})
		},
	}
}

func writeBackup(ctx context.Context, cfg *config.Config, db *store.Store, path string) error {
	scratch, err := os.MkdirTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	manifest := backup.Manifest{Version: currentVersion(), Mode: string(cfg.Mode), TakenAt: db.Now()}
	// The database is copied before the archives. Retention writes an archive before it removes the rows, so in this
	// order no row can be missing from both.
	files := map[string]string{backup.Database: filepath.Join(scratch, backup.Database)}
	if err := db.CopyTo(ctx, files[backup.Database], func(string, int64, int64) {}); err != nil {
		return fmt.Errorf("copying the database: %w", err)
	}
	for _, name := range backedUp {
		files[name] = cfg.Path(name)
	}
	if err := backup.Write(path, manifest, files); err != nil {
		return fmt.Errorf("writing the backup: %w", err)
	}
	fmt.Printf("Wrote %s. It holds customers' data and any generated keys, so keep it private. "+
		"Keys that come from the environment are not in it.\n", path)
	// The dashboard's checklist reads this. The backup is good without it.
	if err := db.RecordJob(ctx, books.BackupJob, true); err != nil {
		slog.Warn("the backup could not be noted in the database", "error", err)
	}
	return nil
}
