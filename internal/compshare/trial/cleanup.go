package trial

import (
	"context"
	"fmt"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
)

// finalRefusalsUntilGivingUp ends a clean-up that only a person can finish, so that they hear of it soon.
const finalRefusalsUntilGivingUp = 3

// cleanUp removes the machine, if there is one. Its error tells the operator what to delete.
func (t *trial) cleanUp(ctx context.Context) error {
	if !t.mayExist {
		t.say("No machine was created.")
		return nil
	}
	began := t.Clock.Now()
	if t.id == "" {
		t.say("Cleaning up: searching for %s until %s.", t.name, localTime(t.searchEnd()))
		t.poll(ctx, t.searchEnd(), func() bool { return t.search(ctx) })
	}
	if t.id == "" {
		return fmt.Errorf("the cloud may have made a machine that it has not listed; look for %s in %s in the CompShare console, "+
			"now and in an hour, and stop and delete it if it is there", t.name, t.Zone)
	}
	if t.verdicts[terminates] != held {
		t.say("Cleaning up: removing %s, for up to %s. The cloud deletes only a stopped machine, and stops only one that has booted.",
			t.id, span(t.limits.Create))
	}
	r := &removal{trial: t}
	t.poll(ctx, t.Clock.Now().Add(t.limits.Create), func() bool {
		r.advance(ctx)
		return r.isGone || r.finalRefusals >= finalRefusalsUntilGivingUp
	})
	if !r.isGone {
		return fmt.Errorf("stop and delete %s (%s, in %s) in the CompShare console, because it is billed until you do: %s",
			t.id, t.name, t.Zone, r.finding())
	}
	t.say("The machine %s is deleted. The clean-up took %s.", t.id, t.since(began))
	return nil
}

// removal is the clean-up of a machine whose id is known.
type removal struct {
	*trial
	isGone        bool
	writeErr      error
	finalRefusals int
	writtenTo     lifecycle.Power // what the machine was at the latest write
	resendAt      time.Time
}

// advance takes one look, and sends the write that follows from it.
func (r *removal) advance(ctx context.Context) {
	wasRead := r.look(ctx)
	power := lifecycle.Unknown
	if wasRead {
		power = r.machine.Power
	}
	r.isGone = power == lifecycle.Missing && r.wasTerminated
	isAwaitingWrite := power == r.writtenTo && r.Clock.Now().Before(r.resendAt)
	if r.isGone || power == lifecycle.Busy || isAwaitingWrite {
		return
	}
	switch power {
	case lifecycle.On:
		r.writeErr = r.stopWithSafetyStop(ctx)
	case lifecycle.Off, lifecycle.Broken:
		r.writeErr = r.sendTerminate(ctx)
	default:
		r.writeErr = r.removeUnseen(ctx)
	}
	r.writtenTo = power
	r.resendAt = r.Clock.Now().Add(r.resendGap(r.writeErr))
	// The cloud's code for a wrong state is not documented, so a refusal counts only if the state was known.
	isStateKnown := power != lifecycle.Unknown && power != lifecycle.Missing
	if isStateKnown && compshare.FailureOf(r.writeErr).Final() {
		r.finalRefusals++
	}
}

// stopWithSafetyStop schedules a stop first, in case ours fails or this process is killed.
func (r *removal) stopWithSafetyStop(ctx context.Context) error {
	scheduled := r.machine.DeadmanAt
	if scheduled <= instant.Of(r.Clock.Now()) || scheduled > r.safetyStop() {
		_ = r.Cloud.Arm(ctx, r.id, r.stopTimeFor(0)) // The stop is sent all the same.
	}
	return r.Cloud.Stop(ctx, r.id)
}

// removeUnseen goes by the answers to writes, because a machine that cannot be read, or is not shown, may still run.
func (r *removal) removeUnseen(ctx context.Context) error {
	err := r.Cloud.Terminate(ctx, r.id)
	switch compshare.FailureOf(err) {
	case "":
		r.wasTerminated = true
		return nil
	case lifecycle.NotFound:
		// A machine that has only just been ordered may be yet to appear.
		r.isGone = r.wasSeen || r.wasTerminated || r.Clock.Now().After(r.searchEnd())
		return err
	}
	return r.Cloud.Stop(ctx, r.id)
}

func (r *removal) finding() string {
	finding := "it is " + stateOf(r.machine)
	if r.lookErr != nil {
		finding = "it cannot be read (" + r.lookErr.Error() + ")"
	}
	scheduled := r.machine.DeadmanAt
	switch {
	case r.lookErr == nil && r.machine.Power == lifecycle.Off:
	case scheduled > instant.Of(r.Clock.Now()):
		finding += ", and the cloud is to stop it at " + localTime(scheduled.Time())
	default:
		finding += ", and no scheduled stop is known to be ahead"
	}
	if r.writeErr != nil {
		finding += "; the last answer was " + r.writeErr.Error()
	}
	return finding
}

// sendTerminate is for a machine that a reading has just shown, so that its vanishing afterwards means that it is gone.
func (t *trial) sendTerminate(ctx context.Context) error {
	err := t.Cloud.Terminate(ctx, t.id)
	if err == nil || compshare.FailureOf(err) == lifecycle.OutcomeUnknown {
		t.wasTerminated = true
	}
	return err
}
