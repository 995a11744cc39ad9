package apps

import (
	"errors"

	"cloudpc/internal/fault"
	"cloudpc/internal/metering"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

func participantsOf(tx *db.Tx, sessionID int64) []int64 {
	return db.All[int64](tx, `SELECT user_id FROM app_session_members WHERE session_id = ? ORDER BY place`, sessionID)
}

// saveParticipants replaces a session's participants, and records what each would pay if it ended now.
func saveParticipants(tx *db.Tx, session AppSession, userIDs []int64) {
	tx.Exec(`DELETE FROM app_session_members WHERE session_id = ?`, session.ID)
	for i, minutes := range metering.Split(session.Minutes, len(userIDs)) {
		tx.Exec(`INSERT INTO app_session_members (session_id, user_id, place, run_up) VALUES (?, ?, ?, ?)`,
			session.ID, userIDs[i], i, session.UnitPrice.Times(minutes))
	}
}

// requireMayJoin refuses a customer who may not enter a session at a price a minute. The refusal's data names them.
func requireMayJoin(payer *fleet.Payer, app App, price money.Amount) error {
	tx := payer.Tx()
	userID := payer.User.ID
	if payer.User.DeletedAt != 0 {
		return withCustomer(fault.UserNotFound, userID)
	}
	if payer.User.Status != wallet.Enabled {
		return withCustomer(fault.AccountDisabled, userID)
	}
	if err := requireEntitled(tx, userID, app); err != nil {
		return withCustomer(err, userID)
	}
	if price == 0 {
		return nil
	}
	uncharged := openSessionsOf(tx, userID).Uncharged
	allowance := allowanceLeft(tx, userID, app)
	dueAfterOneMinute := price + uncharged - allowance
	needed := metering.NeededToJoin(price, app.OverdraftMinutes, allowance, uncharged)
	if dueAfterOneMinute > 0 && payer.Balance() < needed {
		data := map[string]any{"user_id": userID, "current_balance": payer.Balance(), "required_balance": needed}
		return withData(fault.Shortfall(payer.Balance(), needed), data)
	}
	return withCustomer(requireWithinDailyCap(payer, dueAfterOneMinute), userID)
}

func withCustomer(err error, userID int64) error {
	return withData(err, map[string]any{"user_id": userID})
}

// withData returns a copy of a refusal with other data. Any other error, or nil, is returned as it is.
func withData(err error, data map[string]any) error {
	refusal, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	changed := *refusal
	changed.Data = data
	return &changed
}

// requireNewcomerMayJoin checks a customer whom a report adds to a session. Their funds matter only while it goes on:
// once it has ended, the minutes have been delivered.
func requireNewcomerMayJoin(payer *fleet.Payer, app App, session AppSession) error {
	if session.Status == appSessionOpen {
		return requireMayJoin(payer, app, session.UnitPrice)
	}
	return requireWasEntitled(payer.Tx(), payer.User.ID, app, session.Minutes)
}
