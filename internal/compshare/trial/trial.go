// Package trial takes one machine through its life at the cloud, with the product's own client, and says which of the
// product's assumptions held. It removes the machine whatever happens.
package trial

import (
	"context"
	"fmt"
	"io"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
)

// Options say what to try, and where.
type Options struct {
	Cloud       *compshare.Client // of the zone in which the machine is made
	Zone        string
	Hardware    lifecycle.Hardware
	ImageID     string
	DesktopPort uint16
	Simulated   bool // the cloud is a simulator on this host
	Pace        lifecycle.Pace
	// AwaitScheduledStop leaves the second stop to the cloud's scheduler, which takes ten minutes.
	AwaitScheduledStop bool

	// Confirm is called once the cost has been printed. If it returns an error, nothing is created.
	Confirm func(context.Context) error
	Out     io.Writer
	Clock   Clock // nil is the system's
}

// Clock tells the time, and lets it pass.
type Clock interface {
	Now() time.Time
	// Sleep returns early if ctx ends.
	Sleep(ctx context.Context, d time.Duration)
}

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

func (systemClock) Sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

type trial struct {
	Options
	limits    lifecycle.CloudLimits
	interrupt context.CancelCauseFunc
	verdicts  map[*assumption]verdict

	others   map[string]lifecycle.Machine // those that were there before it, by id
	name     string
	password string
	id       string // empty until the cloud gives it

	orderedAt     time.Time
	listedAt      time.Time
	searchErr     error             // of the latest search by name
	machine       lifecycle.Machine // the latest reading
	lookErr       error             // of the latest look
	wasSeen       bool
	mayExist      bool
	wasTerminated bool // the cloud has taken a terminate, or may have
}

// Run says what a trial costs, asks, and makes one. When ctx ends it goes on to its clean-up, which ctx cannot end.
// It returns nil only if every assumption held and the machine is gone.
func Run(ctx context.Context, opts Options) (err error) {
	ctx, interrupt := context.WithCancelCause(ctx)
	defer interrupt(nil)
	if opts.Clock == nil {
		opts.Clock = systemClock{}
	}
	t := &trial{Options: opts, limits: opts.Pace.CloudLimits(), interrupt: interrupt, verdicts: map[*assumption]verdict{}}
	if err := t.prepare(ctx); err != nil {
		return fmt.Errorf("nothing was created: %w", err)
	}
	// This is deferred so that a panic leaves no machine either.
	defer func() {
		cleanUpErr := t.cleanUp(context.WithoutCancel(ctx))
		err = t.conclude(context.Cause(ctx))
		if cleanUpErr != nil {
			t.say("\nCLEAN-UP FAILED: %s.", cleanUpErr)
			err = cleanUpErr
		}
	}()
	t.takeThroughLife(ctx)
	return nil
}

func (t *trial) prepare(ctx context.Context) error {
	listing, err := listMachines(ctx, t.Cloud)
	if err != nil {
		return fmt.Errorf("the account's machines cannot be listed, so run `cloudpc doctor` first: %w", err)
	}
	if err := leftoversIn(listing); err != nil {
		return fmt.Errorf("%w. %s", err, LeftoverRemedy)
	}
	t.others = listing
	t.sayCost(ctx)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	err = t.Confirm(ctx)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (t *trial) sayCost(ctx context.Context) {
	expected := 20 * time.Minute
	if t.AwaitScheduledStop {
		expected += 10 * time.Minute
	}
	t.say("The trial creates one machine in %s, boots it twice, and deletes it. It touches no other machine.", t.Zone)
	t.say("  Hardware  %s", describeHardware(t.Hardware))
	t.say("  Image     %s", t.ImageID)
	if t.Simulated {
		t.say("  Cloud     UCLOUD_BASE_URL is on this host, so this is taken for a simulator, which proves nothing about CompShare.")
	}
	hourly, err := t.Cloud.HourlyPrice(ctx, t.ImageID, t.Hardware)
	if err != nil {
		t.say("  Price     Not known, so look it up in the CompShare console. The cloud gave none: %s", err)
	} else {
		t.say("  Price     ¥%s an hour, as the cloud quotes it now, charged to your CompShare account", hourly)
	}
	cost := func(d time.Duration) string {
		if err != nil {
			return "the price of " + span(d)
		}
		return "¥" + costOf(hourly, d).String()
	}
	t.say("  Cost      About %s, if it takes %s.", cost(expected), span(expected))
	t.say("            The vendor says that it bills by the second, and names no minimum. We have not confirmed that:")
	t.say("            if each boot is billed as a whole hour, it is %s.", cost(2*time.Hour))
	t.say("            If the cloud hangs, the trial gives up within %s, which is %s.", span(longestTrial), cost(longestTrial))
	t.say("            A machine that the cloud will not delete is billed until you delete it.")
}

// costOf rounds up to a fen.
func costOf(hourly money.Amount, d time.Duration) money.Amount {
	return money.WholeFen(hourly.Times(int64(d/time.Minute))/60 + money.Fen - 1)
}

// takeThroughLife goes on past a broken assumption as long as the machine is in the state that the next step needs.
func (t *trial) takeThroughLife(ctx context.Context) {
	steps := []func(context.Context) bool{t.create, t.firstRun, t.stop, t.secondRun, t.stopAgain, t.terminate}
	for _, step := range steps {
		goOn := step(ctx)
		if !goOn || ctx.Err() != nil {
			return
		}
	}
}
