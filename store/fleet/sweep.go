package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/messages"
)

// maxChargeWakes is how many workflows that are behind with their charges one sweep signals. If a few are stuck, a
// signal frees them. If many are behind, that is an overload, which signals would only make worse.
const maxChargeWakes = 100

// Comparison is what a sweep found.
type Comparison struct {
	Woken  int
	Strays []lifecycle.Machine // listed with our name, and owned by no PC
}

// Listing is the cloud's answer to a sweep: all of the account's machines or, if it failed, those that had been read.
type Listing struct {
	AskedAt  instant.Instant
	Machines []lifecycle.Machine
	Failed   lifecycle.CallFailure
}

// RecordListing sets a listing against SQL. It records which billed machines the cloud shows running and which it does
// not, and wakes the workflows that have something to look at. What it found holds even beside an error.
func (s *Store) RecordListing(ctx context.Context, listing Listing) (Comparison, error) {
	w := newSweep(listing)
	if err := s.db.View(ctx, w.checkPCs); err != nil {
		return Comparison{}, fmt.Errorf("comparing the PCs with the listing: %w", err)
	}
	overdue := w.overdueWorkflows()
	for _, pcID := range overdue {
		s.WakePC(pcID)
	}
	// One PC's failure must not keep the others from being looked at, so only the first is kept, for the end.
	firstErr := s.recordSightings(ctx, w.sighted, listing.AskedAt)
	for _, news := range w.toApply {
		err := s.applyListed(ctx, news.pcID, news.listed)
		firstErr = cmp.Or(firstErr, err)
	}
	found := Comparison{Woken: len(overdue) + w.looks, Strays: w.strays(s.MachinePrefix())}
	return found, errors.Join(firstErr, s.reviewUnusedPCs(ctx), s.db.Update(ctx, w.updateAlerts))
}

func (s *Store) applyListed(ctx context.Context, pcID int64, listed lifecycle.Listed) error {
	err := s.db.Update(ctx, func(tx *db.Tx) error {
		return withPC(tx, pcID, func(p *Payer, pc *lockedPC) error {
			if listed.StandsInForLook(&pc.PC) {
				p.ChargeDueMinutes()
				listed.SealedPassword = sealIfNew(tx, &pc.PC, listed.Machine)
				listed.GivenBack = minutesGivenBack(tx, pc.Session)
			}
			if pc.PC.IsDiskAtRisk(tx.Now()) {
				listed.KeepAlive = keepAlivePolicy(tx, &p.User, settings.Of(tx), pcID)
			}
			p.applyAutomatic(pc, listed)
			return nil
		})
	})
	if err != nil {
		return fmt.Errorf("applying the listing to PC %d: %w", pcID, err)
	}
	return nil
}

// sweep is one comparison of a listing with SQL.
type sweep struct {
	listing Listing
	listed  map[string]lifecycle.Machine // by id
	world   lifecycle.World              // only what Listed.Use needs

	owned           map[string]bool // the ids of PCs' machines, and the names of those whose id is not known yet
	sighted         sightings
	toApply         []listedPC
	looks           int     // how many of those are asked to look at their machine
	lookOverdue     []int64 // their signal was lost
	writeOverdue    []int64 // that too, or their write waits for its turn
	recentWrites    int     // how many PCs have sent one in the last half minute
	chargeOverdue   []overdueCharge
	scheduleOverdue []int64       // their timer was lost, or set by another clock or time zone
	billingLag      time.Duration // of the PC that is furthest behind, if that is worth an alert
}

type overdueCharge struct {
	pcID  int64
	dueAt instant.Instant
}

type listedPC struct {
	pcID   int64
	listed lifecycle.Listed
}

func newSweep(listing Listing) *sweep {
	w := &sweep{
		listing: listing, listed: make(map[string]lifecycle.Machine, len(listing.Machines)),
		owned: map[string]bool{}, sighted: sightings{},
	}
	for _, m := range listing.Machines {
		w.listed[m.ID] = m
	}
	return w
}

type sweptPC struct {
	lifecycle.PC
	// These are zero unless a session is open.
	NextCharge instant.Instant `db:"next_charge"`
	StartedAt  instant.Instant `db:"started_at"`
	MinuteMS   int64           `db:"minute_ms"`
}

func (pc *sweptPC) state() lifecycle.State {
	return lifecycle.State{PC: pc.PC, Session: lifecycle.Session{StartedAt: pc.StartedAt, MinuteMS: pc.MinuteMS}}
}

func (w *sweep) checkPCs(tx *db.Tx) error {
	w.world = lifecycle.World{Now: tx.Now(), Pace: tx.Pace(), Idle: readIdleWorld(tx)}
	return db.Each(tx, func(pc *sweptPC) error {
		w.check(tx, pc)
		return nil
	}, `SELECT c.*, COALESCE(s.started_at + s.charged * s.minute_ms, 0) AS next_charge,
		COALESCE(s.started_at, 0) AS started_at, COALESCE(s.minute_ms, 0) AS minute_ms FROM containers c
		LEFT JOIN sessions s ON s.id = c.session_id AND s.ended_at = 0 WHERE c.status <> 'deleted'`)
}

