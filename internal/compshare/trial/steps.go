package trial

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/desktop/rdp"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/secret"
)

const (
	// maxSkew is how far the cloud's times may lie from ours. `cloudpc doctor` allows the clocks as much.
	maxSkew = 30 * time.Second
	// shortestReclaim is from a stop just before midnight to noon on the seventh day, less some slack.
	shortestReclaim = 6 * 24 * time.Hour
	// schedulerDelay is how late a scheduled stop may take effect.
	schedulerDelay = 5 * time.Minute
	// loadMinutes is a little more than the vendor says that its agent needs for a first reading.
	loadMinutes  = 6
	probeTimeout = 5 * time.Second
)

func (t *trial) create(ctx context.Context) bool {
	t.orderedAt = t.Clock.Now()
	t.name = newName(t.orderedAt)
	t.password = secret.Password()
	t.say("\nCreating %s. If this process is killed, delete that machine in the CompShare console.", t.name)
	err := t.order(ctx)
	if err == nil || !t.mayExist {
		return t.judge(ctx, takesOrder, fmt.Sprintf("%s, in %s", t.id, t.since(t.orderedAt)), err)
	}
	t.say("It is not known whether the order went through: %s. Searching by name, for up to %s.", err, span(t.limits.Search))
	isFound := t.poll(ctx, t.searchEnd(), func() bool { return t.search(ctx) })
	if !isFound {
		return t.judge(ctx, takesOrder, "", fmt.Errorf("%w, and no machine of that name was listed in %s", err, span(t.limits.Search)))
	}
	return t.judge(ctx, takesOrder, fmt.Sprintf("%s, found by its name in %s", t.id, t.since(t.orderedAt)), nil)
}

// order repeats only an order that the cloud has certainly not taken. An interrupt does not cut the call short,
// because its reply says what there is to clean up.
func (t *trial) order(ctx context.Context) error {
	var id string
	err := context.Canceled // It stands if the trial is interrupted before the first call.
	t.poll(ctx, t.orderedAt.Add(t.limits.Lag), func() bool {
		id, err = t.Cloud.Create(context.WithoutCancel(ctx), t.name, t.password, t.ImageID, t.Hardware)
		t.mayExist = err == nil || compshare.FailureOf(err) == lifecycle.OutcomeUnknown
		return compshare.FailureOf(err) != lifecycle.Retry
	})
	if _, isAnothers := t.others[id]; isAnothers {
		return fmt.Errorf("the reply named %s, which was there before and is left alone", id)
	}
	t.id = id
	return err
}

func (t *trial) firstRun(ctx context.Context) bool {
	// The cloud is documented to schedule only a running machine's stop. If it takes one now, a kill is covered sooner.
	_ = t.Cloud.Arm(ctx, t.id, t.stopTimeFor(t.limits.Create))
	t.say("Waiting for it to boot, for up to %s.", span(t.limits.Create))
	err := t.awaitFirstBoot(ctx)
	booted := t.judge(ctx, boots, t.since(t.orderedAt)+" after the order", err)
	if !booted {
		return false
	}
	bootedAt := t.Clock.Now()
	t.trySafetyStop(ctx, takesScheduledStop)
	t.checkOrder(ctx)
	isAddressed := t.checkAddress(ctx, bootedAt)
	if isAddressed {
		t.checkDesktop(ctx, desktopAnswers, bootedAt)
	}
	t.checkListing(ctx)
	t.checkLoad(ctx, bootedAt)
	if t.verdicts[takesScheduledStop] == held {
		t.tryMovingStop(ctx)
	}
	return true
}

func (t *trial) awaitFirstBoot(ctx context.Context) error {
	hasEnded := t.await(ctx, t.orderedAt, t.limits.Create, func(m lifecycle.Machine) bool {
		return m.Power == lifecycle.On || m.Power == lifecycle.Broken
	})
	switch {
	case !hasEnded:
		return t.timedOut(t.limits.Create, "the machine was "+stateOf(t.machine))
	case t.machine.Power == lifecycle.Broken:
		return errors.New("the cloud shows " + stateOf(t.machine))
	}
	return nil
}

func (t *trial) trySafetyStop(ctx context.Context, a *assumption) {
	began := t.Clock.Now()
	at := t.safetyStop()
	err := t.scheduleStop(ctx, at)
	t.judge(ctx, a, fmt.Sprintf("for %s, in %s", localTime(at.Time()), t.since(began)), err)
}

// checkOrder only notes the password, since the product shows whichever the cloud reports.
func (t *trial) checkOrder(ctx context.Context) {
	m := t.machine
	var err error
	if m.Hardware != t.Hardware || m.GPUs != 1 || m.ImageID != t.ImageID {
		err = fmt.Errorf("the cloud shows %d × %s, and the image %q", m.GPUs, describeHardware(m.Hardware), m.ImageID)
	}
	seen := "the cloud chose its own password, which is the one that customers are shown"
	switch m.Password {
	case t.password:
		seen = "with the password that we gave"
	case "":
		seen = "the cloud reports no password, so check by hand that ours signs in"
	}
	t.judge(ctx, isAsOrdered, seen, err)

	err = nil
	if !m.PayAsYouGo {
		err = errors.New("the cloud shows another ChargeType, or none")
	}
	t.judge(ctx, isPayAsYouGo, "so the cloud says", err)
}

