package accounts

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/workpool"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
)

// proof is what somebody has typed to show that an account is theirs.
type proof struct {
	password string
	code     string
	// checksCode says that an account with a second factor must pass that too.
	checksCode bool
}

// attempt is a proof for the account that has a login, if any has.
type attempt struct {
	proof
	realm caller.Realm
	login string
}

// tryProof checks a proof, counts a wrong one toward the lockout, and runs onResult in the same transaction.
// An account that does not exist behaves just like one whose password was wrong.
func (s *Store) tryProof(ctx context.Context, line *workpool.Pool, a attempt, onResult func(*db.Tx, credential, LoginResult)) error {
	checked, err := db.Read(ctx, s.db, func(tx *db.Tx) (credential, error) {
		return credentialByLogin(tx, a.realm, a.login), requireNotLockedOut(tx, a)
	})
	if err != nil {
		return err
	}
	matched, err := s.passwordMatches(ctx, line, checked.PasswordHash, a.password)
	if err != nil {
		return err
	}

	// A refusal is returned only after the commit, because the count of failures must be kept.
	var refusal error
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		failures := countAttempt(tx, a.realm, a.login)
		if err := requireNotLockedOut(tx, a); err != nil {
			return err
		}
		if checked.ID != 0 {
			lockAccountRow(tx, checked.Realm, checked.ID)
		}
		account := credentialByLogin(tx, a.realm, a.login)
		isPasswordRight := matched && account.PasswordHash == checked.PasswordHash // It may have changed since the check.
		result, err := judge(tx, account, a.proof, isPasswordRight)
		if err != nil {
			return err // Being asked for the code thus neither adds to the count of failures nor clears it.
		}
		refusal = result.refusal()
		result = settleLockout(tx, a, account, result, failures)
		onResult(tx, account, result)
		return nil
	})
	if err != nil {
		return err
	}
	return refusal
}

// judge uses up a code that is right. It returns fault.CodeRequired if only the code is missing.
func judge(tx *db.Tx, account credential, p proof, isPasswordRight bool) (LoginResult, error) {
	switch {
	case !isPasswordRight:
		return loginWrongPassword, nil
	case account.Status != wallet.Enabled:
		return loginDisabled, nil
	case account.Realm != caller.Staff || !p.checksCode:
		return loginSucceeded, nil
	}
	factor := secondFactorOf(tx, account.ID)
	if !factor.isOn() {
		return loginSucceeded, nil
	}
	if p.code == "" {
		return "", fault.CodeRequired
	}
	isCodeRight, err := factor.useCode(tx, p.code)
	if !isCodeRight {
		return loginWrongCode, err
	}
	clearWrongCodes(tx, account.ID)
	return loginSucceeded, nil
}

// settleLockout begins or clears the lockout as a result demands, and returns the result to record.
func settleLockout(tx *db.Tx, a attempt, account credential, result LoginResult, failures int64) LoginResult {
	if result == loginSucceeded || result == loginDisabled {
		clearLockout(tx, a.realm, a.login)
		return result
	}
	if result == loginWrongCode {
		failures = max(failures, countWrongCode(tx, account.ID))
	}
	if failures < settings.Of(tx).MaxLoginAttempts {
		return result
	}
	beginLockout(tx, a.realm, a.login)
	if result == loginWrongCode {
		clearWrongCodes(tx, account.ID)
	}
	return loginLocked
}

// confirmCaller asks a caller who is signed in for proof again.
func (s *Store) confirmCaller(ctx context.Context, by caller.Caller, p proof) error {
	account, err := db.Read(ctx, s.db, func(tx *db.Tx) (credential, error) { return credentialByID(tx, by.Realm, by.ID), nil })
	if err != nil {
		return err
	}
	return s.tryProof(ctx, s.hashing.signedIn, attempt{proof: p, realm: by.Realm, login: account.Login}, func(*db.Tx, credential, LoginResult) {})
}

func (s *Store) confirmPassword(ctx context.Context, by caller.Caller, password string) error {
	return s.confirmCaller(ctx, by, proof{password: password})
}
