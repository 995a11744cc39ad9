package accounts

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// confirmPassword asks a caller who is signed in for their password again. Wrong ones count toward the lockout.
func (s *Store) confirmPassword(ctx context.Context, by caller.Caller, password string) error {
	account, err := db.Read(ctx, s.db, func(tx *db.Tx) (credential, error) { return credentialByID(tx, by.Realm, by.ID), nil })
	if err != nil {
		return err
	}
	return s.tryPassword(ctx, s.hashing.signedIn, by.Realm, account.Login, password, func(*db.Tx, credential, LoginResult) {})
}

// setPassword also lifts the account's lockout and revokes its tokens.
func setPassword(tx *db.Tx, realm caller.Realm, account credential, hash string) {
	clearLockout(tx, realm, account.Login)
	switch realm {
	case caller.Staff:
		tx.Exec(`UPDATE admins SET password_hash = ?, updated_at = ? WHERE id = ?`, hash, tx.Now(), account.ID)
	case caller.Member:
		tx.Exec(`UPDATE members SET password_hash = ?, must_change_password = FALSE, updated_at = ? WHERE id = ?`, hash, tx.Now(), account.ID)
	default:
		wallet.SetPasswordHash(tx, account.ID, hash)
	}
	revokeTokens(tx, realm, account.ID)
}

// PasswordChange is a caller's change of their own password.
type PasswordChange struct {
	Old string `json:"old_password" in:"required,secret"`
	New string `json:"new_password" in:"required,password"`
}

// ChangePassword revokes every token of the caller, and grants a new one.
func (s *Store) ChangePassword(ctx context.Context, by caller.Caller, in PasswordChange) (Grant, error) {
	if err := s.confirmPassword(ctx, by, in.Old); err != nil {
		return Grant{}, err
	}
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, in.New)
	if err != nil {
		return Grant{}, err
	}
	var grant Grant
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		if by.Realm == caller.Staff {
			tx.LockInstallation()
			adminlog.Record(tx, by, adminlog.Change{Action: "change_password", TargetType: "admin", TargetID: by.ID})
		}
		account := credentialByID(tx, by.Realm, by.ID)
		clearLockout(tx, by.Realm, account.Login)
		lockAccountRow(tx, by.Realm, by.ID)
		if !tx.Exists(`SELECT account_id FROM tokens WHERE id = ?`, by.TokenID) {
			return fault.Unauthenticated // Somebody has reset the password since it was confirmed.
		}
		wasGiven := secret.IsIssued(account.PasswordHash) || tx.Exists(`SELECT id FROM members WHERE id = ? AND must_change_password`, by.MemberID())
		if in.New == in.Old && wasGiven {
			return fault.Field("new_password", i18n.T("不能与别人给您的密码相同", "must differ from the one that you were given"))
		}
		setPassword(tx, by.Realm, account, hash)
		grant = grantToken(tx, by.Realm, by.ID)
		return nil
	})
	return grant, err
}

// PasswordReset is a password that staff set for someone else.
type PasswordReset struct {
	db.Target
	New string `json:"new_password" in:"required,password"`
}

// ResetPassword sets a password, revokes the account's tokens and lifts its lockout.
func (s *Store) ResetPassword(ctx context.Context, by caller.Caller, realm caller.Realm, in PasswordReset) (db.Ref, error) {
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, in.New)
	if err != nil {
		return db.Ref{}, err
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		account := credentialByID(tx, realm, in.ID)
		if account.ID == 0 {
			return db.Ref{}, accountTables[realm].notFound
		}
		setPassword(tx, realm, account, hash)
		adminlog.Record(tx, by, adminlog.Change{Action: "reset_password", TargetType: string(realm), TargetID: in.ID})
		return db.Ref(in.Target), nil
	})
}

// RescueStaff is ResetPassword by user name, for the command line.
func (s *Store) RescueStaff(ctx context.Context, username, password string) error {
	account, err := db.Read(ctx, s.db, func(tx *db.Tx) (credential, error) {
		return credentialByLogin(tx, caller.Staff, username), nil
	})
	if err != nil {
		return err
	}
	_, err = s.ResetPassword(ctx, caller.CommandLine, caller.Staff, PasswordReset{Target: db.Target{ID: account.ID}, New: password})
	return err
}
