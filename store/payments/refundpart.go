package payments

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// RefundPart is a refund's share of one order or, with no order, of the cash that was paid offline or brought in.
type RefundPart struct {
	ID            int64           `db:"id" json:"id"`
	RefundID      int64           `db:"refund_id" json:"-"`
	No            string          `db:"part_no" json:"part_no" doc:"The refund number that the gateway is given."`
	OrderNo       string          `db:"order_no" json:"order_no" doc:"Empty for cash that was paid offline, and for opening cash."`
	OfOpeningCash bool            `db:"of_opening_cash" json:"of_opening_cash" doc:"It pays back cash that was brought from another system."`
	Method        string          `db:"pay_method" json:"pay_method" doc:"wechat, alipay or by_hand."`
	Amount        money.Amount    `db:"amount" json:"amount"`
	Status        RefundStatus    `db:"status" json:"status"`
	Detail        string          `db:"detail" json:"detail" doc:"For staff: the gateway's last word, or the reference of a payment by hand."`
	Failures      int64           `db:"failures" json:"-"`
	Billed        bool            `db:"billed" json:"-"`      // it has been seen on a gateway's bill
	SentAt        instant.Instant `db:"sent_at" json:"-"`     // just before the first request
	AcceptedAt    instant.Instant `db:"accepted_at" json:"-"` // when the gateway was first known to have it
	RefusedAt     instant.Instant `db:"refused_at" json:"-"`  // when it refused for good; nothing is sent after that
	FinishedAt    instant.Instant `db:"finished_at" json:"finished_at"`
}

// byHand is the method of a part that finance pays, and no gateway.
const byHand = string(RefundByHand)

// statusesAtGateway is the SQL list of the statuses for which atGateway is true.
const statusesAtGateway = "('processing', 'unknown', 'stuck')"

func (p *RefundPart) atGateway() bool {
	return p.Status == RefundProcessing || p.Status == RefundUnknown || p.Status == RefundStuck
}

func partsOfRefund(tx *db.Tx, refundID int64) []RefundPart {
	return db.All[RefundPart](tx, `SELECT * FROM refund_parts WHERE refund_id = ? ORDER BY id`, refundID)
}

// refundableCash lists the payments that a customer's cash came from, newest first, each with the amount that can go
// back to it. Cash that was paid offline appears as an order with no number.
func refundableCash(tx *db.Tx, userID int64) []OrderRow {
	sources := db.All[OrderRow](tx, `SELECT order_no, pay_method, amount - refunded AS amount, refund_by_hand, paid_at, credited_at
		FROM orders WHERE user_id = ? AND status = 'paid' AND refunded < amount`, userID)
	for _, payment := range offlineCashLeft(tx, userID) {
		sources = append(sources, OrderRow{Amount: payment.Cash, CreditedAt: payment.At})
	}
	slices.SortFunc(sources, func(a, b OrderRow) int {
		return cmp.Or(cmp.Compare(b.CreditedAt, a.CreditedAt), cmp.Compare(b.No, a.No))
	})
	return sources
}

// offlineCashLeft lists a customer's offline payments, each less what has been taken back or refunded of it.
func offlineCashLeft(tx *db.Tx, userID int64) []wallet.OfflinePayment {
	changes := db.All[wallet.OfflinePayment](tx, `SELECT -p.amount AS cash, r.reviewed_at AS created_at
		FROM refund_parts p JOIN refunds r ON r.id = p.refund_id
		WHERE r.user_id = ? AND p.order_no = '' AND NOT p.of_opening_cash`, userID)
	changes = append(changes, wallet.OfflinePayments(tx, userID)...)
	slices.SortFunc(changes, func(a, b wallet.OfflinePayment) int {
		return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(b.Cash, a.Cash))
	})
	// What went out cancels the latest payments before it. A payment of which only the day is known can seem to come
	// after its own refund, so whatever finds nothing to cancel waits for the next.
	var left []wallet.OfflinePayment
	var toCancel money.Amount
	for _, change := range changes {
		if change.Cash > 0 {
			left = append(left, change)
		} else {
			toCancel -= change.Cash
		}
		for i := len(left) - 1; i >= 0 && toCancel > 0; i-- {
			cancelled := min(left[i].Cash, toCancel)
			left[i].Cash -= cancelled
			toCancel -= cancelled
		}
	}
	return left
}