// desktopAddress returns where the product would look for the desktop.
func (t *trial) desktopAddress(m lifecycle.Machine) (netip.AddrPort, bool) {
	ip, ok := rdp.AddressToDial(m.Host, t.Simulated)
	return netip.AddrPortFrom(ip, t.DesktopPort), ok
}

func (t *trial) checkAddress(ctx context.Context, bootedAt time.Time) bool {
	isAddressed := t.await(ctx, bootedAt, t.limits.Desktop, func(m lifecycle.Machine) bool {
		_, ok := t.desktopAddress(m)
		return ok
	})
	var err error
	switch {
	case isAddressed:
	case t.machine.Host == "":
		err = t.timedOut(t.limits.Desktop, "the cloud showed none")
	default:
		err = t.timedOut(t.limits.Desktop, fmt.Sprintf("the cloud showed %.50q, which cloudpc does not dial", t.machine.Host))
	}
	return t.judge(ctx, hasAddress, fmt.Sprintf("%s, %s after the boot", t.machine.Host, t.since(bootedAt)), err)
}

func (t *trial) checkDesktop(ctx context.Context, a *assumption, bootedAt time.Time) {
	if ctx.Err() != nil {
		return
	}
	t.say("Waiting for the desktop, for up to %s.", span(t.limits.Desktop))
	answered := t.await(ctx, bootedAt, t.limits.Desktop, func(m lifecycle.Machine) bool {
		address, ok := t.desktopAddress(m)
		return ok && rdp.Answers(ctx, address.String(), probeTimeout)
	})
	var err error
	if !answered {
		err = t.timedOut(t.limits.Desktop, fmt.Sprintf("no desktop had answered on port %d of %.50q", t.DesktopPort, t.machine.Host))
	}
	t.judge(ctx, a, t.since(bootedAt)+" after the boot, which customers pay for", err)
}

func (t *trial) checkListing(ctx context.Context) {
	t.poll(ctx, t.searchEnd(), func() bool { return t.search(ctx) })
	var err error
	switch {
	case !t.listedAt.IsZero() && !t.listedAt.After(t.searchEnd()):
	case t.searchErr != nil:
		err = errors.New("the listing failed: " + t.searchErr.Error())
	default:
		err = fmt.Errorf("it was not listed in %s; read by its id, it is named %.70q", span(t.limits.Search), t.machine.Name)
	}
	t.judge(ctx, isListed, span(t.listedAt.Sub(t.orderedAt))+" after the order", err)
}

func (t *trial) checkLoad(ctx context.Context, bootedAt time.Time) {
	limit := t.Pace.CloudMinutes(loadMinutes)
	isKnown := t.await(ctx, t.Clock.Now(), limit, func(m lifecycle.Machine) bool { return m.Load.CPU.Known && m.Load.GPU.Known })
	load := t.machine.Load
	var err error
	switch {
	case isKnown:
	case load.CPU.Known:
		err = t.timedOut(limit, "there was a reading of the CPU, and none of the GPU")
	default:
		err = t.timedOut(limit, "there was no reading of the CPU")
	}
	t.judge(ctx, reportsLoad, fmt.Sprintf("%.0f%% and %.0f%%, within %s of the boot", load.CPU.Percent, load.GPU.Percent, t.since(bootedAt)), err)
}

// tryMovingStop asks for the longest lead that the product uses, and takes it back at once.
func (t *trial) tryMovingStop(ctx context.Context) {
	began := t.Clock.Now()
	aheadErr := t.scheduleStop(ctx, t.stopTimeFor(48*time.Hour))
	backErr := t.scheduleStop(ctx, t.safetyStop())
	var err error
	switch {
	case aheadErr != nil:
		err = fmt.Errorf("a day ahead: %w", aheadErr)
	case backErr != nil:
		err = fmt.Errorf("back again: %w", backErr)
	}
	t.judge(ctx, movesScheduledStop, "in "+t.since(began), err)
}

func (t *trial) stop(ctx context.Context) bool {
	t.say("Stopping it, for up to %s.", span(t.limits.Change))
	askedAt := t.Clock.Now()
	err := t.change(ctx, lifecycle.On, lifecycle.Off, t.Cloud.Stop)
	stopped := t.judge(ctx, stops, "in "+t.since(askedAt), err)
	if !stopped {
		return false
	}
	t.checkTime(ctx, reportsStopTime, askedAt, func(m lifecycle.Machine) instant.Instant { return m.StoppedAt })

	reclaimAt := t.machine.ReclaimAt
	switch {
	case reclaimAt == 0:
		err = errors.New("the cloud gives neither a time of release nor a time of the stop")
	case reclaimAt.Time().Sub(askedAt) < shortestReclaim:
		err = errors.New("it is due at " + localTime(reclaimAt.Time()))
	}
	t.judge(ctx, keepsDisk, "cloudpc would expect it at "+localTime(reclaimAt.Time()), err)
	return true
}

