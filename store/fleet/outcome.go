package fleet

import (
	"context"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
)

// Outcome is how a command stands, in the form in which its route answers.
type Outcome struct {
	ID          int64            `json:"id"`
	ContainerID int64            `json:"container_id"`
	Status      lifecycle.Status `json:"status"`
	Waiting     bool             `json:"waiting_for_gpu"`
	StartedAt   instant.Instant  `json:"started_at"`
	StoppedAt   instant.Instant  `json:"stopped_at"`
	DeletedAt   instant.Instant  `json:"deleted_at"`
	Connection  *Connection      `json:"connection_info"`
	ThisSession Usage            `json:"this_session"`
	Total       Usage            `json:"total"`
	Pending     bool             `json:"pending" doc:"The command is accepted, and has not finished yet."`
	Cancelled   bool             `json:"cancelled" doc:"A later command took its place."`

	Err error `json:"-"` // why it failed
}

var statusAfterSuccess = map[lifecycle.Command]lifecycle.Status{lifecycle.Start: lifecycle.Running, lifecycle.Stop: lifecycle.Stopped}

// Outcome reads how a command stands. Once it has succeeded, later sessions do not move its figures, so a repeated
// request gets the same answer, unless minutes have been given back since.
func (s *Store) Outcome(ctx context.Context, r Receipt) (Outcome, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Outcome, error) {
		var command CommandRow
		var pc lifecycle.PC
		foundCommand := tx.Get(&command, `SELECT * FROM container_log WHERE id = ?`, r.CommandID)
		foundPC := tx.Get(&pc, `SELECT * FROM containers WHERE id = ?`, r.PCID)
		if !foundCommand || !foundPC {
			return Outcome{}, fault.NotFound
		}
		return outcomeOf(tx, command.Command, command.MemberID, &pc)
	})
}

// WatchOutcome returns a channel that fires when a command may have finished, or begun to wait for a GPU.
func (s *Store) WatchOutcome(r Receipt) (changed <-chan struct{}, stop func()) {
	return s.db.Watch(db.CommandChanged, r.UserID)
}

// outcomeOf counts only the sessions of whoever had the PC when the command was given.
func outcomeOf(tx *db.Tx, command Command, memberID int64, pc *lifecycle.PC) (o Outcome, err error) {
	var session lifecycle.Session
	tx.Get(&session, `SELECT * FROM sessions WHERE id = ? AND member_id = ?`, command.SessionID, memberID)
	o = Outcome{
		ID: pc.ID, ContainerID: pc.ID, Status: pc.Status, StartedAt: session.StartedAt, DeletedAt: pc.DeletedAt,
		Waiting: pc.WaitingForGPU && command.Action == lifecycle.Start,
		Pending: command.Status == lifecycle.Pending, Cancelled: command.Status == lifecycle.Cancelled,
	}
	stoppedNothing := command.Action == lifecycle.Stop && pc.LacksMachine()
	if status, ok := statusAfterSuccess[command.Action]; ok && command.Status == lifecycle.Succeeded && !stoppedNothing {
		o.Status = status
	}
	if command.Action == lifecycle.Stop || command.Action == lifecycle.Delete {
		o.StoppedAt = instant.Earliest(session.EndedAt, command.CreatedAt)
		o.ThisSession = usageOf(session)
		tx.Get(&o.Total, `SELECT `+usageColumns+` FROM sessions WHERE container_id = ? AND member_id = ? AND started_at <= ?`,
			pc.ID, memberID, command.CreatedAt)
	} else if pc.Status == lifecycle.Running && isByItsHolder(command, pc) {
		o.Connection, err = connectionOf(tx, pc)
	}
	if command.Status == lifecycle.Failed {
		o.Err = errorOfFailedCommand(tx, command, pc)
	}
	return o, err
}

// isByItsHolder reports whether whoever gave a command has the PC now. Nobody else may learn its password from the reply.
func isByItsHolder(command Command, pc *lifecycle.PC) bool {
	if pc.MemberID == ownerID {
		return command.OperatorType == caller.Customer
	}
	return command.OperatorType == caller.Member && command.OperatorID == pc.MemberID
}

// errorOfFailedCommand returns what the command's route answers with.
func errorOfFailedCommand(tx *db.Tx, command Command, pc *lifecycle.PC) error {
	var u wallet.User
	tx.Get(&u, `SELECT * FROM users WHERE id = ?`, pc.UserID)
	switch command.ErrorCode {
	case lifecycle.InsufficientBalance:
		rules := settings.Of(tx)
		shown := u.Balance()
		if command.OperatorType == caller.Member {
			shown = BalanceOf(tx, u.ID, command.OperatorID)
		}
		return fault.Shortfall(shown, billing.RequiredToStart(rules.MinBalance, rules.AutoStopThreshold, pc.Price))
	case lifecycle.DailyCap, lifecycle.MemberDailyCap, lifecycle.MemberMonthlyCap:
		member := memberOf(tx, u.ID, pc.MemberID)
		caps := lifecycle.World{
			Budget:    billing.Budget{Cap: u.DailyCap},
			Allowance: billing.Allowance{DailyCap: member.DailyCap, MonthlyCap: member.MonthlyCap},
		}
		return caps.CapError(command.ErrorCode)
	case lifecycle.StopTimer:
		return nil // The customer's own timer ran out before the boot, so the PC did as it was told.
	}
	return lifecycle.CommandError(pc, command.Action, command.ErrorCode)
}
