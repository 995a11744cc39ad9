package apps

import (
	"slices"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// RequireLiveCustomer refuses a customer who does not exist or has been deleted. It takes no lock.
func RequireLiveCustomer(tx *db.Tx, userID int64) error {
	if !tx.Exists(`SELECT id FROM users WHERE id = ? AND deleted_at = 0`, userID) {
		return fault.UserNotFound
	}
	return nil
}

// RequireDistinctCustomers refuses a user_ids field that names a customer twice.
func RequireDistinctCustomers(userIDs []int64) error {
	distinct := slices.Compact(slices.Sorted(slices.Values(userIDs)))
	if len(distinct) < len(userIDs) {
		return fault.Field("user_ids", i18n.T("不能有重复的用户", "must not name a customer twice"))
	}
	return nil
}

// allowanceLeft is what remains of a customer's free use of an app today.
func allowanceLeft(tx *db.Tx, userID int64, app App) money.Amount {
	if app.FreeDaily == 0 {
		return 0
	}
	used := tx.Amount(`SELECT `+db.Sum("free_amount")+` FROM usage_totals WHERE user_id = ? AND app_id = ? AND day = ?`,
		userID, app.ID, tx.Today())
	return app.FreeLeft(used)
}

// requireCanPay refuses a customer who is disabled, or whose balance or daily cap does not cover an amount.
func requireCanPay(payer *fleet.Payer, amount money.Amount) error {
	if payer.User.Status != wallet.Enabled {
		return fault.AccountDisabled
	}
	if amount > 0 && payer.Balance() < amount {
		return fault.Shortfall(payer.Balance(), amount)
	}
	return requireWithinDailyCap(payer, amount)
}

func requireWithinDailyCap(payer *fleet.Payer, amount money.Amount) error {
	dailyCap := payer.User.DailyCap
	if amount <= 0 || dailyCap == 0 {
		return nil
	}
	tx := payer.Tx()
	spentToday := wallet.SpentOn(tx, payer.User.ID, tx.Today())
	if spentToday+amount > dailyCap {
		return fault.DailyCapReached.With(dailyCap)
	}
	return nil
}