// checkTime requires the cloud's time of a change to lie between our asking for it and our seeing it.
func (t *trial) checkTime(ctx context.Context, a *assumption, askedAt time.Time, timeOf func(lifecycle.Machine) instant.Instant) {
	seenAt := t.Clock.Now()
	fits := t.await(ctx, seenAt, t.limits.Lag, func(m lifecycle.Machine) bool {
		at := timeOf(m).Time()
		return at.After(askedAt.Add(-maxSkew)) && at.Before(seenAt.Add(maxSkew))
	})
	theirs := timeOf(t.machine)
	var err error
	switch {
	case fits:
	case theirs == 0:
		err = t.timedOut(t.limits.Lag, "the cloud gave no time")
	default:
		err = fmt.Errorf("the cloud says %s, but it was between %s and %s", localTime(theirs.Time()), localTime(askedAt), localTime(seenAt))
	}
	t.judge(ctx, a, localTime(theirs.Time()), err)
}

// secondRun leaves the scheduled stop in place over the start, since it may cover a kill during the boot.
func (t *trial) secondRun(ctx context.Context) bool {
	t.password = secret.Password()
	resetErr := t.send(ctx, func() error { return t.Cloud.SetPassword(ctx, t.id, t.password) })
	t.say("Starting it, for up to %s.", span(t.limits.Change))
	askedAt := t.Clock.Now()
	err := t.change(ctx, lifecycle.Off, lifecycle.On, t.Cloud.Start)
	started := t.judge(ctx, starts, "in "+t.since(askedAt), err)
	if !started {
		return false
	}
	bootedAt := t.Clock.Now()
	reported := t.machine.Password
	t.trySafetyStop(ctx, takesScheduledStopAgain)
	t.checkTime(ctx, reportsStartTime, askedAt, func(m lifecycle.Machine) instant.Instant { return m.StartedAt })

	seen := "so the cloud says"
	switch {
	case resetErr != nil:
	case reported == "":
		seen = "the cloud took it and reports none, so check by hand that it signs in"
	case reported != t.password:
		resetErr = errors.New("the cloud took the new password, and reports another")
	}
	t.judge(ctx, resetsPassword, seen, resetErr)
	if t.verdicts[desktopAnswers] == held {
		t.checkDesktop(ctx, desktopAnswersAgain, bootedAt)
	}
	return true
}

func (t *trial) stopAgain(ctx context.Context) bool {
	if t.AwaitScheduledStop && t.verdicts[takesScheduledStopAgain] == held {
		err := t.awaitScheduledStop(ctx)
		t.judge(ctx, scheduledStopFires, "off at "+localTime(t.Clock.Now()), err)
	}
	if t.machine.Power == lifecycle.Off {
		return true
	}
	t.say("Stopping it again, for up to %s.", span(t.limits.Change))
	err := t.change(ctx, lifecycle.On, lifecycle.Off, t.Cloud.Stop)
	if err != nil {
		return t.judge(ctx, stops, "", fmt.Errorf("the second time: %w", err))
	}
	return true
}

func (t *trial) awaitScheduledStop(ctx context.Context) error {
	at := t.stopTimeFor(0)
	if err := t.scheduleStop(ctx, at); err != nil {
		return err
	}
	t.say("Waiting for the cloud to stop it at %s.", localTime(at.Time()))
	isOff := t.await(ctx, at.Time(), schedulerDelay, func(m lifecycle.Machine) bool { return m.Power == lifecycle.Off })
	early := at.Time().Sub(t.Clock.Now())
	switch {
	case !isOff:
		return t.timedOut(schedulerDelay, "more than was scheduled, the machine was "+stateOf(t.machine))
	case early > maxSkew:
		return fmt.Errorf("it was off %s too early", span(early))
	}
	return nil
}

func (t *trial) terminate(ctx context.Context) bool {
	t.tryCancellingStop(ctx)
	askedAt := t.Clock.Now()
	err := t.change(ctx, lifecycle.Off, lifecycle.Missing, func(ctx context.Context, _ string) error { return t.sendTerminate(ctx) })
	return t.judge(ctx, terminates, "in "+t.since(askedAt), err)
}

func (t *trial) tryCancellingStop(ctx context.Context) {
	if t.verdicts[takesScheduledStopAgain] != held {
		return
	}
	began := t.Clock.Now()
	isClear := func(m lifecycle.Machine) bool { return m.DeadmanAt <= instant.Of(t.Clock.Now()) }
	if isClear(t.machine) {
		t.judge(ctx, cancelsScheduledStop, "none was left after the stop, so there was nothing to cancel", nil)
		return
	}
	err := t.send(ctx, func() error { return t.Cloud.Disarm(ctx, t.id) })
	if err == nil {
		isCancelled := t.await(ctx, t.Clock.Now(), t.limits.Lag, isClear)
		if !isCancelled {
			err = t.timedOut(t.limits.Lag, "the cloud still showed it")
		}
	}
	t.judge(ctx, cancelsScheduledStop, "in "+t.since(began), err)
}
