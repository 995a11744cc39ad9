package apps

import (
	"fmt"

	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// A request that moves money carries an id of its caller's choosing, which is stored with a fingerprint of its content.
// A repeat gets the first answer, and the same id with other content is refused.

// RequestScope says whose request ids these are. It outlasts a key, so a retry after a reset is still a repeat.
func RequestScope(by caller.Caller) string { return fmt.Sprint(by.Realm, ":", by.ID) }

// LockRequestID makes requests with one id wait for each other, whichever wallets they name. It comes before any other lock.
func LockRequestID(tx *db.Tx, scope, requestID string) {
	if tx.Postgres() {
		tx.Exec(`SELECT pg_advisory_xact_lock(hashtextextended(?, 0))`, scope+":"+requestID)
	}
}

// Fingerprint tells a repeat from another request with the same id.
func Fingerprint(tx *db.Tx, content ...any) string { return tx.MAC(content...)[:22] }
