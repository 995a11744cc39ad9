// Package accounts keeps the accounts of customers and staff, signs them in, and changes the settings.
// A customer's row also holds their wallet, so it is written only through package wallet.
package accounts

import (
	"cloudpc/internal/instant"
	"cloudpc/internal/workpool"
	"cloudpc/store/internal/db"
)

// Store is this subject's part of store.Store.
type Store struct {
	db            *db.DB
	hashing       hashing
	tokenRechecks *workpool.Pool
	imports       *workpool.Pool
}

// New returns the subject of an open database.
func New(database *db.DB) *Store {
	return &Store{db: database, hashing: newHashing(), tokenRechecks: newTokenRecheckPool(), imports: newImportPool()}
}

// Prune deletes the records of sign-ins and of changes to members from before cutoff, and the tokens, reset links
// and lockouts that have expired.
func Prune(tx *db.Tx, cutoff instant.Instant) {
	now := tx.Now()
	tx.Exec(`DELETE FROM login_log WHERE created_at < ?`, cutoff)
	tx.Exec(`DELETE FROM member_log WHERE created_at < ?`, cutoff)
	tx.Exec(`DELETE FROM tokens WHERE expires_at < ?`, now)
	tx.Exec(`DELETE FROM reset_letters WHERE expires_at < ?`, now)
	tx.Exec(`DELETE FROM reset_requests WHERE created_at < ?`, now.Add(-resetRequestMemory))
	tx.Exec(`DELETE FROM lockouts WHERE locked_until < ? AND failed_at < ?`, now, now.Add(-lockoutDuration(tx)))
}
