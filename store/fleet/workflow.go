package fleet

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
)

// These are the calls of a PC's own workflow: a Tick whenever it wakes and, when that asks for a look, one round of
// QueryFor, Observe, Claim and Report.

// Snapshot is what a PC's workflow knows of it. It holds no secret and no personal data.
type Snapshot struct {
	UserID     int64            `json:"customer_id,omitempty"`
	Status     lifecycle.Status `json:"status"`
	Cause      lifecycle.Cause  `json:"cause,omitempty"`
	RequestID  string           `json:"request_id,omitempty"` // of the command in progress
	SessionID  int64            `json:"session_id,omitempty"` // of the open session
	Minutes    int64            `json:"minutes_charged,omitempty"`
	NextCharge instant.Instant  `json:"next_charge,omitempty"`
	Look       bool             `json:"look,omitempty"` // the cloud is to be looked at now
	Wait       time.Duration    `json:"wait,omitempty"` // until the next thing to do; 0 for nothing
}

// Tick charges every minute of the PC's wallet that has begun, and says what the PC's workflow has to do next.
func (s *Store) Tick(ctx context.Context, pcID int64) (Snapshot, error) {
	var ticked *lockedPC
	var now instant.Instant
	err := s.updateForWorkflow(ctx, pcID, func(p *Payer, pc *lockedPC) error {
		p.ChargeDueMinutes()
		ticked = pc
		now = p.Tx().Now()
		return nil
	})
	if err != nil {
		return Snapshot{}, err
	}
	if ticked == nil {
		return Snapshot{Status: lifecycle.Deleted}, nil
	}
	// The state is read only now, because saving a payer can ask for a look.
	snapshot, wakeAt := snapshotOf(ticked.State, now)
	if wakeAt != 0 {
		snapshot.Wait = max(wakeAt.Sub(s.db.Clock()), time.Millisecond)
	}
	return snapshot, nil
}

func snapshotOf(state lifecycle.State, now instant.Instant) (snapshot Snapshot, wakeAt instant.Instant) {
	pc := state.PC
	snapshot = Snapshot{UserID: pc.UserID, Status: pc.Status, Cause: pc.Cause, Look: pc.LookAt.Due(now)}
	if session, open := state.OpenSession(); open {
		snapshot.SessionID = state.Session.ID
		snapshot.Minutes = state.Session.Charged
		snapshot.NextCharge = session.NextMinuteAt()
		wakeAt = session.DueAt()
	}
	if pc.LookAt != 0 {
		snapshot.RequestID = pc.RequestID
	}
	if !snapshot.Look {
		wakeAt = instant.Earliest(wakeAt, pc.LookAt)
	}
	return snapshot, wakeAt
}

// ForceStop records an operator's force-stop signal. It is dropped unless the PC is starting or running.
func (s *Store) ForceStop(ctx context.Context, pcID int64) error {
	return s.updateForWorkflow(ctx, pcID, func(p *Payer, _ *lockedPC) error {
		_, err := p.command(pcID, caller.Caller{Realm: caller.Operator, Name: "temporal"}, lifecycle.ForceStopSignalled{})
		return err
	})
}

// QueryFor begins a look at a PC's machine.
func (s *Store) QueryFor(ctx context.Context, pcID int64) (lifecycle.Query, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (lifecycle.Query, error) {
		q := lifecycle.Query{AskedAt: tx.Now()}
		tx.Get(&q, `SELECT cloud_id, cloud_name FROM containers WHERE id = ? AND status <> 'deleted'`, pcID)
		return q, nil
	})
}

// Observe records the cloud's answer to a query, or its failure, and returns the step that follows from it.
func (s *Store) Observe(ctx context.Context, pcID int64, q lifecycle.Query, m lifecycle.Machine, failure lifecycle.Failure) (lifecycle.Step, error) {
	step := lifecycle.Step{PCID: pcID}
	err := s.updateForWorkflow(ctx, pcID, func(p *Payer, pc *lockedPC) error {
		if lifecycle.IsOutdated(q, pc.PC, p.Tx().Now()) {
			return nil
		}
		p.ChargeDueMinutes()
		event := lifecycle.Observed{AskedAt: q.AskedAt, Machine: m, Failure: failure}
		if failure == "" {
			addFacts(&event, p, pc)
		}
		p.applyAutomatic(pc, event)
		step.Revision = pc.PC.Revision
		step.Action = pc.PC.NextAction
		return nil
	})
	return step, err
}

