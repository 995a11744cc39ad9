package fleet

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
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

// Compare sets a listing of the fleet against SQL, and wakes the workflows that have something to look at.
// whole says that every page of the listing was read.
func (s *Store) Compare(ctx context.Context, listing []lifecycle.Machine, whole bool) (Comparison, error) {
	w := newSweep(listing, whole)
	if err := s.db.View(ctx, w.checkPCs); err != nil {
		return Comparison{}, fmt.Errorf("comparing the PCs with the listing: %w", err)
	}
	overdue := w.overdueWorkflows()
	for _, pcID := range overdue {
		s.db.Dispatch(db.Work{Kind: PCWork, ID: pcID, Signal: db.WakeSignal})
	}
	for _, pcID := range w.needLook {
		if err := s.askForLook(ctx, pcID); err != nil {
			return Comparison{}, fmt.Errorf("asking for a look at PC %d: %w", pcID, err)
		}
	}
	found := Comparison{Woken: len(overdue) + len(w.needLook), Strays: w.strays(s.MachinePrefix())}
	return found, s.db.Update(ctx, w.updateAlerts)
}

// sweep is one comparison of a listing with SQL.
type sweep struct {
	listed map[string]lifecycle.Machine // by id
	whole  bool

	owned         map[string]bool // the ids of PCs' machines, and the names of those whose id is not known yet
	needLook      []int64
	lookOverdue   []int64 // their signal was lost
	chargeOverdue []int64
	billingLag    time.Duration // of the PC that is furthest behind, if that is worth an alert
}

func newSweep(listing []lifecycle.Machine, whole bool) *sweep {
	w := &sweep{listed: make(map[string]lifecycle.Machine, len(listing)), whole: whole, owned: map[string]bool{}}
	for _, m := range listing {
		w.listed[m.ID] = m
	}
	return w
}

type sweptPC struct {
	lifecycle.PC
	NextCharge instant.Instant `db:"next_charge"` // zero unless a session is open
}

func (w *sweep) checkPCs(tx *db.Tx) error {
	return db.Each(tx, func(pc *sweptPC) error {
		w.check(pc, tx.Now(), tx.Pace())
		return nil
	}, `SELECT c.*, COALESCE(s.started_at + s.charged * s.minute_ms, 0) AS next_charge FROM containers c
		LEFT JOIN sessions s ON s.id = c.session_id AND s.ended_at = 0 WHERE c.status <> 'deleted'`)
}

func (w *sweep) check(pc *sweptPC, now instant.Instant, pace lifecycle.Pace) {
	if pc.CloudID != "" {
		w.owned[pc.CloudID] = true
	} else {
		w.owned[pc.CloudName] = true
	}
	if lag := now.Sub(pc.NextCharge); pc.NextCharge != 0 && pace.IsLate(lag) {
		w.billingLag = max(w.billingLag, lag)
	}
	machine, found := w.listed[pc.CloudID]
	halfAMinuteAgo := now.Add(-pace.CloudMinutes(1) / 2)
	switch {
	case lifecycle.NeedsLook(pc.PC, lifecycle.Listed{Machine: machine, Found: found, WholeListing: w.whole}, now):
		w.needLook = append(w.needLook, pc.ID)
	case pc.LookAt.Due(halfAMinuteAgo):
		w.lookOverdue = append(w.lookOverdue, pc.ID)
	case pc.NextCharge.Due(halfAMinuteAgo):
		w.chargeOverdue = append(w.chargeOverdue, pc.ID)
	}
}

// overdueWorkflows picks at random among those that are behind with their charges, so that each gets its turn.
func (w *sweep) overdueWorkflows() []int64 {
	behind := w.chargeOverdue
	rand.Shuffle(len(behind), func(i, j int) { behind[i], behind[j] = behind[j], behind[i] }) //nolint:gosec // Nothing here is secret.
	return append(w.lookOverdue, behind[:min(len(behind), maxChargeWakes)]...)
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
	return nil
}

func (s *Store) askForLook(ctx context.Context, pcID int64) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		return withPC(tx, pcID, func(p *Payer, pc *lockedPC) error {
			p.applyAutomatic(pc, lifecycle.Suspected{})
			return nil
		})
	})
}

// countMissing counts the PCs whose machines have been missed, and do not count as gone yet.
func countMissing(tx *db.Tx) int64 {
	return tx.Int(`SELECT COUNT(*) FROM containers WHERE status <> 'deleted' AND goal <> 'deleted' AND misses > 0 AND cause <> 'machine_gone'`)
}

func fleetLosses(tx *db.Tx) lifecycle.FleetLosses {
	return lifecycle.FleetLosses{
		PCs:          tx.Int(`SELECT COUNT(*) FROM containers WHERE status <> 'deleted'`),
		Missing:      countMissing(tx),
		Acknowledged: tx.Instant(`SELECT acknowledged_at FROM alerts WHERE kind = ? AND resolved_at = 0`, lifecycle.ManyMissingAlert.Kind) != 0,
	}
}
