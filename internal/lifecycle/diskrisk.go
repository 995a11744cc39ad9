package lifecycle

import (
	"cmp"
	"time"

	"cloudpc/internal/instant"
)

// Keep-alive reports its own failures, but only if it gets as far as trying. So the sweep, which needs neither the PC's
// workflow nor an answer from the cloud, also reports any kept disk that nears its reclaim with no copy.

// shortestLifeWhileOff is how soon after a stop the cloud may reclaim a machine: at noon on the seventh day.
const shortestLifeWhileOff = 6*24*time.Hour + 12*time.Hour

// earliestReclaim is zero for a machine that is not off. One that cannot be read may have gone off since it was last seen.
func (pc *PC) earliestReclaim() instant.Instant {
	if pc.ReclaimAt == 0 && pc.LookFailures > 0 && pc.SeenAt != 0 {
		return pc.SeenAt.Add(shortestLifeWhileOff)
	}
	return pc.ReclaimAt
}

// IsDiskAtRisk reports whether the disk should have had a boot or a copy by now, if it is kept. Work that is under way
// on it is an excuse only until the last call.
func (pc *PC) IsDiskAtRisk(now instant.Instant) bool {
	reclaimAt := pc.earliestReclaim()
	hasNothingToLose := pc.CloudID == "" || pc.Goal == Deleted || pc.IsMachineGone() || pc.CopyName != ""
	if reclaimAt == 0 || hasNothingToLose || pc.Status == Running {
		return false
	}
	if pc.ImageName != "" || pc.Task.isDiskTask() {
		return reclaimAt.Add(-lastCallLead) <= now
	}
	return reclaimAt.Add(-rescueLead) <= now
}

// reviewRiskToDisk first gives keep-alive its chance, as it needs after downtime: half an hour, or half of what is left.
func (c *change) reviewRiskToDisk(e Listed) {
	pc := &c.pc
	reclaimAt := pc.earliestReclaim()
	if !pc.IsDiskAtRisk(c.Now) || !e.KeepAlive.KeepsDisk(c.Budget.Balance, c.Now) {
		if pc.AtRiskSince != 0 && !isNearReclaim(reclaimAt, c.Now) {
			c.resolve(keepAliveAlert)
		}
		pc.AtRiskSince = 0
		return
	}
	pc.AtRiskSince = instant.Earliest(pc.AtRiskSince, c.Now)
	grace := min(30*time.Minute, reclaimAt.Sub(pc.AtRiskSince)/2)
	// A machine whose date has passed, as in a long downtime, may well be there still, and is about to be booted.
	grace = max(grace, c.Pace.CloudMinutes(5))
	if c.Now < pc.AtRiskSince.Add(grace) {
		return
	}
	c.raise(keepAliveAlert, pc.ID, pc.UserID, c.localTime(reclaimAt), quoteCloudError(e.obstacle(pc)))
	if pc.ReclaimAt != 0 {
		c.warnOfReclaim() // A customer is given no date that is only a guess.
	}
}

// obstacle tells staff what is known of why a machine has not been booted.
func (e Listed) obstacle(pc *PC) string {
	if pc.CloudError == "" && e.Found && e.Machine.Power != Off {
		return "the machine is " + e.Machine.stateName()
	}
	return cmp.Or(pc.CloudError, e.CloudError)
}
