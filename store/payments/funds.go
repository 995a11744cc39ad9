package payments

import (
	"context"

	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// Funds is what a customer has paid in, and what of it can still be refunded or invoiced.
type Funds struct {
	Cash        money.Amount `db:"cash" json:"cash_balance"`
	Bonus       money.Amount `db:"bonus" json:"bonus_balance" doc:"It lapses with a refund. If it is negative, it is an overdraft that the customer owes."`
	Paid        money.Amount `db:"paid" json:"total_paid" doc:"Cash, online and offline."`
	Spent       money.Amount `db:"spent" json:"total_spent"`
	Refunded    money.Amount `db:"refunded" json:"total_refunded" doc:"With what is on its way back."`
	Invoiced    money.Amount `db:"invoiced" json:"total_invoiced"`
	Applied     money.Amount `db:"applied" json:"invoices_pending"`
	Refundable  money.Amount `json:"refundable"`
	Invoiceable money.Amount `json:"invoiceable"`
	Running     bool         `db:"running" json:"pc_running" doc:"Approving a refund stops it."`

	NodeCredit         money.Amount `db:"node_credit" json:"node_credit" doc:"The part of bonus_balance that the customer's nodes earned."`
	RefundableInvoiced money.Amount `json:"refundable_invoiced" doc:"The part of refundable that issued invoices cover."`
	RefundableApplied  money.Amount `json:"refundable_applied" doc:"The part of refundable that applications for invoices need."`

	Opening         money.Amount `db:"opening" json:"opening_cash" doc:"Brought from another system. It can be refunded, but is not in total_paid and cannot be invoiced."`
	OpeningRefunded money.Amount `json:"opening_cash_refunded" doc:"The part of total_refunded that paid it back."`
}

// unrefundedPayments leaves out opening cash and its refunds, which have no bearing on invoices here.
func (f Funds) unrefundedPayments() money.Amount { return f.Paid - (f.Refunded - f.OpeningRefunded) }

func (f Funds) unrefundedOpening() money.Amount { return f.Opening - f.OpeningRefunded }

// uninvoiced is negative if a refund has paid out money that was invoiced.
func (f Funds) uninvoiced() money.Amount { return f.unrefundedPayments() - f.Invoiced }

func fundsOf(tx *db.Tx, userID int64) Funds {
	var f Funds
	tx.Get(&f, `SELECT cash, bonus, node_credit,
			EXISTS (SELECT 1 FROM containers WHERE user_id = u.id AND status <> 'deleted' AND goal = 'running') AS running
		FROM users u WHERE id = ?`, userID)
	tx.Get(&f, `SELECT `+wallet.SumTopUps+` AS paid, `+wallet.SumConsumption+` AS spent, `+wallet.SumRefunds+` AS refunded,
		`+wallet.SumOpeningCash+` AS opening FROM daily_totals WHERE user_id = ?`, userID)
	tx.Get(&f, `SELECT `+db.Sum("CASE status WHEN 'issued' THEN amount END")+` AS invoiced,
			`+db.Sum("CASE status WHEN 'pending' THEN amount END")+` AS applied
		FROM invoices WHERE user_id = ?`, userID)
	f.OpeningRefunded = tx.Amount(`SELECT `+db.Sum("p.amount")+` FROM refund_parts p JOIN refunds r ON r.id = p.refund_id
		WHERE r.user_id = ? AND p.of_opening_cash`, userID)
	f.Refundable = money.WholeFen(f.Cash)
	f.Invoiceable = max(f.uninvoiced()-f.Applied, 0)
	// A refund reaches the opening cash only after every payment.
	ofOpening := min(max(f.Refundable-f.unrefundedPayments(), 0), f.unrefundedOpening())
	ofPayments := f.Refundable - ofOpening
	f.RefundableInvoiced = max(ofPayments-max(f.uninvoiced(), 0), 0)
	f.RefundableApplied = max(ofPayments-f.Invoiceable, 0) - f.RefundableInvoiced
	return f
}

// Funds reads a customer's funds.
func (s *Store) Funds(ctx context.Context, userID int64) (Funds, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Funds, error) { return fundsOf(tx, userID), nil })
}
