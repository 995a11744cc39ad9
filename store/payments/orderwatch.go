package payments

import (
	"context"
	"time"

	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

// OrderWork is the workflow that watches an order for as long as it could be paid.
var OrderWork = db.DefineWork("order", `SELECT id FROM orders WHERE watched`)

const (
	// failuresToAlert is how many calls in a row about one order or refund may fail before staff are told.
	failuresToAlert = 3
	// payGrace is how long after an order's expiry a payment may still turn up.
	payGrace = 2 * time.Minute
	// maxWatch is how long after its expiry an order that gets no answer is left to the daily bill.
	maxWatch = 24 * time.Hour
	// maxDetailBytes bounds the text that is kept of a gateway's answer.
	maxDetailBytes = 500
)

var gatewayAlert = messages.Template{
	Kind:  "gateway_failing",
	Title: i18n.T("支付平台调用失败", "A payment gateway is failing"),
	Content: i18n.T("%s：%s。在恢复之前，用户可能无法充值，到账也可能延迟。",
		"%s: %s. Until it recovers, top-ups may fail or arrive late."),
}

// updateGatewayAlert raises the alert about a gateway after a call that failed, and resolves it after one that did not.
func updateGatewayAlert(tx *db.Tx, method PayMethod, problem error) {
	about := messages.About{Name: string(method)}
	if problem == nil {
		messages.Resolve(tx, gatewayAlert, about)
	} else {
		messages.Raise(tx, gatewayAlert, about, method.Name(), gateway.Clip(problem.Error(), maxDetailBytes))
	}
}

// GatewayIsFailing reports whether a gateway has failed, and has had no success since. It calls no gateway.
func (s *Store) GatewayIsFailing(ctx context.Context, method PayMethod) (bool, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (bool, error) {
		return messages.IsOpen(tx, gatewayAlert, messages.About{Name: string(method)}), nil
	})
}

func wakeOrderWorkflow(tx *db.Tx, orderID int64) {
	tx.DispatchAfterCommit(db.Work{Kind: OrderWork, ID: orderID, Signal: db.WakeSignal})
}

// NudgeOrder has an order's workflow query the gateway now.
func (s *Store) NudgeOrder(ctx context.Context, no string) error {
	return s.db.View(ctx, func(tx *db.Tx) error {
		id := tx.Int(`SELECT id FROM orders WHERE order_no = ? AND watched`, no)
		if id != 0 {
			wakeOrderWorkflow(tx, id)
		}
		return nil
	})
}

// OrderWatch is what an order's workflow knows of it.
type OrderWatch struct {
	Status  OrderStatus   `json:"status"`
	Watched bool          `json:"watched"`
	Age     time.Duration `json:"age"`
	Left    time.Duration `json:"left"` // until it expires; negative after that
}

// Watch describes the order at an instant.
func (o OrderRow) Watch(now instant.Instant) OrderWatch {
	return OrderWatch{Status: o.Status, Watched: o.Watched, Age: now.Sub(o.CreatedAt), Left: o.ExpiresAt.Sub(now)}
}

// RecordQuery applies the answer to a query that was sent at asked, or its failure. A cancelled order stays watched
// until the gateway shows it closed, since Alipay cannot close a QR code that nobody has scanned.
func (s *Store) RecordQuery(
	ctx context.Context, no string, asked instant.Instant, trade gateway.Trade, problem error,
) (watch OrderWatch, err error) {
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		return changeOrder(tx, no, func(payer *fleet.Payer, o *OrderRow) error {
			countQueryFailures(tx, o, problem)
			applyQueryAnswer(payer, o, asked, trade, problem)
			watch = o.Watch(tx.Now())
			return nil
		})
	})
	return watch, err
}

func countQueryFailures(tx *db.Tx, o *OrderRow, problem error) {
	if problem != nil {
		o.Failures++
		if o.Failures >= failuresToAlert {
			updateGatewayAlert(tx, o.Method, problem)
		}
		return
	}
	// Later answers do not count, or one open order would keep resolving the alert about others that cannot be opened.
	firstCall := o.openedWithoutCall() && !o.Answered
	if o.Failures > 0 || firstCall {
		updateGatewayAlert(tx, o.Method, nil)
	}
	o.Failures = 0
	o.Answered = true
}

func applyQueryAnswer(payer *fleet.Payer, o *OrderRow, asked instant.Instant, trade gateway.Trade, problem error) {
	paid := false
	if trade.State == gateway.Paid {
		paid = creditPayment(payer, o, o.Method, trade)
	}
	closed := trade.State == gateway.Closed
	if o.Status == OrderPending && o.ExpiresAt.Due(payer.Tx().Now()) {
		o.Status = OrderExpired
	} else if o.Status == OrderPending && closed {
		o.Status = OrderFailed
	}
	overdue := asked.Sub(o.ExpiresAt)
	answeredAfterGrace := problem == nil && overdue >= payGrace
	if paid || closed || answeredAfterGrace || overdue >= maxWatch {
		o.Watched = false
	}
}
