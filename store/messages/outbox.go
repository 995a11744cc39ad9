package messages

import (
	"context"

	"cloudpc/internal/i18n"
	"cloudpc/store/internal/db"
)

// DeliveryWork is the workflow that sends one message out.
var DeliveryWork = db.DefineWork("delivery", `SELECT id FROM deliveries WHERE status = 'pending'`)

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

func addDelivery(tx *db.Tx, messageID int64, channel Channel, userID int64, recipient string) {
	id := tx.Int(`INSERT INTO deliveries (message_id, channel, user_id, recipient, created_at) VALUES (?, ?, ?, ?, ?) RETURNING id`,
		messageID, channel, userID, recipient, tx.Now())
	tx.DispatchAfterCommit(db.Work{Kind: DeliveryWork, ID: id})
}

// Delivery is a row of the outbox.
type Delivery struct {
	ID int64 `db:"id" json:"id" col:"ID|ID"`
	Wording
	Channel   Channel        `db:"channel" json:"channel" col:"渠道|Channel"`
	UserID    int64          `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	Recipient string         `db:"recipient" json:"recipient" col:"收件人|Recipient"`
	Status    DeliveryStatus `db:"status" json:"status" col:"状态|Status"`
	Attempts  int64          `db:"attempts" json:"attempts" col:"尝试次数|Attempts"`
	LastError string         `db:"last_error" json:"last_error" col:"最近错误|Last error"`
}

// DeliveryFilter narrows the outbox.
type DeliveryFilter struct {
	Channel Channel        `json:"channel"`
	Status  DeliveryStatus `json:"status"`
}

func deliveriesQuery(f DeliveryFilter) *db.Query[Delivery] {
	q := db.Select[Delivery]("d.id, d.channel, d.user_id, d.recipient, d.status, d.attempts, d.last_error, "+wordingColumns,
		"deliveries d JOIN messages m ON m.id = d.message_id", "d.id DESC")
	q.AfterRead = (*Delivery).localize
	db.Equal(&q.Filter, "d.channel", f.Channel)
	db.Equal(&q.Filter, "d.status", f.Status)
	return q
}

// Deliveries lists the outbox, newest first.
func (s *Store) Deliveries(f DeliveryFilter) *db.List[Delivery] { return deliveriesQuery(f).List(s.db) }

// PendingDelivery reads a delivery in its customer's language. It is nil if there is nothing left to send.
func (s *Store) PendingDelivery(ctx context.Context, id int64) (*Delivery, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (*Delivery, error) {
		var lang i18n.Lang
		tx.Get(&lang, `SELECT language FROM users WHERE id = (SELECT user_id FROM deliveries WHERE id = ?)`, id)
		q := deliveriesQuery(DeliveryFilter{Status: Undelivered})
		q.And("d.id = ?", id)
		rows := q.All(tx, lang)
		if len(rows) == 0 {
			return nil, nil
		}
		return &rows[0], nil
	})
}

// RecordAttempt records one try at a delivery.
func (s *Store) RecordAttempt(ctx context.Context, id int64, status DeliveryStatus, problem string) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.Exec(`UPDATE deliveries SET status = ?, attempts = attempts + 1, last_error = ? WHERE id = ? AND status = 'pending'`, status, problem, id)
		return nil
	})
}
