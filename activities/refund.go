package activities

import (
	"context"
	"fmt"

	"cloudpc/internal/gateway"
	"cloudpc/store/payments"
)

// PayRefund sends or queries each unfinished part of a refund, and returns how many are still with a gateway.
func (a *Activities) PayRefund(ctx context.Context, id int64) (open int, err error) {
	defer heartbeat(ctx)()
	parts, err := a.Store.BeginPayouts(ctx, id)
	if err != nil {
		return 0, fmt.Errorf("reading the parts of refund %d: %w", id, err)
	}
	for _, part := range parts {
		result, gatewayErr := sendOrQueryRefund(ctx, a.Gateways[part.Method], part)
		if ctx.Err() != nil {
			return 0, ctx.Err() // The next attempt asks the gateway what became of this part.
		}
		stillOpen, err := a.Store.RecordPayout(ctx, part.No, result, gatewayErr)
		if err != nil {
			return 0, fmt.Errorf("recording the gateway's answer on %s: %w", part.No, err)
		}
		if stillOpen {
			open++
		}
	}
	return open, nil
}

// sendOrQueryRefund sends a part of a refund, unless the gateway already has it from an earlier attempt. Every
// attempt uses the same refund number, so the gateway cannot pay twice.
func sendOrQueryRefund(ctx context.Context, g gateway.Gateway, part payments.DuePart) (gateway.RefundResult, error) {
	if g == nil {
		return gateway.RefundResult{}, errNoGateway
	}
	if !part.First {
		known, err := g.QueryRefund(ctx, part.Refund)
		if err != nil || known.State != gateway.RefundAbsent || !part.MaySend {
			return known, err
		}
	}
	return g.Refund(ctx, part.Refund)
}
