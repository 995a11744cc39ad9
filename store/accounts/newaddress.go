package accounts

import (
	"fmt"
	"slices"

	"cloudpc/internal/i18n"
	"cloudpc/internal/metering"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

var newAddressAlert = messages.DefineEventAlert(messages.Template{
	Kind:  "staff_new_address",
	Title: i18n.T("管理员从新地址登录", "A staff sign-in from a new address"),
	Content: i18n.T("%s 从 %s 登录了管理后台，登录记录中此前没有该账号从这个地址登录过。如果不是本人，请立即禁用该账号或重置其密码。",
		"%s has signed in to the console from %s, where the log shows no earlier sign-in of theirs. If it was somebody else, disable the account or reset its password at once."),
})

// alertOfNewAddress comes before a successful staff sign-in is recorded. An address is known for as long as the log
// keeps a success from it, and the latest is known for good. IPv6 goes by network, within which a computer roams.
func alertOfNewAddress(tx *db.Tx, account credential, ip string) {
	var lastIP string
	hasSignedIn := tx.Get(&lastIP, `SELECT last_login_ip FROM admins WHERE id = ? AND last_login_at <> 0`, account.ID)
	network := metering.Network(ip)
	isSameNetwork := func(other string) bool { return metering.Network(other) == network }
	if !hasSignedIn || isSameNetwork(lastIP) {
		return
	}
	known := db.All[string](tx, `SELECT DISTINCT ip_address FROM login_log WHERE realm = ? AND account_id = ? AND result = ?`,
		account.Realm, account.ID, loginSucceeded)
	if !slices.ContainsFunc(known, isSameNetwork) {
		// An open alert outlasts the log, so without the time one that nobody acknowledges would silence this address.
		about := messages.About{Name: fmt.Sprintf("%d@%s@%d", account.ID, network, tx.Now().Seconds())}
		messages.Raise(tx, newAddressAlert, about, account.Login, ip)
	}
}
