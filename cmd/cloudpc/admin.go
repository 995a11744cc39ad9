package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
	"cloudpc/internal/disk/durable"
	"cloudpc/internal/secret"
	"cloudpc/internal/userinput"
	"cloudpc/store"
)

func adminCommand() *cobra.Command {
	admin := &cobra.Command{Use: "admin", Short: "Rescue an account, confirm a restore, rotate the master key", Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() }}
	admin.AddCommand(resetPasswordCommand(), &cobra.Command{
		Use: "confirm-restore", Short: "Let payouts, terminates and the stopping of unknown machines go on after a restore", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd.Context(), func(_ *config.Config, db *store.Store) error {
				lifted, err := db.ConfirmRestore(cmd.Context())
				if err == nil && !lifted {
					return errors.New("no restore awaits confirmation")
				} else if err == nil {
					fmt.Println("Nothing is held any more.")
				}
				return err
			})
		},
	}, &cobra.Command{
		Use: "rotate-key", Short: "Encrypt the stored secrets under a new master key; stop every server first", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return rotateKey(cmd.Context()) },
	})
	return admin
}

func resetPasswordCommand() *cobra.Command {
	var fromStdin bool
	cmd := &cobra.Command{
		Use: "reset-password [USERNAME]", Short: "Give a member of staff (`admin` by default) a new password, and lift their lockout", Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			username, password := userinput.Narrow(append(args, "admin")[0]), secret.Password()
			if fromStdin {
				line, _ := bufio.NewReader(os.Stdin).ReadString('\n')
				if password = strings.TrimRight(line, "\r\n"); userinput.Password(password) != nil {
					return fmt.Errorf("the password %w", userinput.Password(password))
				}
			}
			return withStore(cmd.Context(), func(_ *config.Config, db *store.Store) error {
				if err := db.RescueMember(cmd.Context(), username, password); err != nil {
					return fmt.Errorf("%s: %w", username, err)
				}
				if fromStdin {
					fmt.Printf("The password of %s is changed.\n", username)
				} else {
					fmt.Printf("The new password of %s is: %s\n", username, password)
				}
				return nil
			})
		},
	}
	cmd.Flags().BoolVar(&fromStdin, "password-stdin", false, "read the password from standard input, instead of making one up")
	return cmd
}

// rotateKey has the new key on disk before the database needs it, so that running it again finishes a rotation
// that was cut short.
func rotateKey(ctx context.Context) error {
	cfg, err := installationConfig()
	if err != nil {
		return err
	}
	fromEnvironment := cfg.MasterKey != ""
	keyFile := cfg.Path("master_encryption_key")
	nextFile := keyFile + ".new"
	next := *cfg
	if written, err := os.ReadFile(nextFile); err == nil {
		next.MasterKey = strings.TrimSpace(string(written))
	}
	if next.MasterKey == cfg.MasterKey || withStoreAlone(ctx, &next, func(*store.Store) error { return nil }) != nil {
		err := withStoreAlone(ctx, cfg, func(db *store.Store) error {
			key := secret.Token(32)
			if err := durable.WriteFile(nextFile, []byte(key+"\n")); err != nil {
				return err
			}
			return db.Rekey(ctx, key)
		})
		if err != nil {
			return err
		}
	}
	if fromEnvironment {
		fmt.Printf("The new key is in %s. Set MASTER_ENCRYPTION_KEY to it everywhere, and delete that file. Older backups need the old key.\n", nextFile)
		return nil
	}
	if err := os.Rename(nextFile, keyFile); err != nil {
		return err
	}
	fmt.Printf("The new key is in %s.\n", keyFile)
	return nil
}
