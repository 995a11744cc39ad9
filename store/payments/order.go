package payments

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// PayMethod names a gateway.
type PayMethod = gateway.Method

// OrderStatus is how a top-up stands. A payment is credited in any of them.
type OrderStatus string

// The statuses.
const (
	orderUnopened  OrderStatus = "unopened" // the gateway has given no QR code, so nobody can pay it and nobody sees it
	OrderPending   OrderStatus = "pending"
	OrderPaid      OrderStatus = "paid"
	OrderFailed    OrderStatus = "failed"
	OrderCancelled OrderStatus = "cancelled"
	OrderExpired   OrderStatus = "expired"
)

// Values lists the statuses.
func (OrderStatus) Values() []string {
	return []string{"pending", "paid", "failed", "cancelled", "expired"}
}

// OrderRow is a row of orders: one attempt at a top-up.
type OrderRow struct {
	ID            int64           `db:"id" json:"id"`
	No            string          `db:"order_no" json:"order_no" col:"订单号|Order number"`
	UserID        int64           `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	MemberID      int64           `db:"member_id" json:"member_id" doc:"The manager who placed it, or 0 for the owner."`
	Method        PayMethod       `db:"pay_method" json:"pay_method" col:"支付方式|Method"`
	Amount        money.Amount    `db:"amount" json:"amount" col:"金额|Amount"`
	Bonus         money.Amount    `db:"bonus" json:"bonus" col:"赠送|Bonus"`
	PackageID     int64           `db:"package_id" json:"package_id" doc:"0 for a free amount."`
	PackageName   string          `db:"package_name" json:"package_name" col:"套餐|Package"`
	OriginalPrice money.Amount    `db:"original_price" json:"original_price"`
	Status        OrderStatus     `db:"status" json:"status" col:"状态|Status"`
	QRCode        string          `db:"qr_code" json:"qr_code" doc:"The text to draw as a QR code. Empty once the order is not pending, or after link_expire_time."`
	OpensPage     bool            `db:"opens_page" json:"opens_page" doc:"qr_code is a gateway's cashier: open it in the browser, and draw nothing."`
	Mobile        bool            `db:"mobile" json:"mobile" doc:"qr_code is a cashier for the phone that placed the order. WeChat Pay's must be opened with a Referer."`
	TradeNo       string          `db:"trade_no" json:"transaction_id" col:"支付平台交易号|Gateway's number"`
	Refunded      money.Amount    `db:"refunded" json:"refunded_amount" col:"已退款|Refunded" doc:"With what is on its way back."`
	RefundByHand  bool            `db:"refund_by_hand" json:"-"` // its gateway has failed a refund of it
	Watched       bool            `db:"watched" json:"-"`        // it could still be paid, so it has a workflow
	Failures      int64           `db:"failures" json:"-"`       // queries in a row that got no answer
	Answered      bool            `db:"answered" json:"-"`       // a query about it has had an answer
	CreatedAt     instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
	ExpiresAt     instant.Instant `db:"expires_at" json:"expire_time"`
	LinkExpiresAt instant.Instant `db:"link_expires_at" json:"link_expire_time" doc:"When qr_code can no longer be opened; null if it lasts as long as the order."`
	PaidAt        instant.Instant `db:"paid_at" json:"paid_at" col:"支付时间|Paid" doc:"By the gateway's clock."`
	CreditedAt    instant.Instant `db:"credited_at" json:"credited_at"`
}

// Unopened reports whether the gateway has yet to be asked for the order's QR code.
func (o OrderRow) Unopened() bool { return o.Status == orderUnopened }

// openedWithoutCall reports whether the order's link was only signed here, which shows nothing of its gateway's state.
func (o OrderRow) openedWithoutCall() bool { return o.Method == gateway.Alipay && o.OpensPage }

// TopUpOrder is an order as the API shows it.
type TopUpOrder struct {
	OrderRow
	Party
	MemberName string `db:"member_name" json:"member_name"`
}

func (o *TopUpOrder) hideUnusableQRCode(now instant.Instant) {
	linkExpired := o.LinkExpiresAt != 0 && o.LinkExpiresAt.Due(now)
	if o.Status != OrderPending || linkExpired {
		o.QRCode = ""
	}
}

// OrderFilter narrows a list of orders.
type OrderFilter struct {
	db.Period
	Keyword string      `json:"keyword" in:"max=100" doc:"Part of an order number, a gateway's number, a company or a phone."`
	Status  OrderStatus `json:"status"`
	Method  PayMethod   `json:"pay_method"`
}

// ordersOf selects the orders that can be seen: those of one customer, or with 0 of all.
func ordersOf(userID int64, now instant.Instant) *db.Query[TopUpOrder] {
	q := db.Select[TopUpOrder]("o.*, COALESCE(m.name, '') AS member_name, "+partyColumns,
		"orders o JOIN users u ON u.id = o.user_id LEFT JOIN members m ON m.id = o.member_id", "o.id DESC")
	q.AfterRead = func(o *TopUpOrder, _ i18n.Lang) { o.hideUnusableQRCode(now) }
	q.And("o.status <> ?", orderUnopened)
	db.Equal(&q.Filter, "o.user_id", userID)
	return q
}

// Orders lists the orders of one customer, or with 0 of all, newest first.
func (s *Store) Orders(userID int64, f OrderFilter) *db.List[TopUpOrder] {
	q := ordersOf(userID, s.db.Clock())
	db.Equal(&q.Filter, "o.status", f.Status)
	db.Equal(&q.Filter, "o.pay_method", f.Method)
	wallet.SearchCustomers(&q.Filter, f.Keyword, "o.order_no", "o.trade_no")
	q.InstantIn("o.created_at", f.Period, s.db.Zone())
	return q.List(s.db)
}

// OrderTarget names the order that a route acts on.
type OrderTarget struct {
	No string `path:"order_no"`
}

func findOrder(tx *db.Tx, userID int64, no string) (TopUpOrder, error) {
	q := ordersOf(userID, tx.Now())
	q.And("o.order_no = ?", no)
	return q.First(tx, i18n.ZH, fault.OrderNotFound)
}

// Order reads one order of a customer.
func (s *Store) Order(ctx context.Context, userID int64, no string) (TopUpOrder, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (TopUpOrder, error) { return findOrder(tx, userID, no) })
}

// OrderRow reads an order for a call to its gateway. It is zero if there is none.
func (s *Store) OrderRow(ctx context.Context, id int64) (OrderRow, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (OrderRow, error) {
		var o OrderRow
		tx.Get(&o, `SELECT * FROM orders WHERE id = ?`, id)
		return o, nil
	})
}

// orderNoRandomDigits is how many random hex digits an order number has.
const orderNoRandomDigits = 10

func orderNoPrefix(tx *db.Tx) string { return "T" + strings.ToUpper(tx.InstallationName()) }

// newOrderNo names the installation and the customer, so that a payment can be credited even if a restore has lost
// its order. It has at most the 32 characters that WeChat Pay allows.
func newOrderNo(tx *db.Tx, userID int64) string {
	return fmt.Sprint(orderNoPrefix(tx), strings.ToUpper(secret.Token(orderNoRandomDigits/2)), userID)
}

// customerInOrderNo reads the customer's id from an order number of this installation, and gives 0 for any other.
func customerInOrderNo(tx *db.Tx, orderNo string) int64 {
	rest, ours := strings.CutPrefix(orderNo, orderNoPrefix(tx))
	id, err := strconv.ParseInt(rest[min(len(rest), orderNoRandomDigits):], 10, 64)
	if !ours || err != nil {
		return 0
	}
	return id
}

// changeOrder locks an order's customer, runs fn, and saves what it changed.
func changeOrder(tx *db.Tx, no string, fn func(*fleet.Payer, *OrderRow) error) error {
	userID := tx.Int(`SELECT user_id FROM orders WHERE order_no = ?`, no)
	if userID == 0 {
		return fault.OrderNotFound
	}
	return fleet.WithPayer(tx, userID, func(payer *fleet.Payer) error {
		var o OrderRow
		tx.Get(&o, `SELECT * FROM orders WHERE order_no = ?`, no)
		loaded := o
		if err := fn(payer, &o); err != nil {
			return err
		}
		db.Save(tx, "orders", o.ID, loaded, o)
		return nil
	})
}

func requireNoOpenOrder(tx *db.Tx, userID int64) error {
	if tx.Exists(`SELECT id FROM orders WHERE user_id = ? AND status = ? AND expires_at > ?`, userID, OrderPending, tx.Now()) {
		return fault.OrderOpen
	}
	return nil
}
