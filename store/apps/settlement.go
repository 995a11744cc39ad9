package apps

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/metering"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// Settlement is minutes split among participants.
type Settlement struct {
	ID           int64           `db:"id" json:"id"`
	SettlementID int64           `db:"-" json:"settlement_id"`
	AppID        int64           `db:"app_id" json:"app_id"`
	SessionID    int64           `db:"session_id" json:"session_id" doc:"0 unless it settles a session."`
	RequestID    string          `db:"request_id" json:"request_id"`
	Fingerprint  string          `db:"fingerprint" json:"-"`
	Minutes      int64           `db:"minutes" json:"minutes"`
	Amount       money.Amount    `db:"-" json:"amount"`
	Shares       []Share         `db:"-" json:"shares"`
	CreatedAt    instant.Instant `db:"created_at" json:"created_at"`
}

// Share is one participant's part of a settlement.
type Share struct {
	UsageID int64        `db:"id" json:"usage_id"`
	UserID  int64        `db:"user_id" json:"user_id"`
	Minutes int64        `db:"minutes" json:"minutes"`
	Amount  money.Amount `db:"amount" json:"amount"`
	Free    money.Amount `db:"free_amount" json:"free_amount"`
	Balance money.Amount `db:"balance_after" json:"balance"`
}

// findSettlements reads the settlements that meet an SQL condition, with their shares.
func findSettlements(tx *db.Tx, condition string, args ...any) []Settlement {
	settlements := db.All[Settlement](tx, `SELECT * FROM settlements WHERE `+condition+` ORDER BY id`, args...)
	for i := range settlements {
		s := &settlements[i]
		s.SettlementID = s.ID
		// The second test lets the query use the partial index on settlement_id.
		s.Shares = db.All[Share](tx, `SELECT id, user_id, minutes, amount, free_amount, balance_after FROM usage_records
			WHERE settlement_id = ? AND settlement_id > 0 ORDER BY id`, s.ID)
		for _, share := range s.Shares {
			s.Amount += share.Amount
		}
	}
	return settlements
}

// settle splits minutes among participants and charges each. The minutes have been delivered, so neither a balance
// nor a daily cap stops it.
func settle(tx *db.Tx, app App, settlement Settlement, price money.Amount, participants []*fleet.Payer) error {
	rule := metering.Rule{Price: metering.Price{Pricing: metering.PerMinute, UnitPrice: price}}
	if _, err := rule.Cost(metering.Quantity{Minutes: settlement.Minutes}); err != nil {
		return err
	}
	if price == 0 {
		rule.Pricing = metering.Free
	}
	settlement.AppID = app.ID
	settlement.CreatedAt = tx.Now()
	settlement.ID = tx.Insert("settlements", settlement)
	backend := caller.Caller{Realm: caller.ServiceKey, ID: app.ID}
	for i, minutes := range metering.Split(settlement.Minutes, len(participants)) {
		payer := participants[i]
		if payer.User.DeletedAt != 0 {
			return fault.UserNotFound
		}
		cost := price.Times(minutes)
		free := min(cost, allowanceLeft(tx, payer.User.ID, app))
		if cost-free > payer.Balance()+money.Max {
			return fault.Field("minutes", i18n.T("欠费将超过上限%s元", "would take a debt past its limit of ¥%s").With(money.Max))
		}
		recordAndDebit(payer, backend, app, usageRow{
			SettlementID: settlement.ID, Caller: RequestScope(backend), RequestID: settlement.RequestID,
			Price: rule.Price, Quantity: metering.Quantity{Minutes: minutes}, Free: free, Amount: cost - free,
		})
	}
	return nil
}

// findTimedApp reads the app of a service key, for a request that counts minutes.
func findTimedApp(tx *db.Tx, by caller.Caller, id int64) (App, error) {
	if id != by.ID {
		return App{}, fault.Forbidden
	}
	app, err := FindApp(tx, id)
	if err != nil {
		return App{}, err
	}
	if !app.Pricing.Timed() {
		return App{}, fault.NotTimed
	}
	return app, nil
}

// Sharing names the customers who share an app's minutes.
type Sharing struct {
	RequestID string  `json:"request_id" in:"required" doc:"A repeat changes nothing."`
	AppID     int64   `json:"app_id" in:"required,min=1"`
	UserIDs   []int64 `json:"user_ids" in:"required,min=1,max=200" doc:"The first of them take the remainder."`
}

// Check refuses a customer who is named twice.
func (s Sharing) Check() error { return RequireDistinctCustomers(s.UserIDs) }

// NewSettlement is minutes to split.
type NewSettlement struct {
	Sharing
	Minutes int64 `json:"minutes" in:"required,min=1,max=1000000"`
}

// SettleMinutes splits minutes evenly among customers who were entitled to them: all of them are charged, or none.
func (s *Store) SettleMinutes(ctx context.Context, by caller.Caller, in NewSettlement) (Settlement, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (Settlement, error) {
		LockRequestID(tx, RequestScope(by), in.RequestID)
		fingerprint := Fingerprint(tx, in.AppID, in.UserIDs, in.Minutes)
		first, isRepeat := findSettlementOfRequest(tx, by.ID, in.RequestID)
		if isRepeat {
			if first.Fingerprint != fingerprint {
				return Settlement{}, fault.RequestIDReused
			}
			return first, nil
		}
		if err := settleWithoutSession(tx, by, in, fingerprint); err != nil {
			return Settlement{}, err
		}
		settlement, _ := findSettlementOfRequest(tx, by.ID, in.RequestID) // It is missing only if the transaction has failed.
		return settlement, nil
	})
}

func findSettlementOfRequest(tx *db.Tx, appID int64, requestID string) (settlement Settlement, found bool) {
	settlements := findSettlements(tx, "app_id = ? AND request_id = ? AND session_id = 0", appID, requestID)
	if len(settlements) == 0 {
		return Settlement{}, false
	}
	return settlements[0], true
}

func settleWithoutSession(tx *db.Tx, by caller.Caller, in NewSettlement, fingerprint string) error {
	app, err := findTimedApp(tx, by, in.AppID)
	if err != nil {
		return err
	}
	return fleet.WithPayers(tx, in.UserIDs, func(participants []*fleet.Payer) error {
		for _, userID := range in.UserIDs {
			if err := requireWasEntitled(tx, userID, app, in.Minutes); err != nil {
				return err
			}
		}
		settlement := Settlement{RequestID: in.RequestID, Fingerprint: fingerprint, Minutes: in.Minutes}
		return settle(tx, app, settlement, app.UnitPrice, participants)
	})
}
