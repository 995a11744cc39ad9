package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
	"cloudpc/internal/disk/backup"
	"cloudpc/store"
)

// backedUp is what a backup takes from the data folder, beside the database. Temporal's storage is not needed.
var backedUp = []string{"jwt_secret_key", "master_encryption_key", "archive"}

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup FILE", Short: "Write the database, the generated keys and the archives to one file, also while running", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := os.Lstat(args[0]); err == nil {
				return fmt.Errorf("%s exists; a backup never replaces a file", args[0])
			}
			return withStore(cmd.Context(), func(cfg *config.Config, db *store.Store) error { return writeBackup(cmd.Context(), cfg, db, args[0]) })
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
	// The database first: retention writes a file before it removes rows, so none can be missing from both.
	members := map[string]string{backup.Database: filepath.Join(scratch, backup.Database)}
	if err := db.CopyTo(ctx, members[backup.Database], func(string, int64, int64) {}); err != nil {
		return err
	}
	for _, name := range backedUp {
		members[name] = cfg.Path(name)
	}
	if err := backup.Write(path, manifest, members); err != nil {
		return err
	}
	fmt.Printf("Wrote %s. It holds customers' data and any generated keys, so keep it private. Keys that come from the environment are not in it.\n", path)
	return nil
}

func restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restore FILE", Short: "Bring a backup back, into an empty DATA_DIR or DATABASE_URL", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return restore(cmd.Context(), args[0]) },
	}
}

func restore(ctx context.Context, path string) error {
	cfg, err := loadConfig(config.Serve)
	if err != nil {
		return err
	}
	if _, err := os.Stat(cfg.Path(backup.Database)); err == nil {
		return fmt.Errorf("DATA_DIR %s holds a database, which a restore never replaces; stop the server and move the folder aside", cfg.DataDir)
	}
	if err := os.MkdirAll(cfg.DataDir, 0o700); err != nil {
		return fmt.Errorf("DATA_DIR: %w", err)
	}
	scratch, err := os.MkdirTemp(cfg.DataDir, ".restore-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	manifest, err := backup.Extract(path, scratch)
	if err != nil {
		return err
	}
	if config.Mode(manifest.Mode) == config.Demo {
		if cfg, err = demoConfig(cfg.DataDir); err != nil {
			return err
		}
	}
	release, err := cfg.ClaimDataDir()
	if err != nil {
		return err
	}
	defer release()
	if err := installBackup(ctx, cfg, scratch, manifest); err != nil {
		return err
	}
	fmt.Printf("Restored DATA_DIR %s to %s. Start `cloudpc %s` on it. Payouts, terminates and the stopping of unknown machines are held until you run `cloudpc admin confirm-restore`.\n",
		cfg.DataDir, manifest.TakenAt, cfg.Mode)
	return nil
}

// installBackup prepares a backup where it was unpacked, and only then moves it into place.
func installBackup(ctx context.Context, cfg *config.Config, scratch string, manifest backup.Manifest) error {
	staged := *cfg
	staged.DataDir, staged.DatabaseURL = scratch, ""
	if err := staged.LoadKeys(false); err != nil {
		return err
	}
	db, err := openStore(ctx, &staged)
	if err != nil {
		return err
	}
	if err = db.PrepareRestore(ctx, manifest.TakenAt); err == nil && cfg.DatabaseURL != "" {
		err = db.CopyTo(ctx, cfg.DatabaseURL, showProgress())
	}
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	for _, name := range backedUp {
		if err := replace(staged.Path(name), cfg.Path(name)); err != nil {
			return err
		}
	}
	// A journal of the lost database would corrupt this one, and old workflows have nothing to add.
	for _, name := range []string{backup.Database + "-wal", backup.Database + "-shm", "temporal"} {
		err = errors.Join(err, os.RemoveAll(cfg.Path(name)))
	}
	if err != nil || cfg.DatabaseURL != "" {
		return err
	}
	return os.Rename(staged.Database(), cfg.Database())
}

// replace moves a file or folder into place, if there is one. What was there is kept beside it.
func replace(from, to string) error {
	if _, err := os.Stat(from); errors.Is(err, os.ErrNotExist) {
		return nil
	}
	if err := os.Rename(to, fmt.Sprintf("%s.before-restore-%d", to, time.Now().Unix())); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return os.Rename(from, to)
}
