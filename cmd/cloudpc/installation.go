package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"cloudpc/internal/config"
	"cloudpc/store"
)

// installationConfig reads the settings of whichever mode made the data folder.
func installationConfig() (*config.Config, error) {
	cfg, err := loadConfig(config.Serve)
	if err == nil && cfg.StoredMode() == config.Demo {
		return demoConfig(cfg.DataDir)
	}
	return cfg, err
}

// demoConfig reads the demo's settings for a data folder that need not be the demo's default one.
func demoConfig(dataDir string) (*config.Config, error) {
	cfg, err := loadConfig(config.Demo)
	if err == nil {
		cfg.DataDir = dataDir
	}
	return cfg, err
}

// requireDatabase is refuseLostDatabase for a command that has nothing to do before the first start.
func requireDatabase(ctx context.Context, cfg *config.Config) error {
	if err := refuseLostDatabase(ctx, cfg); err != nil {
		return err
	}
	if _, err := os.Stat(cfg.Database()); cfg.DatabaseURL == "" && err != nil {
		return fmt.Errorf("there is no database at %s; set DATA_DIR (the demo's is ./data-demo) or DATABASE_URL", cfg.Database())
	}
	return nil
}

// keepCommentAsMasterKey lets an installation start that the first release made with a comment as its master key. A
// new one gets a real key.
func keepCommentAsMasterKey(ctx context.Context, cfg *config.Config) error {
	comment := cfg.CommentAsMasterKey()
	if comment == "" {
		return nil
	}
	contents, err := store.Inspect(ctx, cfg.Database())
	if err != nil {
		return databaseError(cfg, err)
	}
	if contents != store.NoInstallation {
		cfg.MasterKey = comment
		slog.Warn("MASTER_ENCRYPTION_KEY has no value and no file, so the comment after it is tried as the key, " +
			"as the first release used it; " + config.CommentKeyRemedy)
	}
	return nil
}

func useStore(ctx context.Context, cfg *config.Config, use func(*store.Store) error) error {
	if err := cfg.LoadKeys(false); err != nil {
		return err
	}
	opts := storeOptions(cfg)
	opts.MustExist = true
	db, err := store.Open(ctx, opts)
	if err != nil {
		return fmt.Errorf("the database: %w", err)
	}
	return errors.Join(use(db), db.Close())
}

// withStore opens an installation that exists, beside any server that is running on it.
func withStore(ctx context.Context, use func(*config.Config, *store.Store) error) error {
	cfg, err := installationConfig()
	if err != nil {
		return err
	}
	if err := requireDatabase(ctx, cfg); err != nil {
		return err
	}
	return useStore(ctx, cfg, func(db *store.Store) error { return use(cfg, db) })
}

// withStoreAlone is withStore for work that no server on this data folder may run beside.
func withStoreAlone(ctx context.Context, cfg *config.Config, use func(*store.Store) error) error {
	if err := requireDatabase(ctx, cfg); err != nil {
		return err
	}
	release, err := cfg.ClaimDataDir()
	if err != nil {
		return err
	}
	defer release()
	return useStore(ctx, cfg, use)
}
