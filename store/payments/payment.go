package payments

import (
	"cmp"
	"context"
	"errors"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

var topUpNotice = messages.Template{
	Kind:    "top_up",
	Title:   i18n.T("充值到账", "Top-up received"),
	Content: i18n.T("已充值%s元，当前余额%s元。", "¥%s was added. The balance is now ¥%s."),
}

var (
	mismatchedPaymentAlert = messages.DefineEventAlert(messages.Template{
		Kind:  "payment_mismatch",
		Title: i18n.T("收到与订单不符的付款", "A payment does not match its order"),
		Content: i18n.T("%s称订单 %s 已支付%s元（交易号 %s），但账上没有与之相符的订单，因此未入账。请在商户平台核实。",
			"%s says that order %s was paid with ¥%s (trade %s), which matches no order in the books, so nothing was credited. Look it up in the merchant console."),
	})
	recoveredOrderAlert = messages.DefineEventAlert(messages.Template{
		Kind:  "order_recovered",
		Title: i18n.T("已找回备份之后的充值", "A top-up made after the backup was recovered"),
		Content: i18n.T("订单 %s 的%s元已计入用户 %d 的余额。如果购买的是套餐，请补发赠送金额；如果此后退过款，请扣减。",
			"Order %s put ¥%s in the wallet of customer %d. If it was a package, add its bonus; if it was refunded since, deduct that."),
	})
	lostCustomerAlert = messages.DefineEventAlert(messages.Template{
		Kind:  "order_without_customer",
		Title: i18n.T("付款的用户不在备份中", "A paying customer is not in the backup"),
		Content: i18n.T("订单 %s 的%s元来自用户 %d，该账号创建于备份之后，因此未入账。请重新开户，并按线下付款为其充值。",
			"Order %s of ¥%s was paid by customer %d, whose account was made after the backup, so nothing was credited. Open it again, and credit it as paid offline."),
	})
	closedAccountAlert = messages.Template{
		Kind:  "payment_to_closed_account",
		Title: i18n.T("已注销的账号收到付款", "A closed account was paid into"),
		Content: i18n.T("用户 %d 的余额中有%s元现金，最近一笔来自订单 %s，请为其发起退款。",
			"The wallet of customer %d holds ¥%s in cash, the latest from order %s. Open a refund for them."),
	}
)

// ErrMismatch means that a genuine payment matches no order. Staff have been alerted.
var ErrMismatch = errors.New("the payment matches no order")

// RecordPayment credits a payment that a gateway has vouched for, once, however often and by whichever way it is told.
func (s *Store) RecordPayment(ctx context.Context, method PayMethod, trade gateway.Trade) error {
	// A repeat is answered from a snapshot, so that a burst of them holds up no writer.
	credited, err := db.Read(ctx, s.db, func(tx *db.Tx) (bool, error) {
		return tx.Exists(`SELECT id FROM orders
			WHERE order_no = ? AND status = 'paid' AND pay_method = ? AND trade_no = ? AND amount = ?`,
			trade.OrderNo, method, trade.TradeNo, trade.Amount), nil
	})
	if err != nil || credited {
		return err
	}
	var matched bool
	err = s.db.Update(ctx, func(tx *db.Tx) (err error) {
		matched, err = recordPayment(tx, method, trade)
		return err
	})
	if err == nil && !matched {
		return ErrMismatch
	}
	return err
}

// recordPayment reports whether a payment matches an order. A mismatch is no error here, so that its alert is committed.
func recordPayment(tx *db.Tx, method PayMethod, trade gateway.Trade) (matched bool, err error) {
	recoverOrder(tx, method, trade)
	err = changeOrder(tx, trade.OrderNo, func(payer *fleet.Payer, o *OrderRow) error {
		matched = creditPayment(payer, o, method, trade)
		if matched && o.Watched {
			o.Watched = false
			wakeOrderWorkflow(tx, o.ID)
		}
		return nil
	})
	if !errors.Is(err, fault.OrderNotFound) {
		return matched, err
	}
	userID := customerInOrderNo(tx, trade.OrderNo)
	if userID != 0 {
		messages.Raise(tx, lostCustomerAlert, messages.About{Name: trade.OrderNo}, trade.OrderNo, trade.Amount, userID)
	} else {
		raiseMismatchedPayment(tx, 0, method, trade)
	}
	return false, nil
}

// recoverOrder writes an order again that was made after the backup from which this database came.
func recoverOrder(tx *db.Tx, method PayMethod, trade gateway.Trade) {
	userID := customerInOrderNo(tx, trade.OrderNo)
	customerExists := tx.LockRow("users", userID)
	if !customerExists || tx.Exists(`SELECT id FROM orders WHERE order_no = ?`, trade.OrderNo) {
		return
	}
	paidAt := cmp.Or(trade.PaidAt, tx.Now())
	tx.Insert("orders", OrderRow{
		No: trade.OrderNo, UserID: userID, Method: method, Amount: trade.Amount, Status: orderUnopened,
		CreatedAt: paidAt, ExpiresAt: paidAt,
	})
	about := messages.About{Name: trade.OrderNo, UserID: userID}
	messages.Raise(tx, recoveredOrderAlert, about, trade.OrderNo, trade.Amount, userID)
}

func raiseMismatchedPayment(tx *db.Tx, userID int64, method PayMethod, trade gateway.Trade) {
	about := messages.About{Name: trade.OrderNo, UserID: userID}
	messages.Raise(tx, mismatchedPaymentAlert, about, method.Name(), trade.OrderNo, trade.Amount, trade.TradeNo)
}

func paymentMatches(tx *db.Tx, o *OrderRow, method PayMethod, trade gateway.Trade) bool {
	paidByAnotherTrade := o.Status == OrderPaid && o.TradeNo != trade.TradeNo
	if o.Method != method || o.Amount != trade.Amount || paidByAnotherTrade {
		return false
	}
	paidAnotherOrder := tx.Exists(`SELECT id FROM orders WHERE pay_method = ? AND trade_no = ? AND trade_no <> '' AND id <> ?`,
		method, trade.TradeNo, o.ID)
	return !paidAnotherOrder
}

// creditPayment credits an order unless that has been done, and reports whether the payment is the order's.
func creditPayment(payer *fleet.Payer, o *OrderRow, method PayMethod, trade gateway.Trade) (matched bool) {
	tx := payer.Tx()
	if !paymentMatches(tx, o, method, trade) {
		raiseMismatchedPayment(tx, o.UserID, method, trade)
		return false
	}
	if o.Status == OrderPaid {
		return true
	}
	o.Status = OrderPaid
	o.TradeNo = trade.TradeNo
	o.PaidAt = cmp.Or(trade.PaidAt, tx.Now())
	o.CreditedAt = tx.Now()

	owed := min(-payer.User.Bonus, o.Amount)
	topUp := payer.Post(caller.Automatic, wallet.Entry{Key: "order:" + o.No, Kind: wallet.TopUp, Cash: o.Amount, Bonus: o.Bonus})
	if owed > 0 {
		// An overdraft is repaid from the price. If the bonus covered it, the whole price could then be refunded.
		payer.Post(caller.Automatic, wallet.Entry{Key: "repay:" + o.No, Kind: wallet.OverdraftRepaid, Cash: -owed, Bonus: owed})
	}
	payer.NotifyOwnerAndManagers("", topUpNotice, o.Amount+o.Bonus, topUp.BalanceAfter)
	updateOverInvoicedAlert(tx, o.UserID)
	alertIfAccountIsClosed(payer, o.No)
	alertIfPaymentIsLarge(tx, o)
	return true
}

// alertIfAccountIsClosed is for an order's cash that has come into a wallet, paid or back from a refund that failed.
func alertIfAccountIsClosed(payer *fleet.Payer, orderNo string) {
	u := &payer.User
	if u.DeletedAt != 0 {
		messages.Raise(payer.Tx(), closedAccountAlert, messages.About{UserID: u.ID}, u.ID, u.Cash, orderNo)
	}
}
