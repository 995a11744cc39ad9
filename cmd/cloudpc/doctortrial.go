package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/trial"
	"cloudpc/internal/config"
	"cloudpc/internal/lifecycle"
	"cloudpc/store"
	"cloudpc/store/fleet"
)

type trialFlags struct {
	run, yes, awaitScheduledStop bool
	plan                         string
}

// withTrial gives doctor the flag --trial, with which it makes a trial instead of its checks.
func withTrial(cmd *cobra.Command) *cobra.Command {
	var flags trialFlags
	cmd.Flags().BoolVar(&flags.run, "trial", false, "instead of the checks, take one machine through its life at the cloud, which costs money")
	cmd.Flags().BoolVar(&flags.yes, "yes", false, "with --trial: accept the cost without being asked")
	cmd.Flags().StringVar(&flags.plan, "plan", "", "with --trial: the id or name of the plan to try, instead of the default one")
	cmd.Flags().BoolVar(&flags.awaitScheduledStop, "await-scheduled-stop", false, "with --trial: also wait ten minutes for a scheduled stop to fire")
	runChecks := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case flags.run:
			return runTrial(cmd.Context(), flags)
		case flags != trialFlags{}:
			return errors.New("--yes, --plan and --await-scheduled-stop need --trial")
		}
		return runChecks(cmd, args)
	}
	return cmd
}

// checkTrialMachines reports the machines that a trial has left at the cloud.
func (d *doctor) checkTrialMachines(ctx context.Context) {
	d.check(ctx, "trial", trial.LeftoverRemedy, func(ctx context.Context) (string, error) {
		return "no machine of `cloudpc doctor --trial` is listed", trial.CheckLeftovers(ctx, d.cloud)
	})
}

func runTrial(ctx context.Context, flags trialFlags) error {
	cfg, err := installationConfig()
	if err != nil {
		return err
	}
	if cfg.Mode == config.Demo {
		return errors.New("DATA_DIR is a demo's, which has no cloud to try; to rehearse a trial, point the settings at `cloudpc simulator`")
	}
	if err := cfg.CheckServe("all"); err != nil {
		return err
	}
	orders, err := readPlanOrders(ctx, cfg)
	if err != nil {
		return err
	}
	order, err := choosePlanOrder(orders, flags.plan)
	if err != nil {
		return err
	}
	opts := trial.Options{
		Cloud: compshare.New(cfg.Cloud, cfg.Minute).In(order.Location), Zone: cmp.Or(order.Location.Zone, cfg.Cloud.Zone),
		Hardware: order.Plan.Hardware, ImageID: cmp.Or(order.CloudImageID, cfg.Cloud.ImageID),
		DesktopPort: uint16(cfg.DesktopPort), Simulated: cfg.Cloud.OnLoopback(), Pace: lifecycle.Pace(cfg.Minute),
		AwaitScheduledStop: flags.awaitScheduledStop, Confirm: askAtTerminal, Out: os.Stdout,
	}
	if flags.yes {
		opts.Confirm = func(context.Context) error { return nil }
	}
	return trial.Run(surviveSignals(ctx), opts)
}

// readPlanOrders gives an installation that has not been started yet the plan with which it will begin.
func readPlanOrders(ctx context.Context, cfg *config.Config) ([]fleet.PlanOrder, error) {
	if err := refuseLostDatabase(ctx, cfg); err != nil {
		return nil, err
	}
	hardware := fleet.DefaultFacts().Hardware[0]
	firstPlan := []fleet.PlanOrder{{Plan: fleet.PlanRow{ID: 1, Name: hardware.GPUType, Hardware: hardware}}}
	if _, err := os.Stat(cfg.Database()); cfg.DatabaseURL == "" && errors.Is(err, os.ErrNotExist) {
		return firstPlan, nil
	}
	keysErr := cfg.LoadKeys(false) // An empty database has no keys yet.
	opts := storeOptions(cfg)
	opts.MustExist = true
	db, err := store.Open(ctx, opts)
	if errors.Is(err, store.ErrEmpty) {
		return firstPlan, nil
	}
	if err != nil {
		return nil, fmt.Errorf("reading the plans: %w", errors.Join(err, keysErr))
	}
	defer func() { _ = db.Close() }()
	return db.PlanOrders(ctx)
}

// choosePlanOrder goes by id before name, and takes the first plan if none is asked for.
func choosePlanOrder(orders []fleet.PlanOrder, wanted string) (fleet.PlanOrder, error) {
	var named []fleet.PlanOrder
	var choices []string
	for _, order := range orders {
		if wanted == "" || wanted == strconv.FormatInt(order.Plan.ID, 10) {
			return order, nil
		}
		if strings.EqualFold(wanted, order.Plan.Name) {
			named = append(named, order)
		}
		choices = append(choices, fmt.Sprintf("%d (%s)", order.Plan.ID, order.Plan.Name))
	}
	if len(named) != 1 {
		return fleet.PlanOrder{}, fmt.Errorf("--plan %q names %d plans; give one of these ids: %s", wanted, len(named), strings.Join(choices, ", "))
	}
	return named[0], nil
}

func askAtTerminal(ctx context.Context) error {
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return errors.New("there is no terminal to ask at; add --yes to accept the cost")
	}
	fmt.Print("Create the machine? [y/N] ")
	answers := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(os.Stdin).ReadString('\n') // The end of the input is an empty answer.
		answers <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case <-ctx.Done():
		fmt.Println()
		return context.Cause(ctx)
	case answer := <-answers:
		if answer != "y" && answer != "yes" {
			return errors.New("the answer was not yes")
		}
		return nil
	}
}

// surviveSignals returns a context that a signal ends. From then on until the process exits, neither a second signal
// nor a closed output kills it, because the clean-up must finish.
func surviveSignals(ctx context.Context) context.Context {
	signal.Ignore(syscall.SIGPIPE) // The write fails instead, which the trial notices.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // Under nohup the trial is meant to go on.
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, interrupt := context.WithCancelCause(ctx)
	go func() {
		for received := range signals {
			interrupt(fmt.Errorf("%s signal received", received))
			fmt.Fprintf(os.Stderr, "Ending the trial. Please wait while it removes any machine that it made; `kill -9 %d` would leave that to you.\n",
				os.Getpid())
		}
	}()
	return ctx
}
