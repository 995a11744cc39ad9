package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
	"cloudpc/store"
)

// showProgress prints each table when it is done, and a large one every second.
func showProgress() store.Progress {
	shown := time.Now()
	return func(table string, done, total int64) {
		if done == total || time.Since(shown) > time.Second {
			shown = time.Now()
			fmt.Printf("%-20s %d of %d rows\n", table, done, total)
		}
	}
}

func copyToPostgresCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "copy-to-postgres",
		Short: "Copy the SQLite database in DATA_DIR into the empty one at DATABASE_URL, and verify it",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx := cmd.Context()
			cfg, err := loadConfig(config.Serve)
			if err != nil {
				return err
			}
			if cfg.DatabaseURL == "" {
				return errors.New("set DATABASE_URL to the PostgreSQL database to copy into")
			}
			source := *cfg
			source.DatabaseURL = ""
			return withStoreAlone(ctx, &source, func(db *store.Store) error {
				if err := db.CopyTo(ctx, cfg.DatabaseURL, showProgress()); err != nil {
					return err
				}
				if err := db.MarkMoved(ctx); err != nil {
					return fmt.Errorf("marking the SQLite file as moved: %w", err)
				}
				fmt.Println("Every table was read back, and matches. Start `cloudpc serve` with this DATABASE_URL; " +
					"the SQLite file is no longer served.")
				return nil
			})
		},
	}
}
