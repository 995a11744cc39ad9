package apps

import (
	"cloudpc/internal/fault"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
)

// openSessions sums up the open app sessions that one customer takes part in.
type openSessions struct {
	Sessions  int64
	Uncharged money.Amount // what the customer has used in them so far
}

func openSessionsOf(tx *db.Tx, userID int64) openSessions {
	var open openSessions
	tx.Get(&open, `SELECT COUNT(*) AS sessions, `+db.Sum("m.run_up")+` AS uncharged FROM app_session_members m
		JOIN app_sessions s ON s.id = m.session_id WHERE m.user_id = ? AND s.status = 'open'`, userID)
	return open
}

// RequireNoOpenSession refuses a customer who is in an open app session, because what they have used there has not
// left their wallet yet. The customer must be locked.
func RequireNoOpenSession(tx *db.Tx, userID int64) error {
	if openSessionsOf(tx, userID).Sessions > 0 {
		return fault.InAppSession
	}
	return nil
}
