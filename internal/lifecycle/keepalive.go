package lifecycle

import (
	"fmt"
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// The cloud reclaims a machine, with its disk, once it has been off for a week. Keep-alive boots it before then,
// without a session, and it is then stopped again like any machine that is on while its PC is not running.
const (
	// keepAliveLead is how long before the reclaim a machine is booted. It is on the cloud's clock, and does not scale.
	keepAliveLead = 48 * time.Hour
	// keepAliveGrace is how long after their last session a customer with an empty wallet keeps their disk.
	keepAliveGrace = 30 * 24 * time.Hour
	// keepAliveTriesUntilAlert is how many boots of an orphan may fail before staff are told.
	keepAliveTriesUntilAlert = 3
)

// KeepAlivePolicy decides whose disks are kept from reclaim.
type KeepAlivePolicy struct {
	Enabled bool
	// LastUsedAt is when the customer last used a PC. It matters only if their wallet is empty.
	LastUsedAt instant.Instant
}

// KeepsDisk reports whether the disk of a customer with this balance is kept.
func (p KeepAlivePolicy) KeepsDisk(balance money.Amount, now instant.Instant) bool {
	return p.Enabled && !HasLapsed(balance, p.LastUsedAt, now)
}

// HasLapsed reports whether a customer has had their grace with an empty wallet, so that their disks are left to the reclaim.
func HasLapsed(balance money.Amount, lastUsedAt, now instant.Instant) bool {
	return balance <= 0 && lastUsedAt <= now.Add(-keepAliveGrace)
}

func isNearReclaim(reclaimAt, now instant.Instant) bool {
	return reclaimAt != 0 && reclaimAt.Add(-keepAliveLead) <= now
}

func (pc *PC) needsKeepAlive(now instant.Instant) bool {
	hasMachine := pc.Cause != MachineGone && !pc.IsOnlyAnImage()
	return isNearReclaim(pc.ReclaimAt, now) && pc.KeepAliveAt <= now && pc.Goal == Stopped && hasMachine
}

// prepareKeepAlive reports whether to boot a machine that is off now. A customer whose disk is not kept is warned instead.
func (c *change) prepareKeepAlive(policy KeepAlivePolicy) bool {
	if !c.pc.needsKeepAlive(c.Now) {
		return false
	}
	if policy.KeepsDisk(c.Budget.Balance, c.Now) {
		return true
	}
	c.pc.KeepAliveAt = c.Now.Add(c.Pace.keepAliveRetry())
	if !c.pc.HoldsCopy() {
		c.warnOfReclaim()
	}
	return false
}

func (c *change) beginKeepAlive() {
	pc := &c.pc
	c.warnIfDiskIsAtRisk()
	c.finish(Failed, TimedOut, KeepAlive)
	c.logAutomatic(KeepAlive, "")
	pc.KeepAliveAt = c.Now.Add(c.Pace.keepAliveRetry())
	pc.KeepAliveTries++
}

func (c *change) keepAliveFailed(failure Failure) {
	c.finish(Failed, failure.Cause(), KeepAlive)
	c.pc.SoldOut = failure == OutOfStock
	c.warnIfDiskIsAtRisk()
}

func (c *change) keepAliveSucceeded() {
	c.pc.KeepAliveTries = 0
	c.forgetFallbacks()
	c.finish(Succeeded, "", KeepAlive)
	c.resolve(keepAliveAlert)
}

// warnOfReclaim tells each holder of the PC once of each reclaim date. A member may be away, and cannot pay for the
// start that saves the disk, so the owner and the managers hear too: once for all the disks that are due on one day.
func (c *change) warnOfReclaim() {
	pc := &c.pc
	due := c.localTime(pc.ReclaimAt)
	key := fmt.Sprintf("reclaim:%d:%d", pc.ID, pc.ReclaimAt)
	if pc.MemberID != 0 {
		key += fmt.Sprint(":", pc.MemberID)
	}
	c.emit(Notify{Message: reclaimNotice, Args: []any{due}, OnceKey: key})
	// The notice for a member who is not active has gone to them already.
	if pc.MemberID != 0 && !c.MemberInactive {
		c.emit(NotifyManagers{Message: teamReclaimNotice, Args: []any{pc.Name, due}, Occasion: string(pc.ReclaimAt.Day(c.Budget.Zone))})
	}
}