func (w *sweep) check(tx *db.Tx, pc *sweptPC) {
	now, pace := tx.Now(), tx.Pace()
	if pc.CloudID != "" {
		w.owned[pc.CloudID] = true
	} else {
		w.owned[pc.CloudName] = true
	}
	w.owned[cmp.Or(pc.NewCloudID, pc.NewCloudName)] = true
	if lag := now.Sub(pc.NextCharge); pc.NextCharge != 0 && pace.IsLate(lag) {
		w.billingLag = max(w.billingLag, lag)
	}
	listed := w.listedFor(tx, &pc.PC)
	switch listed.Use(pc.state(), w.world) {
	case lifecycle.RecordSighting:
		check := listed.LoadCheck(&pc.PC, w.world.Idle, pace)
		w.sighted[check] = append(w.sighted[check], pc.ID)
	case lifecycle.ApplyListing:
		w.toApply = append(w.toApply, listedPC{pcID: pc.ID, listed: listed})
	}
	halfAMinuteAgo := now.Add(-pace.CloudMinutes(1) / 2)
	if pc.SentAt > halfAMinuteAgo {
		w.recentWrites++
	}
	mayWaitForTurn := pc.NextAction != "" && !pace.IsLate(now.Sub(pc.LookAt))
	switch {
	case listed.AsksForLook(&pc.PC, now):
		w.looks++
	case pc.LookAt.Due(halfAMinuteAgo) && mayWaitForTurn:
		w.writeOverdue = append(w.writeOverdue, pc.ID)
	case pc.LookAt.Due(halfAMinuteAgo):
		w.lookOverdue = append(w.lookOverdue, pc.ID)
	case pc.NextCharge.Due(halfAMinuteAgo):
		w.chargeOverdue = append(w.chargeOverdue, overdueCharge{pcID: pc.ID, dueAt: pc.NextCharge})
	case pc.ScheduleDueAt(now, tx.Zone()).Due(halfAMinuteAgo):
		w.scheduleOverdue = append(w.scheduleOverdue, pc.ID)
	}
}

func (w *sweep) listedFor(tx *db.Tx, pc *lifecycle.PC) lifecycle.Listed {
	machine, found := w.listed[pc.CloudID]
	return lifecycle.Listed{
		AskedAt: w.listing.AskedAt, WholeListing: w.listing.Failed.Kind == "", CloudError: w.listing.Failed.Detail,
		Machine: machine, Found: found, PasswordDiffers: pc.Status == lifecycle.Running && passwordDiffers(tx, pc, machine),
	}
}

// overdueWorkflows picks, of those that are behind with their charges, the furthest behind.
func (w *sweep) overdueWorkflows() []int64 {
	slices.SortFunc(w.chargeOverdue, func(a, b overdueCharge) int { return cmp.Compare(a.dueAt, b.dueAt) })
	pcIDs := slices.Concat(w.lookOverdue, w.scheduleOverdue)
	// Signals would only lengthen the histories of a crowd that waits for turns. If few writes go out, nobody waits.
	crowdWaits := len(w.writeOverdue) >= lifecycle.Crowd && w.recentWrites >= lifecycle.Crowd
	if !crowdWaits {
		pcIDs = append(pcIDs, w.writeOverdue...)
	}
	for _, charge := range w.chargeOverdue[:min(len(w.chargeOverdue), maxChargeWakes)] {
		pcIDs = append(pcIDs, charge.pcID)
	}
	return pcIDs
}

func (w *sweep) strays(machinePrefix string) []lifecycle.Machine {
	var strays []lifecycle.Machine
	for _, m := range w.listed {
		if strings.HasPrefix(m.Name, machinePrefix) && !w.owned[m.ID] && !w.owned[m.Name] {
			strays = append(strays, m)
		}
	}
	return strays
}

func (w *sweep) updateAlerts(tx *db.Tx) error {
	messages.RaiseWhile(tx, w.billingLag > 0, lateBillingAlert, w.billingLag.Round(time.Second))
	if countMissing(tx) == 0 {
		messages.Resolve(tx, messages.Template(lifecycle.ManyMissingAlert), messages.About{})
	}
	if !tx.Exists(`SELECT id FROM containers WHERE status <> 'deleted' AND contact_lost`) {
		messages.Resolve(tx, messages.Template(lifecycle.ContactLostAlert), messages.About{})
	}
	return nil
}

// countMissing counts the PCs whose machines have been missed, and do not count as gone yet. One whose disk is safe
// in an image is no loss.
func countMissing(tx *db.Tx) int64 {
	return tx.Int(`SELECT COUNT(*) FROM containers WHERE status <> 'deleted' AND goal <> 'deleted' AND misses > 0 AND cause <> 'machine_gone'
		AND (copy_cloud_id = '' OR image_misses > 0)`)
}

func fleetLosses(tx *db.Tx) lifecycle.FleetLosses {
	return lifecycle.FleetLosses{
		PCs:          tx.Int(`SELECT COUNT(*) FROM containers WHERE status <> 'deleted'`),
		Missing:      countMissing(tx),
		Acknowledged: tx.Instant(`SELECT acknowledged_at FROM alerts WHERE kind = ? AND resolved_at = 0`, lifecycle.ManyMissingAlert.Kind) != 0,
	}
}
