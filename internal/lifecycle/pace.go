package lifecycle

import "time"

// Pace is the length of a billing minute. Every wait but those on the cloud's own clock scales with it, so that
// tests and demos run fast.
type Pace time.Duration

// Minutes returns n billing minutes.
func (p Pace) Minutes(n int64) time.Duration { return time.Duration(p) * time.Duration(n) }

// CloudMinutes is Minutes for waits on the cloud, which never shrink below a second a minute:
// a busy host must not look like a dead cloud.
func (p Pace) CloudMinutes(n int64) time.Duration { return max(p, Pace(time.Second)).Minutes(n) }

// scale shortens a wait as the minute is shortened, but never so far that a loop would spin.
func (p Pace) scale(d time.Duration) time.Duration {
	return max(d/time.Second*time.Duration(p)/60, 40*time.Millisecond)
}

// createDeadline is how long a new machine has to come up before it is handed to the clean-up.
func (p Pace) createDeadline() time.Duration { return p.CloudMinutes(30) }

// createSearch is how long a create of unknown outcome is looked for before another is sent under a new name.
func (p Pace) createSearch() time.Duration { return p.CloudMinutes(12) }

// deadline is how long starting, stopping, deleting and rebooting may take.
func (p Pace) deadline() time.Duration { return p.CloudMinutes(15) }

// deadlineOf is how long a state in progress may last.
func (p Pace) deadlineOf(status Status) time.Duration {
	if status == Creating {
		return p.createDeadline()
	}
	return p.deadline()
}

// tooLongBusy is how long a machine has been busy when a customer who gives up on it is not charged for that time.
func (p Pace) tooLongBusy() time.Duration { return p.CloudMinutes(3) }

// desktopDeadline is how long after a boot the desktop may take to answer.
func (p Pace) desktopDeadline() time.Duration { return p.CloudMinutes(10) }

// deadmanRest is how long a switch on a shared wallet is left alone once set. With the tick that notices, it follows
// a change within five minutes.
func (p Pace) deadmanRest() time.Duration { return p.CloudMinutes(4) }

// cloudLag is how long the cloud may go on showing the old state after it took a command.
func (p Pace) cloudLag() time.Duration { return p.CloudMinutes(1) }

// CloudLimits are how long the rules wait for the cloud.
type CloudLimits struct {
	Search  time.Duration // for a new machine to be listed
	Create  time.Duration // for it to boot
	Change  time.Duration // for a start, a stop or a delete
	Desktop time.Duration // for the desktop, after a boot
	Lag     time.Duration // for a write to show
}

// CloudLimits returns the limits at this pace, for a trial to hold the cloud to.
func (p Pace) CloudLimits() CloudLimits {
	return CloudLimits{Search: p.createSearch(), Create: p.createDeadline(), Change: p.deadline(), Desktop: p.desktopDeadline(), Lag: p.cloudLag()}
}

// LongestIdleGap is how far apart two checks of a PC may be for the time between them to count as idle. One missed
// sweep is too many. A short minute does not bring it below what a busy host needs.
func (p Pace) LongestIdleGap() time.Duration { return max(p.Minutes(3)/2, 4*time.Second) }

// CheckInterval is how often a worker asks SQL for machines to watch and for stops that are late.
func (p Pace) CheckInterval() time.Duration {
	return min(p.ShortestWatchInterval(), 100*time.Millisecond)
}

// ShortestWatchInterval is the gap between readings of a machine that has just begun to change.
func (p Pace) ShortestWatchInterval() time.Duration { return p.scale(time.Second) }

// watchInterval is the gap between readings of a machine that has been changing for so long.
func (p Pace) watchInterval(elapsed time.Duration) time.Duration {
	switch {
	case elapsed < p.scale(15*time.Second):
		return p.ShortestWatchInterval()
	case elapsed < p.deadline():
		return p.scale(2 * time.Second)
	}
	return p.scale(time.Minute)
}

// searchInterval is the gap between searches by name for a machine that was ordered so long ago. Each is a look, and
// lists the whole fleet.
func (p Pace) searchInterval(elapsed time.Duration) time.Duration {
	return min(max(elapsed/2, p.scale(time.Second)), p.scale(30*time.Second))
}

// backoff is the wait after so many failures in a row.
func (p Pace) backoff(failures int64) time.Duration {
	return p.scale(min(5*time.Second<<min(max(failures-1, 0), 4), time.Minute))
}

// stockRetry is the gap between tries while a customer waits for a GPU.
func (p Pace) stockRetry() time.Duration { return p.scale(30 * time.Second) }

// keepAliveRetry is the gap between tries at a keep-alive boot.
func (p Pace) keepAliveRetry() time.Duration { return p.Minutes(10) }

// IsLate reports whether a minute that has been due for so long, and is still not charged, is worth an alert.
func (p Pace) IsLate(overdue time.Duration) bool { return overdue > p.CloudMinutes(5) }
