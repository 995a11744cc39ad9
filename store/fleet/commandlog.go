package fleet

import (
	"context"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
)

// Command is a row of the container log.
type Command struct {
	ID           int64                   `db:"id" json:"id" col:"ID|ID"`
	ContainerID  int64                   `db:"container_id" json:"container_id" col:"云电脑ID|PC ID"`
	SessionID    int64                   `db:"session_id" json:"session_id"`
	Action       lifecycle.Command       `db:"action" json:"action" col:"操作|Action"`
	Status       lifecycle.CommandStatus `db:"action_status" json:"action_status" col:"状态|Status"`
	Reason       lifecycle.Cause         `db:"reason" json:"reason"`
	Note         string                  `db:"note" json:"note" col:"备注|Note"`
	ErrorCode    lifecycle.Cause         `db:"error_code" json:"error_code"`
	OperatorType caller.Realm            `db:"operator_type" json:"operator_type" col:"操作人类型|Operator type"`
	OperatorID   int64                   `db:"operator_id" json:"operator_id"`
	OperatorName string                  `db:"operator_name" json:"operator_name" col:"操作人|Operator"`
	IP           string                  `db:"ip_address" json:"ip_address" col:"IP地址|IP address"`
	UserAgent    string                  `db:"user_agent" json:"user_agent"`
	RequestID    string                  `db:"request_id" json:"request_id"`
	CreatedAt    instant.Instant         `db:"created_at" json:"created_at" col:"时间|Time"`
	FinishedAt   instant.Instant         `db:"finished_at" json:"finished_at" col:"完成时间|Finished"`
}

func (r *effectRunner) logCommand(e lifecycle.LogCommand) {
	by := r.by
	if e.Automatic {
		by = caller.Automatic
	}
	row := Command{Action: e.Command, Status: lifecycle.Pending, Reason: e.Reason, Note: e.Note}
	// A start gets its session when that begins.
	if e.Command != lifecycle.Start && r.concernsLatestSession() {
		row.SessionID = r.sessionID
	}
	r.result.commandID = insertCommand(r.tx, &r.pc.PC, by, row)
	r.pc.commandSignal = string(e.Command)
}

// concernsLatestSession reports whether a command found that session open, or joins the stop that ended it.
func (r *effectRunner) concernsLatestSession() bool {
	saved := r.pc.saved
	if saved.Session.IsOpen() {
		return true
	}
	return saved.PC.Status == lifecycle.Stopping && r.tx.Exists(`SELECT id FROM container_log
		WHERE container_id = ? AND action_status = 'pending' AND action = 'stop' AND session_id = ?`, saved.PC.ID, r.sessionID)
}

func insertCommand(tx *db.Tx, pc *lifecycle.PC, by caller.Caller, command Command) int64 {
	command.ContainerID = pc.ID
	command.CreatedAt = tx.Now()
	command.OperatorType = by.Realm
	command.OperatorID = by.ID
	command.OperatorName = by.Name
	command.IP = by.IP
	command.UserAgent = by.UserAgent
	command.RequestID = by.RequestID
	type row struct {
		Command
		UserID int64 `db:"user_id"`
	}
	tx.CountRows("container_log", pc.UserID, 1)
	return tx.Insert("container_log", row{Command: command, UserID: pc.UserID})
}

func finishCommands(tx *db.Tx, pcID int64, e lifecycle.FinishCommands) {
	f := db.Filter{Args: []any{e.Status, e.Cause, tx.Now()}}
	f.And("container_id = ? AND action_status = 'pending'", pcID)
	db.In(&f, "action", e.Commands)
	tx.Exec(`UPDATE container_log SET action_status = ?, error_code = ?, finished_at = ?`+f.Where(), f.Args...)
}

// CommandRow is a command as the log shows it.
type CommandRow struct {
	wallet.Owner
	Command
	ReasonText   string `db:"-" json:"reason_text" col:"原因|Reason"`
	ErrorMessage string `db:"-" json:"error_message" col:"错误信息|Error"`
}

func (r *CommandRow) localize(lang i18n.Lang) {
	r.ReasonText = r.Reason.Text().In(lang)
	r.ErrorMessage = r.ErrorCode.Text().In(lang)
}

