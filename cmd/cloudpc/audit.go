package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
	"cloudpc/store"
)

func auditCommand() *cobra.Command {
	return &cobra.Command{
		Use: "audit", Short: "Check the books; exits 0 only if they are right", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd.Context(), func(_ *config.Config, db *store.Store) error {
				result, err := db.Audit(cmd.Context())
				for _, f := range result.Findings {
					fmt.Println(f.Problem)
				}
				if err != nil {
					return err
				}
				if result.Problems > 0 {
					return fmt.Errorf("the audit found %d problems in %d wallets and %d entries",
						result.Problems, result.Wallets, result.Entries)
				}
				fmt.Printf("The books are right: %d wallets, %d entries.\n", result.Wallets, result.Entries)
				return nil
			})
		},
	}
}
