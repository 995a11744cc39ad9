package lifecycle

import "cloudpc/internal/instant"

// The sweep lists the whole fleet every minute. A listing can be old, so the sweep concludes nothing itself: it only
// finds the PCs that need a look of their own.

// Listed is what a listing says of one PC's machine.
type Listed struct {
	Machine Machine
	Found   bool
	// WholeListing says that every page was read. Otherwise a machine's absence is not even a hint.
	WholeListing bool
}

// NeedsLook reports whether a PC at rest should get a Suspected, because its machine is not as expected or is near reclaim.
func NeedsLook(pc PC, listed Listed, now instant.Instant) bool {
	if pc.LookAt != 0 {
		return false
	}
	informative := listed.Found || listed.WholeListing
	return pc.needsKeepAlive(now) || (informative && differs(pc, listed, now))
}

func differs(pc PC, listed Listed, now instant.Instant) bool {
	m := listed.Machine
	switch {
	case pc.CloudID == "":
		return false
	case pc.Cause == MachineGone:
		return listed.Found
	case pc.Status == Running:
		deadmanDiffers := m.DeadmanAt != pc.DeadmanAt && pc.DeadmanRetryAt <= now
		return m.Power != On || m.bootedAt() != pc.BootedAt || deadmanDiffers
	}
	return m.Power != Off || m.ReclaimAt != pc.ReclaimAt
}

// Suspected asks for a look at a PC that is at rest.
type Suspected struct{}

func (Suspected) apply(c *change) error {
	if c.pc.LookAt == 0 {
		c.pc.LookAt = c.Now
	}
	return nil
}
