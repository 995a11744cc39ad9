package accounts

import (
	"context"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// Grant is a sign-in. A token counts only while its id is stored.
type Grant struct {
	TokenID   string
	Realm     caller.Realm
	AccountID int64 // the member's, in the realm Member
	IssuedAt  instant.Instant
	ExpiresAt instant.Instant
}

func grantToken(tx *db.Tx, realm caller.Realm, accountID int64) Grant {
	lifetime := time.Duration(settings.Of(tx).TokenHours) * time.Hour
	grant := Grant{TokenID: secret.Token(16), Realm: realm, AccountID: accountID, IssuedAt: tx.Now(), ExpiresAt: tx.Now().Add(lifetime)}
	tx.Exec(`INSERT INTO tokens (id, realm, account_id, expires_at) VALUES (?, ?, ?, ?)`,
		grant.TokenID, realm, accountID, grant.ExpiresAt)
	return grant
}

func hasToken(tx *db.Tx, by caller.Caller) bool {
	return tx.Exists(`SELECT account_id FROM tokens WHERE id = ?`, by.TokenID)
}

// revokeTokens also voids the account's reset links, each of which is as good as a sign-in.
func revokeTokens(tx *db.Tx, realm caller.Realm, accountID int64) {
	tx.Exec(`DELETE FROM tokens WHERE realm = ? AND account_id = ?`, realm, accountID)
	voidResetLinks(tx, realm, accountID)
	notifyOfRevocation(tx, realm, accountID)
}

// revokeToken reports whether the caller's token was still there.
func revokeToken(tx *db.Tx, by caller.Caller) bool {
	deleted := tx.Exec(`DELETE FROM tokens WHERE id = ?`, by.TokenID)
	notifyOfRevocation(tx, by.Realm, by.ID)
	return deleted > 0
}

// revokeTeamTokens signs out a customer's owner and all of their members.
func revokeTeamTokens(tx *db.Tx, userID int64) {
	revokeTokens(tx, caller.Customer, userID)
	tx.Exec(`DELETE FROM reset_letters WHERE realm = ? AND account_id IN (SELECT id FROM members WHERE user_id = ?)`, caller.Member, userID)
	signedOut := db.All[int64](tx, `DELETE FROM tokens
		WHERE realm = ? AND account_id IN (SELECT id FROM members WHERE user_id = ?) RETURNING account_id`, caller.Member, userID)
	for _, memberID := range signedOut {
		notifyOfRevocation(tx, caller.Member, memberID)
	}
}

// revocationTopics are for WhileSignedIn, which staff have no use for.
var revocationTopics = map[caller.Realm]db.Topic{caller.Customer: db.TokenRevoked, caller.Member: db.MemberTokenRevoked}

func notifyOfRevocation(tx *db.Tx, realm caller.Realm, accountID int64) {
	if topic, isWatched := revocationTopics[realm]; isWatched {
		tx.NotifyWatchersOf(topic, accountID)
	}
}

// RevokeAllTokens signs everybody out and voids every reset link. A restore needs it, because its backup holds
// some that were revoked or used since.
func RevokeAllTokens(tx *db.Tx) {
	tx.Exec(`DELETE FROM tokens`)
	tx.Exec(`DELETE FROM reset_letters`)
	notifyOfRevocation(tx, caller.Customer, db.AllCustomers)
	notifyOfRevocation(tx, caller.Member, db.AllCustomers)
}

const whileSignInCounts = ` ON a.id = t.account_id WHERE t.id = ? AND t.realm = ? AND t.expires_at > ? AND a.status = 1`

var tokenHolderQueries = map[caller.Realm]string{
	caller.Customer: `SELECT a.id, a.contact_name, '', 0, FALSE FROM tokens t JOIN users a` + whileSignInCounts,
	caller.Staff:    `SELECT a.id, a.username, a.role, 0, FALSE FROM tokens t JOIN admins a` + whileSignInCounts,
	caller.Member: `SELECT a.id, a.name, '', a.user_id, a.role = 'manager' FROM tokens t JOIN members a` +
		whileSignInCounts + ` AND a.deleted_at = 0 AND (SELECT u.status FROM users u WHERE u.id = a.user_id) = 1`,
}

// Authenticate returns who holds a token, as their account is now. Every request calls it, so it is a single query.
func (s *Store) Authenticate(ctx context.Context, realm caller.Realm, tokenID string) (caller.Caller, error) {
	query, hasTokens := tokenHolderQueries[realm]
	if !hasTokens {
		return caller.Caller{}, fault.Unauthenticated
	}
	return db.ReadWithoutSnapshot(ctx, s.db, func(tx *db.Tx) (caller.Caller, error) {
		by := caller.Caller{Realm: realm, TokenID: tokenID}
		found := tx.GetByPosition([]any{&by.ID, &by.Name, &by.Role, &by.UserID, &by.IsManager}, query, tokenID, realm, tx.Now())
		if !found {
			return by, fault.Unauthenticated
		}
		return by, nil
	})
}

// SignOut revokes the caller's token.
func (s *Store) SignOut(ctx context.Context, by caller.Caller) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		revokeToken(tx, by)
		return nil
	})
}

// Refresh swaps the caller's token for a new one.
func (s *Store) Refresh(ctx context.Context, by caller.Caller) (Grant, error) {
	var grant Grant
	err := s.db.Update(ctx, func(tx *db.Tx) error {
		lockAccountRow(tx, by.Realm, by.ID)
		revoked := revokeToken(tx, by)
		if !revoked {
			return fault.Unauthenticated
		}
		grant = grantToken(tx, by.Realm, by.ID)
		return nil
	})
	return grant, err
}