// splitIntoParts shares a refund out over the payments that it came from. The oldest cash is spent first, so what is
// left came from the newest. Opening cash is the oldest of all, and no gateway here knows of it.
func splitIntoParts(tx *db.Tx, r *RefundRow, offered []PayMethod) {
	count := 0
	addPart := func(p RefundPart) {
		count++
		p.RefundID = r.ID
		p.No = fmt.Sprintf("%sP%d", r.No, count)
		tx.Insert("refund_parts", p)
	}
	var offline money.Amount
	left := r.Amount
	for _, source := range refundableCash(tx, r.UserID) {
		share := min(left, source.Amount)
		left -= share
		if source.No == "" || share == 0 {
			offline += share
			continue
		}
		tx.Exec(`UPDATE orders SET refunded = refunded + ? WHERE order_no = ?`, share, source.No)
		if gatewayCanRefund(source, offered, tx.Now()) {
			addPart(RefundPart{OrderNo: source.No, Method: string(source.Method), Amount: share, Status: RefundProcessing})
		} else {
			addPart(RefundPart{OrderNo: source.No, Method: byHand, Amount: share, Status: RefundByHand})
		}
	}
	opening := min(left, fundsOf(tx, r.UserID).unrefundedOpening())
	offline += left - opening
	if offline > 0 {
		addPart(RefundPart{Method: byHand, Amount: offline, Status: RefundByHand})
	}
	if opening > 0 {
		addPart(RefundPart{OfOpeningCash: true, Method: byHand, Amount: opening, Status: RefundByHand})
	}
}

// refundWindow stays short of the year that both gateways allow.
const refundWindow = 360 * 24 * time.Hour

func gatewayCanRefund(o OrderRow, offered []PayMethod, now instant.Instant) bool {
	return !o.RefundByHand && now.Sub(o.PaidAt) <= refundWindow && slices.Contains(offered, o.Method)
}

var (
	refundPaidNotice = messages.Template{
		Kind:  "refund_paid",
		Title: i18n.T("退款已完成", "Your refund has been paid"),
		Content: i18n.T("%s元已退还。退到银行卡的款项可能还需要1至3个工作日。",
			"¥%s has been paid back. Money going to a bank card can take one to three working days."),
	}
	refundFailedNotice = messages.Template{
		Kind:  "refund_failed",
		Title: i18n.T("退款未能原路退回", "Part or all of your refund failed"),
		Content: i18n.T("%s元未能原路退回，已退回余额。再次申请后，财务会人工打款。",
			"¥%s could not go back the way it came, and is in your balance again. Ask once more, and finance will pay it by hand."),
	}
)

// updateRefundStatus gives a refund the status of its most pressing part, and finishes it when every part has ended.
func updateRefundStatus(payer *fleet.Payer, r *RefundRow) {
	parts := partsOfRefund(payer.Tx(), r.ID)
	for _, status := range []RefundStatus{RefundStuck, RefundByHand, RefundUnknown, RefundProcessing} {
		if slices.ContainsFunc(parts, func(p RefundPart) bool { return p.Status == status }) {
			r.Status = status
			return
		}
	}
	finishRefund(payer, r)
}

func finishRefund(payer *fleet.Payer, r *RefundRow) {
	r.Status = RefundPaid
	r.FinishedAt = payer.Tx().Now()
	if r.Returned < r.Amount {
		payer.Notify(refundPaidNotice, r.Amount-r.Returned)
	}
	if r.Returned > 0 {
		r.Status = RefundPartlyPaid
		payer.Notify(refundFailedNotice, r.Returned)
	}
	if r.Returned != r.Amount {
		return
	}
	r.Status = RefundFailed
	// The bonus comes back only if no cash went out, or a failing part would be a way to keep it.
	if r.BonusLapsed > 0 {
		payer.RepayOverdraft()
		payer.Post(caller.Automatic, wallet.Entry{Key: "restore:" + r.No, Kind: wallet.BonusRestore, Bonus: r.BonusLapsed})
	}
}
