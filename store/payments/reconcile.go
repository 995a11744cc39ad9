package payments

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

// DifferenceKind is a way in which a gateway's bill and the books disagree.
type DifferenceKind string

// The kinds.
const (
	CreditedLate DifferenceKind = "credited_late"
	NotInBooks   DifferenceKind = "not_in_books"
	NotOnBill    DifferenceKind = "not_on_bill"
	OtherAmount  DifferenceKind = "other_amount"
)

// Values lists the kinds.
func (DifferenceKind) Values() []string {
	return []string{"credited_late", "not_in_books", "not_on_bill", "other_amount"}
}

var differenceText = map[DifferenceKind]i18n.Text{
	CreditedLate: i18n.T("此前漏记，现已补入账", "it had been missed, and is credited now"),
	NotInBooks:   i18n.T("账单上有，账上没有", "it is on the bill, but not in the books"),
	NotOnBill:    i18n.T("账上有，账单上没有", "it is in the books, but not on the bill"),
	OtherAmount:  i18n.T("金额不符", "the amounts differ"),
}

// BillDifferenceKind is the kind of alert that says that a gateway's bill differs from the books.
const BillDifferenceKind = "bill_difference"

var differenceAlert = messages.DefineEventAlert(messages.Template{
	Kind:  BillDifferenceKind,
	Title: i18n.T("支付平台账单与账目不符", "A gateway's bill differs from the books"),
	Content: i18n.T("%s %s，%s：%s（账单%s元，账上%s元）。",
		"%s, %s, %s: %s (¥%s on the bill, ¥%s in the books)."),
})

// Difference is one payment or refund on which a bill and the books disagree.
type Difference struct {
	Kind     DifferenceKind `json:"kind"`
	OrderNo  string         `json:"order_no"`
	RefundNo string         `json:"refund_no" doc:"Empty for a payment."`
	Billed   money.Amount   `json:"bill_amount"`
	Booked   money.Amount   `json:"book_amount"`
}

// number is the refund's number, or for a payment the order's.
func (d Difference) number() string { return cmp.Or(d.RefundNo, d.OrderNo) }

func (d Difference) alertSubject() messages.About {
	return messages.About{Name: string(d.Kind) + ":" + d.number()}
}

// Reconciliation is one gateway's bill of one day in Beijing, compared with the books.
type Reconciliation struct {
	ID          int64           `db:"id" json:"id"`
	Method      PayMethod       `db:"pay_method" json:"pay_method" col:"支付方式|Method"`
	Day         instant.Day     `db:"day" json:"date" col:"账单日期|Date"`
	Payments    int64           `db:"payments" json:"payments" col:"收款笔数|Payments"`
	Paid        money.Amount    `db:"paid" json:"paid_amount" col:"收款金额|Paid"`
	Refunds     int64           `db:"refunds" json:"refunds" col:"退款笔数|Refunds"`
	Refunded    money.Amount    `db:"refunded" json:"refunded_amount" col:"退款金额|Refunded"`
	Differences int64           `db:"differences" json:"differences" col:"差异数|Differences"`
	Findings    []Difference    `db:"-" json:"findings" doc:"The first 200."`
	Stored      string          `db:"findings" json:"-"`
	CreatedAt   instant.Instant `db:"created_at" json:"created_at" col:"对账时间|Compared at"`
}

// decodeFindings fills Findings from the column. They stay empty if it holds no JSON.
func (r *Reconciliation) decodeFindings(i18n.Lang) { _ = json.Unmarshal([]byte(r.Stored), &r.Findings) }

// maxFindings is how many differences of one bill are kept. The rest are only counted.
const maxFindings = 200

func (r *Reconciliation) addDifference(d Difference) {
	r.Differences++
	if r.Differences <= maxFindings {
		r.Findings = append(r.Findings, d)
	}
}

// ReconciliationFilter narrows the list of reconciliations.
type ReconciliationFilter struct {
	db.Period
	Method  PayMethod `json:"pay_method"`
	Differs *bool     `json:"differs"`
}

