package messages

import (
	"cloudpc/internal/i18n"
	"cloudpc/store/internal/db"
)

// MailStaff puts a letter for one of the staff in the outbox. The outbox knows only customers' languages, so the
// message is stored in the reader's alone.
func MailStaff(tx *db.Tx, address string, lang i18n.Lang, letter Template, args ...any) {
	letter.Title = i18n.T(letter.Title.In(lang), letter.Title.In(lang))
	letter.Content = i18n.T(letter.Content.In(lang), letter.Content.In(lang))
	addDelivery(tx, addMessage(tx, letter, args), routinePriority, Mail, Recipient{Email: address})
}
