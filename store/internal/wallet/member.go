package wallet

import (
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

// Member is a row of members: a person who shares a customer's wallet. Package accounts writes it.
type Member struct {
	ID                 int64           `db:"id"`
	UserID             int64           `db:"user_id"`
	Name               string          `db:"name"`
	Phone              string          `db:"phone"`
	Email              string          `db:"email"`
	EmailUnconfirmed   bool            `db:"email_unconfirmed"` // it gets no reset link
	Language           Language        `db:"language"`
	PasswordHash       string          `db:"password_hash"`
	MustChangePassword bool            `db:"must_change_password"` // somebody else chose it
	Role               caller.TeamRole `db:"role"`
	Status             int64           `db:"status"`
	DailyCap           money.Amount    `db:"daily_cap"`
	MonthlyCap         money.Amount    `db:"monthly_cap"`
	CreatedAt          instant.Instant `db:"created_at"`
	UpdatedAt          instant.Instant `db:"updated_at"`
	LastLoginAt        instant.Instant `db:"last_login_at"`
	DeletedAt          instant.Instant `db:"deleted_at"`
}

// IsActive reports whether the member has been neither disabled nor removed.
func (m *Member) IsActive() bool { return m.Status == Enabled && m.DeletedAt == 0 }

func (m *Member) recipient() messages.Recipient {
	return messages.Recipient{ID: m.UserID, MemberID: m.ID, Email: m.Email}
}

// ReadMember reads one of a customer's members, also one who has been removed.
func ReadMember(tx *db.Tx, userID, memberID int64) (m Member, found bool) {
	found = tx.Get(&m, `SELECT * FROM members WHERE id = ? AND user_id = ?`, memberID, userID)
	return m, found
}

// NotifyMember sends a member a notice. With a key, it does so only once.
func (w *Wallet) NotifyMember(m *Member, onceKey string, notice messages.Template, args ...any) {
	messages.Notify(w.tx, m.recipient(), onceKey, notice, args...)
}

// NotifyOwnerAndManagers sends a notice to all who can top up. With a key, it does so only once.
func (w *Wallet) NotifyOwnerAndManagers(onceKey string, notice messages.Template, args ...any) {
	if messages.WasSent(w.tx, onceKey) {
		return
	}
	w.NotifyOnce(onceKey, notice, args...)
	managers := db.All[Member](w.tx, `SELECT * FROM members WHERE user_id = ? AND role = ? AND status = ? AND deleted_at = 0 ORDER BY id`,
		w.User.ID, caller.Manager, Enabled)
	for i := range managers {
		w.NotifyMember(&managers[i], "", notice, args...)
	}
}
