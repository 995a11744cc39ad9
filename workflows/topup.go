package workflows

import (
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"cloudpc/activities"
	"cloudpc/store"
	"cloudpc/store/payments"
)

// Order watches one top-up for as long as it could be paid. The callback normally credits it and ends the wait;
// meanwhile the gateway is queried in case that is lost, and the order is closed when it expires.
func Order(ctx workflow.Context, in Input) error {
	ctx = withGatewayOptions(ctx)
	wake := workflow.GetSignalChannel(ctx, store.WakeSignal)
	for workflow.GetInfo(ctx).GetCurrentHistoryLength() < maxHistory {
		var order payments.OrderWatch
		err := workflow.ExecuteActivity(ctx, acts.CheckOrder, in.ID).Get(ctx, &order)
		if err != nil || !order.Watched {
			return err
		}
		wake.ReceiveWithTimeout(ctx, queryGap(order), nil)
		for wake.Len() > 0 {
			wake.ReceiveAsync(nil)
		}
	}
	return workflow.NewContinueAsNewError(ctx, Order, in)
}

// queryGap returns how long to wait before the next query. It is short while the customer is likely to be looking at
// the QR code, and never reaches past the order's expiry. After the expiry it grows with the time since then.
func queryGap(o payments.OrderWatch) time.Duration {
	switch {
	case o.Left <= 0:
		return min(max(-o.Left, 30*time.Second), 30*time.Minute)
	case o.Status != payments.OrderPending:
		return min(time.Minute, o.Left)
	case o.Age < 2*time.Minute:
		return min(3*time.Second, o.Left)
	}
	return min(15*time.Second, o.Left)
}

// withGatewayOptions retries without end, but only for a dead worker or database: a gateway's failure is recorded
// in SQL, and the activity succeeds.
func withGatewayOptions(ctx workflow.Context) workflow.Context {
	return workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: time.Hour,
		HeartbeatTimeout:    activities.HeartbeatTimeout,
		RetryPolicy:         &temporal.RetryPolicy{InitialInterval: time.Second, MaximumInterval: 30 * time.Second},
	})
}