// CommandFilter narrows the container log.
type CommandFilter struct {
	db.Period
	UserID      int64                   `json:"user_id"`
	ContainerID int64                   `json:"container_id"`
	Action      lifecycle.Command       `json:"action"`
	Status      lifecycle.CommandStatus `json:"action_status" alias:"status"`
}

// Commands lists the container log, newest first.
func (s *Store) Commands(f CommandFilter) *db.List[CommandRow] {
	q := db.Select[CommandRow]("l.*, u.company_name, u.phone", "container_log l JOIN users u ON u.id = l.user_id", "l.id DESC")
	q.AfterRead = (*CommandRow).localize
	db.Equal(&q.Filter, "l.user_id", f.UserID)
	db.Equal(&q.Filter, "l.container_id", f.ContainerID)
	db.Equal(&q.Filter, "l.action", f.Action)
	db.Equal(&q.Filter, "l.action_status", f.Status)
	q.InstantIn("l.created_at", f.Period, s.db.Zone())
	q.UseRowCount("container_log", "l")
	return q.List(s.db)
}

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

	Pending   bool  `json:"-"`
	Cancelled bool  `json:"-"`
	Err       error `json:"-"` // why it failed
}

var statusAfterSuccess = map[lifecycle.Command]lifecycle.Status{lifecycle.Start: lifecycle.Running, lifecycle.Stop: lifecycle.Stopped}

// Outcome reads how a command stands. Once it has succeeded, its figures no longer move, so a repeated request gets
// the same answer.
func (s *Store) Outcome(ctx context.Context, r Receipt) (Outcome, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Outcome, error) {
		var command CommandRow
		var pc lifecycle.PC
		foundCommand := tx.Get(&command, `SELECT * FROM container_log WHERE id = ?`, r.CommandID)
		foundPC := tx.Get(&pc, `SELECT * FROM containers WHERE id = ?`, r.PCID)
		if !foundCommand || !foundPC {
			return Outcome{}, fault.NotFound
		}
		return outcomeOf(tx, command.Command, &pc)
	})
}

func outcomeOf(tx *db.Tx, command Command, pc *lifecycle.PC) (o Outcome, err error) {
	var session lifecycle.Session
	tx.Get(&session, `SELECT * FROM sessions WHERE id = ?`, command.SessionID)
	o = Outcome{
		ID: pc.ID, ContainerID: pc.ID, Status: pc.Status, StartedAt: session.StartedAt, DeletedAt: pc.DeletedAt,
		Waiting: pc.WaitingForGPU && command.Action == lifecycle.Start,
		Pending: command.Status == lifecycle.Pending, Cancelled: command.Status == lifecycle.Cancelled,
	}
	if status, ok := statusAfterSuccess[command.Action]; ok && command.Status == lifecycle.Succeeded {
		o.Status = status
	}
	if command.Action == lifecycle.Stop || command.Action == lifecycle.Delete {
		o.StoppedAt = instant.Earliest(session.EndedAt, command.CreatedAt)
		o.ThisSession = usageOf(session)
		tx.Get(&o.Total, `SELECT `+usageColumns+` FROM sessions WHERE container_id = ? AND started_at <= ?`, pc.ID, command.CreatedAt)
	} else if pc.Status == lifecycle.Running {
		o.Connection, err = connectionOf(tx, pc)
	}
	if command.Status == lifecycle.Failed {
		o.Err = errorOfFailedCommand(tx, command.ErrorCode, pc)
	}
	return o, err
}

// errorOfFailedCommand returns what the command's route answers with.
func errorOfFailedCommand(tx *db.Tx, cause lifecycle.Cause, pc *lifecycle.PC) error {
	var u wallet.User
	tx.Get(&u, `SELECT * FROM users WHERE id = ?`, pc.UserID)
	switch cause {
	case lifecycle.InsufficientBalance:
		rules := settings.Of(tx)
		return fault.Shortfall(u.Balance(), billing.RequiredToStart(rules.MinBalance, rules.AutoStopThreshold, pc.Price))
	case lifecycle.DailyCap:
		return fault.DailyCapReached.With(u.DailyCap)
	case lifecycle.StopTimer:
		return nil // The customer's own timer ran out before the boot, so the PC did as it was told.
	}
	failure := fault.Cloud.With(cause.Text())
	if cause == lifecycle.NoGPU {
		failure = fault.NoGPU.With(cause.Text())
	}
	failure.Data = map[string]any{"container_id": pc.ID, "status": pc.Status, "cause": cause}
	return failure
}