// Reconciliations lists the bills that have been compared, newest first.
func (s *Store) Reconciliations(f ReconciliationFilter) *db.List[Reconciliation] {
	q := db.Select[Reconciliation]("*", "reconciliations", "day DESC, pay_method")
	q.AfterRead = (*Reconciliation).decodeFindings
	db.Equal(&q.Filter, "pay_method", f.Method)
	q.Whether(f.Differs, "differences > 0")
	q.DayIn("day", f.Period)
	return q.List(s.db)
}

const (
	// billReady is how long after the start of a day its bill can be had.
	billReady = 34 * time.Hour
	// billDays stays within the three months for which WeChat Pay keeps bills.
	billDays = 85
	// recheckDays is how long a bill that differs is compared again, since it may have been fetched too soon.
	recheckDays = 7
)

// BillsDue lists the days, oldest first, whose bill of a gateway is ready and has yet to be found right.
func (s *Store) BillsDue(ctx context.Context, method PayMethod) ([]instant.Day, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (due []instant.Day, err error) {
		firstOrder := tx.Instant(`SELECT created_at FROM orders WHERE pay_method = ? AND status <> ? ORDER BY id LIMIT 1`,
			method, orderUnopened)
		since := instant.Earliest(firstOrder, oldestRestoredBackup(tx))
		if since == 0 {
			return nil, nil
		}
		last := tx.Now().Add(-billReady).Day(gateway.Beijing)
		done := db.All[instant.Day](tx, `SELECT day FROM reconciliations
			WHERE pay_method = ? AND day > ? AND (differences = 0 OR day <= ?)`,
			method, last.Add(-billDays-1), last.Add(-recheckDays))
		for day := max(since.Day(gateway.Beijing), last.Add(-billDays)); day <= last; day = day.Add(1) {
			if !slices.Contains(done, day) {
				due = append(due, day)
			}
		}
		return due, nil
	})
}

// oldestRestoredBackup is when the oldest backup that has been restored was taken: orders since then may be missing.
func oldestRestoredBackup(tx *db.Tx) (oldest instant.Instant) {
	restores := db.All[string](tx, `SELECT new_value FROM admin_log WHERE target_type = 'installation' AND action = 'restore'`)
	for _, logged := range restores {
		var restore struct {
			To instant.Instant `json:"restored_to"`
		}
		if err := json.Unmarshal([]byte(logged), &restore); err != nil {
			tx.Fail(fmt.Errorf("reading a restore in the admin log: %w", err))
		}
		oldest = instant.Earliest(oldest, restore.To)
	}
	return oldest
}

// Uncredited lists this installation's orders that a bill shows as paid, and the books do not.
func (s *Store) Uncredited(ctx context.Context, bill []gateway.BillLine) ([]string, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (numbers []string, err error) {
		for _, line := range bill {
			isOurPayment := line.RefundNo == "" && customerInOrderNo(tx, line.OrderNo) != 0
			if isOurPayment && !tx.Exists(`SELECT id FROM orders WHERE order_no = ? AND status = 'paid'`, line.OrderNo) {
				numbers = append(numbers, line.OrderNo)
			}
		}
		return numbers, nil
	})
}

// Reconcile compares a bill with the books, records the result, and keeps an alert open for each difference.
// late names the orders that were credited only because of this bill.
func (s *Store) Reconcile(
	ctx context.Context, method PayMethod, day instant.Day, bill []gateway.BillLine, late []string,
) (Reconciliation, error) {
	r := Reconciliation{Method: method, Day: day, Findings: []Difference{}}
	// The comparison can be long, so it reads a snapshot and holds up no writer.
	err := s.db.View(ctx, func(tx *db.Tx) error {
		onBill := compareBillLines(tx, &r, bill, late)
		findMissingFromBill(tx, &r, onBill)
		return nil
	})
	if err != nil {
		return r, err
	}
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		markPartsBilled(tx, bill)
		replaceReconciliation(tx, &r)
		return nil
	})
	return r, err
}

