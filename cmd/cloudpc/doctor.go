package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"cloudpc/internal/compshare"
	"cloudpc/internal/config"
	"cloudpc/store/fleet"
)

func doctorCommand() *cobra.Command {
	return withTrial(&cobra.Command{
		Use: "doctor", Short: "Check the settings and everything that they point at, without spending anything", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			d := &doctor{facts: fleet.DefaultFacts()}
			d.runChecks(cmd.Context())
			if d.failures > 0 {
				return fmt.Errorf("%d checks failed", d.failures)
			}
			return nil
		},
	})
}

type doctor struct {
	cfg      *config.Config
	cloud    *compshare.Client
	facts    fleet.Facts
	failures int
}

// caution is the error of a check that found something doubtful, which may yet be as the operator wants it.
type caution struct{ error }

func printVerdict(verdict, name, text string) { fmt.Printf("%-5s %-14s %s\n", verdict, name, text) }

// check runs one test and reports whether it passed. It prints what the test found, or else its error and the remedy.
func (d *doctor) check(ctx context.Context, name, remedy string, test func(context.Context) (string, error)) bool {
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	found, err := test(ctx)
	switch {
	case err == nil:
		printVerdict("ok", name, found)
	case errors.As(err, new(caution)):
		printVerdict("warn", name, oneLine(err))
	default:
		d.failures++
		printVerdict("FAIL", name, oneLine(err))
		printVerdict("", "", remedy)
		return false
	}
	return true
}

// runChecks runs the checks in order, and leaves out those that depend on one that failed.
func (d *doctor) runChecks(ctx context.Context) {
	settingsOK := d.checkSettings(ctx)
	if !settingsOK {
		printVerdict("skip", "the rest", "nothing else can be checked without the settings")
		return
	}
	d.checkHost(ctx)
	d.checkStorage(ctx)
	if d.cfg.Mode == config.Demo {
		fmt.Println("The demo's cloud and gateways are simulators of its own, so there is nothing more to check.")
		return
	}
	d.checkCloud(ctx)
	d.checkPayments(ctx)
	d.checkChannels(ctx)
}

// checkSettings reports whether the settings can be used, which an unknown name does not prevent.
func (d *doctor) checkSettings(ctx context.Context) bool {
	const remedy = "Correct it in the environment or in .env; docs/configuration.md lists every setting."
	for _, remark := range remarksOnSettings() {
		d.check(ctx, "settings", remedy, func(context.Context) (string, error) {
			if remark.IsMistake {
				return "", errors.New(remark.Text)
			}
			return "", caution{errors.New(remark.Text)}
		})
	}
	return d.check(ctx, "settings", remedy, d.settings)
}

func (d *doctor) settings(context.Context) (found string, err error) {
	d.cfg, err = installationConfig()
	if err == nil && d.cfg.Mode == config.Serve {
		err = d.cfg.CheckServe("all")
	}
	return "those that a start needs are set, and well formed", err
}
