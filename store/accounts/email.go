package accounts

import (
	"context"
	"fmt"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

// An address that gets reset links is as good as the password. So one that was set with nothing but a sign-in, which
// may be a borrowed browser's, is unconfirmed: it gets notices, but no links.

// EmailChange is an address that the caller vouches for with their password.
type EmailChange struct {
	Email    string `json:"email" in:"required,email,max=254" doc:"A new one, or the present one to confirm it."`
	Password string `json:"password" in:"required,secret"`
}

// ConfirmEmail sets the caller's address as one that gets reset links. A wrong password counts toward the lockout.
func (s *Store) ConfirmEmail(ctx context.Context, by caller.Caller, in EmailChange) (Profile, error) {
	if err := s.confirmPassword(ctx, by, in.Password); err != nil {
		return Profile{}, err
	}
	return s.changeOwnProfile(ctx, by, func(payer *fleet.Payer) error {
		if !hasToken(payer.Tx(), by) {
			return fault.Unauthenticated // Somebody has reset the password since it was confirmed.
		}
		return applyOwnChange(payer, by, ProfileChange{Email: &in.Email}, confirmedEmail)
	})
}

// emailStanding says whether whoever gives an address has the right to set the account's password.
type emailStanding bool

const (
	confirmedEmail   emailStanding = true
	unconfirmedEmail emailStanding = false
)

var emailChangedNotice = messages.Template{
	Kind:  "email_changed",
	Title: i18n.T("您账号的邮箱已更改", "Your account's e-mail address has changed"),
	Content: i18n.T("您账号的邮箱已被更改或删除，通知和重置密码的链接不再发往原邮箱。如果您不知情，请登录后在设置中核对邮箱并修改密码，或联系管理员。",
		"Your account's e-mail address was changed or removed, so notices and reset links no longer go to the old one. "+
			"If you did not expect this, sign in, check the address in your settings and change your password, or tell an administrator."),
}

// tellOldAddress does so once in a clock hour at most, so that changing an address back and forth floods nobody.
func tellOldAddress(tx *db.Tx, old messages.Recipient, wasUnconfirmed bool) {
	if old.Email == "" || wasUnconfirmed {
		return
	}
	onceKey := fmt.Sprintf("email-changed:%d:%d:%d", old.ID, old.MemberID, tx.Now().Seconds()/3600)
	messages.Notify(tx, old, onceKey, emailChangedNotice)
}

func isEmailUnconfirmed(tx *db.Tx, realm caller.Realm, accountID int64) bool {
	return tx.Exists(`SELECT a.id FROM `+accountTables[realm].from+` WHERE a.id = ? AND a.email_unconfirmed`, accountID)
}