// compareBillLines adds up a bill and looks each line up in the books. It returns the numbers that are on the bill.
func compareBillLines(tx *db.Tx, r *Reconciliation, bill []gateway.BillLine, late []string) (onBill map[string]bool) {
	onBill = map[string]bool{}
	for _, line := range bill {
		if line.RefundNo == "" {
			r.Payments++
			r.Paid += line.Amount
		} else {
			r.Refunds++
			r.Refunded += line.Amount
		}
		d := Difference{OrderNo: line.OrderNo, RefundNo: line.RefundNo, Billed: line.Amount, Booked: amountInBooks(tx, r.Method, line)}
		onBill[d.number()] = true
		switch {
		case d.Booked == 0:
			d.Kind = NotInBooks
		case d.Booked != d.Billed:
			d.Kind = OtherAmount
		case slices.Contains(late, d.number()):
			d.Kind = CreditedLate
		default:
			continue
		}
		r.addDifference(d)
	}
	return onBill
}

// amountInBooks is what the books have for a line of a bill, or 0 if they do not have it.
func amountInBooks(tx *db.Tx, method PayMethod, line gateway.BillLine) money.Amount {
	if line.RefundNo == "" {
		return tx.Amount(`SELECT amount FROM orders WHERE order_no = ? AND pay_method = ? AND trade_no = ? AND status = 'paid'`,
			line.OrderNo, method, line.TradeNo)
	}
	// WeChat Pay bills a refund when it accepts it, even if it fails later.
	return tx.Amount(`SELECT amount FROM refund_parts
		WHERE part_no = ? AND pay_method = ? AND (status <> 'failed' OR accepted_at <> 0)`, line.RefundNo, method)
}

// findMissingFromBill adds a difference for each payment and refund of the day that only the books have.
func findMissingFromBill(tx *db.Tx, r *Reconciliation, onBill map[string]bool) {
	from := r.Day.Start(gateway.Beijing)
	to := r.Day.Add(1).Start(gateway.Beijing)
	inBooks := db.All[Difference](tx, `SELECT order_no AS orderno, '' AS refundno, amount AS booked FROM orders
			WHERE pay_method = ? AND paid_at >= ? AND paid_at < ?
		UNION ALL SELECT order_no, part_no, amount FROM refund_parts
			WHERE pay_method = ? AND status = 'paid' AND NOT billed AND accepted_at >= ? AND accepted_at < ?
		ORDER BY 1, 2`, r.Method, from, to, r.Method, from, to)
	for _, d := range inBooks {
		if !onBill[d.number()] {
			d.Kind = NotOnBill
			r.addDifference(d)
		}
	}
}

func markPartsBilled(tx *db.Tx, bill []gateway.BillLine) {
	for _, line := range bill {
		if line.RefundNo != "" {
			tx.Exec(`UPDATE refund_parts SET billed = TRUE WHERE part_no = ?`, line.RefundNo)
		}
	}
}

// replaceReconciliation stores a result in place of any earlier one of its bill, and brings the alerts up to date.
func replaceReconciliation(tx *db.Tx, r *Reconciliation) {
	var earlier Reconciliation
	tx.Get(&earlier, `DELETE FROM reconciliations WHERE pay_method = ? AND day = ? RETURNING *`, r.Method, r.Day)
	earlier.decodeFindings(i18n.ZH)
	for _, d := range earlier.Findings {
		if !slices.Contains(r.Findings, d) {
			messages.Resolve(tx, differenceAlert, d.alertSubject())
		}
	}
	for _, d := range r.Findings {
		messages.Raise(tx, differenceAlert, d.alertSubject(),
			r.Method.Name(), r.Day, d.number(), differenceText[d.Kind], d.Billed, d.Booked)
	}
	r.Stored = tx.JSON(r.Findings)
	r.CreatedAt = tx.Now()
	r.ID = tx.Insert("reconciliations", *r)
}
