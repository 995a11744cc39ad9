package wallet

import (
	"fmt"

	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// CreateWithOpeningBalance is Create for a customer who brings a balance from another system. Thousands are made in
// one transaction, so it takes no lock and tells no watcher: nobody else can see the row yet, and it has no PC.
func CreateWithOpeningBalance(tx *db.Tx, by caller.Caller, u User, cash, bonus money.Amount) int64 {
	if cash == 0 && bonus == 0 {
		return Create(tx, u)
	}
	u.ID = tx.Insert("users", u)
	w := &Wallet{User: u, tx: tx}
	w.Post(by, Entry{Key: fmt.Sprintf("opening:%d", u.ID), Kind: OpeningBalance, Cash: cash, Bonus: bonus})
	db.Save(tx, "users", u.ID, u, w.User)
	return u.ID
}
