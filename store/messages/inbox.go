package messages

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// Recipient is one of a customer's people who gets a notice.
type Recipient struct {
	ID       int64
	MemberID int64 // 0 for the owner
	Email    string
}

// WasSent reports whether a notice with this key has been sent. It is false for no key.
func WasSent(tx *db.Tx, onceKey string) bool {
	return onceKey != "" && tx.Exists(`SELECT id FROM notices WHERE once_key = ?`, onceKey)
}

// Notify puts a notice in a person's inbox and in the outbox. With a key, it does so only once.
func Notify(tx *db.Tx, to Recipient, onceKey string, notice Template, args ...any) {
	if WasSent(tx, onceKey) {
		return
	}
	messageID := addMessage(tx, notice, args)
	tx.Exec(`INSERT INTO notices (user_id, member_id, message_id, once_key) VALUES (?, ?, ?, NULLIF(?, ''))`,
		to.ID, to.MemberID, messageID, onceKey)
	if tx.Channels().Mail && to.Email != "" {
		addDelivery(tx, messageID, priorityOf(notice), Mail, to)
	}
	if tx.Channels().NoticeWebhook && !massKinds[notice.Kind] {
		addDelivery(tx, messageID, priorityOf(notice), NoticeWebhook, Recipient{ID: to.ID, MemberID: to.MemberID})
	}
	tx.NotifyWatchersOfPerson(to.ID, to.MemberID)
}

// PostSummary gives the webhook one notice, for a customer or for db.AllCustomers, in place of many of a mass kind.
func PostSummary(tx *db.Tx, userID int64, notice Template, args ...any) {
	if tx.Channels().NoticeWebhook {
		addDelivery(tx, addMessage(tx, notice, args), broadcastPriority, NoticeWebhook, Recipient{ID: userID})
	}
}

// NotifyAll is Notify for the owner of every customer who can sign in. The webhook gets it once.
func NotifyAll(tx *db.Tx, notice Template, args ...any) {
	broadcast(tx, addMessage(tx, notice, args), noMembers)
}

// NotifyAllOwnersAndManagers is NotifyAll for managers too.
func NotifyAllOwnersAndManagers(tx *db.Tx, notice Template, args ...any) {
	broadcast(tx, addMessage(tx, notice, args), managers)
}

// audience is a condition on members m: those who get a broadcast, besides every owner.
type audience string

const (
	noMembers  audience = "FALSE"
	managers   audience = "m.role = 'manager'"
	allMembers audience = "TRUE"
)

// people is a table of those who can sign in, with user_id, member_id and email.
func (a audience) people() string {
	return `(SELECT id AS user_id, 0 AS member_id, email FROM users WHERE status = 1
		UNION ALL SELECT m.user_id, m.id, m.email FROM members m JOIN users u ON u.id = m.user_id
		WHERE u.status = 1 AND m.status = 1 AND m.deleted_at = 0 AND ` + string(a) + `) people`
}

func broadcast(tx *db.Tx, messageID int64, to audience) {
	tx.Exec(`INSERT INTO notices (user_id, member_id, message_id) SELECT user_id, member_id, ? FROM `+to.people(), messageID)
	if tx.Channels().Mail {
		addLettersToAll(tx, messageID, to)
	}
	if tx.Channels().NoticeWebhook {
		addDelivery(tx, messageID, broadcastPriority, NoticeWebhook, Recipient{ID: db.AllCustomers})
	}
	tx.NotifyWatchers(db.AllCustomers)
}

// Notice is a message in a person's inbox.
type Notice struct {
	ID int64 `db:"id" json:"id" col:"ID|ID"`
	Wording
	IsRead bool            `db:"is_read" json:"is_read" col:"已读|Read"`
	ReadAt instant.Instant `db:"read_at" json:"read_at"`
}

// NoticeFilter narrows an inbox.
type NoticeFilter struct {
	db.Period
	Kind   string `json:"type" in:"narrow,max=50"`
	IsRead *bool  `json:"is_read"`
}

func noticesOf(reader caller.Caller) *db.Query[Notice] {
	q := db.Select[Notice]("n.id, n.read_at, n.read_at <> 0 AS is_read, "+wordingColumns, "notices n JOIN messages m ON m.id = n.message_id", "n.id DESC")
	q.AfterRead = (*Notice).localize
	q.And("n.user_id = ? AND n.member_id = ?", reader.WalletID(), reader.MemberID())
	return q
}

// Notices lists the inbox of a customer's owner.
func (s *Store) Notices(userID int64, f NoticeFilter) *db.List[Notice] {
	return s.NoticesOf(caller.OwnerOf(userID), f)
}

// NoticesOf lists the caller's own inbox, newest first.
func (s *Store) NoticesOf(by caller.Caller, f NoticeFilter) *db.List[Notice] {
	q := noticesOf(by)
	db.Equal(&q.Filter, "m.kind", f.Kind)
	q.Whether(f.IsRead, "n.read_at <> 0")
	q.InstantIn("m.created_at", f.Period, s.db.Zone())
	return q.List(s.db)
}

// NoticesAtOnce is the most that NoticesAfter returns.
const NoticesAtOnce = 100

// NoticesAfter reads up to 100 of a person's notices after one, oldest first, or none if after is below 0. It also
// returns the id from which to go on.
func NoticesAfter(tx *db.Tx, reader caller.Caller, after int64, lang i18n.Lang) (notices []Notice, latest int64) {
	latest = tx.Int(`SELECT COALESCE(MAX(id), 0) FROM notices WHERE user_id = ? AND member_id = ?`, reader.WalletID(), reader.MemberID())
	if after < 0 || after >= latest {
		return nil, latest
	}
	q := noticesOf(reader)
	q.And("n.id > ?", after)
	q.OrderBy = "n.id"
	notices = q.Rows(tx, lang, NoticesAtOnce, 0)
	if len(notices) > 0 {
		latest = notices[len(notices)-1].ID
	}
	return notices, latest
}

// Unread is how many notices a person has not read.
type Unread struct {
	Count int64 `json:"unread_count"`
}

// CountUnread counts a person's unread notices.
func CountUnread(tx *db.Tx, reader caller.Caller) int64 {
	return tx.Int(`SELECT COUNT(*) FROM notices WHERE user_id = ? AND member_id = ? AND read_at = 0`, reader.WalletID(), reader.MemberID())
}

// Unread counts the unread notices of a customer's owner.
func (s *Store) Unread(ctx context.Context, userID int64) (Unread, error) {
	return s.UnreadOf(ctx, caller.OwnerOf(userID))
}

// UnreadOf counts the caller's own unread notices.
func (s *Store) UnreadOf(ctx context.Context, by caller.Caller) (Unread, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Unread, error) { return Unread{CountUnread(tx, by)}, nil })
}

// MarkRead marks one of the caller's notices as read, or with 0 all of them.
func (s *Store) MarkRead(ctx context.Context, by caller.Caller, in db.Target) (Unread, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (Unread, error) {
		var own db.Filter
		own.And("user_id = ? AND member_id = ?", by.WalletID(), by.MemberID())
		db.Equal(&own, "id", in.ID)
		if in.ID != 0 && !tx.Exists(`SELECT id FROM notices`+own.Where(), own.Args...) {
			return Unread{}, fault.NotFound
		}
		tx.Exec(`UPDATE notices SET read_at = ?`+own.Where()+` AND read_at = 0`, append([]any{tx.Now()}, own.Args...)...)
		tx.NotifyWatchersOfPerson(by.WalletID(), by.MemberID())
		return Unread{CountUnread(tx, by)}, nil
	})
}
