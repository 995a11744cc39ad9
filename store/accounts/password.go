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

// setPassword also lifts the account's lockout, revokes its tokens and voids its reset links.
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
		if !hasToken(tx, by) {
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

// ResetPassword sets a password, revokes the account's tokens and lifts its lockout. A second factor stays on.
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
		resetPassword(tx, by, account, hash)
		return db.Ref(in.Target), nil
	})
}

func resetPassword(tx *db.Tx, by caller.Caller, account credential, hash string) {
	setPassword(tx, account.Realm, account, hash)
	adminlog.Record(tx, by, adminlog.Change{Action: "reset_password", TargetType: string(account.Realm), TargetID: account.ID})
}

// RescueStaff is ResetPassword by user name, for the command line. It also turns the second factor off.
func (s *Store) RescueStaff(ctx context.Context, username, password string) error {
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, password)
	if err != nil {
		return err
	}
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.LockInstallation()
		account := credentialByLogin(tx, caller.Staff, username)
		if account.ID == 0 {
			return fault.AdminNotFound
		}
		resetPassword(tx, caller.CommandLine, account, hash)
		if secondFactorOf(tx, account.ID).isOn() {
			logSecondFactorChange(tx, caller.CommandLine, "disable_second_factor", account.ID)
		}
		deleteSecondFactor(tx, account.ID)
		return nil
	})
}
