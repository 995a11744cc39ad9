package accounts

import (
	"context"
	"regexp"
	"strings"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

const (
	resetRequestsPerHour = 3
	resetRequestsPerDay  = 10
	// resetLettersPerDay is for one mailbox, which any number of accounts may name.
	resetLettersPerDay = 20
	resetRequestMemory = 24 * time.Hour
)

// RequestResetLink queues a letter to the owner or member who has this phone, if they have a confirmed e-mail address.
// Its result is the same for every phone, so that it does not reveal which have accounts. The link will lead to pageURL.
func (s *Store) RequestResetLink(ctx context.Context, phone, pageURL string) error {
	if !s.db.Channels().Mail || pageURL == "" {
		return fault.ResetUnavailable
	}
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.LockInstallation() // Requests that are sent at once are counted one by one, and the phone keeps its holder.
		wait := max(
			untilResetAllowed(tx, phone, resetRequestsPerHour, time.Hour),
			untilResetAllowed(tx, phone, resetRequestsPerDay, resetRequestMemory),
		)
		if wait > 0 {
			return fault.TooManyResetRequests(minutesRoundedUp(wait)).After(wait)
		}
		mailbox := mailResetLink(tx, phone, pageURL)
		tx.Exec(`INSERT INTO reset_requests (phone, mailbox, created_at) VALUES (?, ?, ?)`, phone, mailbox, tx.Now())
		return nil
	})
}

// untilResetAllowed is how long it takes until fewer than limit of a phone's requests lie within the window.
func untilResetAllowed(tx *db.Tx, phone string, limit int, window time.Duration) time.Duration {
	oldest := tx.Instant(`SELECT created_at FROM reset_requests WHERE phone = ? ORDER BY created_at DESC LIMIT 1 OFFSET ?`, phone, limit-1)
	if oldest == 0 {
		return 0
	}
	return oldest.Add(window).Sub(tx.Now())
}

// mailResetLink returns the mailbox for which it has queued a letter, if it has.
func mailResetLink(tx *db.Tx, phone, pageURL string) string {
	account := credentialByLogin(tx, caller.Customer, phone)
	if account.Status != wallet.Enabled {
		return ""
	}
	lockAccountRow(tx, account.Realm, account.ID) // A change of address at the same time must not miss this letter.
	to := recipientOf(tx, account)
	if to.Email == "" || isEmailUnconfirmed(tx, account.Realm, account.ID) {
		return ""
	}
	mailbox := mailboxOf(to.Email)
	letters := tx.Int(`SELECT COUNT(*) FROM reset_requests WHERE mailbox = ? AND created_at > ?`, mailbox, tx.Now().Add(-resetRequestMemory))
	if letters >= resetLettersPerDay {
		return ""
	}
	expiresAt := tx.Now().Add(resetLinkLife)
	lastDigits := phone[max(len(phone)-4, 0):]
	deliveryID := messages.MailOnly(tx, to, resetLetter, lastDigits, resetLinkMarker)
	tx.Exec(`INSERT INTO reset_letters (delivery_id, realm, account_id, page_url, expires_at) VALUES (?, ?, ?, ?, ?)`,
		deliveryID, account.Realm, account.ID, pageURL, expiresAt)
	return mailbox
}

// resetLetter holds nothing that a user wrote, because anybody can have it sent. Nor does it give the whole phone
// number, without which a letter to a mistyped address lets nobody sign in.
var resetLetter = messages.Template{
	Kind:  ResetLetterKind,
	Title: i18n.T("重置您的登录密码", "Reset your password"),
	Content: i18n.T(
		"有人为手机尾号 %s 的账号申请了重置登录密码。请打开下面的链接设置新密码：\n\n%s\n\n"+
			"链接只能使用一次，申请后一小时内有效。如果不是您本人申请的，请忽略这封邮件，密码不会改变。",
		"Somebody has asked to reset the password of the account whose phone number ends in %s. Open this link to choose a new one:\n\n%s\n\n"+
			"The link works once, within an hour of the request. If you did not ask for it, ignore this letter and your password stays as it is."),
}

func recipientOf(tx *db.Tx, account credential) (to messages.Recipient) {
	if account.Realm == caller.Member {
		tx.Get(&to, `SELECT user_id AS id, id AS memberid, email FROM members WHERE id = ?`, account.ID)
	} else {
		tx.Get(&to, `SELECT id, email FROM users WHERE id = ?`, account.ID)
	}
	return to
}

var addressTag = regexp.MustCompile(`\+[^@]*@`)

// mailboxOf drops the case and a +tag, neither of which changes whose inbox an address leads to.
func mailboxOf(email string) string { return addressTag.ReplaceAllString(strings.ToLower(email), "@") }
