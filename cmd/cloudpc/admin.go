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
	admin := &cobra.Command{
		Use: "admin", Short: "Rescue an account, confirm a restore, rotate the master key", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	admin.AddCommand(resetPasswordCommand(), confirmRestoreCommand(), rotateKeyCommand())
	return admin
}

func confirmRestoreCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "confirm-restore",
		Short: "Let payouts, terminates and the stopping of unknown machines go on after a restore",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd.Context(), func(_ *config.Config, db *store.Store) error {
				confirmed, err := db.ConfirmRestore(cmd.Context())
				if err != nil {
					return fmt.Errorf("confirming the restore: %w", err)
				}
				if !confirmed {
					return errors.New("no restore awaits confirmation")
				}
				fmt.Println("Nothing is held any more.")
				return nil
			})
		},
	}
}

func resetPasswordCommand() *cobra.Command {
	var fromStdin bool
	cmd := &cobra.Command{
		Use:   "reset-password [USERNAME]",
		Short: "Give a member of staff (`admin` by default) a new password, lift their lockout and turn their second factor off",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			username := "admin"
			if len(args) > 0 {
				username = userinput.Narrow(args[0])
			}
			password := secret.Password()
			if fromStdin {
				line, _ := bufio.NewReader(os.Stdin).ReadString('\n') // The input may end without a line break.
				password = strings.TrimRight(line, "\r\n")
				if err := userinput.Password(password); err != nil {
					return fmt.Errorf("the password %w", err)
				}
			}
			return withStore(cmd.Context(), func(_ *config.Config, db *store.Store) error {
				if err := db.RescueStaff(cmd.Context(), username, password); err != nil {
					return fmt.Errorf("%s: %w", username, err)
				}
				if fromStdin {
					fmt.Printf("The password of %s is changed.\n", username)
				} else {
					fmt.Printf("The new password of %s is: %s\n", username, password)
				}
				fmt.Fprintln(os.Stderr, "If the account had a second factor, that is off now.")
				return nil
			})
		},
	}
	cmd.Flags().BoolVar(&fromStdin, "password-stdin", false, "read the password from standard input, instead of making one up")
	return cmd
}

func rotateKeyCommand() *cobra.Command {
	return &cobra.Command{
		Use: "rotate-key", Short: "Encrypt the stored secrets under a new master key; stop every server first", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return rotateKey(cmd.Context()) },
	}
}

// rotateKey encrypts the stored secrets under a new master key. It writes the key to disk before the database
// depends on it, so running it again finishes a rotation that was cut short.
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
	alreadyRekeyed := next.MasterKey != cfg.MasterKey && storeOpens(ctx, &next)
	if !alreadyRekeyed {
		err := withStoreAlone(ctx, cfg, func(db *store.Store) error {
			key := secret.Token(32)
			if err := durable.WriteFile(nextFile, []byte(key+"\n")); err != nil {
				return fmt.Errorf("writing the new key: %w", err)
			}
			return db.Rekey(ctx, key)
		})
		if err != nil {
			return err
		}
	}
	if fromEnvironment {
		fmt.Printf("The new key is in %s. Set MASTER_ENCRYPTION_KEY to it everywhere, and delete that file. "+
			"Older backups need the old key.\n", nextFile)
		return nil
	}
	if err := os.Rename(nextFile, keyFile); err != nil {
		return fmt.Errorf("moving the new key into place: %w", err)
	}
	fmt.Printf("The new key is in %s.\n", keyFile)
	return nil
}

// storeOpens reports whether the database opens with these settings, which it does only under the right master key.
func storeOpens(ctx context.Context, cfg *config.Config) bool {
	err := withStoreAlone(ctx, cfg, func(*store.Store) error { return nil })
	return err == nil
}
