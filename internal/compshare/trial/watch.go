package trial

import (
	"context"
	"fmt"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
)

// poll asks until the answer is yes, the deadline has passed or ctx ends, and returns the last answer.
func (t *trial) poll(ctx context.Context, deadline time.Time, isDone func() bool) bool {
	for ctx.Err() == nil {
		done := isDone()
		if done || !t.Clock.Now().Before(deadline) {
			return done
		}
		t.Clock.Sleep(ctx, 2*t.Pace.ShortestWatchInterval())
	}
	return false
}

// look reads the machine, and reports whether that worked.
func (t *trial) look(ctx context.Context) bool {
	m, err := t.Cloud.Describe(ctx, t.id)
	t.lookErr = err
	if err != nil {
		return false
	}
	t.machine = m
	t.wasSeen = t.wasSeen || m.Power != lifecycle.Missing
	return true
}

func (t *trial) searchEnd() time.Time { return t.orderedAt.Add(t.limits.Search) }

// search looks for the machine by its name, and reports whether it has been listed by now.
func (t *trial) search(ctx context.Context) bool {
	if !t.listedAt.IsZero() {
		return true
	}
	m, err := t.Cloud.Find(ctx, t.name)
	t.searchErr = err
	if m.ID == "" {
		return false
	}
	t.listedAt = t.Clock.Now()
	t.id = m.ID
	t.wasSeen = true
	return true
}

// await reads the machine until a reading passes a test, for up to limit after began. Meanwhile it also searches for
// the machine, so that the time that the listing takes is known whichever step it falls in.
func (t *trial) await(ctx context.Context, began time.Time, limit time.Duration, test func(lifecycle.Machine) bool) bool {
	return t.poll(ctx, began.Add(limit), func() bool {
		if t.Clock.Now().Before(t.searchEnd()) {
			t.search(ctx)
		}
		wasRead := t.look(ctx)
		return wasRead && test(t.machine)
	})
}

// timedOut is the error of a wait whose test no reading passed. finding says what is wrong with the latest reading.
func (t *trial) timedOut(limit time.Duration, finding string) error {
	if t.lookErr != nil {
		return fmt.Errorf("after %s the machine could not be read: %s", span(limit), t.lookErr.Error())
	}
	return fmt.Errorf("after %s %s", span(limit), finding)
}

// send makes a call that may be repeated, and tries again for a while unless the cloud's refusal is final.
func (t *trial) send(ctx context.Context, call func() error) error {
	err := ctx.Err()
	t.poll(ctx, t.Clock.Now().Add(t.limits.Lag), func() bool {
		err = call()
		return err == nil || compshare.FailureOf(err).Final()
	})
	return err
}

// resendGap is how long to leave a write that ended so before sending it again.
func (t *trial) resendGap(err error) time.Duration {
	if err == nil || compshare.FailureOf(err) == lifecycle.OutcomeUnknown {
		return t.limits.Lag
	}
	return t.limits.Lag / 12
}

// change takes the machine from one power to another. As in the product, the write is sent again only if a later
// reading shows that it has had no effect. An interrupt does not cut a write short, which would hide its outcome.
func (t *trial) change(ctx context.Context, from, to lifecycle.Power, write func(context.Context, string) error) error {
	var writeErr error
	var resendAt time.Time
	ended := t.await(ctx, t.Clock.Now(), t.limits.Change, func(m lifecycle.Machine) bool {
		if m.Power == from && !t.Clock.Now().Before(resendAt) && ctx.Err() == nil {
			writeErr = write(context.WithoutCancel(ctx), t.id)
			resendAt = t.Clock.Now().Add(t.resendGap(writeErr))
			return compshare.FailureOf(writeErr).Final()
		}
		return m.Power == to && !resendAt.IsZero()
	})
	switch {
	case ended && t.machine.Power == to:
		return nil
	case ended:
		return writeErr
	case resendAt.IsZero():
		return t.timedOut(t.limits.Change, fmt.Sprintf("the machine was %s, and had never been in the state that the call needs", stateOf(t.machine)))
	case writeErr != nil:
		return t.timedOut(t.limits.Change, fmt.Sprintf("the machine was %s; the last answer was %s", stateOf(t.machine), writeErr))
	}
	return t.timedOut(t.limits.Change, "the machine was "+stateOf(t.machine))
}

// stopTimeFor returns when the product would have the cloud stop a machine that is paid for so long.
func (t *trial) stopTimeFor(paid time.Duration) instant.Instant {
	now := instant.Of(t.Clock.Now())
	return lifecycle.Deadman(now.Add(paid), now)
}

// safetyStop is late enough not to fall in the steps before it is set again.
func (t *trial) safetyStop() instant.Instant { return t.stopTimeFor(20 * time.Minute) }

func (t *trial) scheduleStop(ctx context.Context, at instant.Instant) error {
	return t.send(ctx, func() error { return t.Cloud.Arm(ctx, t.id, at) })
}
