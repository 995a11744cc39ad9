package main

import (
	"context"

	"cloudpc/internal/gateway"
	"cloudpc/internal/secret"
)

// checkPayments queries each gateway for an order that does not exist. That changes nothing, and yet tests both
// our signature on the request and the gateway's on the answer.
func (d *doctor) checkPayments(ctx context.Context) {
	const remedy = "Follow docs/payments.md for where each key comes from."
	var gateways gateway.Set
	d.check(ctx, "payment keys", remedy, func(context.Context) (found string, err error) {
		gateways, err = d.cfg.Payments.Gateways()
		if len(gateways) == 0 {
			return "none is set, so customers cannot top up by themselves", err
		}
		return "loaded", err
	})
	for _, method := range gateways.Methods() {
		d.check(ctx, string(method), remedy, func(ctx context.Context) (string, error) {
			_, err := gateways[method].Query(ctx, "doctor"+secret.Token(8))
			return "it accepts our signature, and we its", err
		})
	}
}
