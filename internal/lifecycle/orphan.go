package lifecycle

import "cloudpc/internal/instant"

// OrphanStatus is what is being done with an orphan.
type OrphanStatus string

// The statuses of an orphan. The first two are open, and the last two final.
const (
	OrphanKept       OrphanStatus = "kept"
	OrphanDiscarding OrphanStatus = "deleting"
	OrphanAssigned   OrphanStatus = "assigned"
	OrphanDiscarded  OrphanStatus = "deleted"
)

// Values lists the statuses.
func (OrphanStatus) Values() []string { return []string{"kept", "deleting", "assigned", "deleted"} }

// Orphan is a machine with this installation's name that no PC owns. One that cloudpc gave up on itself is
// deleted; any other may hold someone's disk, and is kept until staff decide.
type Orphan struct {
	Hardware
	ID        int64           `db:"id" json:"id" col:"ID|ID"`
	CloudName string          `db:"cloud_name" json:"cloud_name" col:"云端名称|Name at the cloud"`
	CloudID   string          `db:"cloud_id" json:"cloud_id" col:"云端ID|ID at the cloud"`
	Status    OrphanStatus    `db:"status" json:"status" col:"状态|Status"`
	ReclaimAt instant.Instant `db:"reclaim_at" json:"reclaim_at" col:"回收时间|Reclaim"`
	Misses    int64           `db:"misses" json:"-"`
	Boots     int64           `db:"boots" json:"-"` // keep-alive boots tried since its disk was last safe
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"发现时间|Found"`
	SettledAt instant.Instant `db:"settled_at" json:"settled_at" col:"处理时间|Settled"`
}

// FindOrphan makes an orphan of a machine that nobody knew of, and alerts staff.
func FindOrphan(m Machine, now instant.Instant) (Orphan, []Effect) {
	orphan := Orphan{CloudName: m.Name, CloudID: m.ID, Status: OrphanKept, CreatedAt: now}
	return orphan, []Effect{RaiseAlert{Message: orphanAlert, Args: []any{m.Name, m.ID}}}
}

// ObserveOrphan applies a fresh reading to an open orphan, and returns the write that it needs, if any.
func ObserveOrphan(o Orphan, m Machine, restoreUnconfirmed bool, now instant.Instant) (Orphan, Action, []Effect) {
	if m.Power == Missing {
		o, effects := missOrphan(o, now)
		return o, "", effects
	}
	o.CloudID = m.ID
	o.Hardware = m.Hardware
	o.ReclaimAt = m.ReclaimAt
	o.Misses = 0

	var effects []Effect
	action := orphanAction(m, o.Status == OrphanDiscarding && !restoreUnconfirmed, now)
	switch {
	case action == StopMachine && restoreUnconfirmed && o.Boots == 0:
		action = "" // We did not boot it, so a customer whom the backup does not know may be at work on it.
	case action == KeepMachineAlive:
		o.Boots++
		if o.Boots > keepAliveTriesUntilAlert {
			effects = append(effects, RaiseAlert{Message: orphanKeepAliveAlert, Args: []any{o.CloudName, o.CloudID, o.ReclaimAt}})
		}
	case m.Power == Off:
		o.Boots = 0
		effects = append(effects, ResolveAlert{Message: orphanKeepAliveAlert})
	}
	return o, action, effects
}

// orphanAction terminates a machine that is to be discarded. Any other is kept off, and from reclaim.
func orphanAction(m Machine, discard bool, now instant.Instant) Action {
	switch {
	case m.Power == On:
		return StopMachine
	case discard && (m.Power == Off || m.Power == Broken):
		return TerminateMachine
	case m.Power == Off && isNearReclaim(m.ReclaimAt, now):
		return KeepMachineAlive
	}
	return ""
}

func missOrphan(o Orphan, now instant.Instant) (Orphan, []Effect) {
	o.Misses++
	if o.Misses < missesUntilGone {
		return o, nil
	}
	hasNeverShown := o.Status == OrphanDiscarding && o.GPUType == ""
	if hasNeverShown {
		// It may yet appear, so its name is still watched for.
		o.CloudID = ""
		o.Misses = 0
	} else {
		o.Status = OrphanDiscarded
		o.SettledAt = now
	}
	return o, ResolveOrphanAlerts()
}

// ResolveOrphanAlerts returns the effects of an orphan's being gone, or decided on by staff.
func ResolveOrphanAlerts() []Effect {
	return []Effect{ResolveAlert{Message: orphanAlert}, ResolveAlert{Message: orphanKeepAliveAlert}}
}
