package accounts

import (
	"context"
	"strings"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// ResetLetterKind is the kind of a letter that must pass through AddResetLink before it is sent.
const ResetLetterKind = "password_reset_link"

const (
	resetLinkLife = time.Hour
	// resetLinkMarker stands for the link in the letter that the outbox keeps and staff can read.
	resetLinkMarker = "[link]"
)

// AddResetLink returns a letter's content with a new link in it. The link exists nowhere else, since only its token's
// hash is stored. The links of earlier attempts stay good, because one of them may have arrived. It returns
// fault.ResetLinkInvalid for a letter that has been voided or has expired while it waited.
func (s *Store) AddResetLink(ctx context.Context, letter messages.Delivery) (string, error) {
	token := secret.Token(24)
	return db.Write(ctx, s.db, caller.Automatic, func(tx *db.Tx) (string, error) {
		var pageURL string
		isOpen := tx.Lock(&pageURL, `SELECT page_url FROM reset_letters WHERE delivery_id = ? AND expires_at > ?`, letter.ID, tx.Now())
		if !isOpen {
			return "", fault.ResetLinkInvalid
		}
		tx.Exec(`INSERT INTO reset_tokens (token_hash, delivery_id) VALUES (?, ?)`, resetTokenHash(tx, token), letter.ID)
		// A browser sends no fragment, so the token reaches no proxy's log.
		return strings.Replace(letter.Content, resetLinkMarker, pageURL+"#"+token, 1), nil
	})
}

func resetTokenHash(tx *db.Tx, token string) string { return tx.MAC("reset link", token) }

// ResetLink is what follows the # of a link.
type ResetLink struct {
	Token string `json:"token" in:"required,secret"`
}

func accountOfResetLink(tx *db.Tx, link ResetLink) (credential, error) {
	var holder credential
	found := tx.Get(&holder, `SELECT l.realm, l.account_id AS id FROM reset_tokens t JOIN reset_letters l ON l.delivery_id = t.delivery_id
		WHERE t.token_hash = ? AND l.expires_at > ?`, resetTokenHash(tx, link.Token), tx.Now())
	if !found {
		return credential{}, fault.ResetLinkInvalid
	}
	account := credentialByID(tx, holder.Realm, holder.ID)
	if account.Status != wallet.Enabled {
		return credential{}, fault.ResetLinkInvalid
	}
	return account, nil
}

// CheckResetLink returns fault.ResetLinkInvalid unless a link would work now. It does not use the link up.
func (s *Store) CheckResetLink(ctx context.Context, link ResetLink) error {
	return s.db.View(ctx, func(tx *db.Tx) error {
		_, err := accountOfResetLink(tx, link)
		return err
	})
}

// ResetByLink is a new password, chosen by whoever has a link.
type ResetByLink struct {
	ResetLink
	New string `json:"new_password" in:"required,password"`
}

var resetByLinkNotice = messages.Template{
	Kind:  "password_reset",
	Title: i18n.T("您的登录密码已重置", "Your password has been reset"),
	Content: i18n.T("您的登录密码已通过邮件链接重置（IP 地址 %s），所有设备都已退出登录。如果不是您本人操作，请立即联系管理员。",
		"Your password was reset through a link sent by mail, from the IP address %s, and every device was signed out. If that was not you, tell an administrator at once."),
}

// UseResetLink sets the password, which revokes the account's tokens, lifts its lockout and voids its links. It signs
// nobody in.
func (s *Store) UseResetLink(ctx context.Context, by caller.Caller, in ResetByLink) error {
	if err := s.CheckResetLink(ctx, in.ResetLink); err != nil {
		return err
	}
	hash, err := s.hashPassword(ctx, s.hashing.strangers, in.New)
	if err != nil {
		return err
	}
	return s.db.Update(ctx, func(tx *db.Tx) error {
		account, err := accountOfResetLink(tx, in.ResetLink)
		if err != nil {
			return err
		}
		clearLockout(tx, account.Realm, account.Login)
		lockAccountRow(tx, account.Realm, account.ID)
		// The link may have been used or voided while this waited for the lock.
		if _, err := accountOfResetLink(tx, in.ResetLink); err != nil {
			return err
		}
		setPassword(tx, account.Realm, account, hash)
		messages.Notify(tx, recipientOf(tx, account), "", resetByLinkNotice, by.IP)
		return nil
	})
}

// voidResetLinks also stops the letters that are still waiting. The account's row must be locked.
func voidResetLinks(tx *db.Tx, realm caller.Realm, accountID int64) {
	tx.Exec(`DELETE FROM reset_letters WHERE realm = ? AND account_id = ?`, realm, accountID)
}
