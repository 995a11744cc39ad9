package accounts

import (
	"context"
	"slices"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// Lockouts are kept by what was typed and not by account, so that they do not reveal which accounts exist. A sign-in
// holds its lockout's row while it waits for the account's, so whoever needs both takes them in that order.

// lockoutDuration is how long a lockout lasts, and also how long a wrong password counts toward one.
func lockoutDuration(tx *db.Tx) time.Duration {
	return time.Duration(settings.Of(tx).LockoutSeconds) * time.Second
}

// countAttempt counts an attempt as a failure until clearLockout says otherwise, and returns the failures in a row.
// The upsert locks the row, so that guesses sent at once are counted one by one.
func countAttempt(tx *db.Tx, realm caller.Realm, login string) int64 {
	return tx.Int(`INSERT INTO lockouts (realm, account, failures, failed_at, locked_until) VALUES (?, lower(?), 1, ?, 0)
		ON CONFLICT (realm, account) DO UPDATE SET failed_at = excluded.failed_at,
			failures = CASE WHEN lockouts.failed_at > ? THEN lockouts.failures + 1 ELSE 1 END RETURNING failures`,
		signInRealm(realm), login, tx.Now(), tx.Now().Add(-lockoutDuration(tx)))
}

func beginLockout(tx *db.Tx, realm caller.Realm, login string) {
	until := tx.Now().Add(lockoutDuration(tx))
	tx.Exec(`UPDATE lockouts SET failures = 0, locked_until = ? WHERE realm = ? AND account = lower(?)`,
		until, signInRealm(realm), login)
}

func clearLockout(tx *db.Tx, realm caller.Realm, login string) {
	tx.Exec(`DELETE FROM lockouts WHERE realm = ? AND account = lower(?)`, signInRealm(realm), login)
}

// clearLockouts is clearLockout for the phones of many customers.
func clearLockouts(tx *db.Tx, phones []string) {
	for some := range slices.Chunk(phones, phonesPerStatement) {
		var f db.Filter
		f.And("realm = ?", caller.Customer)
		db.In(&f, "account", some)
		tx.Exec(`DELETE FROM lockouts`+f.Where(), f.Args...)
	}
}

// countWrongCode returns the wrong codes since the last right one, or since they led to a lockout. They have a count of
// their own because a password alone, as when it is being changed, clears the other.
func countWrongCode(tx *db.Tx, adminID int64) int64 {
	return tx.Int(`UPDATE second_factors SET wrong_codes = wrong_codes + 1 WHERE admin_id = ? RETURNING wrong_codes`, adminID)
}

func clearWrongCodes(tx *db.Tx, adminID int64) {
	tx.Exec(`UPDATE second_factors SET wrong_codes = 0 WHERE admin_id = ?`, adminID)
}

func requireNotLockedOut(tx *db.Tx, a attempt) error {
	until := tx.Instant(`SELECT locked_until FROM lockouts WHERE realm = ? AND account = lower(?)`, signInRealm(a.realm), a.login)
	wait := until.Sub(tx.Now())
	if wait <= 0 {
		return nil
	}
	if a.code != "" {
		return fault.LockedOutOfCodes(minutesRoundedUp(wait)).After(wait)
	}
	return fault.AccountLocked.With(minutesRoundedUp(wait)).After(wait)
}

func minutesRoundedUp(wait time.Duration) i18n.Text {
	return i18n.Minutes(int64((wait + time.Minute - 1) / time.Minute))
}

// Unlock lifts an account's lockout.
func (s *Store) Unlock(ctx context.Context, by caller.Caller, realm caller.Realm, id int64) (db.Ref, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		account := credentialByID(tx, realm, id)
		if account.ID == 0 {
			return db.Ref{}, accountTables[realm].notFound
		}
		clearLockout(tx, realm, account.Login)
		adminlog.Record(tx, by, adminlog.Change{Action: "unlock", TargetType: string(realm), TargetID: id})
		return db.Ref{ID: id}, nil
	})
}
