package messages

import (
	"context"

	"cloudpc/internal/i18n"
	"cloudpc/store/internal/db"
)

// DeliveryWork is the workflow that sends one message to a plain webhook. Mail and robots have a queue instead.
var DeliveryWork = db.DefineWork("delivery", `SELECT id FROM deliveries WHERE status = 'pending' AND NOT queued`)

// Channel is a way of sending a message out.
type Channel string

// The channels.
const (
	Mail          Channel = "mail"
	AlertWebhook  Channel = "alert_webhook"
	NoticeWebhook Channel = "notice_webhook"
)

// Values lists the channels.
func (Channel) Values() []string { return []string{"mail", "alert_webhook", "notice_webhook"} }

// DeliveryStatus is how a delivery stands.
type DeliveryStatus string

// The statuses.
const (
	Undelivered DeliveryStatus = "pending"
	Delivered   DeliveryStatus = "sent"
	Abandoned   DeliveryStatus = "failed"
)

// Values lists the statuses.
func (DeliveryStatus) Values() []string { return []string{"pending", "sent", "failed"} }

// isPaced reports whether a channel's deliveries wait in the queue for their turn.
func isPaced(tx *db.Tx, channel Channel) bool {
	switch channel {
	case AlertWebhook:
		return tx.Channels().AlertRobot
	case NoticeWebhook:
		return tx.Channels().NoticeRobot
	}
	return true
}

const insertDeliveries = `INSERT INTO deliveries (message_id, priority, channel, user_id, member_id, recipient, queued, created_at, due_at) `

func addDelivery(tx *db.Tx, messageID int64, priority priority, channel Channel, to Recipient) int64 {
	queued := isPaced(tx, channel)
	id := tx.Int(insertDeliveries+`VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
		messageID, priority, channel, to.ID, to.MemberID, to.Email, queued, tx.Now(), tx.Now())
	if !queued {
		tx.DispatchAfterCommit(db.Work{Kind: DeliveryWork, ID: id})
	}
	return id
}

// MailOnly queues a letter that goes to no inbox and no webhook, and returns its delivery's id.
func MailOnly(tx *db.Tx, to Recipient, letter Template, args ...any) int64 {
	return addDelivery(tx, addMessage(tx, letter, args), priorityOf(letter), Mail, to)
}

// addLettersToAll is one statement, because billing waits for the transaction.
func addLettersToAll(tx *db.Tx, messageID int64, to audience) {
	tx.Exec(insertDeliveries+`SELECT ?, ?, ?, user_id, member_id, email, TRUE, ?, ? FROM `+to.people()+`
		WHERE email <> '' ORDER BY user_id, member_id`, messageID, broadcastPriority, Mail, tx.Now(), tx.Now())
}

// Delivery is a row of the outbox.
type Delivery struct {
	ID int64 `db:"id" json:"id" col:"ID|ID"`
	Wording
	Channel   Channel        `db:"channel" json:"channel" col:"渠道|Channel"`
	UserID    int64          `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	MemberID  int64          `db:"member_id" json:"member_id" doc:"0 unless it is for a member."`
	Recipient string         `db:"recipient" json:"recipient" col:"收件人|Recipient"`
	Status    DeliveryStatus `db:"status" json:"status" col:"状态|Status"`
	Attempts  int64          `db:"attempts" json:"attempts" col:"尝试次数|Attempts"`
	LastError string         `db:"last_error" json:"last_error" col:"最近错误|Last error"`
}

// DeliveryFilter narrows the outbox.
type DeliveryFilter struct {
	db.Period
	UserID  int64          `json:"user_id"`
	Channel Channel        `json:"channel"`
	Status  DeliveryStatus `json:"status"`
}

func deliveriesQuery(f DeliveryFilter) *db.Query[Delivery] {
	q := db.Select[Delivery]("d.id, d.channel, d.user_id, d.member_id, d.recipient, d.status, d.attempts, d.last_error, "+wordingColumns,
		"deliveries d JOIN messages m ON m.id = d.message_id", "d.id DESC")
	q.AfterRead = (*Delivery).localize
	db.Equal(&q.Filter, "d.user_id", f.UserID)
	db.Equal(&q.Filter, "d.channel", f.Channel)
	db.Equal(&q.Filter, "d.status", f.Status)
	return q
}

// Deliveries lists the outbox, newest first.
func (s *Store) Deliveries(f DeliveryFilter) *db.List[Delivery] {
	q := deliveriesQuery(f)
	q.InstantIn("m.created_at", f.Period, s.db.Zone())
	return q.List(s.db)
}

// PendingDelivery reads a delivery in its reader's language. It is nil if there is nothing left to send.
func (s *Store) PendingDelivery(ctx context.Context, id int64) (*Delivery, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (*Delivery, error) { return pendingDelivery(tx, id), nil })
}

func pendingDelivery(tx *db.Tx, id int64) *Delivery {
	var lang i18n.Lang
	tx.Get(&lang, `SELECT COALESCE(m.language, u.language)
		FROM deliveries d JOIN users u ON u.id = d.user_id LEFT JOIN members m ON m.id = d.member_id WHERE d.id = ?`, id)
	q := deliveriesQuery(DeliveryFilter{Status: Undelivered})
	q.And("d.id = ?", id)
	rows := q.All(tx, lang)
	if len(rows) == 0 {
		return nil
	}
	return &rows[0]
}

// RecordAttempt records one try at a delivery by its workflow.
func (s *Store) RecordAttempt(ctx context.Context, id int64, status DeliveryStatus, problem string) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.Exec(`UPDATE deliveries SET status = ?, attempts = attempts + 1, last_error = ? WHERE id = ? AND status = 'pending'`, status, problem, id)
		return nil
	})
}
