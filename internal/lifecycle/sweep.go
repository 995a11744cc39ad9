package lifecycle

import "cloudpc/internal/instant"

// The sweep lists the whole fleet every minute. It vouches for the machines that it shows running, and finds the PCs
// that need a look of their own. A listing can be old, so more is taken from it only while a running PC's looks fail.

// Listed is what a sweep says of one PC's machine, if anything.
type Listed struct {
	AskedAt instant.Instant
	Machine Machine
	Found   bool
	// WholeListing says that every page was read. Otherwise a machine's absence is not even a hint.
	WholeListing bool
	CloudError   string // why it is not whole
	// PasswordDiffers says that the cloud gives a password that is not the PC's.
	PasswordDiffers bool

	// These are as in Observed, and needed only if it StandsInForLook.
	SealedPassword string
	GivenBack      []int64
	// KeepAlive is needed only if the PC's disk is at risk.
	KeepAlive KeepAlivePolicy
}

// ListingUse says what is to be done with a Listed, so that a sweep need not lock every wallet.
type ListingUse int

// The uses.
const (
	DropListing    ListingUse = iota // it would change nothing
	RecordSighting                   // it would only move the PC's SeenAt to its AskedAt, and record its LoadCheck
	ApplyListing                     // it is to be applied as an event
)

// Use says what is to be done with what a sweep says of a PC. Of the world, it needs the time, the pace and Idle.
func (e Listed) Use(state State, w World) ListingUse {
	pc := &state.PC
	check := e.LoadCheck(pc, w.Idle, w.Pace)
	pc.Record(check)
	switch {
	case e.AsksForLook(pc, w.Now), e.StandsInForLook(pc), e.failsToVouch(pc), state.nextIdleStep(w) != leaveIdleStop:
		return ApplyListing
	case e.Machine.HasZone() && !pc.HasZone(), pc.IsDiskAtRisk(w.Now), pc.AtRiskSince != 0:
		return ApplyListing
	case !e.vouches(pc) && check.At == 0:
		return DropListing
	case !e.vouches(pc), pc.ContactLost, pc.UnseenSweeps > 0:
		return ApplyListing
	}
	return RecordSighting
}

func (e Listed) apply(c *change) error {
	pc := &c.pc
	pc.learnZone(e.Machine)
	switch {
	case e.StandsInForLook(pc):
		c.standInForLook(e)
	case e.failsToVouch(pc):
		c.countUnseenSweep(e.CloudError)
	case e.vouches(pc) && pc.Misses > 0:
		c.recordSighting(e.AskedAt) // While looks by id miss the machine, only one of them ends the doubt.
	case e.vouches(pc):
		c.confirmMachine(On, e.AskedAt)
	}
	pc.Record(e.LoadCheck(pc, c.Idle, c.Pace))
	c.reviewIdleStop()
	c.reviewRiskToDisk(e)
	if e.AsksForLook(pc, c.Now) {
		c.lookAgainIn(0)
	}
	return nil
}

// StandsInForLook reports whether the listing is the best word on a billed machine, because looks by id fail. Even
// then it is not believed that the machine is off or gone.
func (e Listed) StandsInForLook(pc *PC) bool {
	showsMachine := e.Found && (e.Machine.Power == On || e.Machine.Power == Busy)
	return showsMachine && pc.LookFailures > 0 && e.isNews(pc) && e.AskedAt >= pc.KnownAt
}

func (c *change) standInForLook(e Listed) {
	reading := Observed{AskedAt: e.AskedAt, Machine: e.Machine, SealedPassword: e.SealedPassword, GivenBack: e.GivenBack}
	l := look{Observed: reading, before: c.pc}
	c.setHost(e.Machine.Host)
	c.confirmMachine(e.Machine.Power, e.AskedAt)
	c.copyMachineFacts(l)
	c.applyPower(l)
}

// isNews reports whether the listing concerns a billed machine, and is newer than its last sighting.
func (e Listed) isNews(pc *PC) bool { return pc.Status == Running && e.AskedAt > pc.SeenAt }

// vouches reports whether the listing shows a billed machine running, on the boot that we know.
func (e Listed) vouches(pc *PC) bool {
	return e.isNews(pc) && e.Found && e.Machine.Power == On && e.Machine.bootedAt() == pc.BootedAt
}

// failsToVouch reports whether the sweep counts towards a loss of contact. A reboot has a deadline of its own.
func (e Listed) failsToVouch(pc *PC) bool {
	isKnownToBeBusy := e.Found && e.Machine.Power == Busy && pc.BusySince != 0
	return e.isNews(pc) && !e.vouches(pc) && !isKnownToBeBusy && !pc.ContactLost
}

// AsksForLook reports whether a PC at rest has a machine that is not as expected, or is near reclaim.
func (e Listed) AsksForLook(pc *PC, now instant.Instant) bool {
	if pc.LookAt != 0 {
		return false
	}
	informative := e.Found || e.WholeListing
	return pc.needsKeepAlive(now) || pc.needsDiskChecked(now) || (informative && e.differs(pc, now))
}

// differs compares every fact that a look copies from the cloud and that matters in the PC's state.
func (e Listed) differs(pc *PC, now instant.Instant) bool {
	m := e.Machine
	switch {
	case pc.CloudID == "":
		return false
	case pc.Cause == MachineGone:
		return e.Found
	case pc.Status == Running:
		deadmanDiffers := m.DeadmanAt != pc.DeadmanAt && pc.DeadmanRetryAt <= now
		connectionDiffers := m.Host != pc.Host || e.PasswordDiffers
		return m.Power != On || m.bootedAt() != pc.BootedAt || deadmanDiffers || connectionDiffers
	}
	return m.Power != Off || m.ReclaimAt != pc.ReclaimAt
}

// CopyChanged says that the sweep has found an image of the PC's disk gone, or back. The PC's own look decides what
// follows.
type CopyChanged struct{}

func (CopyChanged) apply(c *change) error {
	if c.pc.LookAt == 0 {
		c.lookAgainIn(0)
	}
	return nil
}
