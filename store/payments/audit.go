package payments

import (
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// AuditChecks returns this subject's checks of the books. Each may run on a snapshot of its own.
func AuditChecks() []func(*db.Tx, chain.Report) {
	return []func(*db.Tx, chain.Report){auditOrders, auditRefunds, auditInvoices}
}

// reportEachRow reports a problem for every row of a query for user_id and name. The name fills the problem's one verb.
func reportEachRow(tx *db.Tx, report chain.Report, problem, query string, args ...any) {
	type row struct {
		UserID int64 `db:"user_id"`
		Name   string
	}
	for _, r := range db.All[row](tx, query, args...) {
		report(r.UserID, problem, r.Name)
	}
}

// auditEntries checks that the entries of a kind are just those that a query for user_id, business_key, cash and bonus
// calls for: one by one while they are in the ledger, and by their sums, which outlast archiving.
func auditEntries(tx *db.Tx, report chain.Report, kind wallet.Kind, wanted string) {
	reportEachRow(tx, report, "the entry %s is missing from the ledger, or has other amounts",
		`SELECT w.user_id, w.business_key AS name FROM (`+wanted+`) w
		WHERE NOT EXISTS (SELECT 1 FROM archived_keys k WHERE k.business_key = w.business_key) AND NOT EXISTS (SELECT 1 FROM ledger l
			WHERE l.business_key = w.business_key AND l.user_id = w.user_id AND l.kind = ? AND l.cash = w.cash AND l.bonus = w.bonus)`,
		kind)
	reportEachRow(tx, report, "the %s entries do not add up to what the orders and refunds call for",
		`SELECT user_id, '`+string(kind)+`' AS name FROM (
			SELECT user_id, 1 AS entries, cash, bonus FROM (`+wanted+`) w
			UNION ALL SELECT user_id, -entries, -cash, -bonus FROM daily_totals WHERE kind = ?
		) d GROUP BY user_id HAVING SUM(entries) <> 0 OR SUM(cash) <> 0 OR SUM(bonus) <> 0`, kind)
}

func auditOrders(tx *db.Tx, report chain.Report) {
	auditEntries(tx, report, wallet.TopUp,
		`SELECT user_id, 'order:' || order_no AS business_key, amount AS cash, bonus FROM orders WHERE status = 'paid'`)
	reportEachRow(tx, report, "order %s counts another amount as refunded than its refunds do",
		`SELECT user_id, order_no AS name FROM orders o
		WHERE refunded <> (SELECT `+db.Sum("amount")+` FROM refund_parts p WHERE p.order_no = o.order_no AND p.status <> 'failed')`)
}

func auditRefunds(tx *db.Tx, report chain.Report) {
	auditEntries(tx, report, wallet.RefundPayout,
		`SELECT user_id, 'payout:' || refund_no AS business_key, -amount AS cash, 0 AS bonus FROM refunds
		WHERE status NOT IN ('pending', 'rejected', 'cancelled')`)
	auditEntries(tx, report, wallet.BonusLapse,
		`SELECT user_id, 'lapse:' || refund_no AS business_key, 0 AS cash, -bonus_lapsed AS bonus FROM refunds WHERE bonus_lapsed <> 0`)
	auditEntries(tx, report, wallet.BonusRestore,
		`SELECT user_id, 'restore:' || refund_no AS business_key, 0 AS cash, bonus_lapsed AS bonus FROM refunds
		WHERE bonus_lapsed <> 0 AND status = 'failed'`)
	auditEntries(tx, report, wallet.RefundReturned,
		`SELECT r.user_id, 'return:' || p.part_no AS business_key, p.amount AS cash, 0 AS bonus
		FROM refund_parts p JOIN refunds r ON r.id = p.refund_id WHERE p.status = 'failed'`)

	sumOfParts := `SELECT ` + db.Sum("p.amount") + ` FROM refund_parts p WHERE p.refund_id = r.id`
	reportEachRow(tx, report, "refund %s does not agree with its parts",
		`SELECT user_id, refund_no AS name FROM refunds r
		WHERE amount <> (`+sumOfParts+`) OR returned <> (`+sumOfParts+` AND p.status = 'failed')
			OR (finished_at <> 0 AND amount - returned <> (`+sumOfParts+` AND p.status = 'paid'))`)
	reportEachRow(tx, report, "the refunds up to %s pay back more opening cash than was brought in",
		`SELECT r.user_id, MAX(r.refund_no) AS name FROM refund_parts p JOIN refunds r ON r.id = p.refund_id WHERE p.of_opening_cash
		GROUP BY r.user_id HAVING SUM(p.amount) > (SELECT `+wallet.SumOpeningCash+` FROM daily_totals d WHERE d.user_id = r.user_id)`)
	reportEachRow(tx, report, "refund %s goes to an order that its customer did not pay",
		`SELECT r.user_id, p.part_no AS name FROM refund_parts p JOIN refunds r ON r.id = p.refund_id
		WHERE p.order_no <> ''
			AND NOT EXISTS (SELECT 1 FROM orders o WHERE o.order_no = p.order_no AND o.user_id = r.user_id AND o.status = 'paid')`)
}

// auditInvoices compares with all the cash ever paid: a refund after an invoice is for finance to put right, and has its alert.
func auditInvoices(tx *db.Tx, report chain.Report) {
	err := db.Each(tx, func(v *InvoiceRow) error {
		if v.Seal != invoiceSeal(tx, v) {
			report(v.UserID, "invoice %s was edited or inserted", v.No)
		}
		return nil
	}, `SELECT * FROM invoices ORDER BY id`)
	tx.Fail(err)
	reportEachRow(tx, report, "the invoices up to %s exceed the cash that was paid",
		`SELECT user_id, MAX(invoice_no) AS name FROM invoices v WHERE status IN ('pending', 'issued') GROUP BY user_id
		HAVING SUM(amount) > (SELECT `+wallet.SumTopUps+` FROM daily_totals d WHERE d.user_id = v.user_id)`)
}
