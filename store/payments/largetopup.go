package payments

import (
	"strconv"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

var largeTopUpAlert = messages.DefineEventAlert(messages.Template{
	Kind:  "large_top_up",
	Title: i18n.T("收到大额充值", "An unusually large top-up"),
	Content: i18n.T("用户 %d 有一笔%s元的充值已入账（%s），达到了%s元的告警金额。请核实是否正常。",
		"Customer %d was credited with a top-up of ¥%s (%s). Staff are told of any from ¥%s; check that it is expected."),
})

// alertIfPaymentIsLarge goes by what was paid, without a package's bonus.
func alertIfPaymentIsLarge(tx *db.Tx, o *OrderRow) {
	source := i18n.T("%s订单 %s", "%s order %s").With(o.Method.Name(), o.No)
	alertIfLarge(tx, messages.About{Name: o.No, UserID: o.UserID}, o.Amount, source)
}

// AlertIfCreditIsLarge is for a credit by staff, which may be the first balance of a new account.
func AlertIfCreditIsLarge(tx *db.Tx, userID int64, staffName string, e wallet.Entry) {
	source := i18n.T("由 %s 手动充值", "by hand, by %s").With(staffName)
	alertIfLarge(tx, messages.About{Name: "entry:" + strconv.FormatInt(e.ID, 10), UserID: userID}, e.Cash+e.Bonus, source)
}

func alertIfLarge(tx *db.Tx, about messages.About, amount money.Amount, source i18n.Text) {
	threshold := settings.Of(tx).LargeTopUp
	if threshold > 0 && amount >= threshold {
		messages.Raise(tx, largeTopUpAlert, about, about.UserID, amount, source, threshold)
	}
}
