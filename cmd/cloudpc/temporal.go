package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"cloudpc/internal/engine"
	"cloudpc/worker"
)

func temporalCommand() *cobra.Command {
	return &cobra.Command{
		Use: "temporal", Short: "Run Temporal and its UI alone, on PostgreSQL, for several servers to share", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := loadServerConfig()
			if err != nil {
				return err
			}
			if cfg.DatabaseURL == "" {
				return errors.New("missing settings: DATABASE_URL (set it in the environment or in .env)")
			}
			server, err := engine.Start(cmd.Context(), engine.Options{
				Postgres: cfg.DatabaseURL, Listen: cfg.TemporalListen, Namespace: cfg.TemporalNamespace,
				Retention: cfg.TemporalRetention, Minute: cfg.Minute, SearchAttributes: worker.SearchAttributes,
			})
			if err != nil {
				return err
			}
			defer server.Stop()
			ui, err := engine.StartUI(cfg.TemporalUIAddr, server.Addr(), cfg.TemporalNamespace)
			if err != nil {
				return err
			}
			defer ui.Stop()
			fmt.Printf("cloudpc %s is ready\n  Temporal gRPC      %s\n  Temporal UI        http://%s\n",
				currentVersion(), server.Addr(), ui.Addr())
			<-cmd.Context().Done()
			return nil
		},
	}
}
