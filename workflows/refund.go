package workflows

import (
	"time"

	"go.temporal.io/sdk/workflow"
)

// Refund sends an approved refund to the gateways that its money came from. It then queries them at growing
// intervals, until each part has succeeded, has definitely failed, or has been left for finance staff to pay by hand.
func Refund(ctx workflow.Context, in Input) error {
	ctx = withGatewayOptions(ctx)
	gap := 2 * time.Second
	for workflow.GetInfo(ctx).GetCurrentHistoryLength() < maxHistory {
		var openParts int
		err := workflow.ExecuteActivity(ctx, acts.PayRefund, in.ID).Get(ctx, &openParts)
		if err != nil || openParts == 0 {
			return err
		}
		if err := workflow.Sleep(ctx, gap); err != nil {
			return err
		}
		gap = min(2*gap, 15*time.Minute)
	}
	return workflow.NewContinueAsNewError(ctx, Refund, in)
}
