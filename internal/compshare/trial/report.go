package trial

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/lifecycle"
)

type verdict string

const (
	held       verdict = "held"
	broken     verdict = "BROKEN"
	notReached verdict = "not reached"
)

// say prints a line. If nobody can read it, the trial is of no use, and goes on to its clean-up.
func (t *trial) say(format string, args ...any) {
	_, err := fmt.Fprintf(t.Out, format+"\n", args...)
	if err != nil {
		t.interrupt(fmt.Errorf("the output was closed: %w", err))
	}
}

func (t *trial) record(a *assumption, v verdict, detail string) {
	t.verdicts[a] = v
	t.say("%-11s  %-14s  %s%s", v, a.name, a.claim, detail)
}

// judge records that an assumption held, with what was seen, or that err broke it. It reports whether it held.
// An interrupt, or an account that cannot have a machine just now, says nothing of the assumption.
func (t *trial) judge(ctx context.Context, a *assumption, seen string, err error) bool {
	const indent = "                             "
	switch {
	case err == nil:
		t.record(a, held, " ("+seen+")")
	case ctx.Err() != nil:
	case obstacleOf(err) != "":
		t.record(a, notReached, "")
		t.say("%sSeen: %s\n%s%s", indent, err, indent, obstacleOf(err))
	default:
		t.record(a, broken, "")
		t.say("%sSeen: %s\n%sSo:   %s", indent, err, indent, a.ifBroken)
	}
	return err == nil
}

// obstacleOf explains a refusal that the product expects. It is empty for any other error.
func obstacleOf(err error) string {
	switch compshare.FailureOf(err) {
	case lifecycle.OutOfStock:
		return "The cloud is out of stock. Try again later, or with another plan."
	case lifecycle.Quota:
		return "The account has as many machines as it may. Ask the vendor to raise its quota."
	case lifecycle.Arrears:
		return "The account owes the cloud money. Top it up, and try again."
	}
	return ""
}

// conclude lists what was not reached, and returns an error unless every assumption that was to be tried held.
func (t *trial) conclude(interruption error) error {
	count := map[verdict]int{}
	for _, a := range assumptions {
		if a == scheduledStopFires && !t.AwaitScheduledStop {
			continue
		}
		if t.verdicts[a] == "" {
			t.record(a, notReached, "")
		}
		count[t.verdicts[a]]++
	}
	t.say("\n%d held, %d broken, %d not reached, in %s.", count[held], count[broken], count[notReached], t.since(t.orderedAt))
	if !t.AwaitScheduledStop {
		t.say("Whether a scheduled stop really fires was not tried; --await-scheduled-stop does that.")
	}
	t.say("A trial does not sign in to Windows or read the bill. docs/unverified.md lists what is left to check by hand.")
	switch {
	case count[broken] > 0:
		return fmt.Errorf("%d of our assumptions about the cloud did not hold", count[broken])
	case count[notReached] == 0:
		return nil
	case interruption != nil:
		return fmt.Errorf("the trial was interrupted: %w", interruption)
	}
	return errors.New("the trial could not be finished")
}

func (t *trial) since(began time.Time) string { return span(t.Clock.Now().Sub(began)) }

func span(d time.Duration) string {
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d%time.Minute == 0:
		return fmt.Sprintf("%d min", d/time.Minute)
	}
	return fmt.Sprintf("%d min %d s", d/time.Minute, d%time.Minute/time.Second)
}

func stateOf(m lifecycle.Machine) string {
	if m.Power == lifecycle.Missing {
		return "not shown"
	}
	return cmp.Or(m.State, "in no known state")
}

func describeHardware(hw lifecycle.Hardware) string {
	return fmt.Sprintf("%s, %d cores, %d GB of memory, %d GB of disk", hw.GPUType, hw.CPUCores, hw.MemoryGB, hw.StorageGB)
}

func localTime(at time.Time) string { return at.Local().Format(time.DateTime) }
