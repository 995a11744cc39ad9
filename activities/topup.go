package activities

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"cloudpc/internal/gateway"
	"cloudpc/internal/instant"
	"cloudpc/store/payments"
)

var errNoGateway = errors.New("its settings are missing on this worker")

// CheckOrder asks the gateway about a top-up order and records the answer. An order that is cancelled or has expired
// is closed at the gateway first, so that no payment can arrive after the answer.
func (a *Activities) CheckOrder(ctx context.Context, id int64) (payments.OrderWatch, error) {
	defer heartbeat(ctx)()
	o, err := a.Store.OrderRow(ctx, id)
	askedAt := a.Store.Now()
	if err != nil || !o.Watched {
		return payments.OrderWatch{Status: o.Status}, err
	}
	var trade gateway.Trade
	gatewayErr := errNoGateway
	if g := a.Gateways[o.Method]; g != nil {
		if o.Status != payments.OrderPending || o.ExpiresAt.Due(askedAt) {
			if err := g.Close(ctx, o.No); err != nil {
				slog.WarnContext(ctx, "an order could not be closed", "order_no", o.No, "error", err)
			}
		}
		trade, gatewayErr = g.Query(ctx, o.No)
	}
	if ctx.Err() != nil {
		return payments.OrderWatch{}, ctx.Err() // A shutdown is not the gateway's failure.
	}
	return a.Store.RecordQuery(ctx, o.No, askedAt, trade, gatewayErr)
}

// Reconcile compares each gateway's daily bills with the books, and returns the number of differences.
// The store raises the alerts on them.
func (a *Activities) Reconcile(ctx context.Context) (differences int64, err error) {
	defer heartbeat(ctx)()
	var problems []error
	for _, method := range a.Gateways.Methods() {
		days, err := a.Store.BillsDue(ctx, method)
		if err != nil {
			problems = append(problems, fmt.Errorf("listing the %s bills that are due: %w", method, err))
		}
		for _, day := range days {
			r, err := a.reconcileDay(ctx, method, day)
			if err != nil {
				// Later days wait, because a refund is looked for on the bills up to the day on which it was confirmed.
				problems = append(problems, fmt.Errorf("the %s bill of %s: %w", method, day, err))
				break
			}
			differences += r.Differences
		}
	}
	return differences, errors.Join(problems...)
}

// reconcileDay credits the payments on one day's bill that we had missed, and then records the comparison.
func (a *Activities) reconcileDay(ctx context.Context, method gateway.Method, day instant.Day) (payments.Reconciliation, error) {
	g := a.Gateways[method]
	bill, err := g.Bill(ctx, day)
	if err != nil {
		return payments.Reconciliation{}, fmt.Errorf("downloading it: %w", err)
	}
	uncredited, err := a.Store.Uncredited(ctx, bill)
	if err != nil {
		return payments.Reconciliation{}, fmt.Errorf("finding its uncredited orders: %w", err)
	}
	for _, orderNo := range uncredited {
		// Only a signed answer may credit a wallet, and Alipay does not sign its bill, so each order is queried.
		trade, err := g.Query(ctx, orderNo)
		if err == nil && trade.State == gateway.Paid {
			err = a.Store.RecordPayment(ctx, method, trade)
		}
		if err != nil && !errors.Is(err, payments.ErrMismatch) {
			return payments.Reconciliation{}, fmt.Errorf("crediting order %s: %w", orderNo, err)
		}
	}
	return a.Store.Reconcile(ctx, method, day, bill, uncredited)
}