// addFacts reads what the rules need to know, besides the PC and its wallet, to apply a reading.
func addFacts(event *lifecycle.Observed, p *Payer, pc *lockedPC) {
	tx := p.Tx()
	event.RestoredTo = tx.RestoredTo()
	if lifecycle.TakesPassword(pc.PC, event.Machine) {
		event.SealedPassword = sealIfPossible(tx, pc.PC.ID, event.Machine.Password)
	}
	if pc.Session.Refunded > 0 {
		event.GivenBack = db.All[int64](tx, `SELECT minute_index FROM ledger WHERE session_id = ? AND kind = ? ORDER BY minute_index`,
			pc.Session.ID, wallet.MinuteGivenBack)
	}
	if event.Machine.Power == lifecycle.Off {
		event.KeepAlive = keepAlivePolicy(tx, &p.User, settings.Of(tx), pc.PC.ID)
	}
	if event.Machine.Power == lifecycle.Missing && pc.PC.Misses > 0 {
		event.Fleet = fleetLosses(tx)
	}
}

// sealIfPossible returns nothing in a process that has missed a rotation of the master key, which must not keep a
// machine from being stopped. A process with the right key reads the password from the cloud later.
func sealIfPossible(tx *db.Tx, pcID int64, password string) string {
	if password == "" {
		return ""
	}
	sealed, _ := tx.Seal(password, passwordPurpose(pcID))
	return sealed
}

func keepAlivePolicy(tx *db.Tx, u *wallet.User, rules *settings.Settings, pcID int64) lifecycle.KeepAlivePolicy {
	policy := lifecycle.KeepAlivePolicy{Enabled: rules.KeepAlive}
	if policy.Enabled && u.Balance() <= 0 {
		policy.LastUsedAt = lastUsedAt(tx, u.ID, pcID)
	}
	return policy
}

// lastUsedAt is when a customer's newest session ended, or that of another PC than this one if it ended later. Another
// PC that is still running is in use now.
func lastUsedAt(tx *db.Tx, userID, pcID int64) instant.Instant {
	newest := tx.Instant(`SELECT ended_at FROM sessions WHERE user_id = ? ORDER BY id DESC LIMIT 1`, userID)
	ofOtherPCs := db.All[instant.Instant](tx, `SELECT s.ended_at FROM containers c JOIN sessions s ON s.id = c.session_id
		WHERE c.user_id = ? AND c.status <> 'deleted' AND c.id <> ?`, userID, pcID)
	for _, endedAt := range ofOtherPCs {
		newest = max(newest, cmp.Or(endedAt, tx.Now()))
	}
	return newest
}

// Permit lets an activity send one write to the cloud. It may hold a password, so it never enters a workflow.
type Permit struct {
	lifecycle.Step
	lifecycle.Hardware
	RequestID string
	CloudID   string
	CloudName string
	Password  string
	DeadmanAt instant.Instant // what to arm
	Disarm    bool            // a stop that is scheduled could hit a paying customer
}

// Claim authorises a step, once. It returns nil if the step has been taken, or a command has overtaken it.
func (s *Store) Claim(ctx context.Context, step lifecycle.Step) (*Permit, error) {
	newCloudName := fmt.Sprintf("%s%d-%s", s.MachinePrefix(), step.PCID, secret.Token(4))
	var permit *Permit
	err := s.updateForWorkflow(ctx, step.PCID, func(p *Payer, pc *lockedPC) (err error) {
		requestID := pc.PC.RequestID
		send := p.applyAutomatic(pc, lifecycle.WriteClaimed{Step: step, NewCloudName: newCloudName}).send
		if send == nil {
			return nil
		}
		permit = &Permit{
			Step: step, Hardware: pc.PC.Hardware, RequestID: requestID, CloudID: pc.PC.CloudID, CloudName: pc.PC.CloudName,
			DeadmanAt: send.DeadmanAt, Disarm: send.Disarm,
		}
		switch send.Action {
		case lifecycle.CreateMachine:
			permit.Password, err = openPassword(p.Tx(), &pc.PC)
		case lifecycle.SetPassword:
			permit.Password = secret.Password()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return permit, nil
}

// Report records how a write went. For a create that worked, the permit now has the machine's id.
func (s *Store) Report(ctx context.Context, permit Permit, failure lifecycle.Failure) error {
	return s.updateForWorkflow(ctx, permit.PCID, func(p *Payer, pc *lockedPC) error {
		event := lifecycle.WriteReported{
			Step: permit.Step, Failure: failure, CloudName: permit.CloudName, CloudID: permit.CloudID, DeadmanAt: permit.DeadmanAt,
		}
		if permit.Action == lifecycle.SetPassword {
			event.SealedPassword = sealIfPossible(p.Tx(), permit.PCID, permit.Password)
		}
		p.applyAutomatic(pc, event)
		return nil
	})
}
